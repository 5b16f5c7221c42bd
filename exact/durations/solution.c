/* What a finished sweep yields: a schedule, and a step of the proof. */
#include "exact/durations/sweep.h"

/* Fills a batch with whole jobs, longest first. It returns the jobs that it took. */
static int fill_batch(const struct split_problem *split, struct kept_state batch, int label,
                      int *label_of) {
    const struct problem *problem = split->problem;
    int64_t room = problem->capacity;
    int taken = 0;
    for (int place = problem->jobs - 1; place >= 0; place--) {
        int job = split->shortest_first[place];
        if (label_of[job] < 0 && job >= batch.unreleased && split->level_of[job] <= batch.top &&
            problem->size[job] <= room) {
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

void time_sweep_schedule(const struct time_sweep *sweep, int *leader) {
    const struct split_problem *split = sweep->split;
    assert(sweep->found && split->jobs == split->problem->jobs);
    for (int j = 0; j < split->jobs; j++)
        leader[j] = -1;
    int batches = fill_path(sweep, sweep->last, leader);
    while (fill_batch(split, (struct kept_state){.top = split->levels}, batches, leader) > 0)
        batches++;
    schedule_from_labels(split->jobs, leader, split->problem->first_job);
}

void time_sweep_prove(const struct time_sweep *sweep, struct proof *proof) {
    const struct split_problem *split = sweep->split;
    assert(sweep->queued == 0 && !sweep->failed && !sweep->gave_up);
    if (!proof_open_step(proof, "durations"))
        return;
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
    proof_word(proof, "\ncovers");
    for (size_t c = 0; c < sweep->covers; c++)
        if (sweep->cover[c].bound <= sweep->target) {
            assert(sweep->cover[c].state >= 0); /* no such child is left unvisited */
            proof_number(proof, sweep->cover[c].state);
        }
    proof_close_step(proof);
}
