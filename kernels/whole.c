/* The search for a plain problem that fits one walker. Most walkers go their own way from round to
 * round. A quarter start again from the LP's hint, when there is a new one, or else every few
 * rounds from the best schedule of all. */
#include "kernels/strategy.h"
#include "kernels/task.h"

/* Rounds start short, so that easy instances end at once. */
enum { FIRST_STEPS = 24, FULL_STEPS = 160 };
/* How many rounds lie between restarts, and the heat that they restart with, out of 256. */
enum { EXCHANGE_EVERY = 2, EXCHANGE_HEAT = 160, HINT_EVERY = 4, HINT_HEAT = 32 };

struct whole {
    const struct problem *problem;
    struct walk_task task;
    int64_t task_lmax; /* of the task's schedule, if that came from the incumbent */
    int hints_seen;
    struct hint hint;
};

static void *create(const struct problem *problem, struct launch *launch, struct arena *arena) {
    struct whole *whole;
    if (!TAKE(arena, whole, 1))
        return NULL;
    *whole = (struct whole){.problem = problem, .task_lmax = ENDLESS};
    hint_take(&whole->hint, problem->jobs, arena);
    task_from_problem(&whole->task, problem);
    launch->task = &whole->task;
    return whole;
}

static void plan(void *state, struct launch *launch) {
    struct whole *whole = state;
    const struct problem *problem = whole->problem;
    struct walk_round *round = &launch->round;
    bool first = round->number == 0, exchange = round->number % EXCHANGE_EVERY == 0;
    bool hinted =
        (problem->context->rules & RULE_HINTS) && round->number % HINT_EVERY == 1 &&
        hints_read(problem->context->hints, &whole->hints_seen, &whole->hint, problem->jobs);
    round->steps = MIN(FIRST_STEPS << MIN(round->number, 8), FULL_STEPS);
    round->restarts = first ? round->walkers : hinted || exchange ? (round->walkers + 3) / 4 : 0;
    round->restart_heat = first ? 256 : hinted ? HINT_HEAT : EXCHANGE_HEAT;
    round->take_guide = first;
    launch->tasks_changed = hinted || (exchange && whole->task_lmax != problem->incumbent->best);
    if (!launch->tasks_changed)
        return;
    whole->task_lmax = hinted ? ENDLESS : best_leaders(problem, whole->hint.leader);
    for (int j = 0; j < problem->jobs; j++)
        whole->task.leader[j] = (uint8_t)whole->hint.leader[j];
}

static void collect(void *state, const struct launch *launch) {
    const struct whole *whole = state;
    int leader[WALK_JOBS];
    if (launch->result->score == INT64_MAX) /* it was stopped before its first step */
        return;
    for (int j = 0; j < whole->problem->jobs; j++)
        leader[j] = launch->result->leader[j];
    int64_t lmax = offer_leaders(whole->problem, leader);
    assert(task_is_rounded(whole->problem) ||
           launch->result->score == 65536 * (lmax + whole->problem->due[0]));
    (void)lmax;
}

const struct strategy whole_strategy = {create, plan, collect, .candidate_work = 3, .job_work = 10};
