#include "exact/sequence/sequence.h"

enum { FILTER_EFFORT_A_PAIR = 30 };

static const struct problem *turn_round(struct sequence *sequence) {
    const struct problem *problem = &sequence->problem;
    int families = problem->families;
    int64_t *setup = NULL;
    if (problem->setup && TAKE(&sequence->arena, setup, (families + 1) * families))
        for (int e = 0; e < families * families; e++)
            setup[e] = setup_between(problem, e % families, e / families);
    sequence->turned = *problem;
    sequence->turned.setup = setup;
    sequence->end_of_time = sequence->loosest + problem->due[problem->jobs - 1];
    machine_init(&sequence->machine, &sequence->turned, &sequence->arena, sequence->window);
    return &sequence->turned;
}

bool sequence_init(struct sequence *sequence, struct engine_context *context, bool backward,
                   size_t memory) {
    *sequence = (struct sequence){.backward = backward};
    struct arena *arena = &sequence->arena;
    if (!ordered_problem(&sequence->problem, context, arena))
        return false;
    const struct problem *problem = &sequence->problem;
    int jobs = problem->jobs;
    sequence->loosest = loosest_target(problem);
    TAKE(arena, sequence->base, jobs);
    TAKE(arena, sequence->window, jobs);
    TAKE(arena, sequence->job, jobs);
    TAKE(arena, sequence->place, jobs);
    TAKE(arena, sequence->order, jobs);
    TAKE(arena, sequence->conflict, jobs);
    machine_init(&sequence->machine, problem, arena, sequence->base);
    if (backward)
        problem = turn_round(sequence);
    setup_matrix_init(&sequence->exact, problem->setup, problem->families, arena);
    setup_matrix_init(&sequence->relaxed, sequence->machine.least, problem->families, arena);
    filter_take(&sequence->filter, &sequence->machine, context->incumbent, context->rules,
                MIN(jobs, FILTERED_JOBS), arena);
    relaxation_take(&sequence->relaxation, problem, &sequence->filter, arena);
    decision_tree_take(&sequence->tree, &sequence->relaxation, MIN(jobs, SEQUENCE_MOST_JOBS),
                       memory, arena);
    if (arena->failed)
        return false;
    for (int j = 0; j < jobs; j++)
        sequence->job[j] = j;
    sequence->jobs = sequence->binding = jobs;
    sequence_renew(sequence, &sequence->exact);
    return true;
}

/* Of several engines' conflicts, the smallest is kept. With no memory there is none. */
static void report_conflict(const struct sequence *sequence, struct engine_report *report) {
    int count = sequence->conflicts;
    if (count == 0 || (report->conflicts > 0 && report->conflicts <= count))
        return;
    free(report->conflict);
    report->conflict = malloc((size_t)count * sizeof *report->conflict);
    report->conflicts = report->conflict ? count : 0;
    for (int c = 0; c < report->conflicts; c++)
        report->conflict[c] = original_job(&sequence->problem, sequence->conflict[c]);
}

void sequence_release(struct sequence *sequence, struct engine_report *report) {
    report->sequence_nodes += sequence->tree.nodes;
    report->backtracks += sequence->tree.backtracks;
    report_conflict(sequence, report);
    decision_tree_release(&sequence->tree);
    arena_free(&sequence->arena);
}

void sequence_renew(struct sequence *sequence, const struct setup_matrix *matrix) {
    decision_tree_forget(&sequence->tree, matrix, sequence->jobs);
    sequence->tree_target = ENDLESS;
}

static void set_windows(struct sequence *sequence, int64_t target) {
    const struct problem *problem = &sequence->problem;
    for (int m = 0; m < sequence->jobs; m++) {
        int job = sequence->job[m];
        struct window *window = &sequence->window[m];
        *window = sequence->base[job];
        window->deadline =
            m < sequence->binding ? latest_end(problem, job, target) : problem->due[job] + target;
        if (sequence->backward) {
            window->release = sequence->end_of_time - window->deadline;
            window->deadline = sequence->end_of_time - sequence->base[job].release;
        }
    }
}

/* The filters cost more than a short search does, so a search first has its chance without them. */
static void choose_filters(struct sequence *sequence, int64_t effort) {
    uint64_t rules = sequence->problem.context->rules;
    int64_t jobs = MIN(sequence->jobs, FILTERED_JOBS);
    if (effort > 0 && effort < FILTER_EFFORT_A_PAIR * jobs * jobs &&
        !(rules & RULE_WINDOWS_AT_NODES))
        rules &= ~WINDOW_FILTERS;
    if (rules != sequence->filter.rules)
        sequence->tree_target = ENDLESS;
    sequence->filter.rules = rules;
}

enum answer sequence_decide(struct sequence *sequence, int64_t target, int64_t effort) {
    assert(target <= sequence->loosest);
    choose_filters(sequence, effort);
    if (sequence->tree_target != target) {
        set_windows(sequence, target);
        sequence->tree_target = ENDLESS;
        if (sequence->jobs > SEQUENCE_MOST_JOBS)
            return relaxation_narrow(&sequence->relaxation, sequence->window, sequence->jobs)
                       ? UNDECIDED
                       : REFUTED;
        if (!decision_tree_set_target(&sequence->tree, sequence->window, target))
            return REFUTED;
        sequence->tree_target = target;
    }
    return effort > 0 ? decision_tree_search(&sequence->tree, effort, sequence->place) : UNDECIDED;
}
