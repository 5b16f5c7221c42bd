/* The CUDA back end: device memory and launches. The tests also compile this file with the host
 * compiler against an emulated runtime, so kernels start through cudaLaunchKernelEx. */
#include "kernels/backend.h"

#include <cuda_runtime.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/cuda/kernels.cuh"

enum {
    /* Two warps cover the matching's columns in one pass, and a barrier between two is cheap. */
    DEFAULT_BLOCK = 64,
    /* Steps a launch. Short launches let the host see the stop flag, and pass a display's watchdog.
     */
    SLICE = 32,
    SHOP_SLICE = 32
};

struct gpu {
    struct backend backend;
    int device, block;
    int walkers; /* that there is room for */
    cudaStream_t stream;
    void *task, *stored; /* of the sort that the first round had */
    report *on_device, *on_host;
    char *fill_memory; /* all the lists of a fill launch, and its tables */
    size_t fill_room;
};

static bool check(char *why, cudaError_t status, const char *call) {
    if (status != cudaSuccess)
        snprintf(why, BACKEND_TEXT, "%s: %s", call, cudaGetErrorString(status));
    return status == cudaSuccess;
}

#define CHECK(call, ...) check(gpu->backend.text, call(__VA_ARGS__), #call)

static bool allocate(gpu *gpu, const walk_round *round, size_t task, size_t walker, size_t result) {
    gpu->walkers = round->walkers;
    size_t stored_bytes = (size_t)gpu->walkers * walker,
           report_bytes = sizeof(report) + (size_t)round->most_tasks * result;
    return CHECK(cudaMalloc, &gpu->task, (size_t)round->most_tasks * task) &&
           CHECK(cudaMalloc, &gpu->stored, stored_bytes) &&
           CHECK(cudaMemsetAsync, gpu->stored, 0, stored_bytes, gpu->stream) &&
           CHECK(cudaMalloc, (void **)&gpu->on_device, report_bytes) &&
           CHECK(cudaMallocHost, (void **)&gpu->on_host, report_bytes) &&
           CHECK(cudaMemsetAsync, gpu->on_device, 0, report_bytes, gpu->stream);
}

static cudaLaunchConfig_t grid_of(const gpu *gpu, int blocks) {
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3((unsigned)blocks);
    config.blockDim = dim3((unsigned)gpu->block);
    config.stream = gpu->stream;
    return config;
}

template <typename Task, typename Walker>
static bool walk_all(gpu *gpu, const launch *launch,
                     void (*kernel)(const Task *, Walker *, report *, walk_round, int, int),
                     int slice) {
    const walk_round *round = &launch->round;
    cudaLaunchConfig_t config = grid_of(gpu, round->walkers);
    int step = 0;
    do {
        int last = round->steps - step > slice ? step + slice : round->steps;
        if (!CHECK(cudaLaunchKernelEx, &config, kernel, (const Task *)gpu->task,
                   (Walker *)gpu->stored, gpu->on_device, *round, step, last) ||
            !CHECK(cudaStreamSynchronize, gpu->stream))
            return false;
        step = last;
    } while (step < round->steps && !launch->stopped(launch->context));
    return true;
}

template <typename Walker, typename Result>
static bool fetch_results(gpu *gpu, const launch *launch, Result *result) {
    size_t bytes = (size_t)launch->round.tasks * sizeof(Result);
    cudaLaunchConfig_t config = grid_of(gpu, launch->round.tasks);
    void (*kernel)(const Walker *, Result *, walk_round) = pick_kernel<Walker, Result>;
    if (!CHECK(cudaLaunchKernelEx, &config, kernel, (const Walker *)gpu->stored,
               (Result *)(gpu->on_device + 1), launch->round) ||
        !CHECK(cudaMemcpyAsync, gpu->on_host, gpu->on_device, sizeof(report) + bytes,
               cudaMemcpyDeviceToHost, gpu->stream) ||
        !CHECK(cudaStreamSynchronize, gpu->stream))
        return false;
    memcpy(result, gpu->on_host + 1, bytes);
    gpu->backend.candidates = (int64_t)gpu->on_host->candidates;
    return true;
}

template <typename Task, typename Walker, typename Result>
static bool run_round(gpu *gpu, const launch *launch, const Task *task, Result *result,
                      void (*kernel)(const Task *, Walker *, report *, walk_round, int, int),
                      int slice) {
    return CHECK(cudaSetDevice, gpu->device) &&
           (gpu->walkers ||
            allocate(gpu, &launch->round, sizeof(Task), sizeof(Walker), sizeof(Result))) &&
           (!launch->tasks_changed ||
            CHECK(cudaMemcpyAsync, gpu->task, task, (size_t)launch->round.tasks * sizeof(Task),
                  cudaMemcpyHostToDevice, gpu->stream)) &&
           walk_all(gpu, launch, kernel, slice) && fetch_results<Walker>(gpu, launch, result);
}

static bool run(backend *backend, const launch *launch) {
    struct gpu *gpu = (struct gpu *)backend;
    return launch->task ? run_round(gpu, launch, launch->task, launch->result, walk_kernel, SLICE)
                        : run_round(gpu, launch, launch->shop_task, launch->shop_result,
                                    shop_kernel, SHOP_SLICE);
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

static bool fill(backend *backend, const fill_launch *launch) {
    struct gpu *gpu = (struct gpu *)backend;
    size_t bytes = (size_t)launch->starts * sizeof(fill_start) +
                   (size_t)launch->jobs * sizeof(fill_job) +
                   (size_t)launch->requests * (sizeof(fill_request) + sizeof(fill_result)) +
                   (size_t)launch->members * sizeof(int16_t) +
                   (size_t)(launch->levels + launch->entries) * sizeof(int32_t) + 512;
    if (!CHECK(cudaSetDevice, gpu->device))
        return false;
    if (bytes > gpu->fill_room) {
        char *old = gpu->fill_memory;
        gpu->fill_memory = NULL;
        if (!CHECK(cudaFree, old) || !CHECK(cudaMalloc, (void **)&gpu->fill_memory, 2 * bytes))
            return false;
        gpu->fill_room = 2 * bytes;
    }
    char *at = gpu->fill_memory;
    fill_launch there = *launch;
    there.start = place_list<fill_start>(&at, launch->starts);
    there.job = place_list<fill_job>(&at, launch->jobs);
    there.request = place_list<fill_request>(&at, launch->requests);
    there.level = place_list<int32_t>(&at, launch->levels);
    there.result = place_list<fill_result>(&at, launch->requests);
    there.member = place_list<int16_t>(&at, launch->members);
    cudaLaunchConfig_t config = grid_of(gpu, launch->starts);
    return copy_list(gpu, there.start, launch->start, launch->starts, cudaMemcpyHostToDevice) &&
           copy_list(gpu, there.job, launch->job, launch->jobs, cudaMemcpyHostToDevice) &&
           copy_list(gpu, there.request, launch->request, launch->requests,
                     cudaMemcpyHostToDevice) &&
           copy_list(gpu, there.level, launch->level, launch->levels, cudaMemcpyHostToDevice) &&
           CHECK(cudaLaunchKernelEx, &config, fill_kernel, there, (int32_t *)at) &&
           copy_list<fill_result>(gpu, launch->result, there.result, launch->requests,
                                  cudaMemcpyDeviceToHost) &&
           copy_list<int16_t>(gpu, launch->member, there.member, launch->members,
                              cudaMemcpyDeviceToHost) &&
           CHECK(cudaStreamSynchronize, gpu->stream);
}

/* A failed device may refuse these too, and there is nothing more to do about it. */
static void close_gpu(backend *backend) {
    struct gpu *gpu = (struct gpu *)backend;
    CHECK(cudaSetDevice, gpu->device);
    CHECK(cudaFree, gpu->task);
    CHECK(cudaFree, gpu->stored);
    CHECK(cudaFree, gpu->fill_memory);
    CHECK(cudaFree, gpu->on_device);
    CHECK(cudaFreeHost, gpu->on_host);
    if (gpu->stream)
        CHECK(cudaStreamDestroy, gpu->stream);
    free(gpu);
}

bool cuda_driver(char *why) {
    int version = 0;
    if (check(why, cudaDriverGetVersion(&version), "cudaDriverGetVersion") && version == 0)
        snprintf(why, BACKEND_TEXT, "there is no NVIDIA driver");
    return version > 0;
}

int cuda_devices(char *why) {
    int count = 0;
    if (!cuda_driver(why))
        return 0;
    cudaError_t status = cudaGetDeviceCount(&count);
    if (status == cudaErrorInsufficientDriver)
        snprintf(why, BACKEND_TEXT, "the NVIDIA driver is too old for CUDA %d.%d",
                 CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10);
    else if (status == cudaErrorNoDevice || (check(why, status, "cudaGetDeviceCount") && !count))
        snprintf(why, BACKEND_TEXT, "no GPU is visible");
    return status == cudaSuccess ? count : 0;
}

/* Asking for the occupancy loads the kernel, so a GPU that it was not built for fails here. */
static bool open_gpu(gpu *gpu) {
    cudaDeviceProp properties;
    int resident = 0;
    if (!CHECK(cudaSetDevice, gpu->device) ||
        !CHECK(cudaGetDeviceProperties, &properties, gpu->device) ||
        !CHECK(cudaFuncSetAttribute, walk_kernel, cudaFuncAttributePreferredSharedMemoryCarveout,
               (int)cudaSharedmemCarveoutMaxShared) ||

        !CHECK(cudaOccupancyMaxActiveBlocksPerMultiprocessor, &resident, walk_kernel, gpu->block,
               0) ||
        !CHECK(cudaStreamCreateWithFlags, &gpu->stream, cudaStreamNonBlocking))
        return false;
    if (gpu->block > MOST_THREADS || gpu->block % properties.warpSize != 0 || resident < 1) {
        snprintf(gpu->backend.text, BACKEND_TEXT, "blocks of %d threads do not fit", gpu->block);
        return false;
    }
    gpu->backend.walkers = resident * properties.multiProcessorCount;
    snprintf(gpu->backend.text, BACKEND_TEXT, "%.200s, sm_%d%d, %d walkers at once",
             properties.name, properties.major, properties.minor, gpu->backend.walkers);
    return true;
}

backend *backend_cuda(int device, int block, char *why) {
    if (cuda_devices(why) == 0)
        return NULL;
    struct gpu *gpu = (struct gpu *)calloc(1, sizeof *gpu);
    if (!gpu) {
        snprintf(why, BACKEND_TEXT, "out of memory");
        return NULL;
    }
    gpu->backend.name = "cuda";
    gpu->backend.run = run;
    gpu->backend.fill = fill;
    gpu->backend.close = close_gpu;
    gpu->device = device;
    gpu->block = block > 0 ? block : DEFAULT_BLOCK;
    if (open_gpu(gpu))
        return &gpu->backend;
    memcpy(why, gpu->backend.text, BACKEND_TEXT);
    close_gpu(&gpu->backend);
    return NULL;
}
