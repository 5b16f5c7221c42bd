#include "exact/durations/sweep.h"

#include "core/heap.h"

enum { MOST_STATE_WORK = 20 * WORK_A_MILLISECOND };

bool time_sweep_init(struct time_sweep *sweep, struct split_problem *split, struct arena *arena) {
    *sweep = (struct time_sweep){.split = split};
    TAKE(arena, sweep->prefix, (split->jobs + 1) * split->levels);
    TAKE(arena, sweep->left, split->levels);
    TAKE(arena, sweep->pending, split->levels);
    TAKE(arena, sweep->fresh, split->levels);
    TAKE(arena, sweep->last_batch, split->levels);
    return !arena->failed;
}

static int32_t *prefix_work(const struct time_sweep *sweep, int jobs) {
    return &sweep->prefix[jobs * sweep->split->levels];
}

void time_sweep_narrow(struct time_sweep *sweep, int jobs) {
    split_problem_narrow(sweep->split, jobs);
    int levels = sweep->split->levels;
    CLEAR(sweep->prefix, levels);
    for (int j = 0; j < jobs; j++) {
        COPY(prefix_work(sweep, j + 1), prefix_work(sweep, j), levels);
        add_work(sweep->split, prefix_work(sweep, j + 1), j, 1);
    }
    sweep->work += jobs * (10 + levels);
}

void time_sweep_release(struct time_sweep *sweep) {
    states_release(&sweep->states);
    free(sweep->queue);
    free(sweep->cover);
}

size_t time_sweep_bytes(const struct time_sweep *sweep) {
    return states_bytes(&sweep->states) + sweep->queue_room * sizeof *sweep->queue +
           sweep->covers * sizeof *sweep->cover;
}

static int by_time(const void *left, const void *right) {
    const struct child *a = left, *b = right;
    return a->state.time != b->state.time ? COMPARE(a->state.time, b->state.time)
                                          : COMPARE(a->total, b->total);
}

/* Once all jobs are released, the level bound is exact: run the longest work first. */
static void add_child(struct time_sweep *sweep, struct child child, int64_t bound) {
    if (child.state.time >= -sweep->split->problem->due[0] || child.total == 0) {
        sweep->found = true;
        sweep->last = child.state;
        sweep->target = bound - 1;
    } else if (RESERVE(sweep->queue, sweep->queue_room, sweep->queued + 1) &&
               RESERVE(sweep->cover, sweep->cover_room, sweep->covers + 1)) {
        child.cover = (int)sweep->covers;
        sweep->cover[sweep->covers++] = (struct cover){bound, -1};
        heap_insert(sweep->queue, sizeof child, sweep->queued++, &child, by_time);
        sweep->work += 60;
    } else {
        sweep->failed = true;
    }
}

/* A kept state that has waited until `child.state.time`. */
struct start {
    struct child child;
    int64_t bound;
};

/* A batch lowers a level's count only if it takes as much as the last batch at that level holds.
 * Where it takes less, that level's step is wasted, and the bound rises. */
static void try_batch(struct time_sweep *sweep, const struct start *start, int top) {
    const struct split_problem *split = sweep->split;
    int64_t bound = start->bound, total = start->child.total;
    int32_t taken = 0;
    bool had_to_wait = false;
    int level = top;
    for (; level >= 0 && taken < split->capacity && bound <= sweep->target; level--) {
        int32_t more = MIN(sweep->pending[level], split->capacity - taken);
        had_to_wait |= more > sweep->pending[level] - sweep->fresh[level];
        taken += more;
        total -= taken;
        bound += taken < sweep->last_batch[level] ? split->step[level] : 0;
    }
    sweep->work += 10 + 2 * (top - level);
    if (bound > sweep->target || !had_to_wait)
        return;
    struct child child = start->child;
    child.state.time += split->duration[top];
    child.state.top = top;
    child.total = total - (int64_t)(level + 1) * taken;
    add_child(sweep, child, bound);
}

/* Tries each duration whose batch would reach down to work that has just been released. */
static void try_batches(struct time_sweep *sweep, const struct start *start) {
    int32_t between = sweep->split->capacity; /* pending above the nearest such work */
    for (int top = 0; top < sweep->split->levels; top++) {
        between = sweep->fresh[top] > 0 ? 0 : between + sweep->pending[top];
        if (sweep->pending[top] > 0 && between < sweep->split->capacity)
            try_batch(sweep, start, top);
    }
    sweep->work += sweep->split->levels;
    CLEAR(sweep->fresh, sweep->split->levels);
}

/* A batch need not wait until some job could have run and ended, as that job could then go first.
 */
static void expand(struct time_sweep *sweep, int state) {
    const struct split_problem *split = sweep->split;
    const struct problem *problem = split->problem;
    const int32_t *left = state_left(&sweep->states, state);
    int64_t time = sweep->states.state[state].time, first_end = ENDLESS;
    int next = unreleased_at(split, time);
    const int32_t *to_come = prefix_work(sweep, next);
    struct start start = {.child.state = {time, state, .unreleased = next},
                          .bound = time + level_bound(split, left)};
    for (int level = split->levels - 1, above = 0; level >= 0; level--) {
        sweep->fresh[level] = sweep->pending[level] = left[level] - to_come[level] - above;
        assert(sweep->pending[level] >= 0);
        above += sweep->pending[level];
        first_end = sweep->pending[level] > 0 ? time + split->duration[level] : first_end;
        sweep->last_batch[level] = last_batch_of(split, left[level]);
        start.child.total += left[level];
    }
    sweep->work += 8 * split->levels;
    sweep->expanded++;
    for (int64_t until = sweep->work + MOST_STATE_WORK; start.bound <= sweep->target;) {
        if (sweep->work > until) {
            sweep->gave_up = true;
            return;
        }
        try_batches(sweep, &start);
        if (next == 0 || -problem->due[next - 1] >= first_end)
            break;
        start.bound += -problem->due[next - 1] - time;
        for (time = -problem->due[next - 1]; next > 0 && -problem->due[next - 1] == time;) {
            int job = --next, level = split->level_of[job];
            sweep->pending[level] += split->size[job];
            sweep->fresh[level] += split->size[job];
            first_end =
                split->size[job] > 0 ? MIN(first_end, time + problem->duration[job]) : first_end;
        }
        start.child.state = (struct kept_state){time, state, .unreleased = next};
    }
}

/* Sets sweep->left to what a child leaves. */
static inline void run_batch(struct time_sweep *sweep, struct kept_state child) {
    const int32_t *before = state_left(&sweep->states, child.parent),
                  *to_come = prefix_work(sweep, child.unreleased);
    int32_t *restrict after = sweep->left;
    int levels = sweep->split->levels, above = child.top + 1;
    int32_t too_long = above < levels ? before[above] - to_come[above] : 0,
            capacity = sweep->split->capacity;
    for (int level = 0; level < levels; level++)
        after[level] =
            before[level] - MAX(MIN(before[level] - to_come[level] - too_long, capacity), 0);
}

/* Returns the state that covers it, which is a new one if there was none. */
static int visit(struct time_sweep *sweep, struct kept_state state, const int32_t *left) {
    int kept = sweep->states.count, cover = states_cover(&sweep->states, state, left);
    sweep->failed |= cover < 0;
    if (cover == kept)
        expand(sweep, kept);
    return cover;
}

void time_sweep_begin(struct time_sweep *sweep, int64_t target) {
    const struct split_problem *split = sweep->split;
    const int32_t *all = prefix_work(sweep, split->jobs);
    assert(all[0] > 0);
    sweep->target = target;
    sweep->queued = sweep->covers = 0;
    sweep->found = sweep->gave_up = false;
    states_reset(&sweep->states, split->levels, all[0]);
    visit(sweep, (struct kept_state){-split->problem->due[split->jobs - 1], .parent = -1}, all);
}

VECTORISED bool time_sweep_run(struct time_sweep *sweep, int64_t until) {
    while (sweep->queued > 0 && !sweep->failed && !sweep->gave_up &&
           time_sweep_work(sweep) < until) {
        struct child child = sweep->queue[0];
        heap_remove_least(sweep->queue, sizeof child, sweep->queued--, by_time);
        sweep->work += 150;
        if (sweep->cover[child.cover].bound > sweep->target)
            continue;
        run_batch(sweep, child.state);
        assert(child.state.time + level_bound(sweep->split, sweep->left) ==
               sweep->cover[child.cover].bound);
        int cover = visit(sweep, child.state, sweep->left);
        sweep->cover[child.cover].state = cover;
    }
    return sweep->queued == 0 && !sweep->failed && !sweep->gave_up;
}
