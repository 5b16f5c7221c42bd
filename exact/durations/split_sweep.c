/* The sweep with split jobs (core/split_problem.h), and the proof's `durations` step. A state has
 * the work left at each level, and a child is a start and a duration. */
#include "exact/durations/sweep.h"

enum { MOST_JOBS = 1000 };

struct levels {
    int32_t *prefix; /* a row for each number of first jobs: their work */
    int32_t *left, *pending, *fresh, *last_batch; /* scratch, for each level */
};

static void init(struct time_sweep *sweep, struct arena *arena) {
    const struct split_problem *split = sweep->split;
    struct levels *own;
    if (!(sweep->own = TAKE(arena, own, 1)))
        return;
    TAKE(arena, own->prefix, (split->jobs + 1) * split->levels);
    int32_t **lists[] = {&own->left, &own->pending, &own->fresh, &own->last_batch};
    for (int i = 0; i < COUNT_OF(lists); i++)
        TAKE(arena, *lists[i], split->levels);
}

static int32_t *prefix_work(const struct time_sweep *sweep, int jobs) {
    return &((struct levels *)sweep->own)->prefix[jobs * sweep->split->levels];
}

static bool narrow(struct time_sweep *sweep) {
    int levels = sweep->split->levels;
    CLEAR(prefix_work(sweep, 0), levels);
    for (int j = 0; j < sweep->split->jobs; j++) {
        COPY(prefix_work(sweep, j + 1), prefix_work(sweep, j), levels);
        add_work(sweep->split, prefix_work(sweep, j + 1), j, 1);
    }
    return prefix_work(sweep, sweep->split->jobs)[0] > 0;
}

static const int32_t *begin(struct time_sweep *sweep) {
    const int32_t *all = prefix_work(sweep, sweep->split->jobs);
    states_reset(&sweep->states, sweep->split->levels, all[0]);
    return all;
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
    const struct levels *own = sweep->own;
    int64_t bound = start->bound, total = start->child.total;
    int32_t taken = 0;
    bool had_to_wait = false;
    int level = top;
    for (; level >= 0 && taken < split->capacity && bound <= sweep->target; level--) {
        int32_t more = MIN(own->pending[level], split->capacity - taken);
        had_to_wait |= more > own->pending[level] - own->fresh[level];
        taken += more;
        total -= taken;
        bound += taken < own->last_batch[level] ? split->step[level] : 0;
    }
    sweep->work += 10 + 2 * (top - level);
    if (bound > sweep->target || !had_to_wait)
        return;
    struct child child = start->child;
    child.state.time += split->duration[top];
    child.state.top = top;
    child.total = total - (int64_t)(level + 1) * taken;
    /* Once all jobs are released, the level bound is exact: run the longest work first. */
    if (child.state.time >= -split->problem->due[0] || child.total == 0)
        time_sweep_solved(sweep, child.state, bound);
    else
        time_sweep_add(sweep, child, bound);
}

/* Tries each duration whose batch would reach down to work that has just been released. */
static void try_batches(struct time_sweep *sweep, const struct start *start) {
    const struct levels *own = sweep->own;
    int32_t between = sweep->split->capacity; /* pending above the nearest such work */
    for (int top = 0; top < sweep->split->levels; top++) {
        between = own->fresh[top] > 0 ? 0 : between + own->pending[top];
        if (own->pending[top] > 0 && between < sweep->split->capacity)
            try_batch(sweep, start, top);
    }
    sweep->work += sweep->split->levels;
    CLEAR(own->fresh, sweep->split->levels);
}

/* A batch need not wait until some job could have run and ended, as that job could then go first.
 */
VECTORISED static void expand(struct time_sweep *sweep, int state) {
    const struct levels *own = sweep->own;
    const struct split_problem *split = sweep->split;
    const struct problem *problem = split->problem;
    const int32_t *left = state_left(&sweep->states, state);
    int64_t time = sweep->states.state[state].time, first_end = ENDLESS;
    int next = unreleased_at(split, time);
    const int32_t *to_come = prefix_work(sweep, next);
    struct start start = {.child.state = {time, state, .unreleased = next},
                          .bound = time + level_bound(split, left)};
    for (int level = split->levels - 1, above = 0; level >= 0; level--) {
        own->fresh[level] = own->pending[level] = left[level] - to_come[level] - above;
        assert(own->pending[level] >= 0);
        above += own->pending[level];
        first_end = own->pending[level] > 0 ? time + split->duration[level] : first_end;
        own->last_batch[level] = last_batch_of(split, left[level]);
        start.child.total += left[level];
    }
    sweep->work += 8 * split->levels;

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
            own->pending[level] += split->size[job];
            own->fresh[level] += split->size[job];
            first_end =
                split->size[job] > 0 ? MIN(first_end, time + problem->duration[job]) : first_end;
        }
        start.child.state = (struct kept_state){time, state, .unreleased = next};
    }
}

VECTORISED static const int32_t *run_batch(struct time_sweep *sweep, const struct child *queued) {
    const struct levels *own = sweep->own;
    struct kept_state child = queued->state;
    const int32_t *before = state_left(&sweep->states, child.parent),
                  *to_come = prefix_work(sweep, child.unreleased);
    int32_t *restrict after = own->left;
    int levels = sweep->split->levels, above = child.top + 1;
    int32_t too_long = above < levels ? before[above] - to_come[above] : 0,
            capacity = sweep->split->capacity;
    for (int level = 0; level < levels; level++)
        after[level] =
            before[level] - MAX(MIN(before[level] - to_come[level] - too_long, capacity), 0);
    assert(child.time + level_bound(sweep->split, after) == sweep->cover[queued->cover].bound);
    return after;
}

/* Fills a batch with whole jobs, longest first. It returns the jobs that it took. */
static int fill_batch(const struct split_problem *split, struct kept_state batch, int label,
                      int *label_of) {
    const struct problem *problem = split->problem;
    int64_t room = problem->capacity;
    int taken = 0;
    for (int place = problem->jobs - 1; place >= 0; place--) {
        int job = split->shortest_first[place];
        if (job < split->jobs && label_of[job] < 0 && job >= batch.unreleased &&
            split->level_of[job] <= batch.top && problem->size[job] <= room) {
            room -= problem->size[job];
            label_of[job] = label;
            taken++;
        }
    }
    return taken;
}

static int fill_path(const struct time_sweep *sweep, struct kept_state last, int *label_of) {
    if (last.parent < 0)
        return 0;
    int batches = fill_path(sweep, sweep->states.state[last.parent], label_of);
    return batches + (fill_batch(sweep->split, last, batches, label_of) > 0);
}

/* The best solution ends with its first batch after the last release. What that leaves, and what
 * its batches cannot hold as whole jobs, comes after it. With equal sizes nothing is lost by that.
 */
static void label_batches(const struct time_sweep *sweep, int *label) {
    int batches = fill_path(sweep, sweep->last, label);
    while (fill_batch(sweep->split, (struct kept_state){.top = sweep->split->levels}, batches,
                      label) > 0)
        batches++;
}

static bool prove(const struct time_sweep *sweep, struct proof *proof) {
    const struct split_problem *split = sweep->split;
    if (!proof_open_step(proof, "durations"))
        return false;
    proof_number(proof, split->jobs);
    proof_number(proof, sweep->target);
    proof_word(proof, " sizes");
    proof_number(proof, split->capacity);
    for (int j = 0; j < split->jobs; j++)
        proof_number(proof, split->size[j]);
    proof_word(proof, "\nstates");
    proof_number(proof, sweep->states.count - 1);
    for (int s = 1; s < sweep->states.count; s++) {
        const struct kept_state *state = &sweep->states.state[s];
        proof_number(proof, state->parent);
        proof_number(proof, state->time - split->duration[state->top]);
        proof_number(proof, state->top + 1);
    }
    return true;
}

const struct sweep_method split_jobs = {MOST_JOBS, init,      narrow,        begin,
                                        expand,    run_batch, label_batches, prove};
