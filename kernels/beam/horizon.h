/* One run of the beam over a whole problem, of any size.
 *
 * A state costs more, the more jobs there are. So a large problem is taken in stretches of mirrored
 * time: the beam schedules the next few hundred jobs, the first two thirds of its batches stay, and
 * the other jobs go into the next stretch. */
#ifndef KILN_KERNELS_BEAM_HORIZON_H
#define KILN_KERNELS_BEAM_HORIZON_H

#include "kernels/beam/beam.h"

struct horizon {
    const struct problem *problem;
    struct backend *backend;
    int stretch_jobs;
    int *release_order; /* the last due first, and of those the longest */
    int *label;         /* for each job that has a batch */
    int *leader;        /* scratch */

    struct beam_settings settings;
    int released;   /* of the jobs, in that order */
    int *job, jobs; /* of the stretch, rising */
    int batches;    /* that stay */
    int64_t time;   /* at which they end */

    struct arena arena; /* of the stretch */
    struct problem part;
    struct split_problem split;
    struct beam beam;
    bool in_stretch;
    int64_t work;
};

enum horizon_status {
    HORIZON_GOES_ON,
    HORIZON_THROUGH,
    HORIZON_TOO_WIDE,
    HORIZON_NO_MEMORY,
    HORIZON_DEVICE_FAILED
};

/* It lives in the arena, but for what horizon_release frees. False if memory ran out. */
bool horizon_init(struct horizon *horizon, const struct problem *problem, struct backend *backend,
                  struct arena *arena);
void horizon_release(struct horizon *horizon);

void horizon_begin(struct horizon *horizon, struct beam_settings settings);
/* Does about so much work, within so many bytes, and offers the schedules that it finds. */
enum horizon_status horizon_run(struct horizon *horizon, int64_t work, size_t bytes);

#endif
