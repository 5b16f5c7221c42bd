/* The few operations in which the back ends differ. walk/, shop/ and beam/fill.h are written once
 * over them.
 *
 * A thread block runs one walker. It is a CUDA block of one warp or several, or on the CPU a single
 * thread, which is a warp too. The type `lane` is what one instruction handles: one number, or
 * eight with WALK_AVX2. Comparing lanes gives a mask for lane_select. */
#ifndef KILN_KERNELS_THREAD_BLOCK_H
#define KILN_KERNELS_THREAD_BLOCK_H

#include <stdbool.h>
#include <stdint.h>

#ifdef WALK_CUDA
#include <curand_philox4x32_x.h>
#define WALK static __device__ __forceinline__
#define WALK_INLINE WALK
#define WALK_ALIGNED __align__(16)
#define THREAD_INDEX ((int)threadIdx.x)
#define BLOCK_THREADS ((int)blockDim.x)
#ifdef __CUDACC__ /* where warpSize is no constant */
#define WARP_THREADS 32
#else
#define WARP_THREADS warpSize
#endif
#else
#include <Random123/philox.h>
#include <string.h>
#define WALK static inline
#ifdef __SANITIZE_ADDRESS__ /* where it would take minutes to compile */
#define WALK_INLINE WALK
#else
#define WALK_INLINE static inline __attribute__((always_inline))
#endif
#define WALK_ALIGNED _Alignas(32)
#define THREAD_INDEX 0
#define BLOCK_THREADS 1
#define WARP_THREADS 1
#endif

/* For a function with many callers, or nvcc would take minutes. */
#ifdef __CUDACC__
#define WALK_CALLED static __device__ __noinline__
#else
#define WALK_CALLED WALK
#endif

/* So that a small array that the loop indexes can live in registers. */
#ifdef __CUDACC__
#define UNROLLED _Pragma("unroll")
/* A thread has few turns at these loops, and unrolling them would cost registers. */
#define ROLLED _Pragma("unroll 1")
#else
#define UNROLLED _Pragma("GCC unroll 8")
#define ROLLED
#endif

WALK int32_t min32(int32_t a, int32_t b) {
    return a < b ? a : b;
}

WALK int32_t max32(int32_t a, int32_t b) {
    return a > b ? a : b;
}

WALK int64_t min64(int64_t a, int64_t b) {
    return a < b ? a : b;
}

WALK int64_t max64(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* Of a word that is not 0. */
#ifdef __CUDACC__
#define leading_zeros(word) __clz((int)(word))
#define leading_zeros64(word) __clzll((long long)(word))
#else
#define leading_zeros __builtin_clz
#define leading_zeros64 __builtin_clzll
#endif

/* A number in 0..count-1 from the top half of a word. */
WALK int pick(uint32_t word, int count) {
    return (int)((word >> 16) * (uint32_t)count >> 16);
}

#ifdef WALK_AVX2
#include <immintrin.h>
enum { LANES = 8 };
typedef int32_t lane __attribute__((vector_size(32), may_alias));

WALK lane lane_of(int32_t value) {
    return (lane)_mm256_set1_epi32(value);
}

WALK lane lane_index(int first) {
    return first + (lane){0, 1, 2, 3, 4, 5, 6, 7};
}

WALK lane lane_min(lane a, lane b) {
    return (lane)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

WALK lane lane_max(lane a, lane b) {
    return (lane)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

WALK lane lane_select(lane mask, lane yes, lane no) {
    return (lane)_mm256_blendv_ps((__m256)no, (__m256)yes, (__m256)mask);
}

/* For a in 0..32767 and b in -32768..32767: one micro-operation where a full product takes two. */
WALK lane lane_short_product(lane a, lane b) {
    return (lane)_mm256_madd_epi16((__m256i)a, (__m256i)b);
}

WALK int32_t lane_least(lane a) {
    a = lane_min(a, (lane)_mm256_permute2x128_si256((__m256i)a, (__m256i)a, 1));
    a = lane_min(a, (lane)_mm256_shuffle_epi32((__m256i)a, 0x4E));
    return lane_min(a, (lane)_mm256_shuffle_epi32((__m256i)a, 0xB1))[0];
}

WALK int32_t lane_sum(lane a) {
    a += (lane)_mm256_permute2x128_si256((__m256i)a, (__m256i)a, 1);
    a += (lane)_mm256_shuffle_epi32((__m256i)a, 0x4E);
    return a[0] + a[1];
}

/* From any address, where READ needs an aligned one. */
WALK lane lane_at(const int32_t *first) {
    return (lane)_mm256_loadu_si256((const __m256i *)first);
}

WALK bool lane_any(lane mask) {
    return _mm256_movemask_ps((__m256)mask) != 0;
}

WALK lane lane_gather(const int32_t *table, lane index) {
    return (lane)_mm256_i32gather_epi32(table, (__m256i)index, 4);
}

/* A bit for each lane of a mask. */
WALK uint32_t lane_bits(lane mask) {
    return (uint32_t)_mm256_movemask_ps((__m256)mask);
}

WALK int32_t lane_first(lane a) {
    return a[0];
}
#else
enum { LANES = 1 };
typedef int32_t lane;
#define lane_of(value) (value)
#define lane_index(first) (first)
#define lane_min min32
#define lane_max max32
#define lane_select(mask, yes, no) ((mask) ? (yes) : (no))
#define lane_short_product(a, b) ((a) * (b))
#define lane_least(a) (a)
#define lane_sum(a) (a)
#define lane_at(first) (*(first))
#define lane_first(a) (a)
#define lane_any(mask) (mask)
#define lane_gather(table, index) ((table)[index])
#define lane_bits(mask) ((uint32_t)(mask))
#endif

/* The lane at an index that FOR_LANES gave. Arrays are padded to a multiple of eight. */
#define AT(array, index) (*(lane *)&(array)[index])
#define READ(array, index) (*(const lane *)&(array)[index])

/* The same, where the value is not worth one of a GPU's registers. */
#ifdef __CUDACC__
#define REREAD(array, index) (*(const volatile lane *)&(array)[index])
#else
#define REREAD READ
#endif

/* Each index goes to the same thread in every loop, so a thread's own entries need no barrier. */
#define FOR_EACH(i, count) ROLLED for (int i = THREAD_INDEX; (i) < (count); (i) += BLOCK_THREADS)
#define FOR_LANES(i, count)                                                                        \
    ROLLED for (int i = THREAD_INDEX * LANES; (i) < (count); (i) += BLOCK_THREADS * LANES)

/* The same for the threads of one warp. */
#define IN_WARP (THREAD_INDEX % WARP_THREADS)
#define FOR_WARP(i, count) ROLLED for (int i = IN_WARP; (i) < (count); (i) += WARP_THREADS)
#define FOR_WARP_LANES(i, count)                                                                   \
    ROLLED for (int i = IN_WARP * LANES; (i) < (count); (i) += WARP_THREADS * LANES)

/* What goes from one decision to the next is left to the first warp, which needs no barriers. */
WALK bool is_first_warp(void) {
    return THREAD_INDEX < WARP_THREADS;
}

/* A thread's part of 0..count-1, where the threads of a warp take neighbours. */
struct stretch {
    int from, to;
};

WALK struct stretch own_stretch(int count) {
    int length = (count + WARP_THREADS - 1) / WARP_THREADS;
    struct stretch own = {min32(IN_WARP * length, count), min32((IN_WARP + 1) * length, count)};
    return own;
}

#define FOR_STRETCH(i, own) ROLLED for (int i = (own).from; (i) < (own).to; (i)++)
/* For the sums that go into warp_before, which a warp of one thread does without. */
#define FOR_STRETCH_IN_WARP(i, own)                                                                \
    ROLLED for (int i = (own).from; (i) < (own).to && WARP_THREADS > 1; (i)++)

#ifdef WALK_CUDA
#define WHOLE_WARP 0xFFFFFFFFU
#define block_sync() __syncthreads()
/* Of all that follow, only this orders memory. */
#define warp_sync() __syncwarp()
#define shared_add atomicAdd
#define shared_add64(sum, value) atomicAdd((unsigned long long *)(sum), (unsigned long long)(value))
/* The value that one of the threads has. */
#define warp_from(value, thread) __shfl_sync(WHOLE_WARP, value, thread)

/* In each of these, every thread of the warp gets the result. */
WALK int32_t warp_least(int32_t value) {
#if __CUDA_ARCH__ >= 800 || defined(WALK_HAS_WARP_REDUCE)
    return __reduce_min_sync(WHOLE_WARP, value);
#else
    for (int distance = WARP_THREADS / 2; distance > 0; distance /= 2)
        value = min32(value, __shfl_xor_sync(WHOLE_WARP, value, distance));
    return value;
#endif
}

WALK int64_t warp_greatest64(int64_t value) {
    for (int distance = WARP_THREADS / 2; distance > 0; distance /= 2)
        value = max64(value, __shfl_xor_sync(WHOLE_WARP, value, distance));
    return value;
}

WALK int64_t warp_sum64(int64_t value) {
    for (int distance = WARP_THREADS / 2; distance > 0; distance /= 2)
        value += __shfl_xor_sync(WHOLE_WARP, value, distance);
    return value;
}

/* The sum of the values of the threads before this one. */
template <typename Number> WALK Number warp_before(Number value) {
    Number sum = value;
    for (int distance = 1; distance < WARP_THREADS; distance *= 2) {
        Number more = __shfl_up_sync(WHOLE_WARP, sum, (unsigned)distance);
        sum += IN_WARP >= distance ? more : 0;
    }
    return sum - value;
}

WALK void philox_words(uint32_t *words, uint64_t seed, uint32_t a, uint32_t b, uint32_t c,
                       uint32_t d) {
    uint4 drawn = curand_Philox4x32_10(make_uint4(a, b, c, d),
                                       make_uint2((uint32_t)seed, (uint32_t)(seed >> 32)));
    words[0] = drawn.x;
    words[1] = drawn.y;
    words[2] = drawn.z;
    words[3] = drawn.w;
}
#else
#define block_sync() ((void)0)
#define warp_sync() ((void)0)
#define warp_least(value) (value)
#define shared_add64(sum, value) (*(sum) += (value))
#define warp_from(value, thread) ((void)(thread), (value))
#define warp_greatest64(value) (value)
#define warp_sum64(value) (value)
#define warp_before(value) ((void)(value), 0)

WALK int32_t shared_add(int32_t *sum, int32_t value) {
    return (*sum += value) - value;
}

WALK void philox_words(uint32_t *words, uint64_t seed, uint32_t a, uint32_t b, uint32_t c,
                       uint32_t d) {
    philox4x32_ctr_t counter = {{a, b, c, d}};
    philox4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32)}};
    counter = philox4x32(counter, key);
    memcpy(words, counter.v, sizeof counter.v);
}
#endif

#define warp_greatest(value) (-warp_least(-(value)))

#endif
