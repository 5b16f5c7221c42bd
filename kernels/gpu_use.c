#include "kernels/gpu_use.h"

enum gpu_state await_gpu(const struct engine_options *options, enum gpu_state beyond, double until,
                         struct incumbent *flag, int *device, char *text) {
    enum gpu_state state;
    while ((state = gpu_poll(chosen_gpu(options), true, device, text)) <= beyond &&
           clock_now() < until && !(flag && incumbent_stopped(flag)))
        nanosleep(&(struct timespec){0, 200000}, NULL);
    return state;
}

void report_lost_gpu(const struct engine_context *context, const char *why) {
    bool demanded = context->options.device == DEVICE_CUDA;
    char text[BACKEND_TEXT + 40];
    snprintf(text, sizeof text, demanded ? "the GPU failed: %s" : "the search runs on the CPU: %s",
             why);
    if (demanded || context->instance->objective.pursued == 0)
        context->notice(context->listener, text);
    if (demanded)
        incumbent_stop(context->incumbent, STOP_FAILED);
}
