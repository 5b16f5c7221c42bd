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

thread_local dim3 threadIdx, blockIdx, blockDim;
thread_local int warpSize;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names, and CUDA's
extern char __start_emulated_shared[] __attribute__((weak));
extern char __stop_emulated_shared[] __attribute__((weak));

namespace {

constexpr unsigned most_threads = 1024, ring = 16;

std::mutex one_launch;
pthread_barrier_t barrier;
const char *skipped;

/* A warp operation orders no memory on a GPU, so here it must not hide a race from the sanitizer.
 * Each value travels with the operation's number in one relaxed atomic. */
std::atomic<uint64_t> posted[most_threads][ring];
thread_local uint64_t operation;

void post(int value) {
    operation++;
    posted[threadIdx.x][operation % ring].store(operation << 32 | static_cast<uint32_t>(value),
                                                std::memory_order_relaxed);
}

int collect(unsigned thread) {
    uint64_t word;
    while ((word = posted[thread][operation % ring].load(std::memory_order_relaxed)) >> 32 !=
           operation)
        std::this_thread::yield();
    return static_cast<int>(static_cast<uint32_t>(word));
}

void run_thread(const cudaLaunchConfig_t *config, const std::function<void()> &kernel,
                unsigned thread, int warp) {
    threadIdx.x = thread;
    blockDim = config->blockDim;
    warpSize = warp;
    for (blockIdx.x = 0; blockIdx.x < config->gridDim.x; blockIdx.x++) {
        if (thread == 0)
            std::fill(__start_emulated_shared, __stop_emulated_shared, static_cast<char>(0xA5));
        pthread_barrier_wait(&barrier);
        kernel();
        pthread_barrier_wait(&barrier);
    }
}

} // namespace

int __shfl_xor_sync(unsigned, int value, int distance) {
    post(value);
    return collect(threadIdx.x ^ static_cast<unsigned>(distance));
}

int __reduce_min_sync(unsigned, int value) {
    post(value);
    for (int lane = 0; lane < warpSize; lane++)
        value = std::min(value, collect(threadIdx.x ^ static_cast<unsigned>(lane)));
    return value;
}
// NOLINTEND(bugprone-reserved-identifier)

void emulated_barrier(const char *file) {
    if (!skipped || !strstr(file, skipped))
        pthread_barrier_wait(&barrier);
}

cudaError_t emulated_launch(const cudaLaunchConfig_t *config, const std::function<void()> &kernel) {
    cudaDeviceProp properties;
    cudaError_t status = cudaGetDeviceProperties(&properties, 0);
    unsigned count = config->blockDim.x;
    if (status != cudaSuccess)
        return status;
    if (count == 0 || count > most_threads || config->gridDim.x == 0)
        return cudaErrorInvalidValue;
    std::lock_guard<std::mutex> lock(one_launch);
    skipped = getenv("KILN_EMULATED_SKIP");
    pthread_barrier_init(&barrier, nullptr, count);
    for (unsigned t = 0; t < count; t++)
        std::fill(posted[t], posted[t] + ring, 0);
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (unsigned t = 0; t < count; t++)
        threads.emplace_back(run_thread, config, std::cref(kernel), t, properties.warpSize);
    for (std::thread &thread : threads)
        thread.join();
    pthread_barrier_destroy(&barrier);
    return cudaSuccess;
}
