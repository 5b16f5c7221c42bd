#include "exact/durations/whole_sweep.h"

#include "core/sort.h"

/* Each job, longest first, takes the tightest of the places that are long enough. Several may share
 * one. */
static bool covers(void *context, int state) {
    struct whole *whole = context;
    int own[MOST_JOBS], other[MOST_JOBS], places = 0;
    int64_t room[MOST_JOBS];
    int owns = list_difference(whole, set_of(whole->sweep, state), whole->in_hand, own);
    int others = list_difference(whole, whole->in_hand, set_of(whole->sweep, state), other);
    whole->sweep->work += 30 + 10 * owns;
    for (int o = 0; o < owns; o++) {
        for (; places < others && whole->level[other[places]] >= whole->level[own[o]]; places++)
            room[places] = whole->size[other[places]];
        int best = -1;
        for (int p = 0; p < places; p++)
            if (room[p] >= whole->size[own[o]] && (best < 0 || room[p] < room[best]))
                best = p;
        if (best < 0)
            return false;
        room[best] -= whole->size[own[o]];
    }
    return true;
}

static void init(struct time_sweep *sweep, struct arena *arena) {
    struct whole *whole;
    if (!(sweep->own = TAKE(arena, whole, 1)))
        return;
    whole->sweep = sweep;
    sweep->states.confirm = covers;
    sweep->states.context = whole;
}

/* A measure weighs a job's size, its square, or its size if it is among the larger ones, by how far
 * its level reaches into a band of levels. No place is then worth less than the jobs that share it.
 */
static double weigh(const struct whole *whole, int rank, int measure, double mean_size) {
    static const struct {
        int band, bands;
        double power, least;
    } measures[MEASURES] = {{0, 8, 1, 0},   {1, 8, 1, 0},   {2, 8, 1, 0},    {3, 8, 1, 0},
                            {4, 8, 1, 0},   {5, 8, 1, 0},   {6, 8, 1, 0},    {7, 8, 1, 0},
                            {0, 4, 2, 0},   {1, 4, 2, 0},   {2, 4, 2, 0},    {3, 4, 2, 0},
                            {0, 2, 1, 0.9}, {1, 2, 1, 0.9}, {0, 2, 1, 1.25}, {1, 2, 1, 1.25}};
    double size = (double)whole->size[rank],
           height = (whole->level[rank] + 1.0) / whole->sweep->split->levels;
    double reach = MIN(MAX(height * measures[measure].bands - measures[measure].band, 0), 1);
    return size >= measures[measure].least * mean_size ? reach * pow(size, measures[measure].power)
                                                       : 0;
}

/* An empty job could cover itself away, so the step has none. */
static bool narrow(struct time_sweep *sweep) {
    const struct split_problem *split = sweep->split;
    struct whole *whole = sweep->own;
    struct keyed order[MOST_JOBS];
    double mean_size = 0;
    whole->smallest = ENDLESS;
    for (int j = 0; j < split->jobs; j++) {
        order[j] =
            (struct keyed){-(split->level_of[j] * (MAX_CAPACITY + 1) + split->problem->size[j]), j};
        mean_size += (double)split->problem->size[j] / split->jobs;
        whole->smallest = MIN(whole->smallest, split->problem->size[j]);
    }
    keyed_sort(order, split->jobs);
    sweep->words = (size_t)(whole->words = (split->jobs + 63) / 64);
    CLEAR(whole->all, MOST_WORDS);
    for (int rank = 0; rank < split->jobs; rank++) {
        whole->job[rank] = order[rank].index;
        whole->level[rank] = split->level_of[order[rank].index];
        whole->size[rank] = split->problem->size[order[rank].index];
        flip(whole->all, rank);
    }
    for (int m = 0; m < MEASURES; m++) {
        double total = 1e-9;
        for (int rank = 0; rank < split->jobs; rank++)
            total += weigh(whole, rank, m, mean_size);
        for (int rank = 0; rank < split->jobs; rank++)
            whole->measure[rank][m] =
                (int32_t)(MEASURE_SCALE * weigh(whole, rank, m, mean_size) / total);
    }
    return whole->smallest > 0;
}

/* Adds the measures of the jobs that are in one set and not in the other. */
static inline void add_measures(struct whole *whole, const uint64_t *one, const uint64_t *other,
                                int sign) {
    int rank[MOST_JOBS];
    for (int r = list_difference(whole, one, other, rank) - 1; r >= 0; r--)
        for (int m = 0; m < MEASURES; m++)
            whole->left[m] += sign * whole->measure[rank[r]][m];
}

static const int32_t *begin(struct time_sweep *sweep) {
    struct whole *whole = sweep->own;
    states_reset(&sweep->states, MEASURES, MEASURE_SCALE);
    CLEAR(whole->left, MEASURES);
    add_measures(whole, whole->all, no_jobs, 1);
    return whole->left;
}

const int32_t *whole_measures(struct whole *whole, int parent, const uint64_t *rest) {
    COPY(whole->left, state_left(&whole->sweep->states, parent), MEASURES);
    add_measures(whole, set_of(whole->sweep, parent), rest, -1);
    return whole->left;
}

static const int32_t *run_batch(struct time_sweep *sweep, const struct child *child) {
    struct whole *whole = sweep->own;
    whole->in_hand = &sweep->set[(size_t)child->cover * sweep->words];
    sweep->work += 60;
    return whole_measures(whole, child->state.parent, whole->in_hand);
}

static void label_batches(const struct time_sweep *sweep, int *label) {
    const struct whole *whole = sweep->own;
    int batch = 0;
    for (int state = sweep->last.parent; state >= 0;
         state = sweep->states.state[state].parent, batch++)
        for (int rank = 0; rank < sweep->split->jobs; rank++)
            if (has(set_of(sweep, state), rank) && label[whole->job[rank]] < 0)
                label[whole->job[rank]] = batch;
}

static bool prove(const struct time_sweep *sweep, struct proof *proof) {
    const struct whole *whole = sweep->own;
    if (!proof_open_step(proof, "batches"))
        return false;
    proof_number(proof, sweep->split->jobs);
    proof_number(proof, sweep->target);
    proof_word(proof, "\nstates");
    proof_number(proof, sweep->states.count - 1);
    for (int s = 1; s < sweep->states.count; s++) {
        const struct kept_state *state = &sweep->states.state[s];
        int rank[MOST_JOBS],
            jobs = list_difference(whole, set_of(sweep, state->parent), set_of(sweep, s), rank);
        proof_number(proof, state->parent);
        proof_number(proof, state->time);
        proof_number(proof, jobs);
        for (int r = 0; r < jobs; r++)
            proof_number(proof, whole->job[rank[r]] + 1);
    }
    return true;
}

const struct sweep_method whole_jobs = {MOST_JOBS,    init,      narrow,        begin,
                                        whole_expand, run_batch, label_batches, prove};
