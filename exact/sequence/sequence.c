#include "exact/sequence/parts.h"

#include "core/rules.h"

enum { FIRST_EFFORT = 100000, FIRST_WIDTH = 8 };

static const struct problem *turn_round(struct sequence *sequence) {
    const struct problem *problem = sequence->problem;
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

struct sequence *sequence_new(struct incumbent *incumbent, unsigned rules, enum aim aim,
                              size_t memory) {
    const struct problem *problem = incumbent->problem;
    struct sequence *sequence = calloc(1, sizeof *sequence);
    if (!sequence)
        return NULL;
    *sequence = (struct sequence){.incumbent = incumbent,
                                  .problem = problem,
                                  .aim = aim,
                                  .loosest = loosest_target(problem),
                                  .effort = FIRST_EFFORT,
                                  .stride = 1,
                                  .top = -ENDLESS,
                                  .width = FIRST_WIDTH};
    struct arena *arena = &sequence->arena;
    int jobs = problem->jobs;
    TAKE(arena, sequence->base, jobs);
    TAKE(arena, sequence->window, jobs);
    TAKE(arena, sequence->place, jobs);
    TAKE(arena, sequence->summary, jobs);
    TAKE(arena, sequence->order, jobs);
    TAKE(arena, sequence->conflict, jobs);
    machine_init(&sequence->machine, problem, arena, sequence->base);
    if (aim == AIM_BACKWARD)
        problem = turn_round(sequence);
    setup_matrix_init(&sequence->exact, problem->setup, problem->families, arena);
    setup_matrix_init(&sequence->relaxed, sequence->machine.least, problem->families, arena);
    filter_take(&sequence->filter, &sequence->machine, incumbent, rules, MIN(jobs, FILTERED_JOBS),
                arena);
    relaxation_take(&sequence->relaxation, problem, &sequence->filter, arena);
    struct part *parts[] = {&sequence->whole, &sequence->some};
    for (int p = 0; p < COUNT_OF(parts); p++) {
        TAKE(arena, parts[p]->job, jobs);
        decision_tree_take(&parts[p]->tree, &sequence->relaxation, MIN(jobs, SEQUENCE_MOST_JOBS),
                           memory, arena);
    }
    if (arena->failed) {
        sequence_free(sequence);
        return NULL;
    }
    for (int j = 0; j < jobs; j++)
        sequence->whole.job[j] = j;
    sequence->whole.jobs = sequence->whole.binding = jobs;
    part_renew(&sequence->whole, &sequence->exact);
    return sequence;
}

void sequence_free(struct sequence *sequence) {
    if (!sequence)
        return;
    decision_tree_release(&sequence->whole.tree);
    decision_tree_release(&sequence->some.tree);
    arena_free(&sequence->arena);
    free(sequence);
}

void sequence_counts(const struct sequence *sequence, int64_t *nodes, int64_t *backtracks) {
    *nodes += sequence->whole.tree.nodes + sequence->some.tree.nodes;
    *backtracks += sequence->whole.tree.backtracks + sequence->some.tree.backtracks;
}

int sequence_conflict(const struct sequence *sequence, const int **job) {
    *job = sequence->conflict;
    return sequence->conflicts;
}

void part_renew(struct part *part, const struct setup_matrix *matrix) {
    decision_tree_forget(&part->tree, matrix, part->jobs);
    part->target = ENDLESS;
}

/* With no effort, or too many jobs for the tree, it only narrows the windows. */
enum verdict part_decide(struct sequence *sequence, struct part *part, int64_t target,
                         int64_t effort) {
    const struct problem *problem = sequence->problem;
    if (part->target != target) {
        for (int m = 0; m < part->jobs; m++) {
            int job = part->job[m];
            sequence->window[m] = sequence->base[job];
            sequence->window[m].deadline =
                m < part->binding ? latest_end(problem, job, target) : problem->due[job] + target;
            if (sequence->aim == AIM_BACKWARD) {
                sequence->window[m].release = sequence->end_of_time - sequence->window[m].deadline;
                sequence->window[m].deadline = sequence->end_of_time - sequence->base[job].release;
            }
        }
        part->target = ENDLESS;
        if (part->jobs > SEQUENCE_MOST_JOBS)
            return relaxation_narrow(&sequence->relaxation, sequence->window, part->jobs)
                       ? UNDECIDED
                       : REFUTED;
        if (!decision_tree_set_target(&part->tree, sequence->window, target))
            return REFUTED;
        part->target = target;
    }
    return effort > 0 ? decision_tree_search(&part->tree, effort, sequence->place) : UNDECIDED;
}

/* Decides, and tells the incumbent of a refutation. */
static enum verdict attempt(struct sequence *sequence, struct part *part, int64_t target,
                            int64_t effort) {
    enum verdict verdict = part_decide(sequence, part, target, effort);
    if (verdict == REFUTED && target >= sequence->loosest)
        find_conflict(sequence, part);
    if (verdict == REFUTED)
        incumbent_raise(sequence->incumbent, target >= sequence->loosest ? ENDLESS : target + 1,
                        ENGINE_SEQUENCE);
    return verdict;
}

/* The first try is the one that could end the run. A bisection follows. */
static void destroy_targets(struct sequence *sequence) {
    struct incumbent *incumbent = sequence->incumbent;
    int64_t open = MIN(incumbent->best, sequence->loosest + 1);
    for (int64_t target = open - 1; !incumbent_stopped(incumbent);) {
        if (attempt(sequence, &sequence->whole, target, 0) != REFUTED)
            open = target;
        open = MIN(open, incumbent->best);
        if (incumbent->bound >= open)
            break;
        target = incumbent->bound + (open - incumbent->bound) / 2;
    }
}

static void aim_at_best(struct sequence *sequence, int64_t effort) {
    struct incumbent *incumbent = sequence->incumbent;
    struct part *whole = &sequence->whole;
    for (int64_t end = whole->tree.effort + effort;
         whole->tree.effort < end && !incumbent_stopped(incumbent);) {
        int64_t best = incumbent->best, bound = incumbent->bound;
        int64_t target = best == ENDLESS ? sequence->loosest : MAX(best - sequence->stride, bound);
        enum verdict verdict = attempt(sequence, whole, target, effort);
        for (int j = 0; verdict == FOUND && sequence->aim == AIM_BACKWARD && j < whole->jobs; j++)
            sequence->place[j] = whole->jobs - 1 - sequence->place[j];
        /* A schedule that only the relaxation allows would be found again and again. */
        if (verdict == FOUND && (sequence->ended = incumbent_offer(incumbent, sequence->place,
                                                                   ENGINE_SEQUENCE) > target))
            return;
        sequence->stride =
            verdict == FOUND ? MAX(MIN(2 * sequence->stride, (incumbent->best - bound) / 2), 1) : 1;
    }
}

/* Lists the jobs in the best schedule's order, and returns the place in it of a latest one. */
static int order_jobs(struct sequence *sequence) {
    const struct problem *problem = sequence->problem;
    int *place = sequence->place,
        centre = (int)random_between(&sequence->random, 0, problem->jobs - 1);
    int64_t best = incumbent_copy(sequence->incumbent, place);
    for (int j = 0; j < problem->jobs; j++)
        sequence->order[j] = (struct keyed){
            best < ENDLESS ? place[j] : latest_end(problem, j, sequence->loosest), j};
    keyed_sort(sequence->order, problem->jobs);
    if (best == ENDLESS)
        return centre;
    summarise_batches(problem, place, sequence->summary);
    struct oven oven = cold_oven(problem);
    for (int b = 0, passed = 0, latest = 0; b < problem->jobs; b++) {
        const struct batch_summary *summary = &sequence->summary[b];
        if (summary->jobs == 0)
            continue;
        oven = oven_after(problem, oven, summary);
        passed += summary->jobs;
        if (oven.time - summary->due == best && random_between(&sequence->random, 0, latest++) == 0)
            centre = passed - 1;
    }
    return centre;
}

/* A subset that has nothing more to give makes way for a wider one. The last is the whole. */
static void choose_subset(struct sequence *sequence) {
    struct part *some = &sequence->some;
    int jobs = sequence->problem->jobs, width = MIN(sequence->width, MIN(jobs, SEQUENCE_MOST_JOBS));
    int end = order_jobs(sequence) + 1 + width / 5;
    end = MAX(MIN(end, jobs), width);
    for (int m = 0; m < width; m++)
        some->job[m] = sequence->order[end - width + m].index;
    some->jobs = some->binding = width;
    part_renew(some, width == jobs ? &sequence->exact : &sequence->relaxed);
    sequence->top = sequence->loosest + 1;
    sequence->reach = 0;
    sequence->width = width < SEQUENCE_MOST_JOBS ? width + width / 3 : FIRST_WIDTH;
}

static void aim_at_bound(struct sequence *sequence, int64_t effort) {
    struct incumbent *incumbent = sequence->incumbent;
    struct part *some = &sequence->some;
    for (int64_t end = some->tree.effort + effort;
         some->tree.effort < end && !incumbent_stopped(incumbent);) {
        if (sequence->top <= incumbent->bound) {
            choose_subset(sequence);
            end -= sequence->problem->jobs;
        }
        int64_t best = incumbent->best, bound = incumbent->bound, top = MIN(sequence->top, best);
        int64_t target =
            best == ENDLESS ? sequence->loosest : MIN(bound + sequence->reach, top - 1);
        enum verdict verdict = attempt(sequence, some, target, effort);
        sequence->reach = verdict == REFUTED ? 2 * sequence->reach + 1 : sequence->reach / 4;
        if (verdict != FOUND)
            continue;
        sequence->top = best == ENDLESS ? -ENDLESS : target;
        if (some->jobs < sequence->problem->jobs)
            continue;
        for (int m = 0; m < some->jobs; m++)
            sequence->order[some->job[m]].index = sequence->place[m];
        for (int j = 0; j < some->jobs; j++)
            sequence->place[j] = sequence->order[j].index;
        incumbent_offer(incumbent, sequence->place, ENGINE_SEQUENCE);
    }
}

bool sequence_step(struct sequence *sequence) {
    bool large = sequence->problem->jobs > SEQUENCE_MOST_JOBS;
    if (sequence->aim == AIM_DESTRUCTIVE ||
        (large && !sequence->started && sequence->incumbent->best == ENDLESS))
        destroy_targets(sequence);
    else
        (sequence->aim == AIM_AT_BOUND ? aim_at_bound : aim_at_best)(sequence, sequence->effort);
    sequence->started = true;
    sequence->effort = MIN(sequence->effort + sequence->effort / 4, ENDLESS);
    return sequence->aim != AIM_DESTRUCTIVE && !sequence->ended;
}
