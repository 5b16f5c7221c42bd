/* Stands in for cuda.cu and wake.c in a build without nvcc. */
#include "kernels/gpu.h"

int cuda_devices(char *why) {
    snprintf(why, BACKEND_TEXT, "this kiln was built without CUDA");
    return 0;
}

struct backend *backend_cuda(int device, int block, char *why) {
    (void)device;
    (void)block;
    cuda_devices(why);
    return NULL;
}

enum gpu_state gpu_poll(struct gpu_choice choice, bool wakes, int *device, char *text) {
    (void)wakes;
    *device = choice.number;
    cuda_devices(text);
    return GPU_UNUSABLE;
}

bool gpu_is_busy_waking(void) {
    return false;
}
