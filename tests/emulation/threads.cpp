/* Runs a kernel's blocks on OS threads. */
#include <cuda_runtime.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <pthread.h>
#include <thread>
#include <vector>

#ifdef EMULATION_COUNTS
#include "counts.h"
#else
#define count_meeting(thread, kind) ((void)0)
#define count_block(threads, warp_size) ((void)0)
#endif

thread_local dim3 threadIdx, blockIdx, blockDim;
thread_local int warpSize;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names, and CUDA's
extern char __start_emulated_shared[] __attribute__((weak));
extern char __stop_emulated_shared[] __attribute__((weak));

namespace {

constexpr unsigned most_threads = 1024;

std::mutex one_launch;
pthread_barrier_t barrier, warp_barrier[most_threads];
const char *skipped;

/* A warp operation orders no memory on a GPU, so here it must not hide a race from the sanitizer.
 * Each value travels with the operation's number in one relaxed atomic. No thread gets further
 * ahead than one operation, as each waits for the whole warp. */
std::atomic<uint64_t> posted[most_threads][2];
thread_local uint64_t operation;

int collect(unsigned thread) {
    uint64_t word;
    while ((word = posted[thread][operation % 2].load(std::memory_order_relaxed)) >> 32 !=
           operation)
        std::this_thread::yield();
    return static_cast<int>(static_cast<uint32_t>(word));
}

/* Returns the least of the warp's values. */
int post(int value) {
    count_meeting(threadIdx.x, meeting::warp);
    operation++;
    posted[threadIdx.x][operation % 2].store(operation << 32 | static_cast<uint32_t>(value),
                                             std::memory_order_relaxed);
    for (int lane = 1; lane < warpSize; lane++)
        value = std::min(value, collect(threadIdx.x ^ static_cast<unsigned>(lane)));
    return value;
}

bool is_skipped(const char *file) {
    return skipped && strstr(file, skipped);
}

void run_thread(dim3 grid, dim3 block, const std::function<void()> &kernel, unsigned thread,
                int warp) {
    threadIdx.x = thread;
    blockDim = block;
    warpSize = warp;
    for (blockIdx.x = 0; blockIdx.x < grid.x; blockIdx.x++) {
        if (thread == 0)
            std::fill(__start_emulated_shared, __stop_emulated_shared, static_cast<char>(0xA5));
        pthread_barrier_wait(&barrier);
        kernel();
        count_meeting(thread, meeting::block);
        pthread_barrier_wait(&barrier);
        if (thread == 0)
            count_block(block.x, static_cast<unsigned>(warp));
    }
}

} // namespace

int __shfl_xor_sync(unsigned, int value, int distance) {
    post(value);
    return collect(threadIdx.x ^ static_cast<unsigned>(distance));
}

long __shfl_xor_sync(unsigned mask, long value, int distance) {
    long high = __shfl_xor_sync(mask, static_cast<int>(value >> 32), distance);
    return high * (1L << 32) +
           static_cast<uint32_t>(__shfl_xor_sync(mask, static_cast<int>(value), distance));
}

int __shfl_sync(unsigned mask, int value, int lane) {
    return __shfl_xor_sync(mask, value, static_cast<int>(threadIdx.x) % warpSize ^ lane);
}

long __shfl_sync(unsigned mask, long value, int lane) {
    return __shfl_xor_sync(mask, value, static_cast<int>(threadIdx.x) % warpSize ^ lane);
}

namespace {

int lane_below(unsigned distance) {
    unsigned lane = threadIdx.x % static_cast<unsigned>(warpSize);
    return static_cast<int>(lane < distance ? lane : lane - distance);
}

} // namespace

int __shfl_up_sync(unsigned mask, int value, unsigned distance) {
    return __shfl_sync(mask, value, lane_below(distance));
}

long __shfl_up_sync(unsigned mask, long value, unsigned distance) {
    return __shfl_sync(mask, value, lane_below(distance));
}

int __reduce_min_sync(unsigned, int value) {
    return post(value);
}
// NOLINTEND(bugprone-reserved-identifier)

void emulated_barrier(const char *file) {
    count_meeting(threadIdx.x, meeting::block);
    if (!is_skipped(file))
        pthread_barrier_wait(&barrier);
}

void emulated_warp_barrier(const char *file) {
    count_meeting(threadIdx.x, meeting::warp);
    if (warpSize > 1 && !is_skipped(file))
        pthread_barrier_wait(&warp_barrier[threadIdx.x / static_cast<unsigned>(warpSize)]);
}

cudaError_t emulated_launch(dim3 grid, dim3 block, const std::function<void()> &kernel) {
    cudaDeviceProp properties;
    cudaError_t status = cudaGetDeviceProperties(&properties, 0);
    if (status != cudaSuccess)
        return status;
    unsigned count = block.x, warp_size = static_cast<unsigned>(properties.warpSize);
    if (count == 0 || count > most_threads || count % warp_size != 0 || grid.x == 0)
        return cudaErrorInvalidValue;
    std::lock_guard<std::mutex> lock(one_launch);
    skipped = getenv("KILN_EMULATED_SKIP");
    pthread_barrier_init(&barrier, nullptr, count);
    for (unsigned warp = 0; warp < count / warp_size; warp++)
        pthread_barrier_init(&warp_barrier[warp], nullptr, warp_size);
    for (unsigned t = 0; t < count; t++)
        std::fill(posted[t], posted[t] + 2, 0);
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (unsigned t = 0; t < count; t++)
        threads.emplace_back(run_thread, grid, block, std::cref(kernel), t, properties.warpSize);
    for (std::thread &thread : threads)
        thread.join();
    pthread_barrier_destroy(&barrier);
    for (unsigned warp = 0; warp < count / warp_size; warp++)
        pthread_barrier_destroy(&warp_barrier[warp]);
    return cudaSuccess;
}
