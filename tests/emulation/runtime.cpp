/* The emulated devices and their memory. */
#include <cuda_runtime.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <thread>
#include <vector>

struct emulated_stream {};
emulated_traffic emulated_copies[2];

namespace {

long setting(const char *name, long otherwise) {
    const char *text = getenv(name);
    return text ? strtol(text, nullptr, 10) : otherwise;
}

/* As in CUDA, the list ends at the first entry that is no device. */
std::vector<long> visible_devices() {
    long all = setting("KILN_EMULATED_GPUS", 1);
    const char *list = getenv("CUDA_VISIBLE_DEVICES");
    std::vector<long> devices;
    for (long device = 0; !list && device < all; device++)
        devices.push_back(device);
    for (char *end; list && *list; list = end + (*end == ',')) {
        long device = strtol(list, &end, 10);
        if (end == list || device < 0 || device >= all)
            break;
        devices.push_back(device);
    }
    return devices;
}

bool is_visible(int device) {
    return device >= 0 && static_cast<size_t>(device) < visible_devices().size();
}

} // namespace

cudaError_t emulated_call() {
    static std::atomic<long> calls;
    long failure = setting("KILN_EMULATED_FAILURE", 0);
    return failure > 0 && ++calls >= failure ? cudaErrorLaunchFailure : cudaSuccess;
}

const char *cudaGetErrorString(cudaError_t status) {
    return status == cudaErrorLaunchFailure ? "emulated failure" : "invalid value";
}

/* As in CUDA, the first call starts the driver, and all others wait for that. */
cudaError_t cudaDriverGetVersion(int *version) {
    static std::once_flag started;
    std::call_once(started, [] {
        long delay = setting("KILN_EMULATED_START", 0);
        std::this_thread::sleep_for(std::chrono::milliseconds(delay < 0 ? INT32_MAX : delay));
    });
    *version = CUDART_VERSION;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count) {
    *count = static_cast<int>(visible_devices().size());
    return *count ? cudaSuccess : cudaErrorNoDevice;
}

cudaError_t cudaSetDevice(int device) {
    return is_visible(device) ? emulated_call() : cudaErrorInvalidValue;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int device) {
    if (!is_visible(device))
        return cudaErrorInvalidValue;
    *properties = {"", 8, 0, static_cast<int>(setting("KILN_EMULATED_WARP", 32)), 2};
    snprintf(properties->name, sizeof properties->name, "emulated GPU %ld",
             visible_devices()[static_cast<size_t>(device)]);
    return emulated_call();
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned) {
    cudaError_t status = emulated_call();
    *stream = status == cudaSuccess ? new emulated_stream : nullptr;
    return status;
}

/* An event without this flag would have its waiter spin. */
cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned flags) {
    return flags & cudaEventBlockingSync ? cudaStreamCreateWithFlags(event, 0)
                                         : cudaErrorInvalidValue;
}

cudaError_t cudaEventRecord(cudaEvent_t, cudaStream_t) {
    return emulated_call();
}

cudaError_t cudaEventSynchronize(cudaEvent_t) {
    return emulated_call();
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
    return cudaStreamDestroy(event);
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    delete stream;
    return emulated_call();
}

cudaError_t cudaMalloc(void **block, size_t bytes) {
    cudaError_t status = emulated_call();
    if (status == cudaSuccess && (*block = malloc(bytes)))
        memset(*block, 0xA5, bytes);
    return status;
}

cudaError_t cudaMallocHost(void **block, size_t bytes) {
    return cudaMalloc(block, bytes);
}

cudaError_t cudaFree(void *block) {
    free(block);
    return emulated_call();
}

cudaError_t cudaFreeHost(void *block) {
    return cudaFree(block);
}

cudaError_t cudaMemsetAsync(void *block, int value, size_t bytes, cudaStream_t) {
    memset(block, value, bytes);
    return emulated_call();
}

cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t) {
    static std::mutex counting;
    std::lock_guard<std::mutex> lock(counting);
    cudaError_t status = emulated_call();
    if (status == cudaSuccess)
        memcpy(to, from, bytes);
    emulated_copies[kind].copies++;
    emulated_copies[kind].bytes += bytes;
    return status;
}
