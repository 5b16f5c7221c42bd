/* Where walkers run, and the beam's children are scored. Every back end gives the same results. */
#ifndef KILN_KERNELS_BACKEND_H
#define KILN_KERNELS_BACKEND_H

#include "kernels/beam/types.h"
#include "kernels/shop/types.h"
#include "kernels/walk/types.h"

#include <sched.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { BACKEND_TEXT = 320 };

/* The work of one round. */
struct launch {
    struct walk_round round;
    const struct walk_task *task;
    struct walk_result *result;        /* a task: its walkers' best, the first of them on a tie */
    const struct shop_task *shop_task; /* in place of those two, where batches need an order */
    struct shop_result *shop_result;
    bool tasks_changed; /* since the last round */
    /* Asked often. Once it says true, the round ends early with what it has. */
    bool (*stopped)(void *context);
    void *context;
    int threads;
};

struct backend {
    const char *name;
    /* How many of each sort keep the device busy; on the CPU, how many for each thread. */
    int walkers, shop_walkers;
    int64_t candidates;      /* scored so far */
    char text[BACKEND_TEXT]; /* what the device is, or after a failure what went wrong */
    /* False if the device failed. Every round has the first one's sort of task, and no more
     * walkers. */
    bool (*run)(struct backend *backend, const struct launch *launch);
    /* Fills in the results and their members. False if the device failed. */
    bool (*fill)(struct backend *backend, const struct fill_launch *launch);
    void (*close)(struct backend *backend);
};

/* The device's name alone, from the text of a back end that has just been opened. */
static inline void name_device(const struct backend *backend, char *name, size_t room) {
    snprintf(name, room, "%.*s", (int)strcspn(backend->text, ","), backend->text);
}

/* Each of these returns NULL and says why, in BACKEND_TEXT bytes, if it cannot be used. */
struct backend *backend_scalar(char *why);
struct backend *backend_avx2(char *why);
/* The better of those two, unless the scalar one is asked for. */
struct backend *backend_cpu(bool scalar, char *why);
/* `block` is the number of threads a walker, a multiple of the warp size, or 0 for the default. */
struct backend *backend_cuda(int device, int block, char *why);
/* The GPUs that CUDA_VISIBLE_DEVICES leaves. With none it says why. Like backend_cuda, it waits for
 * the driver to start, which can take seconds. */
int cuda_devices(char *why);

/* With an OpenMP binding in force, the runtime ties a thread to one place, and all that it starts
 * inherit that. This gives the calling thread all places back. */
void unbind_thread(void);
/* How many processors those have; or without a binding, the affinity mask. */
int usable_processors(cpu_set_t *set);

#ifdef __cplusplus
}
#endif

#endif
