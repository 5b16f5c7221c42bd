/* The children of a state with whole jobs. kiln-verify goes through the same ones, in the same
 * order. */
#include "exact/durations/whole_sweep.h"

/* A batch that has waited has to hold a job that it has waited for. */
static void add_child(struct whole *whole, int64_t bound) {
    struct time_sweep *sweep = whole->sweep;
    uint64_t fresh = 0, rest = 0;
    for (int word = 0; word < whole->words; word++) {
        fresh |= whole->fresh[word] & ~whole->rest[word];
        rest |= whole->rest[word];
    }
    struct child child = whole->child;
    if (!fresh)
        return;
    if (!rest) {
        time_sweep_solved(sweep, child.state, bound);
    } else if (RESERVE(sweep->set, sweep->set_room, (sweep->covers + 1) * sweep->words)) {
        const int32_t *left = whole_measures(whole, child.state.parent, whole->rest);
        for (int m = 0; m < MEASURES; m++)
            child.total += left[m];
        child.state.top = (int)sweep->covers;
        COPY(&sweep->set[sweep->covers * sweep->words], whole->rest, whole->words);
        sweep->work += 60;
        time_sweep_add(sweep, child, bound);
    } else {
        sweep->failed = true;
    }
}

/* A batch, as far as it has been chosen. */
struct fill {
    int level; /* the levels above this one are in the bound */
    int left_outs;
    int64_t room;
    int64_t too_much; /* if it ends with this much room, a job that is left out can join it, or
                         replace a shorter and smaller one */
    int64_t bound;
};

/* A batch lowers a level's count only if it takes as much as the last batch at that level holds. */
static inline void descend_to(const struct whole *whole, struct fill *fill, int level) {
    const struct split_problem *split = whole->sweep->split;
    int64_t taken = split->problem->capacity - fill->room;
    for (; fill->level > level && fill->room > 0 && fill->bound <= whole->sweep->target;
         fill->level--)
        fill->bound += taken < whole->last_batch[fill->level] ? split->step[fill->level] : 0;
}

/* Takes each waiting job from `at` on, and then leaves it out. It takes one of the top level. */
static void fill_from(struct whole *whole, int at, struct fill fill) {
    struct time_sweep *sweep = whole->sweep;
    bool empty = fill.room == sweep->split->problem->capacity;
    for (int top = fill.level; at < whole->waits && fill.room >= whole->smallest; at++) {
        int rank = whole->waiting[at];
        int64_t size = whole->size[rank];
        descend_to(whole, &fill, whole->level[rank]);
        sweep->gave_up |= (sweep->work += 12) > whole->until;
        if (fill.bound > sweep->target || fill.room - whole->from_here[at] >= fill.too_much ||
            (empty && fill.level < top) || sweep->gave_up)
            return;
        if (size > fill.room)
            continue;
        /* The least size that is left out and is no smaller. */
        int64_t larger = ENDLESS;
        for (int o = 0; o < fill.left_outs; o++)
            larger = whole->left_out[o] >= size ? MIN(larger, whole->left_out[o]) : larger;
        if (larger == size)
            continue;
        struct fill with = {fill.level, fill.left_outs, fill.room - size,
                            MIN(fill.too_much, larger - size), fill.bound};
        flip(whole->rest, rank);
        fill_from(whole, at + 1, with);
        flip(whole->rest, rank);
        whole->left_out[fill.left_outs++] = size;
        fill.too_much = MIN(fill.too_much, size);
    }
    if (empty || fill.room >= fill.too_much)
        return;
    descend_to(whole, &fill, -1);
    sweep->work += 20;
    if (fill.bound <= sweep->target)
        add_child(whole, fill.bound);
}

/* Returns the level bound. */
static int64_t measure_levels(struct whole *whole, const int *rank, int jobs) {
    const struct split_problem *split = whole->sweep->split;
    int64_t capacity = split->problem->capacity, last_batch = capacity, batches = 0, bound = 0;
    for (int level = split->levels - 1, r = 0; level >= 0; level--) {
        for (; r < jobs && whole->level[rank[r]] == level; r++)
            if ((last_batch += whole->size[rank[r]]) > capacity) {
                last_batch -= capacity;
                batches++;
            }
        whole->last_batch[level] = last_batch;
        bound += batches * split->step[level];
    }
    return bound;
}

/* Tries each duration at a start. Once all jobs are released, the longest goes first. */
static void try_batches(struct whole *whole, int state, int64_t start, int64_t bound) {
    const struct split_problem *split = whole->sweep->split;
    bool last_stretch = whole->sweep->states.state[state].time >= -split->problem->due[0];
    whole->from_here[whole->waits] = 0;
    for (int at = whole->waits - 1; at >= 0; at--)
        whole->from_here[at] = whole->from_here[at + 1] + whole->size[whole->waiting[at]];
    for (int at = 0; at < (last_stretch ? 1 : whole->waits); at++) {
        int level = whole->level[whole->waiting[at]];
        if (at > 0 && level == whole->level[whole->waiting[at - 1]])
            continue;
        whole->child.state =
            (struct kept_state){.time = start + split->duration[level], .parent = state};
        fill_from(whole, at,
                  (struct fill){level, 0, split->problem->capacity, ENDLESS, start + bound});
    }
}

/* A batch need not wait until some job could have run and ended, as that job could then go first.
 */
void whole_expand(struct time_sweep *sweep, int state) {
    struct whole *whole = sweep->own;
    const struct problem *problem = sweep->split->problem;
    int rank[MOST_JOBS];
    COPY(whole->rest, set_of(sweep, state), whole->words);
    whole->until = sweep->work + MOST_STATE_WORK;
    int jobs = list_difference(whole, whole->rest, no_jobs, rank);
    int64_t time = sweep->states.state[state].time, bound = measure_levels(whole, rank, jobs),
            first_end = ENDLESS;
    for (int64_t start = time, next;
         start + bound <= sweep->target && (start == time || start < first_end); start = next) {
        CLEAR(whole->fresh, whole->words);
        whole->waits = 0;
        next = ENDLESS;
        for (int r = 0; r < jobs; r++) {
            int64_t release = MAX(-problem->due[whole->job[rank[r]]], time);
            next = release > start ? MIN(next, release) : next;
            whole->waiting[whole->waits] = rank[r];
            whole->waits += release <= start;
            if (release == start) {
                flip(whole->fresh, rank[r]);
                first_end = MIN(first_end, start + problem->duration[whole->job[rank[r]]]);
            }
        }
        sweep->work += 50 + 5 * jobs;
        try_batches(whole, state, start, bound);
    }
}
