/* Schutten, van de Velde and Zijm's setup jobs: time that every schedule within the windows spends
 * on setups, or idle in their place, as pieces for the preemptive bound. A family's setup job lasts
 * as long as the shortest setup into it.
 *
 * With a family's jobs in order of release, a cut parts the early ones from the late ones, and may
 * leave a few undecided between. Setup jobs are consistent if no two span the same place. */
#include "exact/sequence/relax.h"

/* Theorems 4 and 5 take quadratic time. */
enum { MOST_UNDECIDED = 4, THOROUGH_JOBS = 300 };

/* One for each job, in order of family and release. */
struct cut {
    const struct window *job;
    /* Of the family's jobs up to this one: the last of their deadlines, of their latest starts, and
     * of their earliest ends. */
    int64_t deadline, last_start, last_end;
    /* Of those from this one on: the first of their latest starts and of their earliest ends. */
    int64_t first_start, first_end;
    bool spanned; /* the place after this job */
};

void setup_jobs_take(struct relaxation *relaxation, struct arena *arena) {
    TAKE(arena, relaxation->cut, relaxation->problem->setup ? relaxation->problem->jobs : 0);
    TAKE(arena, relaxation->trial, 2 * THOROUGH_JOBS + 1);
}

static int by_family_and_release(const void *left, const void *right) {
    const struct window *a = ((const struct cut *)left)->job, *b = ((const struct cut *)right)->job;
    return a->family != b->family     ? COMPARE(a->family, b->family)
           : a->release != b->release ? COMPARE(a->release, b->release)
                                      : COMPARE(a, b);
}

static void list_cuts(struct cut *cut, const struct window *window, int jobs) {
    for (int j = 0; j < jobs; j++) {
        int64_t start = window[j].deadline - window[j].duration,
                end = window[j].release + window[j].duration;
        cut[j] = (struct cut){&window[j], window[j].deadline, start, end, start, end, false};
    }
    qsort(cut, (size_t)jobs, sizeof *cut, by_family_and_release);
    for (struct cut *own = cut + 1, *back = cut + jobs - 1; own < cut + jobs; own++, back--) {
        if (own->job->family == own[-1].job->family) {
            own->deadline = MAX(own->deadline, own[-1].deadline);
            own->last_start = MAX(own->last_start, own[-1].last_start);
            own->last_end = MAX(own->last_end, own[-1].last_end);
        }
        if (back->job->family == back[-1].job->family) {
            back[-1].first_start = MIN(back[-1].first_start, back->first_start);
            back[-1].first_end = MIN(back[-1].first_end, back->first_end);
        }
    }
}

static int64_t entry_of(const struct relaxation *relaxation, const struct cut *cut) {
    return relaxation->machine->entry[FORWARD][cut->job->family];
}

/* Theorem 1: the setup job between the jobs up to `early` and those from `late` on. */
static struct piece between(const struct relaxation *relaxation, const struct cut *early,
                            const struct cut *late) {
    int64_t setup = entry_of(relaxation, early), release = early[1].job->release - setup;
    release = late > early + 1 ? MIN(release, early->deadline) : release;
    return (struct piece){MAX(release, early->last_end), late->first_start,
                          (wide)setup * relaxation->machine->capacity, early->job->family};
}

/* Theorems 2 and 3: if no setup parts them, the oven is idle for as long. */
static bool leaves_idle(struct relaxation *relaxation, const struct cut *early,
                        const struct cut *late) {
    int64_t idle = late->job->release - early->deadline;
    for (const struct cut *undecided = early + 1; undecided < late; undecided++)
        idle -= undecided->job->duration;
    return idle >= entry_of(relaxation, early);
}

/* Theorem 4: if no setup parts them, the other families do not fit around them. */
static bool blocks_others(struct relaxation *relaxation, const struct cut *early,
                          const struct cut *late) {
    int64_t from = early->last_start, to = late->first_end;
    int count = 0;
    for (const struct piece *piece = relaxation->piece;
         piece < relaxation->piece + relaxation->pieces; piece++)
        if (piece->family != early->job->family || piece->deadline <= from || piece->release >= to)
            relaxation->trial[count++] = *piece;
    relaxation->trial[count++] =
        (struct piece){from, to, (wide)(to - from) * relaxation->machine->capacity, -1};
    return !pieces_fit(relaxation, relaxation->trial, count);
}

/* The next cut after `late` whose jobs all follow those up to `early`, over free places. Or NULL.
 */
static struct cut *next_late(struct cut *early, struct cut *late, const struct cut *end,
                             int undecided) {
    for (late++; late < end && late <= early + 1 + undecided; late++) {
        if (late->job->family != early->job->family || late[-1].spanned)
            break;
        if (late->job->release > early->deadline)
            return late;
    }
    return NULL;
}

static void span(struct cut *early, const struct cut *late) {
    while (early < late)
        early++->spanned = true;
}

static void separate(struct relaxation *relaxation, int jobs, int undecided,
                     bool (*parted)(struct relaxation *, const struct cut *, const struct cut *)) {
    struct cut *end = relaxation->cut + jobs;
    for (struct cut *early = relaxation->cut; early < end; early++)
        for (struct cut *late = early;
             entry_of(relaxation, early) > 0 && (late = next_late(early, late, end, undecided));)
            if (parted(relaxation, early, late)) {
                relaxation->piece[relaxation->pieces++] = between(relaxation, early, late);
                span(early, late);
                break;
            }
}

/* Theorem 5: two families cannot both run without a setup over the same moment. */
static void add_unrelated(struct relaxation *relaxation, int jobs) {
    struct cut *end = relaxation->cut + jobs;
    for (struct cut *a = relaxation->cut; a < end; a++) {
        struct cut *after_a = next_late(a, a, end, MOST_UNDECIDED);
        for (struct cut *b = a + 1; after_a && b < end; b++) {
            struct cut *after_b = next_late(b, b, end, MOST_UNDECIDED);
            if (!after_b || a->job->family == b->job->family ||
                MAX(a->last_start, b->last_start) >= MIN(after_a->first_end, after_b->first_end))
                continue;
            struct piece one = between(relaxation, a, after_a),
                         other = between(relaxation, b, after_b);
            relaxation->piece[relaxation->pieces++] =
                (struct piece){MIN(one.release, other.release), MAX(one.deadline, other.deadline),
                               MIN(one.length, other.length), -1};
            span(a, after_a);
            span(b, after_b);
            break;
        }
    }
}

void add_setup_jobs(struct relaxation *relaxation, const struct window *window, int jobs) {
    const struct problem *problem = relaxation->problem;
    const struct cut *cut = relaxation->cut;
    list_cuts(relaxation->cut, window, jobs);
    for (int j = 0; j < jobs; j++) {
        int family = cut[j].job->family;
        if (j > 0 && cut[j - 1].job->family == family)
            continue;
        int64_t initial =
            MIN(entry_of(relaxation, &cut[j]), setup_between(problem, problem->families, family));
        relaxation->piece[relaxation->pieces++] =
            (struct piece){MAX(cut[j].job->release - initial, 0), cut[j].first_start,
                           (wide)initial * problem->capacity, family};
    }
    separate(relaxation, jobs, 0, leaves_idle);
    separate(relaxation, jobs, MOST_UNDECIDED, leaves_idle);
    if (jobs > THOROUGH_JOBS)
        return;
    separate(relaxation, jobs, MOST_UNDECIDED, blocks_others);
    add_unrelated(relaxation, jobs);
}
