/* A beam search for schedules of a plain problem, in mirrored time (split_problem.h).
 *
 * It is the sweep of sweep.h with whole jobs, and with a limit on its width. A child is a start and
 * a longest job, and the rest of its batch is the fill that wastes least. Children are sorted into
 * layers by the time at which they end. Of each layer, only the most promising few that no kept
 * state covers are kept. */
#ifndef KILN_EXACT_DURATIONS_BEAM_H
#define KILN_EXACT_DURATIONS_BEAM_H

#include "exact/durations/split_problem.h"
#include "exact/durations/states.h"

enum { BEAM_LAYERS = 64 };

struct beam_settings {
    int width;       /* the states that a layer keeps */
    double rounding; /* how far a state's score counts its level bound, and not its mere area */
    double bulk;     /* how much more a job that fills the oven is worth than its area */
    /* The waste to be expected in a unit of time. A child that ends sooner has more of it ahead. */
    double drift;
};

/* A batch takes the waiting jobs from its first on, longest first, as far as they fit. But of the
 * first 64 that fit, it skips those whose bits are set. */
struct beam_child {
    double score;
    uint64_t skips;
    int64_t end;
    int parent;
    int16_t unreleased, first;
};

struct layer {
    struct beam_child *child; /* a heap, with the worst first */
    size_t count, room;
};

/* Jobs go by rank here: longest first, and then largest first. A set of them has a bit for each. */
struct beam {
    const struct split_problem *split;
    struct beam_settings settings;
    int words;
    int *job, *level;   /* of each rank */
    int64_t *size;      /* likewise */
    double *value;      /* likewise: about its area, in time units */
    int *rank;          /* of each job */
    int64_t smallest;   /* size */
    int64_t layer_time; /* the span of a layer */

    struct states states;
    uint64_t *unbatched; /* a set for each state */
    size_t unbatched_room;
    struct layer layer[BEAM_LAYERS]; /* a ring */
    int64_t turn;                    /* the number of the layer in hand */
    size_t tried;                    /* of its children, which are in order by now */
    int kept;

    /* Scratch. */
    int32_t *left, *last_batch;
    float *step;
    int *waiting, waits, *member, *leader;
    int64_t work;
    bool failed; /* memory ran out */
};

/* It lives in the arena, but for what beam_release frees. False if memory ran out. */
bool beam_init(struct beam *beam, const struct split_problem *split, struct arena *arena);
void beam_release(struct beam *beam);
size_t beam_bytes(const struct beam *beam);

void beam_begin(struct beam *beam, struct beam_settings settings);
/* Goes on until its work has reached `until`, and offers the schedules that it finds. True once it
 * is through. */
bool beam_run(struct beam *beam, int64_t until);

/* In beam_children.c. Puts a kept state's children into the layers. */
void beam_expand(struct beam *beam, int state);

static inline uint64_t *unbatched_at(const struct beam *beam, int state) {
    return &beam->unbatched[(size_t)state * (size_t)beam->words];
}

static inline int64_t beam_work(const struct beam *beam) {
    return beam->work + beam->states.work;
}

#endif
