/* The polish of an ordered schedule: a descent over nearby batches. A change is tried on a copy of
 * a stretch, and has to leave the oven ready for the rest no later than it was. */
#include "host/solve/polish.h"

#include "core/ordered.h"

enum { REACH = 10, MOST_PASSES = 6, EFFORT_A_JOB = 6000, LEAST_EFFORT = 400000, NO_JOB = -1 };

struct polisher {
    const struct problem *problem;
    int64_t lmax, effort;
    int *head, *next; /* each batch's jobs are a list */
    int batches;
    int first, end;     /* the stretch in hand */
    struct oven before; /* it */
};

struct merit {
    bool holds;
    int late, batches;
    int64_t ready; /* for the next batch, or the end */
};

/* The family of a batch that is not empty. */
static int family_at(const struct polisher *polisher, int batch) {
    return polisher->problem->family[polisher->head[batch]];
}

static bool pass_batch(struct polisher *polisher, int batch, struct oven *oven, int *late) {
    const struct problem *problem = polisher->problem;
    struct batch_summary summary = EMPTY_BATCH;
    bool holds = true;
    for (int job = polisher->head[batch]; job != NO_JOB; job = polisher->next[job])
        holds &= summary_add(&summary, problem, job);
    if (summary.jobs > 0)
        *oven = oven_after(problem, *oven, &summary);
    for (int job = polisher->head[batch]; job != NO_JOB; job = polisher->next[job])
        *late += oven->time > problem->due[job];
    polisher->effort -= summary.jobs + 1;
    return holds && oven->time <= MIN(summary.deadline, summary.due + polisher->lmax);
}

static struct merit merit_of(struct polisher *polisher) {
    struct merit merit = {.holds = true};
    struct oven oven = polisher->before;
    for (int b = polisher->first; b < polisher->end && merit.holds; b++) {
        merit.holds = pass_batch(polisher, b, &oven, &merit.late);
        merit.batches += polisher->head[b] != NO_JOB;
    }
    int next = polisher->end;
    while (next < polisher->batches && polisher->head[next] == NO_JOB)
        next++;
    merit.ready = oven.time;
    if (next < polisher->batches) {
        struct batch_summary summary = EMPTY_BATCH;
        for (int job = polisher->head[next]; job != NO_JOB;
             job = polisher->next[job], polisher->effort--)
            summary_add(&summary, polisher->problem, job);
        merit.ready = oven_after(polisher->problem, oven, &summary).time;
    }
    return merit;
}

/* A move-back that gains nothing yet may be the first of those that empty a batch. */
static bool is_better(struct polisher *polisher, struct merit *old, bool if_equal) {
    struct merit new = merit_of(polisher);
    if (!new.holds || new.ready > old->ready || new.late > old->late)
        return false;
    if (new.late == old->late &&new.batches == old->batches &&new.ready == old->ready && !if_equal)
        return false;
    *old = new;
    return true;
}

static void transfer(struct polisher *polisher, int job, int from, int to) {
    int *link = &polisher->head[from];
    for (; *link != job; polisher->effort--)
        link = &polisher->next[*link];
    *link = polisher->next[job];
    polisher->next[job] = polisher->head[to];
    polisher->head[to] = job;
}

/* Offers each job of one batch to another. A job that comes back goes to the front of its list. */
static bool send_jobs(struct polisher *polisher, struct merit *merit, int from, int to) {
    bool improved = false;
    for (int job = polisher->head[from], next; job != NO_JOB && polisher->effort > 0; job = next) {
        next = polisher->next[job];
        transfer(polisher, job, from, to);
        if (is_better(polisher, merit, to < from))
            improved = true;
        else
            transfer(polisher, job, to, from);
    }
    return improved;
}

static void shift_batch(struct polisher *polisher, int from, int to) {
    int head = polisher->head[from], step = to > from ? 1 : -1;
    for (; from != to; from += step)
        polisher->head[from] = polisher->head[from + step];
    polisher->head[to] = head;
}

static bool try_shift(struct polisher *polisher, struct merit *merit, int from, int to) {
    shift_batch(polisher, from, to);
    if (is_better(polisher, merit, false))
        return true;
    shift_batch(polisher, to, from);
    return false;
}

static bool improve_stretch(struct polisher *polisher, int a) {
    bool improved = false;
    polisher->first = a;
    polisher->end = MIN(a + REACH + 1, polisher->batches);
    struct merit merit = merit_of(polisher);
    for (int b = a + 1; b < polisher->end && polisher->head[a] != NO_JOB; b++) {
        if (polisher->head[b] == NO_JOB)
            continue;
        if (family_at(polisher, a) == family_at(polisher, b))
            improved |= send_jobs(polisher, &merit, b, a) || send_jobs(polisher, &merit, a, b);
        improved |= try_shift(polisher, &merit, a, b) || try_shift(polisher, &merit, b, a);
    }
    return improved;
}

static bool pass(struct polisher *polisher, double deadline) {
    bool improved = false;
    int late = 0;
    polisher->before = cold_oven(polisher->problem);
    for (int a = 0; a < polisher->batches && polisher->effort > 0 && clock_now() < deadline; a++) {
        improved |= improve_stretch(polisher, a);
        pass_batch(polisher, a, &polisher->before, &late);
    }
    return improved;
}

static void drop_empty(struct polisher *polisher) {
    int kept = 0;
    for (int b = 0; b < polisher->batches; b++)
        if (polisher->head[b] != NO_JOB)
            polisher->head[kept++] = polisher->head[b];
    polisher->batches = kept;
}

void polish_ordered(const struct problem *problem, int *place, int64_t lmax, double deadline) {
    struct arena arena = {0};
    struct polisher polisher = {problem, lmax, LEAST_EFFORT + EFFORT_A_JOB * (int64_t)problem->jobs,
                                .batches = problem->jobs};
    TAKE(&arena, polisher.head, problem->jobs);
    TAKE(&arena, polisher.next, problem->jobs);
    if (!arena.failed) {
        for (int b = 0; b < problem->jobs; b++)
            polisher.head[b] = NO_JOB;
        for (int j = 0; j < problem->jobs; j++) {
            polisher.next[j] = polisher.head[place[j]];
            polisher.head[place[j]] = j;
        }
        int passes = 0;
        do
            drop_empty(&polisher);
        while (passes++ < MOST_PASSES && pass(&polisher, deadline));
        for (int b = 0; b < polisher.batches; b++)
            for (int job = polisher.head[b]; job != NO_JOB; job = polisher.next[job])
                place[job] = b;
    }
    arena_free(&arena);
}
