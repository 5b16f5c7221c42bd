#include "tests/support/ordered.h"

#include <criterion/criterion.h>
#include <stdio.h>

static void make_setups(struct timed *timed, uint64_t *random, int64_t longest) {
    enum {
        NONE,
        BY_NEXT,
        TRIANGLE,
        ANY,
        SHORT_CUTS,
        SAME_FAMILY
    } sort = random_between(random, NONE, SAME_FAMILY);
    for (int to = 0; to < timed->families && sort != NONE; to++) {
        int64_t own = random_between(random, 0, longest);
        for (int from = 0; from <= TIMED_FAMILIES; from++) {
            int64_t time =
                sort == BY_NEXT
                    ? own
                    : random_between(random, sort == TRIANGLE ? (longest + 1) / 2 : 0, longest);
            time = sort == SHORT_CUTS ? time % 2 * 3 * longest : time;
            timed->setup[from][to] = from == to && sort != SAME_FAMILY ? 0 : time;
        }
    }
}

void timed_make(struct timed *timed, uint64_t seed, int fewest, int most) {
    static const int64_t capacities[] = {1, 1, 1, 2, 5, 10, 10, 1000000000},
                         spans[] = {2, 5, 20, 20, 99, 1000000000000};
    uint64_t random = seed;
    *timed = (struct timed){.jobs = (int)random_between(&random, fewest, most)};
    timed->capacity = capacities[random_between(&random, 0, COUNT_OF(capacities) - 1)];
    timed->families = (int)random_between(&random, 1, seed % 8 ? 3 : TIMED_FAMILIES);
    int64_t span = spans[random_between(&random, 0, COUNT_OF(spans) - 1)],
            least = random_between(&random, 0, 3) > 0;
    int64_t horizon = span * timed->jobs * random_between(&random, 0, 4) / 3,
            slack = span * random_between(&random, 1, timed->jobs);
    int64_t deadlines = random_between(&random, -3, 4),
            shift = random_between(&random, 0, 1) * slack, of_family[TIMED_FAMILIES];
    make_setups(timed, &random, MAX(span * random_between(&random, 1, 4) / 3, 1));
    for (int f = 0; f < timed->families; f++)
        of_family[f] = random_between(&random, least, span);
    for (struct job *job = timed->job; job < timed->job + timed->jobs; job++) {
        job->family = random_between(&random, 0, timed->families - 1);
        job->duration = seed % 5 ? random_between(&random, least, span) : of_family[job->family];
        job->size = random_between(&random, 0, 7) ? random_between(&random, least, timed->capacity)
                                                  : timed->capacity;
        job->release = random_between(&random, 0, horizon);
        job->due = job->release + random_between(&random, 0, slack) - shift;
        job->deadline = job->release + job->duration + span +
                        random_between(&random, 0, slack * (int64_t)(1 + seed % 2));
        job->deadline = random_between(&random, 0, 3) < deadlines ? job->deadline : ENDLESS;
    }
}

kiln_instance *timed_instance(const struct timed *timed) {
    static const char *const name[TIMED_FAMILIES + 1] = {
        "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", NULL};
    kiln_instance *instance;
    kiln_code code = kiln_instance_new(timed->capacity, &instance);
    for (int j = 0; j < timed->jobs; j++) {
        const struct job *job = &timed->job[j];
        code |= kiln_instance_add_job(instance, NULL, job->duration, job->size, job->due);
        code |= kiln_instance_set_release(instance, j, job->release);
        code |= kiln_instance_set_family(instance, j, name[job->family]);
        code |= job->deadline < ENDLESS ? kiln_instance_set_deadline(instance, j, job->deadline)
                                        : KILN_OK;
    }
    for (int from = 0; from <= TIMED_FAMILIES; from++)
        for (int to = 0; to < timed->families && (from < timed->families || !name[from]); to++)
            code |= kiln_instance_add_setup(instance, name[from], name[to], timed->setup[from][to]);
    cr_assert_eq(code, KILN_OK, "%s", kiln_error());
    return instance;
}

/* Each set of jobs as one batch; its family is -1 if it is none. */
static struct job *all_batches(const struct timed *timed, int64_t target) {
    struct job *batch = calloc(1U << timed->jobs, sizeof *batch);
    for (unsigned set = 1; set < 1U << timed->jobs; set++) {
        struct job job = timed->job[__builtin_ctz(set)], rest = batch[set & (set - 1)];
        job.deadline = MIN(job.deadline, job.due + target);
        if (set & (set - 1))
            job = (struct job){MAX(job.duration, rest.duration),
                               job.size + rest.size,
                               0,
                               MAX(job.release, rest.release),
                               MIN(job.deadline, rest.deadline),
                               job.family == rest.family && job.size + rest.size <= timed->capacity
                                   ? job.family
                                   : -1};
        batch[set] = job;
    }
    return batch;
}

typedef int64_t by_family[TIMED_FAMILIES + 1];

/* For each set of jobs and last family, the soonest that they can all be done. */
static by_family *soonest_ends(const struct timed *timed, const struct job *batch) {
    by_family *end = malloc(sizeof *end << timed->jobs);
    for (unsigned set = 0; set < 1U << timed->jobs; set++) {
        for (int f = 0; f <= TIMED_FAMILIES; f++)
            end[set][f] = set == 0 && f == TIMED_FAMILIES ? 0 : ENDLESS;
        for (unsigned last = set; last; last = (last - 1) & set)
            for (int f = 0; batch[last].family >= 0 && f <= TIMED_FAMILIES; f++) {
                const struct job *own = &batch[last];
                int64_t time =
                    MAX(end[set ^ last][f] + timed->setup[f][own->family], own->release) +
                    own->duration;
                if (time <= own->deadline)
                    end[set][own->family] = MIN(end[set][own->family], time);
            }
    }
    return end;
}

static bool meets(const struct timed *timed, int64_t target) {
    struct job *batch = all_batches(timed, target);
    by_family *end = soonest_ends(timed, batch);
    bool met = false;
    for (int f = 0; f < timed->families; f++)
        met |= end[(1U << timed->jobs) - 1][f] < ENDLESS;
    free(end);
    free(batch);
    return met;
}

int64_t timed_optimum(const struct timed *timed) {
    int64_t low = -ENDLESS, high = 1;
    for (int j = 0; j < timed->jobs; j++)
        low = MAX(low, timed->job[j].release + timed->job[j].duration - timed->job[j].due);
    if (!meets(timed, MAX_TIME))
        return ENDLESS;
    while (!meets(timed, low + high))
        high *= 4;
    for (high += low; low < high;) {
        int64_t middle = low + (high - low) / 2;
        if (meets(timed, middle))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* For each set of jobs and family before them, the latest that the oven may come free. */
static by_family *latest_starts(const struct timed *timed, const struct job *batch) {
    by_family *start = malloc(sizeof *start << timed->jobs);
    for (unsigned set = 0; set < 1U << timed->jobs; set++)
        for (int f = 0; f <= TIMED_FAMILIES; f++) {
            start[set][f] = set ? -ENDLESS : ENDLESS;
            for (unsigned first = set; first; first = (first - 1) & set) {
                const struct job *own = &batch[first];
                int64_t time =
                    own->family < 0
                        ? -1
                        : MIN(own->deadline, start[set ^ first][own->family]) - own->duration;
                if (time >= own->release)
                    start[set][f] = MAX(start[set][f], time - timed->setup[f][own->family]);
            }
        }
    return start;
}

bool timed_extremes(const struct timed *timed, int64_t target, int64_t *first_start,
                    int64_t *last_end) {
    struct job *batch = all_batches(timed, target);
    by_family *end = soonest_ends(timed, batch), *start = latest_starts(timed, batch);
    unsigned all = (1U << timed->jobs) - 1;
    for (int j = 0; j < timed->jobs; j++)
        last_end[j] = -(first_start[j] = ENDLESS);
    for (unsigned done = 0; done < all; done++)
        for (unsigned next = all ^ done; next; next = (next - 1) & (all ^ done))
            for (int f = 0; batch[next].family >= 0 && f <= TIMED_FAMILIES; f++) {
                const struct job *own = &batch[next];
                int64_t from = MAX(end[done][f] + timed->setup[f][own->family], own->release);
                int64_t until = MIN(own->deadline, start[all ^ done ^ next][own->family]);
                for (unsigned in = next; in && from + own->duration <= until; in &= in - 1) {
                    first_start[__builtin_ctz(in)] = MIN(first_start[__builtin_ctz(in)], from);
                    last_end[__builtin_ctz(in)] = MAX(last_end[__builtin_ctz(in)], until);
                }
            }
    free(start);
    free(end);
    free(batch);
    return first_start[0] < ENDLESS;
}
