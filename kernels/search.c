#include "kernels/search.h"

#include "core/rules.h"
#include "kernels/order/order_search.h"
#include "kernels/sweep.h"
#include "kernels/task.h"

/* Rounds start short, so that easy instances end at once. */
enum { FIRST_STEPS = 24, FULL_STEPS = 160 };
/* In rounds, and with this much heat out of 256. */
enum { EXCHANGE_EVERY = 2, EXCHANGE_HEAT = 160, HINT_EVERY = 4, HINT_HEAT = 32 };

struct search {
    struct incumbent *incumbent;
    struct backend *backend;
    struct search_settings settings;
    struct arena arena;
    struct launch launch;
    struct walk_task *task;
    struct sweep *sweep;          /* NULL if the instance fits one walker */
    struct order_search *ordered; /* in place of all that, for an ordered problem */
    struct order_task *order_task;
    int64_t steps_done;
    int64_t shared; /* the L_max of the incumbent's schedule when the task last took it */
    int hints_seen;
    struct hint hint;
};

static bool stopped(void *incumbent) {
    return incumbent_stopped(incumbent);
}

struct search *search_new(struct incumbent *incumbent, struct backend *backend,
                          const struct search_settings *settings) {
    const struct problem *problem = incumbent->problem;
    struct search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    *search = (struct search){
        .incumbent = incumbent, .backend = backend, .settings = *settings, .shared = ENDLESS};
    bool whole = problem->jobs <= WALK_JOBS;
    int tasks = whole ? 1 : MIN(settings->walkers, 2 * problem->jobs / WALK_JOBS + 2);
    TAKE(&search->arena, search->launch.result, tasks);
    if (is_ordered(problem)) {
        TAKE(&search->arena, search->order_task, tasks);
        search->ordered = order_search_new(incumbent, &search->arena, tasks, settings->seed);
    } else {
        TAKE(&search->arena, search->task, tasks);
        TAKE(&search->arena, search->hint.leader, problem->jobs);
        TAKE(&search->arena, search->hint.weight, problem->jobs);
        search->sweep = whole ? NULL : sweep_new(incumbent, &search->arena, tasks, settings->seed);
    }
    if (search->arena.failed) {
        search_free(search);
        return NULL;
    }
    if (whole && search->task)
        task_from_problem(search->task, problem);
    search->launch.order_task = search->order_task;
    search->launch.task = search->task;
    search->launch.stopped = stopped;
    search->launch.context = incumbent;
    search->launch.round = (struct walk_round){.seed = settings->seed,
                                               .walkers = settings->walkers,
                                               .tasks = 1,
                                               .most_tasks = tasks,
                                               .recreate = (settings->rules & RULE_RECREATE) != 0,
                                               .descend = (settings->rules & RULE_DESCENT) != 0};
    return search;
}

void search_free(struct search *search) {
    if (search)
        arena_free(&search->arena);
    free(search);
}

/* Most walkers go their own way. A few start again from the LP's hint, when there is a new one, or
 * every few rounds from the best schedule of all. */
static void plan_whole(struct search *search, bool hinted) {
    struct walk_round *round = &search->launch.round;
    bool first = round->number == 0;
    bool exchange = first || round->number % EXCHANGE_EVERY == 0;
    round->restarts = first ? round->walkers : hinted || exchange ? (round->walkers + 3) / 4 : 0;
    round->restart_heat = first ? 256 : hinted ? HINT_HEAT : EXCHANGE_HEAT;
    round->take_guide = first;
    search->launch.tasks_changed =
        hinted || (exchange && search->shared != search->incumbent->best);
    if (!search->launch.tasks_changed)
        return;
    search->shared = hinted ? ENDLESS : incumbent_copy(search->incumbent, search->hint.leader);
    for (int j = 0; j < search->task->jobs; j++)
        search->task->leader[j] = (uint8_t)search->hint.leader[j];
}

static void collect_whole(struct search *search) {
    const struct walk_result *result = search->launch.result;
    if (result->score == INT64_MAX)
        return;
    for (int j = 0; j < search->task->jobs; j++)
        search->hint.leader[j] = result->leader[j];
    incumbent_offer(search->incumbent, search->hint.leader, ENGINE_SEARCH);
}

enum search_status search_round(struct search *search, int threads) {
    struct launch *launch = &search->launch;
    struct walk_round *round = &launch->round;
    int64_t limit = search->settings.iterations ? search->settings.iterations : INT64_MAX;
    bool hinted = (search->settings.rules & RULE_HINTS) &&
                  (search->sweep || round->number % HINT_EVERY == 1) &&
                  incumbent_read_hint(search->incumbent, &search->hints_seen, &search->hint);
    if (search->ordered) {
        order_search_plan(search->ordered, search->order_task, round);
        launch->tasks_changed = true;
    } else if (search->sweep) {
        sweep_plan(search->sweep, hinted ? &search->hint : NULL, search->task, round);
        launch->tasks_changed = true;
    } else {
        round->steps = MIN(FIRST_STEPS << MIN(round->number, 8), FULL_STEPS);
        plan_whole(search, hinted);
    }
    round->steps = (int32_t)MIN(round->steps, limit - search->steps_done);
    launch->threads = threads;
    /* There is no window where every batch has more jobs than a walker. */
    if (round->tasks > 0 && !search->backend->run(search->backend, launch))
        return SEARCH_FAILED;
    if (search->ordered)
        order_search_collect(search->ordered, launch->result, round->tasks);
    else if (search->sweep)
        sweep_collect(search->sweep, launch->result, round->tasks);
    else
        collect_whole(search);
    round->number++;
    search->steps_done += round->steps;
    return search->steps_done < limit ? SEARCH_GOES_ON : SEARCH_FINISHED;
}
