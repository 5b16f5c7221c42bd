/* Gets a GPU ready on a thread that nobody waits for. Its driver takes longer to start than most
 * instances to solve. The state is the process's, as the driver's is. */
#ifndef KILN_KERNELS_GPU_H
#define KILN_KERNELS_GPU_H

#include "kernels/backend.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One of the visible GPUs. With a turn, it is so many further on, less one, going round. */
struct gpu_choice {
    int number, turn;
};

enum gpu_state {
    GPU_SOUGHT, /* it is not yet known whether there is a driver */
    GPU_ASLEEP, /* there is one */
    GPU_WAKING,
    GPU_READY, /* so that backend_cuda is quick */
    GPU_UNUSABLE
};

/* Never waits. Unless it is to wake the GPU, it only looks for the driver's library. For one that
 * is ready it sets *device and gives its name, and for one that is unusable the reason, in
 * BACKEND_TEXT bytes. */
enum gpu_state gpu_poll(struct gpu_choice choice, bool wakes, int *device, char *text);
/* Whether a thread is inside the driver. The CUDA runtime's exit handlers would then wait for it.
 */
bool gpu_is_busy_waking(void);

#ifdef __cplusplus
}
#endif

#endif
