#include "kernels/gpu.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>

#ifndef DRIVER_LIBRARY
#define DRIVER_LIBRARY "libcuda.so.1"
#endif

enum { MOST_GPUS = 64 };

/* Something that a thread of its own finds out once. Whoever reads `state` as settled sees the
 * rest. */
struct inquiry {
    atomic_int state;
    int number;
    char text[BACKEND_TEXT];
};

enum { UNASKED, ASKED, YES, NO };

static struct inquiry library, driver, gpu[MOST_GPUS];
static atomic_int inquirers;

static void *answer(struct inquiry *inquiry, bool yes) {
    inquiry->state = yes ? YES : NO;
    inquirers--;
    return NULL;
}

/* Loading it does not start the driver. */
static void *find_library(void *argument) {
    struct inquiry *inquiry = argument;
    snprintf(inquiry->text, BACKEND_TEXT, "there is no NVIDIA driver");
    return answer(inquiry, dlopen(DRIVER_LIBRARY, RTLD_LAZY) != NULL);
}

static void *start_driver(void *argument) {
    struct inquiry *inquiry = argument;
    inquiry->number = cuda_devices(inquiry->text);
    return answer(inquiry, inquiry->number > 0);
}

/* Opening a back end makes the device's context, and loads the kernels. */
static void *open_device(void *argument) {
    struct inquiry *inquiry = argument;
    struct backend *backend = backend_cuda((int)(inquiry - gpu), 0, inquiry->text);
    if (backend) {
        name_device(backend, inquiry->text, BACKEND_TEXT);
        backend->close(backend);
    }
    return answer(inquiry, backend != NULL);
}

static int ask(struct inquiry *inquiry, void *(*find_out)(void *), char *text) {
    pthread_t thread;
    int state = UNASKED;
    if (atomic_compare_exchange_strong(&inquiry->state, &state, ASKED)) {
        inquirers++;
        if (pthread_create(&thread, NULL, find_out, inquiry) == 0) {
            pthread_detach(thread);
        } else {
            snprintf(inquiry->text, BACKEND_TEXT, "no thread could be started for the GPU");
            answer(inquiry, false);
        }
    }
    if ((state = inquiry->state) != ASKED)
        memcpy(text, inquiry->text, BACKEND_TEXT);
    return state;
}

enum gpu_state gpu_poll(struct gpu_choice choice, bool wakes, int *device, char *text) {
    int state = ask(&library, find_library, text);
    if (state != YES || (!wakes && driver.state == UNASKED))
        return state == YES ? GPU_ASLEEP : state == NO ? GPU_UNUSABLE : GPU_SOUGHT;
    if ((state = ask(&driver, start_driver, text)) != YES)
        return state == NO ? GPU_UNUSABLE : GPU_WAKING;
    *device = choice.turn ? (choice.number + choice.turn - 1) % driver.number : choice.number;
    if (*device >= driver.number || *device >= MOST_GPUS) {
        snprintf(text, BACKEND_TEXT, "there is no GPU %d, as %d can be seen", *device,
                 driver.number);
        return GPU_UNUSABLE;
    }
    if (!wakes && gpu[*device].state == UNASKED)
        return GPU_ASLEEP;
    state = ask(&gpu[*device], open_device, text);
    return state == YES ? GPU_READY : state == NO ? GPU_UNUSABLE : GPU_WAKING;
}

bool gpu_is_busy_waking(void) {
    return inquirers > 0;
}
