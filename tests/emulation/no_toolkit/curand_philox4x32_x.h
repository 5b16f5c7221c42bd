/* Only for a machine without the CUDA toolkit. With it, the emulation uses cuRAND's own Philox. */
#ifndef KILN_TESTS_CURAND_PHILOX_H
#define KILN_TESTS_CURAND_PHILOX_H

#include <Random123/philox.h>
#include <cuda_runtime.h>

inline uint4 curand_Philox4x32_10(uint4 counter, uint2 key) {
    philox4x32_ctr_t drawn =
        philox4x32((philox4x32_ctr_t{{counter.x, counter.y, counter.z, counter.w}}),
                   (philox4x32_key_t{{key.x, key.y}}));
    return {drawn.v[0], drawn.v[1], drawn.v[2], drawn.v[3]};
}

#endif
