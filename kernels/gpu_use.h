/* When an engine may use the GPU of its options. */
#ifndef KILN_KERNELS_GPU_USE_H
#define KILN_KERNELS_GPU_USE_H

#include "core/engine.h"
#include "kernels/gpu.h"

static inline struct gpu_choice chosen_gpu(const struct engine_options *options) {
    return (struct gpu_choice){(int)options->gpu, options->gpu_turn};
}

/* Wakes it, and waits until it has got beyond a state, or until the time, which is on clock_now, or
 * until the flag stops. That may be NULL. The rest is as for gpu_poll. */
enum gpu_state await_gpu(const struct engine_options *options, enum gpu_state beyond, double until,
                         struct incumbent *flag, int *device, char *text);

/* Tells the user why the GPU is not used, and stops the run if it was asked for. */
void report_lost_gpu(const struct engine_context *context, const char *why);

#endif
