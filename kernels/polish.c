/* Tidies the best schedule without raising its L_max: first fewer late jobs, then fewer batches,
 * then less oven time. The other engines see L_max alone, and leave all that to chance.
 *
 * It is a descent over batches that lie near each other. A move is timed over the batches that it
 * spans, and has to leave the next one ending no later than before. All later batches can then only
 * gain, and need no looking at. */
#include "core/batch.h"
#include "kernels/engines.h"

/* A move spans at most REACH batches. The budget counts jobs and moves looked at. */
enum {
    REACH = 12,
    MOST_PASSES = 8,
    BUDGET_A_JOB = 8000,
    LEAST_BUDGET = 400000,
    LOOK_EVERY = 20000,
    NO_JOB = -1
};

struct batch {
    int head; /* its jobs are a list through `next` */
    struct batch_summary summary;
    int64_t second;    /* its duration without one longest job */
    int64_t last_due;  /* of its least urgent job */
    struct oven after; /* kept true only up to the last batch in reach */
};

struct polisher {
    const struct instance *instance;
    const struct job *job;
    int64_t lmax, budget;
    int64_t next_look; /* the budget at which it next looks at the clock */
    double deadline;
    int *next;
    struct batch *batch;
    int batches;
};

/* What a move does to a batch. Either job may be NO_JOB. */
struct change {
    int leaves, comes;
};

static const struct change UNCHANGED = {NO_JOB, NO_JOB};

/* A move that is being timed, batch after batch. */
struct trial {
    struct oven oven;
    int more_late; /* jobs, than before the move */
    bool holds;    /* L_max and the deadlines */
};

static struct oven oven_before(const struct polisher *polisher, int b) {
    return b > 0 ? polisher->batch[b - 1].after : (struct oven){0, COLD_OVEN};
}

static struct oven run(const struct polisher *polisher, struct oven oven,
                       const struct batch_summary *batch) {
    return batch->jobs == 0
               ? oven
               : oven_run(oven, instance_setup(polisher->instance, oven.family, batch->family),
                          batch);
}

static void summarise(struct polisher *polisher, struct batch *batch) {
    *batch = (struct batch){batch->head, EMPTY_BATCH, 0, -ENDLESS, batch->after};
    for (int j = batch->head; j != NO_JOB; j = polisher->next[j], polisher->budget--) {
        const struct job *job = &polisher->job[j];
        batch->second = MAX(batch->second, MIN(batch->summary.duration, job->duration));
        batch->last_due = MAX(batch->last_due, job->due);
        summary_add(&batch->summary, job);
    }
    assert(batch->summary.size <= polisher->instance->capacity);
}

static void retime(struct polisher *polisher, int first, int last) {
    for (int b = first; b <= MIN(last, polisher->batches - 1); b++)
        polisher->batch[b].after =
            run(polisher, oven_before(polisher, b), &polisher->batch[b].summary);
}

/* How many of a batch's jobs are late if it ends then. */
static int late_jobs(struct polisher *polisher, const struct batch *batch, int64_t end) {
    if (end <= batch->summary.due || end > batch->last_due)
        return end <= batch->summary.due ? 0 : batch->summary.jobs;
    int late = 0;
    for (int j = batch->head; j != NO_JOB; j = polisher->next[j], polisher->budget--)
        late += end > polisher->job[j].due;
    return late;
}

static int is_late(const struct polisher *polisher, int job, int64_t end) {
    return job != NO_JOB && end > polisher->job[job].due;
}

static struct batch_summary summary_after(struct polisher *polisher, const struct batch *batch,
                                          struct change change) {
    struct batch_summary summary = change.leaves == NO_JOB ? batch->summary : EMPTY_BATCH;
    for (int j = batch->head; change.leaves != NO_JOB && j != NO_JOB;
         j = polisher->next[j], polisher->budget--)
        if (j != change.leaves)
            summary_add(&summary, &polisher->job[j]);
    if (change.comes != NO_JOB)
        summary_add(&summary, &polisher->job[change.comes]);
    return summary;
}

static inline void try_batch(struct polisher *polisher, struct trial *trial,
                             const struct batch *batch, struct change change) {
    struct batch_summary summary = summary_after(polisher, batch, change);
    trial->oven = run(polisher, trial->oven, &summary);
    int64_t end = trial->oven.time;
    trial->holds &= end <= summary_limit(&summary, polisher->lmax) || summary.jobs == 0;
    trial->more_late +=
        is_late(polisher, change.comes, end) - is_late(polisher, change.leaves, end);
    if (end != batch->after.time)
        trial->more_late +=
            late_jobs(polisher, batch, end) - late_jobs(polisher, batch, batch->after.time);
    polisher->budget--;
}

/* How much later the oven is for the batches after `last`, once a trial has got that far. */
static int64_t delay_after(const struct polisher *polisher, const struct trial *trial, int last) {
    const struct batch *next = &polisher->batch[last + 1],
                       *end = polisher->batch + polisher->batches;
    struct oven before = polisher->batch[last].after;
    while (next < end && next->head == NO_JOB)
        next++;
    return next == end ? trial->oven.time - before.time
                       : run(polisher, trial->oven, &next->summary).time -
                             run(polisher, before, &next->summary).time;
}

static int64_t size_of(const struct polisher *polisher, int job) {
    return job == NO_JOB ? 0 : polisher->job[job].size;
}

static int64_t growth(const struct polisher *polisher, const struct batch *batch,
                      struct change change) {
    int64_t duration = batch->summary.duration;
    bool shrinks = change.leaves != NO_JOB && polisher->job[change.leaves].duration == duration;
    int64_t added = change.comes == NO_JOB ? 0 : polisher->job[change.comes].duration;
    return MAX(shrinks ? batch->second : duration, added) - duration;
}

static void transfer(struct polisher *polisher, int job, struct batch *from, struct batch *to) {
    if (job == NO_JOB)
        return;
    int *link = &from->head;
    while (*link != job)
        link = &polisher->next[*link];
    *link = polisher->next[job];
    polisher->next[job] = to->head;
    to->head = job;
}

/* Tries sending job `out` from the earlier batch to the later, and job `in` the other way. */
static bool exchange(struct polisher *polisher, int a, int out, int b, int in) {
    struct batch *early = &polisher->batch[a], *late = &polisher->batch[b];
    struct change at_a = {out, in}, at_b = {in, out};
    int64_t moved = size_of(polisher, in) - size_of(polisher, out);
    polisher->budget--;
    if (MAX(early->summary.size + moved, late->summary.size - moved) > polisher->instance->capacity)
        return false;
    int64_t longer = growth(polisher, early, at_a) + growth(polisher, late, at_b);
    if (longer > 0)
        return false;

    struct trial trial = {oven_before(polisher, a), 0, true};
    try_batch(polisher, &trial, early, at_a);
    bool in_step = trial.oven.time == early->after.time && trial.oven.family == early->after.family;
    for (int between = a + 1; between < b && trial.holds && !in_step; between++)
        try_batch(polisher, &trial, &polisher->batch[between], UNCHANGED);
    if (!trial.holds)
        return false;
    trial.oven = in_step ? oven_before(polisher, b) : trial.oven;
    try_batch(polisher, &trial, late, at_b);
    if (!trial.holds || trial.more_late > 0)
        return false;
    int64_t delay = delay_after(polisher, &trial, b);
    bool empties =
        (in == NO_JOB && early->summary.jobs == 1) || (out == NO_JOB && late->summary.jobs == 1);
    /* A move-back that delays nothing gains nothing yet, but may be the first that empties a batch.
     */
    bool safe = out == NO_JOB && in_step;
    if (delay > 0 || !(trial.more_late < 0 || empties || longer < 0 || safe))
        return false;

    transfer(polisher, out, early, late);
    transfer(polisher, in, late, early);
    summarise(polisher, early);
    summarise(polisher, late);
    return true;
}

/* There is none once the time is up. */
static bool has_budget(struct polisher *polisher) {
    if (polisher->budget <= polisher->next_look) {
        polisher->budget = clock_now() > polisher->deadline ? 0 : polisher->budget;
        polisher->next_look = polisher->budget - LOOK_EVERY;
    }
    return polisher->budget > 0;
}

static bool improve_pair(struct polisher *polisher, int a, int b) {
    const struct batch *early = &polisher->batch[a], *late = &polisher->batch[b];
    if (early->head == NO_JOB || late->head == NO_JOB ||
        early->summary.family != late->summary.family)
        return false;
    for (int in = late->head; in != NO_JOB; in = polisher->next[in])
        if (exchange(polisher, a, NO_JOB, b, in))
            return true;
    for (int out = early->head; out != NO_JOB && has_budget(polisher); out = polisher->next[out])
        for (int in = late->head;; in = polisher->next[in]) {
            if (exchange(polisher, a, out, b, in))
                return true;
            if (in == NO_JOB)
                break;
        }
    return false;
}

/* Tries running a batch in another's place, with those between moving up or down by one. */
static bool relocate(struct polisher *polisher, int from, int to) {
    struct batch *batch = polisher->batch, moving = batch[from];
    int first = MIN(from, to), last = MAX(from, to), direction = to > from ? 1 : -1;
    struct trial trial = {oven_before(polisher, first), 0, true};
    for (int place = first; place <= last && trial.holds; place++)
        try_batch(polisher, &trial, place == to ? &moving : &batch[place + direction], UNCHANGED);
    if (!trial.holds || trial.more_late > 0)
        return false;
    int64_t delay = delay_after(polisher, &trial, last);
    if (delay > 0 || (delay == 0 && trial.more_late == 0))
        return false;
    for (int b = from; b != to; b += direction)
        batch[b] = batch[b + direction];
    batch[to] = moving;
    retime(polisher, first, last);
    return true;
}

/* Putting a batch off may save the late jobs that it passes, and bringing it forward its own. With
 * releases or setups, either may save oven time too. */
static bool improve_place(struct polisher *polisher, int from) {
    const struct batch *batch = polisher->batch;
    bool may_save_time = !is_plain(polisher->instance);
    for (int direction = 1; direction >= -1 && batch[from].head != NO_JOB; direction -= 2)
        for (int to = from + direction;
             to >= 0 && to < polisher->batches && abs(to - from) <= REACH; to += direction) {
            const struct batch *sooner = &batch[MAX(from, to)];
            int64_t soonest_end =
                oven_before(polisher, MIN(from, to)).time + sooner->summary.duration;
            bool may_save_jobs =
                sooner->after.time > sooner->summary.due && soonest_end <= sooner->last_due;
            if (batch[to].head != NO_JOB && (may_save_jobs || may_save_time) &&
                relocate(polisher, from, to))
                return true;
        }
    return false;
}

/* False if nothing has changed. */
static bool pass(struct polisher *polisher) {
    bool improved = false;
    for (int a = 0; a < polisher->batches && has_budget(polisher); a++) {
        polisher->budget -= REACH;
        retime(polisher, a, a + REACH);
        for (int b = a + 1; b <= a + REACH && b < polisher->batches; b++)
            while (has_budget(polisher) && improve_pair(polisher, a, b)) {
                retime(polisher, a, a + REACH);
                improved = true;
            }
        improved |= improve_place(polisher, a);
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

/* `head` is room for the first job of each label. */
static void list_batches(struct polisher *polisher, const int *schedule, int *head) {
    const struct instance *instance = polisher->instance;
    for (int label = 0; label < instance->jobs; label++)
        head[label] = NO_JOB;
    for (int place = 0; place < instance->jobs; place++) {
        int j = instance->by_due[place];
        polisher->next[j] = head[schedule[j]];
        head[schedule[j]] = j;
    }
    for (int label = 0; label < instance->jobs; label++)
        if (head[label] != NO_JOB) {
            polisher->batch[polisher->batches].head = head[label];
            summarise(polisher, &polisher->batch[polisher->batches++]);
        }
}

/* With no memory or no time, the schedule stays as it is. */
static struct engine_step polish(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    struct engine_context *context = state;
    const struct instance *instance = context->instance;
    struct arena arena = {0};
    struct polisher polisher = {instance, instance->job,
                                .budget = LEAST_BUDGET + BUDGET_A_JOB * (int64_t)instance->jobs,
                                .next_look = ENDLESS, .deadline = context->finish_by};
    int *schedule, *head;
    TAKE(&arena, schedule, instance->jobs);
    TAKE(&arena, head, instance->jobs);
    TAKE(&arena, polisher.next, instance->jobs);
    TAKE(&arena, polisher.batch, instance->jobs);
    if (!arena.failed && clock_now() < context->finish_by &&
        (polisher.lmax = incumbent_copy(context->incumbent, schedule)) < ENDLESS) {
        list_batches(&polisher, schedule, head);
        for (int passes = 0; passes < MOST_PASSES && pass(&polisher); passes++)
            drop_empty(&polisher);
        for (int b = 0; b < polisher.batches; b++)
            for (int j = polisher.batch[b].head; j != NO_JOB; j = polisher.next[j])
                schedule[j] = b;
        int64_t lmax = incumbent_replace(context->incumbent, schedule, &context->contributor);
        assert(lmax <= polisher.lmax);
        (void)lmax;
    }
    return engine_finish(context, &arena, true);
}

const struct engine polish_engine = {.name = "polish",
                                     .stage = STAGE_LAST,
                                     .methods = ALL_METHODS,
                                     .rule = RULE_POLISH,
                                     .proof = NO_BOUNDS,
                                     .supports = is_one_oven,
                                     .step = polish};
