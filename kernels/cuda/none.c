/* Stands in for cuda.cu in a build without nvcc. */
#include "kernels/backend.h"

#include <stdio.h>

bool cuda_driver(char *why) {
    snprintf(why, BACKEND_TEXT, "this kiln was built without CUDA");
    return false;
}

int cuda_devices(char *why) {
    cuda_driver(why);
    return 0;
}

struct backend *backend_cuda(int device, int block, char *why) {
    (void)device;
    (void)block;
    cuda_devices(why);
    return NULL;
}
