/* The batches that may follow a state of the beam. */
#include "kernels/beam/beam.h"

enum {
    /* A batch is filled from no further down the waiting jobs than so many ovens' worth, and jobs.
     */
    REACH_OVENS = 6,
    REACH_JOBS = 24,
    /* Once all jobs are released, the longest one is tried with so many choices of the next two,
       about. */
    LAST_CHOICES = 32,
    LAST_PARTNERS = 8,
    LAST_THIRDS = 5,
    /* With hundreds of jobs to a batch, releases are so dense that only some are tried as starts.
     */
    MOST_STARTS = 24
};

/* A batch is seldom worth more than this times its area. */
#define MOST_VALUE_AN_AREA 1.03

/* A state that has waited until `origin.time`. */
struct start {
    struct origin origin;
    int first_new, last_new; /* the ranks that have just been released lie between these */
};

static void add_request(struct beam *beam, struct fill_start *start, struct fill_request request) {
    beam->brood.request[start->first_request + start->requests++] = request;
    start->rows = MAX(start->rows, request.forced[request.count - 1]);
}

/* Adds the request with one more job, for up to so many different sizes of that. Returns how many.
 */
static int add_variants(struct beam *beam, struct fill_start *start, struct fill_request request,
                        int most) {
    const struct fill_job *job = &beam->brood.job[start->first_job];
    int room = beam->capacity, added = 0, before = start->requests, last = request.count++;
    for (int f = 0; f < last; f++)
        room -= job[request.forced[f]].load;
    for (int at = request.forced[last - 1] - 1; at >= 0 && added < most; at--) {
        bool is_new = job[at].load <= room;
        for (int r = 0; r < added && is_new; r++)
            is_new =
                job[beam->brood.request[start->first_request + before + r].forced[last]].load !=
                job[at].load;
        request.forced[last] = (int16_t)at;
        if (is_new)
            add_request(beam, start, request);
        added += is_new;
    }
    return added;
}

/* Lists the waiting jobs from..to-1 for a new start, and returns it, or NULL. */
static struct fill_start *open_fill_start(struct beam *beam, const struct start *start, int from,
                                          int to) {
    int jobs = to - from;
    struct fill_start *opened = brood_add_start(
        beam, start->origin, jobs, jobs * (1 + beam->settings.partners) + 2 * LAST_CHOICES);
    for (int place = 0; opened && place < jobs; place++) {
        int rank = beam->waiting[to - 1 - place];
        beam->brood.job[opened->first_job + place] = beam->fill[rank];
        beam->brood.rank[opened->first_job + place] = (int16_t)rank;
    }
    return opened;
}

static void close_start(struct beam *beam, struct fill_start *start) {
    struct fill_launch *launch = &beam->brood.launch;
    start->most_members =
        MIN(start->jobs, beam->least_load > 0 ? beam->capacity / beam->least_load : BEAM_JOBS);
    start->first_member = launch->members;
    start->first_entry = launch->entries;
    launch->jobs += start->jobs;
    launch->requests += start->requests;
    launch->members += start->requests * start->most_members;
    launch->entries += FILL_TABLE(beam->capacity, start->rows);
    launch->largest_table = MAX(launch->largest_table, FILL_TABLE(beam->capacity, start->rows));
}

/* The end of the waiting jobs that may fill a batch whose longest is at `first`. */
static int reach_from(const struct beam *beam, int first) {
    int to = MIN(first + REACH_JOBS, beam->waits);
    for (int load = 0; to < beam->waits && load < REACH_OVENS * beam->capacity; to++)
        load += beam->fill[beam->waiting[to]].load;
    return to;
}

/* Once all jobs are released, the order of the batches no longer matters, and the longest goes
 * first. */
static void try_last_batches(struct beam *beam, const struct start *start) {
    int to = reach_from(beam, 0);
    struct fill_start *opened = open_fill_start(beam, start, 0, to);
    if (!opened)
        return;
    int32_t needed = value_needed(beam, &start->origin,
                                  beam->split->duration[beam->fill[beam->waiting[0]].level]);
    struct fill_request longest = {needed, {(int16_t)(to - 1)}, 1};
    add_request(beam, opened, longest);
    int partners = add_variants(beam, opened, longest, LAST_PARTNERS);
    for (int s = 1; s <= partners && opened->requests < LAST_CHOICES; s++)
        add_variants(beam, opened, beam->brood.request[opened->first_request + s], LAST_THIRDS);
    close_start(beam, opened);
}

/* Lists in beam->member the waiting jobs that are worth trying as a batch's longest, each with the
 * value that it needs. A batch that has waited has to reach down to a job that it has waited for.
 */
static int list_longest(struct beam *beam, const struct start *start) {
    int64_t above_new = 0; /* the size from the batch's first job down to a new one */
    int count = 0;
    for (int at = 0; at < beam->waits && beam->waiting[at] < start->first_new; at++)
        above_new += beam->size[beam->waiting[at]];
    for (int at = 0; at < beam->waits && beam->waiting[at] <= start->last_new;
         above_new -= beam->size[beam->waiting[at++]]) {
        int level = beam->fill[beam->waiting[at]].level;
        if (above_new > beam->split->problem->capacity ||
            (at > 0 && beam->fill[beam->waiting[at - 1]].level == level))
            continue;
        int64_t duration = beam->split->duration[level];
        int32_t needed = value_needed(beam, &start->origin, duration);
        beam->work += 12;
        if (needed * beam->value_unit < MOST_VALUE_AN_AREA * (double)duration) {
            beam->member[count++] = at;
            beam->member[count++] = needed;
        }
    }
    beam->work += 2 * beam->waits;
    return count;
}

static void try_batches(struct beam *beam, const struct start *start) {
    int count = list_longest(beam, start);
    int to = count > 0 ? reach_from(beam, beam->member[count - 2]) : 0;
    struct fill_start *opened =
        count > 0 ? open_fill_start(beam, start, beam->member[0], to) : NULL;
    if (!opened)
        return;
    for (int c = 0; c < count; c += 2) {
        struct fill_request longest = {
            beam->member[c + 1], {(int16_t)(to - 1 - beam->member[c])}, 1};
        add_request(beam, opened, longest);
        add_variants(beam, opened, longest, beam->settings.partners);
    }
    close_start(beam, opened);
}

static void add_waiting(struct beam *beam, int rank) {
    int at = beam->waits++;
    for (; at > 0 && beam->waiting[at - 1] > rank; at--)
        beam->waiting[at] = beam->waiting[at - 1];
    beam->waiting[at] = rank;
}

/* Returns the level bound, and gives the brood what the last batch at each level holds. */
VECTORISED static int64_t add_levels(struct beam *beam, int state) {
    const struct split_problem *split = beam->split;
    struct brood *brood = &beam->brood;
    const int32_t *left = state_left(&beam->states, state);
    int levels = split->levels;
    if (!RESERVE(brood->level, brood->room[7], brood->launch.levels + levels + 8)) {
        beam->failed = true;
        return ENDLESS;
    }
    int32_t *restrict last_batch = &brood->level[brood->launch.levels];
    for (int level = 0; level < levels; level++)
        last_batch[level] = last_batch_of(split, left[level]);
    CLEAR(last_batch + levels, 8);
    brood->launch.levels += levels;
    return level_bound(split, left);
}

static struct start list_waiting(struct beam *beam, int state) {
    int64_t time = beam->states.state[state].time, value = 0;
    struct start start = {
        {state, unreleased_at(beam->split, time), time, time + add_levels(beam, state), 0},
        0,
        beam->split->jobs};
    beam->waits = 0;
    for (int word = 0; word < beam->words; word++)
        for (uint64_t bits = unbatched_at(beam, state)[word]; bits; bits &= bits - 1) {
            int rank = beam->waiting[beam->waits] = 64 * word + __builtin_ctzll(bits);
            value += beam->fill[rank].value;
            beam->waits += beam->job[rank] >= start.origin.unreleased;
        }
    start.origin.value = (double)value * beam->value_unit;
    beam->work += 100 + 2 * beam->split->levels + 2 * beam->states.state[state].jobs;
    return start;
}

/* A batch need not wait until some job could have run and ended, as that job could then go first.
 */
void beam_expand(struct beam *beam, int state) {
    const struct problem *problem = beam->split->problem;
    struct start start = list_waiting(beam, state);
    struct origin *origin = &start.origin;
    beam->brood.states++;
    if (origin->unreleased == 0 && origin->bound < beam->to_beat) {
        try_last_batches(beam, &start);
        return;
    }
    int64_t first_end =
        beam->waits > 0
            ? origin->time + beam->split->duration[beam->fill[beam->waiting[beam->waits - 1]].level]
            : ENDLESS;
    for (int starts = 0; origin->bound < beam->to_beat; starts++) {
        try_batches(beam, &start);
        if (origin->unreleased == 0 || -problem->due[origin->unreleased - 1] >= first_end)
            break;
        int skipped =
            MIN(starts < MOST_STARTS ? 0 : starts - MOST_STARTS / 2, origin->unreleased - 1);
        int64_t time = -problem->due[origin->unreleased - 1 - skipped];
        origin->bound += time - origin->time;
        origin->time = time;
        start.first_new = problem->jobs;
        start.last_new = 0;
        while (origin->unreleased > 0 && -problem->due[origin->unreleased - 1] <= time) {
            int job = --origin->unreleased, rank = beam->rank[job];
            add_waiting(beam, rank);
            start.first_new = MIN(start.first_new, rank);
            start.last_new = MAX(start.last_new, rank);
            first_end = MIN(first_end, problem->duration[job] - problem->due[job]);
        }
    }
}
