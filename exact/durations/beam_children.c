/* The batches that may follow a state of the beam, and their scores.
 *
 * A score estimates the L_max that a child will end with. It is the child's time, plus a blend of
 * the value of the jobs that it leaves, which is about their area, and of their level bound. */
#include "core/heap.h"
#include "exact/durations/beam.h"

enum {
    /* A layer holds this many children for each state that it will keep, as many are covered. */
    CHILDREN_A_STATE = 2,
    /* The search for a batch's best fill looks at so many jobs, before it just takes what fits. */
    FILL_STEPS = 60,
    /* With hundreds of jobs to a batch, a state has too many children to try them all in one time
       slice. */
    MOST_STATE_WORK = 5 * WORK_A_MILLISECOND
};
/* The rest of a batch is seldom worth more than this times its area. */
#define MOST_VALUE_AN_AREA 1.03
/* Losses are summed as floats. */
#define ROUNDING_ERROR 1.001

static int worst_first(const void *left, const void *right) {
    return COMPARE(((const struct beam_child *)right)->score,
                   ((const struct beam_child *)left)->score);
}

static struct layer *layer_of(struct beam *beam, int64_t end) {
    int64_t number = (end - beam->states.state[0].time) / beam->layer_time;
    number = MIN(MAX(number, beam->turn + 1), beam->turn + BEAM_LAYERS - 1);
    return &beam->layer[number % BEAM_LAYERS];
}

static bool is_full(const struct beam *beam, const struct layer *layer) {
    return layer->count >= CHILDREN_A_STATE * (size_t)beam->settings.width;
}

/* The search for the fills of one batch. */
struct fill {
    struct beam *beam;
    struct layer *layer;
    struct beam_child child; /* its score is that of an empty batch, with no rounding lost */
    double slack;            /* what rounding may lose before the child misses the best schedule */
    double needed;           /* the value that a fill has to exceed */
    bool keeps_all;          /* and not only the ones that beat all before them */
    int members, steps;
};

/* How much less the level bound falls than the batch lasts. */
static inline float rounding_loss(const struct beam *beam, int members) {
    int32_t taken = 0;
    float loss = 0;
    for (int m = 0; m < members; m++) {
        taken += beam->split->size[beam->job[beam->member[m]]];
        int top = beam->level[beam->member[m]],
            bottom = m + 1 < members ? beam->level[beam->member[m + 1]] + 1 : 0;
        if (taken == beam->split->capacity)
            break;
#pragma omp simd reduction(+ : loss)
        for (int level = bottom; level <= top; level++)
            loss += taken < beam->last_batch[level] ? beam->step[level] : 0;
    }
    return loss;
}

/* To enter a full layer, a child has to beat its worst. */
static void note_threshold(struct fill *fill) {
    if (is_full(fill->beam, fill->layer))
        fill->needed = MAX(fill->needed, (fill->child.score - fill->layer->child[0].score) /
                                             (1 - fill->beam->settings.rounding));
}

VECTORISED static void add_child(struct fill *fill, uint64_t skips, double value) {
    struct beam *beam = fill->beam;
    struct layer *layer = fill->layer;
    struct beam_child child = fill->child;
    double loss = (double)rounding_loss(beam, fill->members), rounding = beam->settings.rounding;
    beam->work += 40 + 8 * fill->members;
    child.skips = skips;
    child.score += rounding * loss - (1 - rounding) * value;
    if (loss > fill->slack)
        return;
    fill->needed = fill->keeps_all ? fill->needed : value;
    if (is_full(beam, layer)) {
        if (child.score >= layer->child[0].score)
            return;
        heap_remove_least(layer->child, sizeof child, layer->count--, worst_first);
    }
    if (RESERVE(layer->child, layer->room, layer->count + 1))
        heap_insert(layer->child, sizeof child, layer->count++, &child, worst_first);
    else
        beam->failed = true;
    beam->work += 100;
    note_threshold(fill);
}

/* Takes or skips each waiting job from `at` on. `bit` is that of the next job that fits. A fill
 * that has room for a job that it skipped is no use. */
static void fill_from(struct fill *fill, int at, int64_t room, double value, uint64_t skips,
                      uint64_t bit) {
    struct beam *beam = fill->beam;
    double share = (double)room / (double)beam->split->problem->capacity;
    int64_t smallest_skipped = ENDLESS;
    for (; at < beam->waits && room >= beam->smallest; at++) {
        int rank = beam->waiting[at];
        fill->steps++;
        if (beam->size[rank] > room)
            continue;
        if (value + MOST_VALUE_AN_AREA * share * (double)beam->split->duration[beam->level[rank]] <
            fill->needed)
            return;
        beam->member[fill->members++] = rank;
        fill_from(fill, at + 1, room - beam->size[rank], value + beam->value[rank], skips,
                  bit << 1);
        fill->members--;
        if (fill->steps > FILL_STEPS * (fill->keeps_all ? 8 : 1) || !(bit << 1))
            return;
        smallest_skipped = MIN(smallest_skipped, beam->size[rank]);
        skips |= bit;
        bit <<= 1;
    }
    if (value > fill->needed && smallest_skipped > room)
        add_child(fill, skips, value);
}

/* A state that has waited until `time`. */
struct start {
    int state, unreleased;
    int64_t time, level_bound;
    double value;            /* of the jobs that it leaves */
    int first_new, last_new; /* the ranks that have just been released lie between these */
};

/* A batch that has waited has to reach down to a job that it has waited for. Once all jobs are
 * released, the order of the batches no longer matters, and the longest goes first. */
static void try_batches(struct beam *beam, const struct start *start) {
    const struct problem *problem = beam->split->problem;
    double rounding = beam->settings.rounding;
    int64_t above_new = 0; /* the size from the batch's first job down to a new one */
    for (int at = 0; at < beam->waits && beam->waiting[at] < start->first_new; at++)
        above_new += beam->size[beam->waiting[at]];
    bool last_stretch = start->unreleased == 0 && start->last_new == problem->jobs;
    for (int at = 0; at < (last_stretch ? 1 : beam->waits) && beam->waiting[at] <= start->last_new;
         above_new -= beam->size[beam->waiting[at++]]) {
        int rank = beam->waiting[at];
        if (above_new > problem->capacity ||
            (at > 0 && beam->level[beam->waiting[at - 1]] == beam->level[rank]))
            continue;
        int64_t duration = beam->split->duration[beam->level[rank]], end = start->time + duration;
        int64_t bound = start->time + start->level_bound;
        /* Scores count from the first due date, to keep their precision. */
        double score = rounding * (double)(bound + problem->due[0]) +
                       (1 - rounding) * ((double)(end + problem->due[0]) + start->value) -
                       beam->settings.drift * (double)(end + problem->due[0]);
        struct fill fill = {
            .beam = beam,
            .layer = layer_of(beam, end),
            .child = {score, 0, end, start->state, (int16_t)start->unreleased, (int16_t)rank},
            .slack = (double)(problem->incumbent->best - 1 - bound) * ROUNDING_ERROR,
            .needed = -1,
            .keeps_all = last_stretch,
            .members = 1};
        note_threshold(&fill);
        beam->member[0] = rank;
        fill_from(&fill, at + 1, problem->capacity - beam->size[rank], beam->value[rank], 0, 1);
        beam->work += 30 + 6 * fill.steps;
    }
    beam->work += 2 * beam->waits;
}

static void add_waiting(struct beam *beam, int rank) {
    int at = beam->waits++;
    for (; at > 0 && beam->waiting[at - 1] > rank; at--)
        beam->waiting[at] = beam->waiting[at - 1];
    beam->waiting[at] = rank;
}

void beam_expand(struct beam *beam, int state) {
    const struct split_problem *split = beam->split;
    const struct problem *problem = split->problem;
    const int32_t *left = state_left(&beam->states, state);
    int64_t time = beam->states.state[state].time, first_end = ENDLESS;
    struct start start = {state, unreleased_at(split, time), time, level_bound(split, left),
                          .last_new = problem->jobs};
    for (int level = 0; level < split->levels; level++)
        beam->last_batch[level] = last_batch_of(split, left[level]);
    beam->waits = 0;
    for (int word = 0; word < beam->words; word++)
        for (uint64_t bits = unbatched_at(beam, state)[word]; bits; bits &= bits - 1) {
            int rank = beam->waiting[beam->waits] = 64 * word + __builtin_ctzll(bits);
            start.value += beam->value[rank];
            beam->waits += beam->job[rank] >= start.unreleased;
        }
    beam->work += 100 + 4 * split->levels + 2 * beam->states.state[state].jobs;
    if (beam->waits > 0)
        first_end = time + split->duration[beam->level[beam->waiting[beam->waits - 1]]];
    for (int64_t until = beam->work + MOST_STATE_WORK;
         start.time + start.level_bound < problem->incumbent->best && beam->work < until;) {
        if (beam->waits > 0)
            try_batches(beam, &start);
        if (start.unreleased == 0 || -problem->due[start.unreleased - 1] >= first_end)
            break;
        start.time = -problem->due[start.unreleased - 1];
        start.first_new = problem->jobs;
        start.last_new = 0;
        while (start.unreleased > 0 && -problem->due[start.unreleased - 1] == start.time) {
            int job = --start.unreleased, rank = beam->rank[job];
            add_waiting(beam, rank);
            start.first_new = MIN(start.first_new, rank);
            start.last_new = MAX(start.last_new, rank);
            first_end = MIN(first_end, start.time + problem->duration[job]);
        }
    }
}
