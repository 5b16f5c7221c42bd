/* A descent over nearby batches. No move adds oven time, so the batches after those that it touches
 * can only gain, and it is judged on the stretch between them alone. */
#include "host/solve/polish.h"

enum { REACH = 12, MOST_PASSES = 8, EFFORT_A_JOB = 8000, LEAST_EFFORT = 400000, NO_JOB = -1 };

struct load {
    int head;                       /* its jobs are a list through `next` */
    int64_t size, duration, second; /* second: the duration without one longest job */
    int64_t end;
};

struct polisher {
    const struct problem *problem;
    int64_t lmax;
    int *next;
    struct load *batch;
    int batches;
    int64_t effort; /* jobs that it may still look at */
};

static void measure(struct polisher *polisher, struct load *batch) {
    *batch = (struct load){.head = batch->head, .end = batch->end};
    for (int job = batch->head; job != NO_JOB; job = polisher->next[job], polisher->effort--) {
        int64_t duration = polisher->problem->duration[job];
        batch->size += polisher->problem->size[job];
        batch->second = MAX(batch->second, MIN(batch->duration, duration));
        batch->duration = MAX(batch->duration, duration);
    }
}

static void retime(struct polisher *polisher, int first, int last) {
    struct load *batch = polisher->batch;
    for (int b = first; b <= MIN(last, polisher->batches - 1); b++)
        batch[b].end = (b > 0 ? batch[b - 1].end : 0) + batch[b].duration;
}

/* 1 if a job that ends then is late, and more than any move can gain if it raises L_max. */
static int64_t penalty(const struct polisher *polisher, int job, int64_t end) {
    int64_t lateness = end - polisher->problem->due[job];
    return lateness > polisher->lmax ? 2 * (int64_t)MAX_JOBS : lateness > 0;
}

/* How the penalty changes when a batch's jobs, but for one, end `shift` later. */
static int64_t shifted(struct polisher *polisher, const struct load *batch, int64_t shift,
                       int but) {
    int64_t change = 0;
    for (int job = batch->head; shift && job != NO_JOB;
         job = polisher->next[job], polisher->effort--)
        if (job != but)
            change +=
                penalty(polisher, job, batch->end + shift) - penalty(polisher, job, batch->end);
    return change;
}

/* The batch's duration after one job leaves and another comes. Either may be NO_JOB. */
static int64_t duration_after(const struct polisher *polisher, const struct load *batch, int leaves,
                              int comes) {
    const int64_t *duration = polisher->problem->duration;
    bool longest = leaves != NO_JOB && duration[leaves] == batch->duration;
    return MAX(longest ? batch->second : batch->duration, comes == NO_JOB ? 0 : duration[comes]);
}

static void transfer(struct polisher *polisher, int job, struct load *from, struct load *to) {
    int *link = &from->head;
    while (job != NO_JOB && *link != job)
        link = &polisher->next[*link];
    if (job == NO_JOB)
        return;
    *link = polisher->next[job];
    polisher->next[job] = to->head;
    to->head = job;
}

/* Tries sending job `out` from the earlier batch to the later, and job `in` the other way. */
static bool exchange(struct polisher *polisher, int a, int out, int b, int in) {
    const struct problem *problem = polisher->problem;
    struct load *early = &polisher->batch[a], *late = &polisher->batch[b];
    int64_t moved =
        (in == NO_JOB ? 0 : problem->size[in]) - (out == NO_JOB ? 0 : problem->size[out]);
    polisher->effort--;
    if (early->size + moved > problem->capacity || late->size - moved > problem->capacity)
        return false;
    int64_t shift = duration_after(polisher, early, out, in) - early->duration;
    int64_t total = shift + duration_after(polisher, late, in, out) - late->duration;
    if (total > 0)
        return false;
    int64_t change = shifted(polisher, early, shift, out) + shifted(polisher, late, total, in);
    if (out != NO_JOB)
        change += penalty(polisher, out, late->end + total) - penalty(polisher, out, early->end);
    if (in != NO_JOB)
        change += penalty(polisher, in, early->end + shift) - penalty(polisher, in, late->end);
    for (int between = a + 1; between < b && shift && change < MAX_JOBS; between++)
        change += shifted(polisher, &polisher->batch[between], shift, NO_JOB);
    int leaver = in == NO_JOB ? out : in;
    bool empties = (in == NO_JOB || out == NO_JOB) && polisher->next[leaver] == NO_JOB &&
                   (in == NO_JOB ? early : late)->head == leaver;
    /* A safe move-back gains nothing yet, but may be the first of those that empty a batch. */
    bool safe = out == NO_JOB && shift == 0;
    if (change > 0 || (change == 0 && !empties && total == 0 && !safe))
        return false;
    transfer(polisher, out, early, late);
    transfer(polisher, in, late, early);
    measure(polisher, early);
    measure(polisher, late);
    return true;
}

static bool improve_pair(struct polisher *polisher, int a, int b) {
    const struct load *batch = polisher->batch;
    if (batch[a].head == NO_JOB || batch[b].head == NO_JOB)
        return false;
    for (int in = batch[b].head; in != NO_JOB; in = polisher->next[in])
        if (exchange(polisher, a, NO_JOB, b, in))
            return true;
    for (int out = batch[a].head; out != NO_JOB && polisher->effort > 0; out = polisher->next[out])
        for (int in = batch[b].head;; in = polisher->next[in]) {
            if (exchange(polisher, a, out, b, in))
                return true;
            if (in == NO_JOB)
                break;
        }
    return false;
}

/* Tries running a batch a few places later (direction 1) or earlier (-1). */
static bool relocate(struct polisher *polisher, int from, int direction) {
    struct load *batch = polisher->batch, moving = batch[from];
    int64_t others = 0, passed = 0;
    for (int to = from + direction; to >= 0 && to < polisher->batches && abs(to - from) <= REACH;
         to += direction) {
        others += shifted(polisher, &batch[to], -direction * moving.duration, NO_JOB);
        passed += batch[to].duration;
        if (others + shifted(polisher, &moving, direction * passed, NO_JOB) < 0) {
            for (int b = from; b != to; b += direction)
                batch[b] = batch[b + direction];
            batch[to] = moving;
            return true;
        }
    }
    return false;
}

/* The ends are kept true only up to the last batch in reach. */
static bool pass(struct polisher *polisher, double deadline) {
    bool improved = false;
    for (int a = 0; a < polisher->batches && polisher->effort > 0; a++) {
        if (a % 16 == 0 && clock_now() > deadline)
            return false;
        retime(polisher, a, a + REACH);
        for (int b = a + 1; b <= a + REACH && b < polisher->batches; b++)
            while (polisher->effort > 0 && improve_pair(polisher, a, b)) {
                retime(polisher, a, a + REACH);
                improved = true;
            }
        if (polisher->lmax > 0 && (relocate(polisher, a, 1) || relocate(polisher, a, -1))) {
            retime(polisher, MAX(a - REACH, 0), a);
            improved = true;
        }
    }
    return improved;
}

static void drop_empty(struct polisher *polisher) {
    int kept = 0;
    for (int b = 0; b < polisher->batches; b++)
        if (polisher->batch[b].head != NO_JOB)
            polisher->batch[kept++] = polisher->batch[b];
    polisher->batches = kept;
}

void polish(const struct problem *problem, int *label, double deadline) {
    int jobs = problem->jobs;
    struct arena arena = {0};
    struct polisher polisher = {
        .problem = problem, .batches = jobs, .effort = LEAST_EFFORT + EFFORT_A_JOB * (int64_t)jobs};
    int64_t *lateness;
    TAKE(&arena, polisher.next, jobs);
    TAKE(&arena, polisher.batch, jobs);
    TAKE(&arena, lateness, jobs);
    if (!arena.failed && clock_now() < deadline) {
        polisher.lmax = schedule_profile(problem, label, lateness);
        for (int j = 0; j < jobs; j++) {
            polisher.batch[j].head = NO_JOB;
            polisher.next[j] = polisher.batch[label[j]].head;
            polisher.batch[label[j]].head = j;
        }
        drop_empty(&polisher);
        for (int b = 0; b < polisher.batches; b++)
            measure(&polisher, &polisher.batch[b]);
        for (int passes = 0; passes < MOST_PASSES && pass(&polisher, deadline); passes++)
            drop_empty(&polisher);
        for (int b = 0; b < polisher.batches; b++)
            for (int job = polisher.batch[b].head; job != NO_JOB; job = polisher.next[job])
                label[job] = b;
    }
    arena_free(&arena);
}
