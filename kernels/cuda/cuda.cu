/* The CUDA back end: device memory and launches. The tests also compile this file with the host
 * compiler against an emulated runtime, so kernels start through cudaLaunchKernel. */
#include "kernels/backend.h"

#include <chrono>
#include <cuda_runtime.h>
#include <mutex>
#include <stdlib.h>

#include "kernels/cuda/kernels.cuh"

/* A round is cut into launches of about this length, so that the host sees the stop flag in time,
 * and a display's watchdog is content. Where they are cut changes no result. */
#ifndef LAUNCH_SECONDS
#define LAUNCH_SECONDS 0.004
#endif

/* In older toolkits, cudaLaunchKernel takes nothing else. The emulation needs the type. */
#ifndef KERNEL_ADDRESS
#define KERNEL_ADDRESS(kernel) ((const void *)(kernel))
#endif

/* Device memory that only ever grows. */
struct buffer {
    char *bytes;
    size_t room;
};

struct gpu {
    struct backend backend;
    int device;
    int walk_block, shop_block, block; /* threads; the last is for the other kernels */
    int slice;                         /* steps a launch */
    bool is_laid_out, has_failed;
    cudaStream_t stream;
    cudaEvent_t event;
    buffer task, stored, on_device, on_host; /* the last two hold a report; the last is pinned */
    buffer lists;                            /* of a fill launch, and its tables */
    struct gpu *next_spare;
};

/* cudaFree waits for all work on the device, and so for other solves. A back end that is closed
 * therefore keeps its memory, for the next one. */
static std::mutex spare_lock;
static gpu *spares;

static bool check(char *why, cudaError_t status, const char *call) {
    if (status != cudaSuccess)
        snprintf(why, BACKEND_TEXT, "%s: %s", call, cudaGetErrorString(status));
    return status == cudaSuccess;
}

static bool check_on(gpu *gpu, cudaError_t status, const char *call) {
    gpu->has_failed |= status != cudaSuccess;
    return check(gpu->backend.text, status, call);
}

#define CHECK(call, ...) check_on(gpu, call(__VA_ARGS__), #call)

static bool make_room(gpu *gpu, buffer *buffer, size_t bytes) {
    if (bytes <= buffer->room)
        return true;
    void *old = buffer->bytes, *fresh = NULL;
    bool pinned = buffer == &gpu->on_host;
    bytes = bytes > 2 * buffer->room ? bytes : 2 * buffer->room;
    *buffer = {};
    if ((old && !(pinned ? CHECK(cudaFreeHost, old) : CHECK(cudaFree, old))) ||
        !(pinned ? CHECK(cudaMallocHost, &fresh, bytes) : CHECK(cudaMalloc, &fresh, bytes)))
        return false;
    *buffer = {(char *)fresh, bytes};
    return true;
}

/* cudaStreamSynchronize would spin on a core. The device's flags, which could change that, are the
 * host program's to set. */
static bool wait_for_stream(gpu *gpu) {
    return CHECK(cudaEventRecord, gpu->event, gpu->stream) &&
           CHECK(cudaEventSynchronize, gpu->event);
}

template <typename... Arguments>
static bool start_kernel(gpu *gpu, void (*kernel)(Arguments...), int blocks, int threads,
                         Arguments... arguments) {
    void *addresses[] = {(void *)&arguments...};
    return CHECK(cudaLaunchKernel, KERNEL_ADDRESS(kernel), dim3((unsigned)blocks),
                 dim3((unsigned)threads), addresses, 0, gpu->stream);
}

static bool lay_out(gpu *gpu, const walk_round *round, size_t task, size_t walker, size_t result) {
    size_t stored_bytes = (size_t)round->walkers * walker,
           report_bytes = sizeof(report) + (size_t)round->most_tasks * result;
    return gpu->is_laid_out =
               make_room(gpu, &gpu->task, (size_t)round->most_tasks * task) &&
               make_room(gpu, &gpu->stored, stored_bytes) &&
               make_room(gpu, &gpu->on_device, report_bytes) &&
               make_room(gpu, &gpu->on_host, report_bytes) &&
               CHECK(cudaMemsetAsync, gpu->stored.bytes, 0, stored_bytes, gpu->stream) &&
               CHECK(cudaMemsetAsync, gpu->on_device.bytes, 0, report_bytes, gpu->stream);
}

template <typename Task, typename Walker>
static bool walk_all(gpu *gpu, const launch *launch,
                     void (*kernel)(const Task *, Walker *, report *, walk_round, int, int),
                     int threads) {
    using clock = std::chrono::steady_clock;
    const walk_round *round = &launch->round;
    int step = 0;
    do {
        int last = round->steps - step > gpu->slice ? step + gpu->slice : round->steps;
        clock::time_point began = clock::now();
        if (!start_kernel(gpu, kernel, round->walkers, threads, (const Task *)gpu->task.bytes,
                          (Walker *)gpu->stored.bytes, (report *)gpu->on_device.bytes, *round, step,
                          last) ||
            !wait_for_stream(gpu))
            return false;
        double seconds = std::chrono::duration<double>(clock::now() - began).count();
        if (last - step == gpu->slice)
            gpu->slice = 2 * seconds < LAUNCH_SECONDS   ? 2 * gpu->slice
                         : seconds > 2 * LAUNCH_SECONDS ? (gpu->slice + 1) / 2
                                                        : gpu->slice;
        step = last;
    } while (step < round->steps && !launch->stopped(launch->context));
    return true;
}

template <typename Walker, typename Result>
static bool fetch_results(gpu *gpu, const launch *launch, Result *result) {
    size_t bytes = (size_t)launch->round.tasks * sizeof(Result);
    void (*kernel)(const Walker *, Result *, walk_round) = pick_kernel<Walker, Result>;
    if (!start_kernel(gpu, kernel, launch->round.tasks, gpu->block,
                      (const Walker *)gpu->stored.bytes,
                      (Result *)(gpu->on_device.bytes + sizeof(report)), launch->round) ||
        !CHECK(cudaMemcpyAsync, gpu->on_host.bytes, gpu->on_device.bytes, sizeof(report) + bytes,
               cudaMemcpyDeviceToHost, gpu->stream) ||
        !wait_for_stream(gpu))
        return false;
    memcpy(result, gpu->on_host.bytes + sizeof(report), bytes);
    gpu->backend.candidates = (int64_t)((const report *)gpu->on_host.bytes)->candidates;
    return true;
}

template <typename Task, typename Walker, typename Result>
static bool run_round(gpu *gpu, const launch *launch, const Task *task, Result *result,
                      void (*kernel)(const Task *, Walker *, report *, walk_round, int, int),
                      int threads) {
    return CHECK(cudaSetDevice, gpu->device) &&
           (gpu->is_laid_out ||
            lay_out(gpu, &launch->round, sizeof(Task), sizeof(Walker), sizeof(Result))) &&
           (!launch->tasks_changed || CHECK(cudaMemcpyAsync, gpu->task.bytes, task,
                                            (size_t)launch->round.tasks * sizeof(Task),
                                            cudaMemcpyHostToDevice, gpu->stream)) &&
           walk_all(gpu, launch, kernel, threads) && fetch_results<Walker>(gpu, launch, result);
}

static bool run(backend *backend, const launch *launch) {
    struct gpu *gpu = (struct gpu *)backend;
    return launch->task
               ? run_round(gpu, launch, launch->task, launch->result, walk_kernel, gpu->walk_block)
               : run_round(gpu, launch, launch->shop_task, launch->shop_result, shop_kernel,
                           gpu->shop_block);
}

/* Gives a list its place in the device's memory, and moves `at` past it. */
template <typename Item> static Item *place_list(char **at, int items) {
    Item *list = (Item *)*at;
    *at += ((size_t)items * sizeof(Item) + 63) / 64 * 64;
    return list;
}

template <typename Item>
static bool copy_list(gpu *gpu, const Item *to, const Item *from, int items, cudaMemcpyKind kind) {
    return CHECK(cudaMemcpyAsync, (void *)to, from, (size_t)items * sizeof(Item), kind,
                 gpu->stream);
}

/* A copy into pageable memory would spin until the kernel is done, so that is waited for first. */
static bool fill(backend *backend, const fill_launch *launch) {
    struct gpu *gpu = (struct gpu *)backend;
    size_t bytes = (size_t)launch->starts * sizeof(fill_start) +
                   (size_t)launch->jobs * sizeof(fill_job) +
                   (size_t)launch->requests * (sizeof(fill_request) + sizeof(fill_result)) +
                   (size_t)launch->members * sizeof(int16_t) +
                   (size_t)(launch->levels + launch->entries) * sizeof(int32_t) + 512;
    if (!CHECK(cudaSetDevice, gpu->device) || !make_room(gpu, &gpu->lists, bytes))
        return false;
    char *at = gpu->lists.bytes;
    fill_launch there = *launch;
    there.start = place_list<fill_start>(&at, launch->starts);
    there.job = place_list<fill_job>(&at, launch->jobs);
    there.request = place_list<fill_request>(&at, launch->requests);
    there.level = place_list<int32_t>(&at, launch->levels);
    there.result = place_list<fill_result>(&at, launch->requests);
    there.member = place_list<int16_t>(&at, launch->members);
    return copy_list(gpu, there.start, launch->start, launch->starts, cudaMemcpyHostToDevice) &&
           copy_list(gpu, there.job, launch->job, launch->jobs, cudaMemcpyHostToDevice) &&
           copy_list(gpu, there.request, launch->request, launch->requests,
                     cudaMemcpyHostToDevice) &&
           copy_list(gpu, there.level, launch->level, launch->levels, cudaMemcpyHostToDevice) &&
           start_kernel(gpu, fill_kernel, launch->starts, gpu->block, there, (int32_t *)at) &&
           wait_for_stream(gpu) &&
           copy_list<fill_result>(gpu, launch->result, there.result, launch->requests,
                                  cudaMemcpyDeviceToHost) &&
           copy_list<int16_t>(gpu, launch->member, there.member, launch->members,
                              cudaMemcpyDeviceToHost) &&
           wait_for_stream(gpu);
}

/* A failed device may refuse these too, and there is nothing more to do about it. */
static void destroy_gpu(gpu *gpu) {
    CHECK(cudaSetDevice, gpu->device);
    for (const buffer *own : {&gpu->task, &gpu->stored, &gpu->on_device, &gpu->lists})
        CHECK(cudaFree, own->bytes);
    CHECK(cudaFreeHost, gpu->on_host.bytes);
    if (gpu->event)
        CHECK(cudaEventDestroy, gpu->event);
    if (gpu->stream)
        CHECK(cudaStreamDestroy, gpu->stream);
    free(gpu);
}

static void close_gpu(backend *backend) {
    struct gpu *gpu = (struct gpu *)backend;
    if (gpu->has_failed) {
        destroy_gpu(gpu);
        return;
    }
    std::lock_guard<std::mutex> lock(spare_lock);
    gpu->next_spare = spares;
    spares = gpu;
}

static gpu *take_spare(int device) {
    std::lock_guard<std::mutex> lock(spare_lock);
    gpu **link = &spares;
    while (*link && (*link)->device != device)
        link = &(*link)->next_spare;
    gpu *spare = *link;
    if (spare)
        *link = spare->next_spare;
    return spare ? spare : (gpu *)calloc(1, sizeof *spare);
}

int cuda_devices(char *why) {
    int version = 0, count = 0;
    if (check(why, cudaDriverGetVersion(&version), "cudaDriverGetVersion") && version == 0)
        snprintf(why, BACKEND_TEXT, "there is no NVIDIA driver");
    if (version == 0)
        return 0;
    cudaError_t status = cudaGetDeviceCount(&count);
    if (status == cudaErrorInsufficientDriver)
        snprintf(why, BACKEND_TEXT, "the NVIDIA driver is too old for CUDA %d.%d",
                 CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10);
    else if (status == cudaErrorNoDevice || (check(why, status, "cudaGetDeviceCount") && !count))
        snprintf(why, BACKEND_TEXT, "no GPU is visible");
    return status == cudaSuccess ? count : 0;
}

/* Asking for the occupancy loads a kernel, so a GPU that it was not built for fails here. */
static bool open_gpu(gpu *gpu, int block) {
    cudaDeviceProp properties;
    int walkers = 0, shop_walkers = 0;
    if (!CHECK(cudaSetDevice, gpu->device) ||
        !CHECK(cudaGetDeviceProperties, &properties, gpu->device))
        return false;
    gpu->block = block ? block : FILL_THREADS;
    gpu->walk_block = block ? block : WALK_WARPS * properties.warpSize;
    gpu->shop_block = properties.warpSize;
    if (!CHECK(cudaFuncSetAttribute, walk_kernel, cudaFuncAttributePreferredSharedMemoryCarveout,
               (int)cudaSharedmemCarveoutMaxShared) ||
        !CHECK(cudaOccupancyMaxActiveBlocksPerMultiprocessor, &walkers, walk_kernel,
               gpu->walk_block, 0) ||
        !CHECK(cudaOccupancyMaxActiveBlocksPerMultiprocessor, &shop_walkers, shop_kernel,
               gpu->shop_block, 0) ||
        (!gpu->stream && !CHECK(cudaStreamCreateWithFlags, &gpu->stream, cudaStreamNonBlocking)) ||
        (!gpu->event && !CHECK(cudaEventCreateWithFlags, &gpu->event,
                               cudaEventBlockingSync | cudaEventDisableTiming)))
        return false;
    if (block > MOST_THREADS || block % properties.warpSize != 0 || walkers < 1 ||
        shop_walkers < 1) {
        snprintf(gpu->backend.text, BACKEND_TEXT, "blocks of %d threads do not fit",
                 gpu->walk_block);
        return false;
    }
    gpu->backend.walkers = walkers * properties.multiProcessorCount;
    gpu->backend.shop_walkers = shop_walkers * properties.multiProcessorCount;
    snprintf(gpu->backend.text, BACKEND_TEXT,
             "%.200s, sm_%d%d, %d walkers at once, or %d in a shop", properties.name,
             properties.major, properties.minor, gpu->backend.walkers, gpu->backend.shop_walkers);
    return true;
}

backend *backend_cuda(int device, int block, char *why) {
    if (cuda_devices(why) == 0)
        return NULL;
    struct gpu *gpu = take_spare(device);
    if (!gpu) {
        snprintf(why, BACKEND_TEXT, "out of memory");
        return NULL;
    }
    gpu->backend = {};
    gpu->backend.name = "cuda";
    gpu->backend.run = run;
    gpu->backend.fill = fill;
    gpu->backend.close = close_gpu;
    gpu->device = device;
    gpu->slice = 1;
    gpu->is_laid_out = false;
    if (open_gpu(gpu, block))
        return &gpu->backend;
    memcpy(why, gpu->backend.text, BACKEND_TEXT);
    destroy_gpu(gpu);
    return NULL;
}
