/* The jobs are taken in some order. Each that is still free leads a batch, on the oven that would
 * finish it first, and the next jobs of its family fill that batch. */
#include "kernels/shop/start.h"

#include "core/batch.h"
#include "core/oven_evaluator.h"
#include "core/sort.h"
#include "kernels/engines.h"

/* A batch is closed after passing over this many orders. A large shop tries fewer rules. */
enum { MOST_PASSED = 32, JOBS_FOR_ALL_RULES = 30000 };

static const struct rule {
    enum { BY_LATEST_END, BY_RELEASE, BY_MIDDLE } order;
    /* A job may delay a batch by so many times its own share of an oven. */
    int patience;
} rules[START_RULES] = {{BY_MIDDLE, 4}, {BY_LATEST_END, 1}, {BY_RELEASE, 1},
                        {BY_MIDDLE, 1}, {BY_RELEASE, 30},   {BY_LATEST_END, 8}};

struct dispatcher {
    const struct instance *instance;
    struct rule rule;
    int *schedule;
    int *next; /* of each job: the next free one of its family, or -1 */
    struct oven oven[MAX_OVENS];
};

/* A batch that is being filled. */
struct filling {
    int oven, label;
    struct batch_summary summary;
    int64_t stay, second_size, end;
};

/* ENDLESS if it finds no opening. */
static int64_t end_on(const struct dispatcher *dispatcher, int oven,
                      const struct batch_summary *summary) {
    const struct instance *instance = dispatcher->instance;
    struct oven before = dispatcher->oven[oven];
    int64_t start = open_start(oven_at(instance, oven).calendar, before.time,
                               instance_setup(instance, before.family, summary->family),
                               summary->release, summary->duration);
    return start < ENDLESS ? start + summary->duration : ENDLESS;
}

static struct filling choose_oven(const struct dispatcher *dispatcher, int job) {
    const struct instance *instance = dispatcher->instance;
    struct filling filling = {-1,
                              0,
                              EMPTY_BATCH,
                              extras_of(instance, job)->stay,
                              extras_of(instance, job)->second_size,
                              ENDLESS};
    summary_add(&filling.summary, &instance->job[job]);
    for (int k = 0; k < oven_count(instance); k++) {
        if (MAX(dispatcher->oven[k].time, filling.summary.release) + filling.summary.duration >=
                filling.end ||
            !may_use(instance, job, k))
            continue;
        int64_t end = end_on(dispatcher, k, &filling.summary);
        if (filling.oven < 0 || end < filling.end) {
            filling.oven = k;
            filling.end = end;
        }
    }
    assert(filling.oven >= 0);
    return filling;
}

static bool add_job(const struct dispatcher *dispatcher, struct filling *filling, int j) {
    const struct instance *instance = dispatcher->instance;
    const struct job *job = &instance->job[j];
    const struct job_extras *extras = extras_of(instance, j);
    struct shop_oven oven = oven_at(instance, filling->oven);
    struct filling with = *filling;
    summary_add(&with.summary, job);
    with.stay = MIN(with.stay, extras->stay);
    with.second_size += extras->second_size;
    if (with.summary.size > oven.capacity || with.second_size > oven.second_capacity ||
        with.summary.duration > with.stay || oven_set_has(&extras->barred, filling->oven))
        return false;
    with.end = end_on(dispatcher, filling->oven, &with.summary);
    if (with.end > filling->end &&
        (with.end == ENDLESS || with.end > with.summary.deadline ||
         (wide)(with.end - filling->end) * oven.capacity >
             (wide)dispatcher->rule.patience * job->duration * job->size))
        return false;
    *filling = with;
    return true;
}

static void place_job(const struct dispatcher *dispatcher, const struct filling *filling, int job) {
    dispatcher->schedule[job] = filling->label;
    if (dispatcher->instance->ovens > 1)
        dispatcher->schedule[dispatcher->instance->jobs + job] = filling->oven;
}

/* The pieces of an order stand in a row, and once one has failed to fit, so will the rest. */
static void load_batch(struct dispatcher *dispatcher, int leader, int label) {
    const struct instance *instance = dispatcher->instance;
    struct filling filling = choose_oven(dispatcher, leader);
    filling.label = label;
    place_job(dispatcher, &filling, leader);
    int *link = &dispatcher->next[leader];
    for (int passed = 0; *link >= 0 && passed < MOST_PASSED;) {
        if (add_job(dispatcher, &filling, *link)) {
            place_job(dispatcher, &filling, *link);
            *link = dispatcher->next[*link];
        } else {
            link = &dispatcher->next[order_end(instance, *link) - 1];
            passed++;
        }
    }
    struct oven *oven = &dispatcher->oven[filling.oven];
    *oven =
        (struct oven){filling.end < ENDLESS ? filling.end : oven->time + filling.summary.duration,
                      filling.summary.family};
}

static int64_t key_of(const struct job *job, struct rule rule, bool has_deadlines) {
    int64_t end =
        MIN(has_deadlines && rule.order == BY_MIDDLE ? job->deadline : MIN(job->due, job->deadline),
            2 * MAX_TIME);
    end = MAX(end, job->release + job->duration);
    return rule.order == BY_LATEST_END ? end
           : rule.order == BY_RELEASE  ? job->release
                                       : job->release + end;
}

bool dispatch_shop(const struct instance *instance, int rule, int *schedule) {
    struct arena arena = {0};
    struct dispatcher dispatcher = {instance, rules[rule], schedule, NULL, {{0}}};
    int jobs = instance->jobs, *order, *head;
    int64_t *key, families = 0;
    for (int j = 0; j < jobs; j++)
        families = MAX(families, instance->job[j].family + 1);
    TAKE(&arena, key, jobs);
    TAKE(&arena, order, jobs);
    TAKE(&arena, head, families + 1);
    bool ok = TAKE(&arena, dispatcher.next, jobs) != NULL;
    for (int j = 0; ok && j < jobs; j++)
        key[j] = key_of(&instance->job[j], rules[rule],
                        rule == 0 && instance->features & FEATURE_DEADLINES);
    ok = ok && order_by(order, key, jobs, 1);
    for (int at = jobs - 1; ok && at >= 0; at--) {
        int *first = &head[instance->job[order[at]].family + 1];
        dispatcher.next[order[at]] = *first - 1;
        *first = order[at] + 1;
        schedule[order[at]] = -1;
    }
    for (int k = 0; k < oven_count(instance); k++)
        dispatcher.oven[k] = (struct oven){0, (int)oven_at(instance, k).family};
    for (int at = 0, label = 0; ok && at < jobs; at++)
        if (schedule[order[at]] < 0)
            load_batch(&dispatcher, order[at], label++);
    arena_free(&arena);
    return ok;
}

/* One rule, and more while there is time. */
static struct engine_step step(void *state, int seat, int64_t work) {
    (void)seat, (void)work;
    struct engine_context *context = state;
    struct arena arena = {0};
    int *schedule, rules_to_try = context->instance->jobs <= JOBS_FOR_ALL_RULES ? START_RULES : 2;
    bool ok = TAKE(&arena, schedule, schedule_length(context->instance)) != NULL;
    for (int rule = 0; ok && rule < START_RULES; rule++) {
        bool has_one = context->incumbent->best < ENDLESS;
        if ((has_one || rule > 0) &&
            (incumbent_stopped(context->incumbent) || (has_one && rule >= rules_to_try)))
            break;
        if ((ok = dispatch_shop(context->instance, rule, schedule)))
            incumbent_offer(context->incumbent, schedule, &context->contributor);
    }
    return engine_finish(context, &arena, ok);
}

const struct engine shop_start_engine = {.name = "start",
                                         .stage = STAGE_FIRST,
                                         .methods = ALL_METHODS,
                                         .proof = NO_BOUNDS,
                                         .supports = is_shop,
                                         .step = step};
