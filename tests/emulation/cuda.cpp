/* The real back end, unchanged, for the host compiler. */
#include "kernels/cuda/cuda.cu"
