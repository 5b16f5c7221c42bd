#include "exact/durations/sweep.h"

#include "core/heap.h"

bool time_sweep_init(struct time_sweep *sweep, const struct sweep_method *method,
                     struct split_problem *split, struct arena *arena) {
    assert(split->jobs <= method->most_jobs);
    *sweep = (struct time_sweep){.method = method, .split = split};
    method->init(sweep, arena);
    return !arena->failed;
}

bool time_sweep_narrow(struct time_sweep *sweep, int jobs) {
    split_problem_narrow(sweep->split, jobs);
    sweep->work += jobs * (10 + sweep->split->levels);
    return sweep->method->narrow(sweep);
}

void time_sweep_release(struct time_sweep *sweep) {
    states_release(&sweep->states);
    free(sweep->queue);
    free(sweep->cover);
    free(sweep->set);
}

size_t time_sweep_bytes(const struct time_sweep *sweep) {
    return states_bytes(&sweep->states) + sweep->queued * sizeof *sweep->queue +
           sweep->covers * (sizeof *sweep->cover + sweep->words * sizeof *sweep->set);
}

static int by_time(const void *left, const void *right) {
    const struct child *a = left, *b = right;
    return a->state.time != b->state.time ? COMPARE(a->state.time, b->state.time)
                                          : COMPARE(a->total, b->total);
}

void time_sweep_solved(struct time_sweep *sweep, struct kept_state last, int64_t lmax) {
    assert(lmax <= sweep->target);
    sweep->found = true;
    sweep->last = last;
    sweep->target = lmax - 1;
}

void time_sweep_add(struct time_sweep *sweep, struct child child, int64_t bound) {
    if (!RESERVE(sweep->queue, sweep->queue_room, sweep->queued + 1) ||
        !RESERVE(sweep->cover, sweep->cover_room, sweep->covers + 1)) {
        sweep->failed = true;
        return;
    }
    child.cover = (int)sweep->covers;
    sweep->cover[sweep->covers++] = (struct cover){bound, -1};
    heap_insert(sweep->queue, sizeof child, sweep->queued++, &child, by_time);
    sweep->work += 60;
}

/* Returns the state that covers it, which is a new one if there was none. */
static int visit(struct time_sweep *sweep, struct kept_state state, const int32_t *left) {
    int kept = sweep->states.count, cover = states_cover(&sweep->states, state, left);
    sweep->failed |= cover < 0;
    if (cover == kept) {
        sweep->method->expand(sweep, kept);
        sweep->expanded++;
    }
    return cover;
}

void time_sweep_begin(struct time_sweep *sweep, int64_t target) {
    const struct split_problem *split = sweep->split;
    sweep->target = target;
    sweep->queued = sweep->covers = 0;
    sweep->found = sweep->gave_up = false;
    visit(sweep, (struct kept_state){-split->problem->due[split->jobs - 1], .parent = -1},
          sweep->method->begin(sweep));
}

bool time_sweep_run(struct time_sweep *sweep, int64_t until) {
    while (sweep->queued > 0 && !sweep->failed && !sweep->gave_up &&
           time_sweep_work(sweep) < until) {
        struct child child = sweep->queue[0];
        heap_remove_least(sweep->queue, sizeof child, sweep->queued--, by_time);
        sweep->work += 150;
        if (sweep->cover[child.cover].bound > sweep->target)
            continue;
        int cover = visit(sweep, child.state, sweep->method->run_batch(sweep, &child));
        sweep->cover[child.cover].state = cover;
    }
    return sweep->queued == 0 && !sweep->failed && !sweep->gave_up;
}

void time_sweep_prove(const struct time_sweep *sweep, struct proof *proof) {
    assert(sweep->queued == 0 && !sweep->failed && !sweep->gave_up);
    if (!sweep->method->prove(sweep, proof))
        return;
    proof_word(proof, "\ncovers");
    for (size_t c = 0; c < sweep->covers; c++)
        if (sweep->cover[c].bound <= sweep->target) {
            assert(sweep->cover[c].state >= 0); /* no such child is left unvisited */
            proof_number(proof, sweep->cover[c].state);
        }
    proof_close_step(proof);
}
