/* Counts a kernel's critical path, in a build whose kernels call back at each basic block. */
#ifndef KILN_TESTS_COUNTS_H
#define KILN_TESTS_COUNTS_H

enum class meeting { warp, block };

/* The calling thread has come to a point where its warp or its block meets. */
void count_meeting(unsigned thread, meeting kind);
/* For one thread, once all of the block have come to its end. */
void count_block(unsigned threads, unsigned warp_size);

#endif
