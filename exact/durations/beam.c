#include "exact/durations/beam.h"

#include "core/sort.h"

enum { LAYERS_A_DURATION = 4 }; /* the mean one */
/* A job with this share of the oven is worth just its area. */
#define USUAL_SHARE 0.3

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
        beam->level[rank] = beam->split->level_of[job];
        beam->size[rank] = problem->size[job];
        beam->smallest = MIN(beam->smallest, problem->size[job]);
        total += problem->duration[job];
    }
    beam->layer_time = MAX(total / problem->jobs / LAYERS_A_DURATION, 1);
    return true;
}

bool beam_init(struct beam *beam, const struct split_problem *split, struct arena *arena) {
    int jobs = split->jobs;
    assert(jobs == split->problem->jobs && jobs <= INT16_MAX);
    *beam = (struct beam){.split = split, .words = (jobs + 63) / 64};
    int **lists[] = {&beam->job,     &beam->level,  &beam->rank,
                     &beam->waiting, &beam->member, &beam->leader};
    for (int i = 0; i < COUNT_OF(lists); i++)
        TAKE(arena, *lists[i], jobs);
    TAKE(arena, beam->size, jobs);
    TAKE(arena, beam->value, jobs);
    TAKE(arena, beam->left, split->levels);
    TAKE(arena, beam->last_batch, split->levels);
    TAKE(arena, beam->step, split->levels);
    for (int level = 0; level < split->levels && !arena->failed; level++)
        beam->step[level] = (float)split->step[level];
    return !arena->failed && rank_jobs(beam);
}

void beam_release(struct beam *beam) {
    states_release(&beam->states);
    free(beam->unbatched);
    for (int l = 0; l < BEAM_LAYERS; l++)
        free(beam->layer[l].child);
}

size_t beam_bytes(const struct beam *beam) {
    return states_bytes(&beam->states) +
           (size_t)beam->states.count * (size_t)beam->words * sizeof *beam->unbatched;
}

/* The jobs that `last` still leaves are one batch, with label 0. Those that each state on the way
 * to it has lost are another. */
static void offer(struct beam *beam, int last) {
    int jobs = beam->split->jobs;
    CLEAR(beam->leader, jobs);
    for (int state = last, label = 1; state > 0;
         state = beam->states.state[state].parent, label++) {
        const uint64_t *after = unbatched_at(beam, state),
                       *before = unbatched_at(beam, beam->states.state[state].parent);
        for (int word = 0; word < beam->words; word++)
            for (uint64_t bits = before[word] & ~after[word]; bits; bits &= bits - 1)
                beam->leader[beam->job[64 * word + __builtin_ctzll(bits)]] = label;
    }
    schedule_from_labels(jobs, beam->leader, beam->member);
    offer_leaders(beam->split->problem, beam->leader);
}

/* Lists the ranks of a child's batch in beam->member, and returns how many. */
static int list_members(struct beam *beam, const struct beam_child *child) {
    const uint64_t *unbatched = unbatched_at(beam, child->parent);
    int64_t room = beam->split->problem->capacity;
    uint64_t skips = child->skips << 1, from = ~UINT64_C(0) << child->first % 64;
    int members = 0;
    for (int word = child->first / 64; word < beam->words && room >= beam->smallest;
         word++, from = ~UINT64_C(0))
        for (uint64_t bits = unbatched[word] & from; bits && room >= beam->smallest;
             bits &= bits - 1) {
            int rank = 64 * word + __builtin_ctzll(bits);
            beam->work += 3;
            if (beam->job[rank] < child->unreleased || beam->size[rank] > room)
                continue;
            if (!(skips & 1)) {
                room -= beam->size[rank];
                beam->member[members++] = rank;
            }
            skips >>= 1;
        }
    assert(members > 0 && beam->member[0] == child->first);
    return members;
}

/* False if a kept state covers it. Otherwise it has room for its set. */
static bool keep(struct beam *beam, struct kept_state state) {
    int number = beam->states.count;
    int cover = states_cover(&beam->states, state, beam->left);
    beam->failed |= cover < 0 || !RESERVE(beam->unbatched, beam->unbatched_room,
                                          (size_t)(number + 1) * (size_t)beam->words);
    return cover == number && !beam->failed;
}

VECTORISED static void try_child(struct beam *beam, const struct beam_child *child) {
    const struct split_problem *split = beam->split;
    int members = list_members(beam, child), state = beam->states.count;
    int unbatched = beam->states.state[child->parent].jobs;
    assert(members <= unbatched);
    if (unbatched == members) {
        offer(beam, child->parent);
        return;
    }
    COPY(beam->left, state_left(&beam->states, child->parent), split->levels);
    for (int m = 0; m < members; m++)
        add_work(split, beam->left, beam->job[beam->member[m]], -1);
    beam->work += 100 + (members + 16) * split->levels / 8;
    if (child->end + level_bound(split, beam->left) >= split->problem->incumbent->best ||
        !keep(beam, (struct kept_state){child->end, child->parent, .jobs = unbatched - members}))
        return;
    COPY(unbatched_at(beam, state), unbatched_at(beam, child->parent), beam->words);
    for (int m = 0; m < members; m++)
        unbatched_at(beam, state)[beam->member[m] / 64] ^= UINT64_C(1) << beam->member[m] % 64;
    beam->kept++;
    beam_expand(beam, state);
}

void beam_begin(struct beam *beam, struct beam_settings settings) {
    const struct split_problem *split = beam->split;
    const struct problem *problem = split->problem;

    beam->settings = settings;
    beam->turn = -1;
    beam->tried = 0;
    for (int l = 0; l < BEAM_LAYERS; l++)
        beam->layer[l].count = 0;
    CLEAR(beam->left, split->levels);
    for (int rank = 0; rank < split->jobs; rank++) {
        double share = (double)beam->size[rank] / (double)problem->capacity,
               duration = (double)split->duration[beam->level[rank]];
        beam->value[rank] = share * duration * (1 + settings.bulk * (share - USUAL_SHARE));
        add_work(split, beam->left, beam->job[rank], 1);
    }
    beam->work += split->jobs * (20 + split->levels / 8);
    states_reset(&beam->states, split->levels, beam->left[0]);
    if (!keep(beam, (struct kept_state){-problem->due[split->jobs - 1], -1, .jobs = split->jobs}))
        return;
    CLEAR(beam->unbatched, beam->words);
    for (int rank = 0; rank < split->jobs; rank++)
        beam->unbatched[rank / 64] |= UINT64_C(1) << rank % 64;
    beam_expand(beam, 0);
}

static int by_score(const void *left, const void *right) {
    const struct beam_child *a = left, *b = right;
    return a->score != b->score ? COMPARE(a->score, b->score) : COMPARE(a->end, b->end);
}

static struct layer *layer_in_hand(struct beam *beam) {
    return &beam->layer[(beam->turn + BEAM_LAYERS) % BEAM_LAYERS];
}

/* False if all are empty. */
static bool next_layer(struct beam *beam) {
    layer_in_hand(beam)->count = beam->tried = 0;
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
    while (!beam->failed && beam_work(beam) < until) {
        const struct layer *layer = layer_in_hand(beam);
        if (beam->tried < layer->count && beam->kept < beam->settings.width)
            try_child(beam, &layer->child[beam->tried++]);
        else if (!next_layer(beam))
            return true;
    }
    return beam->failed;
}
