/* A beam search for schedules of a plain problem, in mirrored time (core/split_problem.h).
 *
 * A state is a time and the jobs that are left. A child is a start and a longest job, and the rest
 * of its batch is the fill of most value, which a back end finds (fill.h). Children are sorted into
 * layers by the time at which they end. Of each layer, only the most promising few that no kept
 * state covers are kept. */
#ifndef KILN_KERNELS_BEAM_BEAM_H
#define KILN_KERNELS_BEAM_BEAM_H

#include "core/split_problem.h"
#include "core/states.h"
#include "kernels/backend.h"

enum { BEAM_LAYERS = 64, BEAM_JOBS = 2000 };

struct beam_settings {
    int width;       /* the states that a layer keeps */
    double rounding; /* how far a state's score counts its level bound, and not its mere value */
    double bulk;     /* how much more a job that fills the oven is worth than its area */
    /* The waste to be expected in a unit of time. A child that ends sooner has more of it ahead. */
    double drift;
    int partners; /* how many second jobs each longest one is tried with, beside the best */
    /* The spread of a random factor on each job's value, so that runs differ in which fills are
     * best. */
    double noise;
    uint64_t seed;
};

struct beam_child {
    double score;
    int64_t end;
    int parent;
    int first_member; /* in its layer's list */
    int16_t members, unreleased;
};

struct layer {
    struct beam_child *child; /* a heap, with the worst first */
    int16_t *member;          /* ranks, rising for each child */
    size_t count, members, room, member_room;
};

/* The children that wait to be scored, as a launch has them, and what the host knows of them. */
struct brood {
    struct fill_launch launch;
    struct fill_start *start;
    struct fill_job *job;
    struct fill_request *request;
    int32_t *level;
    struct fill_result *result;
    int16_t *member;
    int16_t *rank; /* of each job */
    struct origin {
        int state, unreleased;
        int64_t time, bound; /* the latter by the level bound */
        double value;        /* of the jobs that the state leaves */
    } * origin;              /* of each start */
    size_t room[8];
    int states;
};

/* Jobs go by rank here: longest first, and then largest first. A set of them has a bit for each. */
struct beam {
    const struct split_problem *split;
    struct backend *backend;
    struct beam_settings settings;
    int64_t to_beat; /* the caller may lower it at any time */
    /* The schedule that has last lowered it, if there are any batches: each job's, in mirrored
     * order. */
    int *batch, batches;

    int words;
    int *job;              /* of each rank */
    int64_t *size;         /* likewise */
    struct fill_job *fill; /* likewise */
    int *rank;             /* of each job */
    int64_t smallest;      /* size */
    int32_t capacity, least_load;

    double value_unit; /* in time units */

    int64_t layer_time; /* the span of a layer */

    struct states states;
    uint64_t *unbatched; /* a set for each state */
    size_t unbatched_room;
    struct layer layer[BEAM_LAYERS]; /* a ring */
    int64_t turn;                    /* the number of the layer in hand */
    size_t tried;                    /* of its children, which are in order by now */
    int kept;
    struct brood brood;

    /* Scratch. */
    int32_t *left;
    int *waiting, waits, *member;
    uint64_t *set;
    int64_t work;
    bool failed;        /* memory ran out */
    bool device_failed; /* the back end's text says why */
};

/* It lives in the arena, but for what beam_release frees. False if memory ran out. */
bool beam_init(struct beam *beam, const struct split_problem *split, struct backend *backend,
               struct arena *arena);
void beam_release(struct beam *beam);
size_t beam_bytes(const struct beam *beam);

void beam_begin(struct beam *beam, struct beam_settings settings, int64_t to_beat);
/* Goes on until its work has reached `until`. True once it is through. */
bool beam_run(struct beam *beam, int64_t until);

/* In children.c. Adds a kept state's children to the brood. */
void beam_expand(struct beam *beam, int state);
/* In brood.c. */
/* Makes room for a start with so many jobs and requests, and adds it. NULL if memory ran out. */
struct fill_start *brood_add_start(struct beam *beam, struct origin origin, int jobs, int requests);
/* Has the brood scored, and puts its children into the layers. */
void brood_score(struct beam *beam);
void brood_release(struct brood *brood);
/* The value that a batch from that start has to exceed, to enter its layer. */
int32_t value_needed(struct beam *beam, const struct origin *origin, int64_t duration);

static inline uint64_t *unbatched_at(const struct beam *beam, int state) {
    return &beam->unbatched[(size_t)state * (size_t)beam->words];
}

static inline int64_t beam_work(const struct beam *beam) {
    return beam->work + beam->states.work;
}

#endif
