#include "kernels/beam/beam.h"

#include "core/sort.h"

enum {
    LAYERS_A_DURATION = 4, /* the mean one */
    /* A large capacity is scaled to this, so that halves, thirds and so on to eighths still fit. */
    SCALED_CAPACITY = 840,
    /* A layer is scored in so many broods. The later ones know better what is worth scoring. */
    BROODS_A_LAYER = 8,
    MOST_BROOD_ENTRIES = 1 << 22
};
/* A job with this share of the oven is worth just its area. */
#define USUAL_SHARE 0.3
/* No job is worth more than this times its load's share of the longest duration, so that any
 * packing's value fits its bits. */
#define MOST_VALUE 2
_Static_assert((int64_t)(MOST_VALUE + 1) * FILL_SCALE << FILL_JOB_BITS <= INT64_C(1) << 31 &&
                   BEAM_JOBS < 1 << FILL_JOB_BITS,
               "a table's entry overflows");

static void scale_loads(struct beam *beam) {
    const struct split_problem *split = beam->split;
    int64_t unit = 0;
    for (int rank = 0; rank < split->jobs; rank++)
        unit = greatest_divisor(unit, beam->size[rank]);
    unit = MAX(unit, 1);
    int64_t units = split->problem->capacity / unit;

    beam->least_load = beam->capacity = units > FILL_MOST_LOAD ? SCALED_CAPACITY : (int32_t)units;
    for (int rank = 0; rank < split->jobs; rank++) {
        int job = beam->job[rank];
        int32_t load = (int32_t)divide_up(beam->size[rank] / unit * beam->capacity, units);
        beam->fill[rank] = (struct fill_job){load, split->size[job], 0, split->level_of[job]};
        beam->least_load = MIN(beam->least_load, load);
    }
}

static bool rank_jobs(struct beam *beam) {
    const struct problem *problem = beam->split->problem;
    int64_t total = 0;
    for (int j = 0; j < problem->jobs; j++)
        beam->size[j] = beam->split->level_of[j] * (MAX_CAPACITY + 1) + problem->size[j];
    if (!order_by(beam->job, beam->size, problem->jobs, -1))
        return false;
    beam->smallest = problem->capacity;
    for (int rank = 0; rank < problem->jobs; rank++) {
        int job = beam->job[rank];
        beam->rank[job] = rank;
        beam->size[rank] = problem->size[job];
        beam->smallest = MIN(beam->smallest, problem->size[job]);
        total += problem->duration[job];
    }
    beam->layer_time = MAX(total / problem->jobs / LAYERS_A_DURATION, 1);
    scale_loads(beam);
    return true;
}

bool beam_init(struct beam *beam, const struct split_problem *split, struct backend *backend,
               struct arena *arena) {
    int jobs = split->jobs;
    assert(jobs == split->problem->jobs && jobs <= BEAM_JOBS);
    *beam = (struct beam){.split = split,
                          .backend = backend,
                          .words = (jobs + 63) / 64,
                          .value_unit = (double)problem_longest(split->problem) / FILL_SCALE};
    int **lists[] = {&beam->job, &beam->rank, &beam->waiting, &beam->batch};
    for (int i = 0; i < COUNT_OF(lists); i++)
        TAKE(arena, *lists[i], jobs);
    TAKE(arena, beam->member, 2 * jobs);
    TAKE(arena, beam->size, jobs);
    TAKE(arena, beam->fill, jobs);
    TAKE(arena, beam->set, beam->words);
    TAKE(arena, beam->left, split->levels);
    if (arena->failed || !RESERVE(beam->brood.level, beam->brood.room[7], split->levels))
        return false;
    for (int level = 0; level < split->levels; level++)
        beam->brood.level[level] = (int32_t)((double)split->step[level] / beam->value_unit);
    return rank_jobs(beam);
}

void beam_release(struct beam *beam) {
    states_release(&beam->states);
    brood_release(&beam->brood);
    free(beam->unbatched);
    for (int l = 0; l < BEAM_LAYERS; l++) {
        free(beam->layer[l].child);
        free(beam->layer[l].member);
    }
}

size_t beam_bytes(const struct beam *beam) {
    return states_bytes(&beam->states) +
           (size_t)beam->states.count * (size_t)beam->words * sizeof *beam->unbatched;
}

/* The jobs that `last` still leaves are one batch. Those that each state on the way to it has lost
 * are another. */
static void keep_schedule(struct beam *beam, int last) {
    beam->batches = 1;
    for (int state = last; state > 0; state = beam->states.state[state].parent)
        beam->batches++;
    for (int j = 0; j < beam->split->jobs; j++)
        beam->batch[j] = beam->batches - 1;
    for (int state = last, batch = beam->batches - 2; state > 0;
         state = beam->states.state[state].parent, batch--) {
        const uint64_t *after = unbatched_at(beam, state),
                       *before = unbatched_at(beam, beam->states.state[state].parent);
        for (int word = 0; word < beam->words; word++)
            for (uint64_t bits = before[word] & ~after[word]; bits; bits &= bits - 1)
                beam->batch[beam->job[64 * word + __builtin_ctzll(bits)]] = batch;
    }
}

static inline void take_job(struct beam *beam, int rank) {
    assert(beam->set[rank / 64] >> rank % 64 & 1);
    beam->set[rank / 64] ^= UINT64_C(1) << rank % 64;
    add_work(beam->split, beam->left, beam->job[rank], -1);
}

/* Sets beam->set and beam->left to what a child leaves, and returns how many jobs it takes. Those
 * that still fit, as its fill had rounded sizes or a short reach, go in too. */
static inline int run_batch(struct beam *beam, const struct beam_child *child,
                            const int16_t *member) {
    int64_t room = beam->split->problem->capacity;
    int members = child->members;
    COPY(beam->set, unbatched_at(beam, child->parent), beam->words);
    COPY(beam->left, state_left(&beam->states, child->parent), beam->split->levels);
    for (int m = 0; m < members; m++) {
        take_job(beam, member[m]);
        room -= beam->size[member[m]];
    }
    assert(room >= 0);
    uint64_t from = ~UINT64_C(0) << member[0] % 64;
    for (int word = member[0] / 64; word < beam->words && room >= beam->smallest;
         word++, from = ~UINT64_C(0))
        for (uint64_t bits = beam->set[word] & from; bits; bits &= bits - 1, beam->work += 2) {
            int rank = 64 * word + __builtin_ctzll(bits);
            if (beam->size[rank] <= room && beam->job[rank] >= child->unreleased) {
                take_job(beam, rank);
                room -= beam->size[rank];
                members++;
            }
        }
    beam->work += 100 + (members + 16) * beam->split->levels / 8;
    return members;
}

/* Keeps beam->set and beam->left as a state, and expands that, unless a kept one covers it. */
static void keep(struct beam *beam, struct kept_state state) {
    int number = beam->states.count;
    int cover = states_cover(&beam->states, state, beam->left);
    beam->failed |= cover < 0 || !RESERVE(beam->unbatched, beam->unbatched_room,
                                          (size_t)(number + 1) * (size_t)beam->words);
    if (cover != number || beam->failed)
        return;
    COPY(unbatched_at(beam, number), beam->set, beam->words);
    beam->kept++;
    beam_expand(beam, number);
}

VECTORISED static void try_child(struct beam *beam, const struct layer *layer,
                                 const struct beam_child *child) {
    int jobs = beam->states.state[child->parent].jobs -
               run_batch(beam, child, &layer->member[child->first_member]);
    if (child->end + level_bound(beam->split, beam->left) >= beam->to_beat)
        return;
    if (jobs > 0) {
        keep(beam, (struct kept_state){child->end, child->parent, .jobs = jobs});
    } else {
        keep_schedule(beam, child->parent);
        beam->to_beat = child->end;
    }
}

static void set_values(struct beam *beam) {
    const struct beam_settings *settings = &beam->settings;
    uint64_t random = settings->seed;
    const struct split_problem *split = beam->split;

    for (int rank = 0; rank < split->jobs; rank++) {
        struct fill_job *job = &beam->fill[rank];
        double share = (double)beam->size[rank] / (double)split->problem->capacity;
        double value = share * (double)split->duration[job->level] *
                       (1 + settings->bulk * (share - USUAL_SHARE));

        value *= 1 + settings->noise * (random_unit(&random) - 0.5);
        job->value = (int32_t)MIN(value / beam->value_unit,
                                  (double)MOST_VALUE * FILL_SCALE * job->load / beam->capacity);
    }
}

void beam_begin(struct beam *beam, struct beam_settings settings, int64_t to_beat) {
    const struct split_problem *split = beam->split;
    beam->settings = settings;
    beam->to_beat = to_beat;
    beam->turn = -1;
    beam->tried = 0;
    for (int l = 0; l < BEAM_LAYERS; l++)
        beam->layer[l].count = beam->layer[l].members = 0;
    beam->brood.launch.starts = 0;
    brood_score(beam);
    set_values(beam);
    CLEAR(beam->left, split->levels);
    CLEAR(beam->set, beam->words);
    for (int rank = 0; rank < split->jobs; rank++) {
        add_work(split, beam->left, beam->job[rank], 1);
        beam->set[rank / 64] |= UINT64_C(1) << rank % 64;
    }
    beam->work += split->jobs * (20 + split->levels / 8);
    states_reset(&beam->states, split->levels, beam->left[0]);
    keep(beam, (struct kept_state){-split->problem->due[split->jobs - 1], -1, .jobs = split->jobs});
}

static int by_score(const void *left, const void *right) {
    const struct beam_child *a = left, *b = right;
    return a->score != b->score ? COMPARE(a->score, b->score)
                                : COMPARE(a->first_member, b->first_member);
}

static struct layer *layer_in_hand(struct beam *beam) {
    return &beam->layer[(beam->turn + BEAM_LAYERS) % BEAM_LAYERS];
}

/* False if all are empty. */
static bool next_layer(struct beam *beam) {
    brood_score(beam);
    layer_in_hand(beam)->count = layer_in_hand(beam)->members = beam->tried = 0;
    beam->kept = 0;
    for (int ahead = 1; ahead < BEAM_LAYERS; ahead++) {
        beam->turn++;
        struct layer *layer = layer_in_hand(beam);
        if (layer->count > 0) {
            qsort(layer->child, layer->count, sizeof *layer->child, by_score);
            beam->work += 100 * (int64_t)layer->count;
            return true;
        }
    }
    return false;
}

bool beam_run(struct beam *beam, int64_t until) {
    while (!beam->failed && !beam->device_failed && beam_work(beam) < until) {
        const struct layer *layer = layer_in_hand(beam);
        const struct brood *brood = &beam->brood;
        if (brood->states * BROODS_A_LAYER >= beam->settings.width ||
            brood->launch.entries + brood->launch.members > MOST_BROOD_ENTRIES)
            brood_score(beam);
        else if (beam->tried < layer->count && beam->kept < beam->settings.width)
            try_child(beam, layer, &layer->child[beam->tried++]);
        else if (!next_layer(beam))
            return true;
    }
    return beam->failed || beam->device_failed;
}
