/* A stand-in for the CUDA runtime, so that the host compiler can build the real kernels and launch
 * code. Each CUDA thread is an OS thread, and blocks run one after another.
 *
 * The environment steers it:
 *   KILN_EMULATED_GPUS=N      how many GPUs there are [1], before CUDA_VISIBLE_DEVICES
 *   KILN_EMULATED_WARP=N      the warp size [32]; small warps make for few threads and quick runs
 *   KILN_EMULATED_FAILURE=N   the N-th call that touches a device fails, and all after it
 *   KILN_EMULATED_SKIP=FILE   the barriers in that source file do nothing
 *   KILN_EMULATED_START=MS    the driver takes so long to start, or with -1 for ever
 */
#ifndef KILN_TESTS_CUDA_RUNTIME_H
#define KILN_TESTS_CUDA_RUNTIME_H

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

// NOLINTBEGIN(bugprone-reserved-identifier): these are CUDA's names
#define __global__
#define __device__
#define __host__
#define __forceinline__ inline

#define __launch_bounds__(...)
#define __align__(bytes) alignas(bytes)
#ifdef __SANITIZE_ADDRESS__ /* which guards no variable in a section of its own */
#define __shared__ static
#else /* The section is filled with rubbish before each block. */
#define __shared__ __attribute__((section("emulated_shared"))) static
#endif
#define __syncthreads() emulated_barrier(__FILE__)
#define __syncwarp() emulated_warp_barrier(__FILE__)
#define QUALIFIERS static inline
#define CUDART_VERSION 13000
#define LAUNCH_SECONDS 1.0
#define KERNEL_ADDRESS(kernel) (kernel)

int __shfl_xor_sync(unsigned mask, int value, int distance);
long __shfl_xor_sync(unsigned mask, long value, int distance);
int __shfl_up_sync(unsigned mask, int value, unsigned distance);
int __shfl_sync(unsigned mask, int value, int lane);
long __shfl_sync(unsigned mask, long value, int lane);
long __shfl_up_sync(unsigned mask, long value, unsigned distance);
int __reduce_min_sync(unsigned mask, int value);
// NOLINTEND(bugprone-reserved-identifier)

struct uint2 {
    unsigned x, y;
};
struct uint4 {
    unsigned x, y, z, w;
};
struct dim3 {
    unsigned x;
    dim3(unsigned width = 1) : x(width) {}
};

inline uint2 make_uint2(unsigned x, unsigned y) {
    return {x, y};
}

inline uint4 make_uint4(unsigned x, unsigned y, unsigned z, unsigned w) {
    return {x, y, z, w};
}

template <typename Number> Number atomicAdd(Number *sum, Number value) {
    return __atomic_fetch_add(sum, value, __ATOMIC_RELAXED);
}

extern thread_local dim3 threadIdx, blockIdx, blockDim;
extern thread_local int warpSize;

enum cudaError_t {
    cudaSuccess,
    cudaErrorInvalidValue,
    cudaErrorInsufficientDriver,
    cudaErrorNoDevice,
    cudaErrorLaunchFailure
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };
enum {
    cudaEventBlockingSync = 1,
    cudaEventDisableTiming = 2,
    cudaStreamNonBlocking = 1,
    cudaFuncAttributePreferredSharedMemoryCarveout,
    cudaSharedmemCarveoutMaxShared
};
using cudaStream_t = struct emulated_stream *;
using cudaEvent_t = struct emulated_stream *;

struct cudaDeviceProp {
    char name[256];
    int major, minor, warpSize, multiProcessorCount;
};

const char *cudaGetErrorString(cudaError_t status);
cudaError_t cudaDriverGetVersion(int *version);
cudaError_t cudaGetDeviceCount(int *count);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int device);
cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned flags);
cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned flags);
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream);
cudaError_t cudaEventSynchronize(cudaEvent_t event);
cudaError_t cudaEventDestroy(cudaEvent_t event);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaMalloc(void **block, size_t bytes);
cudaError_t cudaMallocHost(void **block, size_t bytes);
cudaError_t cudaFree(void *block);
cudaError_t cudaFreeHost(void *block);
cudaError_t cudaMemsetAsync(void *block, int value, size_t bytes, cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);

void emulated_barrier(const char *file);
void emulated_warp_barrier(const char *file);
cudaError_t emulated_call();
cudaError_t emulated_launch(dim3 grid, dim3 block, const std::function<void()> &kernel);

/* What has crossed between host and device, by cudaMemcpyKind. */
struct emulated_traffic {
    size_t copies, bytes;
};
extern emulated_traffic emulated_copies[2];

template <typename... Arguments, size_t... places>
void call_with(void (*kernel)(Arguments...), void **addresses, std::index_sequence<places...>) {
    kernel(*static_cast<Arguments *>(addresses[places])...);
}

template <typename... Arguments>
cudaError_t cudaLaunchKernel(void (*kernel)(Arguments...), dim3 grid, dim3 block, void **addresses,
                             size_t, cudaStream_t) {
    return emulated_launch(grid, block, [=] {
        call_with(kernel, addresses, std::index_sequence_for<Arguments...>{});
    });
}

template <typename Kernel> cudaError_t cudaFuncSetAttribute(Kernel, int, int) {
    return emulated_call();
}

template <typename Kernel>
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int *blocks, Kernel, int, size_t) {
    *blocks = 1;
    return emulated_call();
}

#endif
