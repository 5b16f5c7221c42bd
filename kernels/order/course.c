#include "kernels/order/course.h"

#include "kernels/order/dispatch.h"
#include "kernels/order/line.h"
#include "shared/sort.h"

/* Rounds start short, so that easy instances end at once. */
enum { FIRST_STEPS = 32, STEPS_A_JOB = 8, WINDOW_STEPS = 256, LEAST_WINDOW = 90, STALE_ROUNDS = 8 };

struct course {
    struct board *board;
    struct line line;
    int *place;
    int most_tasks;
    struct run *run;      /* the line, cut up */
    struct keyed *chosen; /* the runs that became tasks come first, in the line's order */
    uint64_t random;
    int64_t loosest;
    int64_t seen;   /* the board's best when the last round was planned */
    int64_t lmax;   /* of the current schedule */
    int64_t stride; /* the target is this far below the best */
    int stale;      /* rounds since the best has moved */
};

struct course *course_new(struct board *board, struct arena *arena, int most_tasks, uint64_t seed) {
    const struct problem *problem = board->problem;
    struct course *course;
    if (!TAKE(arena, course, 1))
        return NULL;
    *course = (struct course){.board = board,
                              .most_tasks = most_tasks,
                              .random = seed,
                              .loosest = loosest_target(problem),
                              .seen = ENDLESS,
                              .lmax = ENDLESS,
                              .stride = 1};
    line_take(&course->line, problem, arena);
    TAKE(arena, course->place, problem->jobs);
    TAKE(arena, course->run, problem->jobs);
    TAKE(arena, course->chosen, problem->jobs);
    if (!arena->failed && board->best == ENDLESS)
        arena->failed = !dispatch(problem, course->loosest, 0, course->place);
    return course;
}

/* The stride grows while the best moves, and falls back to 1 when it does not. */
static int64_t choose_target(struct course *course) {
    struct board *board = course->board;
    int64_t best = board->best, gap = best - board->bound;
    bool moved = best < course->seen;
    course->stale = moved ? 0 : course->stale + 1;
    course->seen = best;
    if (best < course->lmax && course->stale % STALE_ROUNDS == 0)
        course->lmax = board_copy(board, course->place);
    if (best == ENDLESS)
        return course->loosest;
    course->stride = moved ? 2 * course->stride + gap / 16 : course->stride / 4;
    if (course->stale % STALE_ROUNDS == STALE_ROUNDS / 2)
        course->stride = gap >> random_between(&course->random, 1, 5);
    course->stride = MAX(MIN(course->stride, gap / 2), 1);
    return best - course->stride;
}

/* Cuts the line at random, and picks the runs with warp, then those that hold them up. */
static int choose_runs(struct course *course) {
    struct line *line = &course->line;
    int runs = 0, jobs = (int)random_between(&course->random, LEAST_WINDOW, WALK_JOBS);
    bool whole = line_run(line, 0, WALK_JOBS).end == line->batches;
    int room = whole ? WALK_JOBS : (int)random_between(&course->random, 1, jobs);
    for (int b = 0; b < line->batches; room = jobs) {
        struct run run = line_run(line, b, room);
        b = MAX(run.end, b + 1);
        if (run.end == run.first)
            continue;
        enum pressure pressure = RELAXED;
        for (int own = run.first; own < run.end; own++)
            pressure = MIN(pressure, line->pressure[own]);
        course->chosen[runs] =
            (struct keyed){random_between(&course->random, 0, 1000) << 3 * pressure, runs};
        course->run[runs++] = run;
    }
    keyed_sort(course->chosen, runs);
    runs = MIN(runs, course->most_tasks);
    for (int t = 0; t < runs; t++)
        course->chosen[t].key = 0;
    keyed_sort(course->chosen, runs);
    return runs;
}

void course_plan(struct course *course, struct order_task *task, struct walk_round *round) {
    int64_t target = choose_target(course);
    line_set(&course->line, course->place, target);
    round->tasks = choose_runs(course);
    for (int t = 0; t < round->tasks; t++)
        line_task(&course->line, course->run[course->chosen[t].index], &task[t]);
    /* The longer the best has stood, the more often a round is a long one. */
    int jobs = course->line.problem->jobs;
    int steps = (jobs <= WALK_JOBS ? STEPS_A_JOB * jobs : WINDOW_STEPS)
                << MIN(__builtin_ctz((unsigned)course->stale + 1), 5);
    round->steps = MIN(FIRST_STEPS << MIN(round->number, 12), steps);
}

/* Scaled times are not exact, and other runs have changed meanwhile, so each is judged afresh. */
static bool is_no_worse(const struct line *line, struct mark mark, struct run run,
                        const struct charge *charge, int batches) {
    struct mark old = mark;
    for (int b = run.first; b < run.end; b++)
        line_pass(line, &old, &line->charge[b]);
    for (int b = 0; b < batches; b++)
        line_pass(line, &mark, &charge[b]);
    line_finish(line, &old, run.end);
    line_finish(line, &mark, run.end);
    return mark.warp < old.warp || (mark.warp == old.warp && mark.work <= old.work);
}

/* Returns how many batches the run has now, from place `first` on, or 0 if it stays as it was. */
static int adopt(struct course *course, struct mark *mark, struct run run,
                 const struct walk_result *result, int first) {
    const struct line *line = &course->line;
    const int *member = &line->member[line->first[run.first]];
    int jobs = line->first[run.end] - line->first[run.first], batches = 0;
    struct charge charge[WALK_JOBS];
    if (result->score == INT64_MAX)
        return 0;
    for (int b = 0; b < WALK_JOBS; b++)
        charge[b] = NO_CHARGE;
    for (int j = 0; j < jobs; j++) {
        charge_add(&charge[result->leader[j]], line->problem, member[j]);
        batches = MAX(batches, result->leader[j] + 1);
    }
    if (jobs < line->problem->jobs && !is_no_worse(line, *mark, run, charge, batches))
        return 0;
    for (int j = 0; j < jobs; j++)
        course->place[member[j]] = first + result->leader[j];
    for (int b = 0; b < batches; b++)
        line_pass(line, mark, &charge[b]);
    return batches;
}

void course_collect(struct course *course, const struct walk_result *result, int tasks) {
    const struct line *line = &course->line;
    struct mark mark = {cold_oven(line->problem), 0, 0};
    for (int b = 0, t = 0, places = 0; b < line->batches;) {
        const struct run *run = t < tasks ? &course->run[course->chosen[t].index] : NULL;
        int batches = run && run->first == b ? adopt(course, &mark, *run, &result[t++], places) : 0;
        if (batches > 0) {
            places += batches;
            b = run->end;
            continue;
        }
        for (int m = line->first[b]; m < line->first[b + 1]; m++)
            course->place[line->member[m]] = places;
        line_pass(line, &mark, &line->charge[b++]);
        places++;
    }
    course->lmax = board_offer(course->board, course->place, ENGINE_SEARCH);
}
