/* The kernels. */
#ifndef KILN_KERNELS_CUDA_KERNELS_CUH
#define KILN_KERNELS_CUDA_KERNELS_CUH

#define WALK_CUDA
#include "kernels/beam/fill.h"
#include "kernels/shop/anneal.h"
#include "kernels/walk/walk.h"

enum {
    WALK_WARPS = 4,
    FILL_THREADS = 64,
    MOST_THREADS = 32 * WALK_WARPS,
/* Where a multiprocessor has the shared memory for eight walkers, they get 64 registers a thread,
 * and make up half of its warps. */
#if __CUDA_ARCH__ == 800 || __CUDA_ARCH__ == 900 || __CUDA_ARCH__ == 1000
    LEAST_BLOCKS = 8,
#else
    LEAST_BLOCKS = 5,
#endif
/* These allow 128 registers, or where that would spill, 168. */
#if __CUDA_ARCH__ >= 750 && __CUDA_ARCH__ < 900
    LEAST_SHOP_BLOCKS = 16
#else
    LEAST_SHOP_BLOCKS = 12
#endif
};

/* What comes back from a round, in one copy: the header, then a result for each task. */
struct report {
    unsigned long long candidates;
};

/* One block runs one walker, with its state in shared memory. */
static __global__ void __launch_bounds__(MOST_THREADS, LEAST_BLOCKS)
    walk_kernel(const walk_task *__restrict__ task, walker *stored, report *header,
                walk_round round, int first, int last) {
    __shared__ state shared;
    int w = (int)blockIdx.x;
    int32_t candidates =
        walk_steps(&shared, &task[w % round.tasks], &stored[w], &round, w, first, last);
    if (threadIdx.x == 0)
        atomicAdd(&header->candidates, (unsigned long long)candidates);
}

/* The same where batches need an order. A block is one warp, and its state lies in global memory.
 */
static __global__ void __launch_bounds__(32, LEAST_SHOP_BLOCKS)
    shop_kernel(const shop_task *__restrict__ task, shop_walker *stored, report *header,
                walk_round round, int first, int last) {

    int w = (int)blockIdx.x;
    int32_t candidates = shop_steps(&stored[w], &task[w % round.tasks], &round, w, first, last);
    if (threadIdx.x == 0)
        atomicAdd(&header->candidates, (unsigned long long)candidates);
}

/* One block scores the children of one start of the beam. */
static __global__ void __launch_bounds__(MOST_THREADS)
    fill_kernel(fill_launch launch, int32_t *tables) {
    const struct fill_start *start = &launch.start[blockIdx.x];
    fill_children(&launch, start, tables + start->first_entry);
}

/* One block finds one task's best walker. The lowest number wins a tie, whatever the timing. */
template <typename Walker, typename Result>
static __global__ void __launch_bounds__(MOST_THREADS)
    pick_kernel(const Walker *stored, Result *result, walk_round round) {
    __shared__ int64_t score[MOST_THREADS];
    __shared__ int winner[MOST_THREADS];
    int t = (int)blockIdx.x;
    score[THREAD_INDEX] = INT64_MAX;
    winner[THREAD_INDEX] = t;
    for (int w = t + THREAD_INDEX * round.tasks; w < round.walkers;
         w += BLOCK_THREADS * round.tasks)
        if (stored[w].best.score < score[THREAD_INDEX]) {
            score[THREAD_INDEX] = stored[w].best.score;
            winner[THREAD_INDEX] = w;
        }
    block_sync();
    int best = 0;
    for (int i = 1; i < BLOCK_THREADS; i++)
        if (score[i] < score[best] || (score[i] == score[best] && winner[i] < winner[best]))
            best = i;
    FOR_EACH (byte, (int)sizeof(Result))
        ((uint8_t *)&result[t])[byte] = ((const uint8_t *)&stored[winner[best]].best)[byte];
}

#endif
