#include "host/write/summary.h"

#include "host/model/text.h"
#include "host/write/plain_times.h"

enum { NAMED_JOBS = 5, NAMED_CONFLICTS = 8, NAME_BYTES = 80 };

static const char *why_it_stopped(enum stop stop) {
    switch (stop) {
    case STOP_TIME:
        return "The time limit came first; a longer --time-limit may do better.";
    case STOP_WORK:
        return "The work limit came first; a higher --work-limit may do better.";
    case STOP_ITERATIONS:
        return "The search has done its iterations.";
    case STOP_CANCELLED:
        return "The run was interrupted.";
    case STOP_MEMORY:
        return "The run stopped for lack of memory.";
    case STOP_FAILED:
        return "The GPU failed.";
    default:
        return "This method can do no more.";
    }
}

/* The words for the first goal, and for a value of it. */
static const char *goal_words(const kiln_result *result) {
    static const char *const words[TERMS + 1] = {
        "maximum lateness",    "makespan",   "weighted tardiness",
        "weight of late jobs", "oven time",  "number of batches",
        "setup time",          "setup cost", "objective"};
    const struct resolved *resolved = &result->resolved;
    enum term term = sole_term(goal_at(&resolved->core.objective, 0));
    bool as_it_stands = term < TERMS && resolved->objective.factor[0][term].numerator == 1 &&
                        resolved->objective.factor[0][term].denominator == 1;
    return words[as_it_stands ? term : TERMS];
}

static struct shown show_first_goal(const struct report *report, int64_t value) {
    const struct resolved *resolved = &report->result->resolved;
    enum term term = sole_term(goal_at(&resolved->core.objective, 0));
    bool is_time = term != TERM_LATE_JOBS && term != TERM_BATCHES && term < TERM_SETUP_COST &&
                   resolved->unit[0].multiplier == 1 &&
                   resolved->unit[0].scale == report->instance->time_scale;
    return is_time ? say_length(report->instance, value) : show_value(resolved->unit[0], value);
}

static void describe_review(struct summary *summary, const struct review *review) {
    int faults = review->faults.count;
    if (faults > 0)
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan cannot be run: it has %d fault%s.", faults, faults == 1 ? "" : "s");
    else
        snprintf(summary->quality, sizeof summary->quality, "This plan breaks no rule.");
}

/* The plans that a bound speaks of. */
static const char *which_plans(const struct changes *changes) {
    bool has_now = changes->old_batches > 0 && changes->now > -ENDLESS;
    return changes->pins > 0
               ? has_now ? " that keeps the pins and what has started" : " that keeps the pins"
           : has_now ? " that keeps what has started"
                     : "";
}

void summarise_quality(struct summary *summary, const struct report *report) {
    const kiln_result *result = report->result;
    const char *goal = goal_words(result);
    int64_t gap = result->value - result->value_bound;
    if (result->review)
        describe_review(summary, result->review);
    else if (!has_schedule(result) && gap == 0)
        snprintf(summary->quality, sizeof summary->quality, "There is no feasible plan%s.",
                 which_plans(&result->changes));
    else if (!has_schedule(result))
        snprintf(summary->quality, sizeof summary->quality,
                 "No feasible plan was found, though there may be one. %s",
                 why_it_stopped(result->stop));
    else if (gap == 0)
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan is optimal: no plan%s has %s %s below %s.",
                 which_plans(&result->changes), *goal == 'o' ? "an" : "a", goal,
                 show_first_goal(report, result->value).text);
    else
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan's %s of %s is at most %s above the best possible. %s", goal,
                 show_first_goal(report, result->value).text, show_first_goal(report, gap).text,
                 why_it_stopped(result->stop));
}

void summarise_lateness(struct summary *summary, const struct report *report, const char *what,
                        int late, int count) {
    int64_t lmax = report->result->lmax;
    if (late > 0 && report->result->review && lmax <= 0)
        snprintf(summary->lateness, sizeof summary->lateness, "%d of %d %ss cannot be met.", late,
                 count, what);
    else if (late > 0)
        snprintf(summary->lateness, sizeof summary->lateness,
                 "%d of %d %s%s %s late, by %s at most.", late, count, what, count == 1 ? "" : "s",
                 late == 1 ? "is" : "are", say_length(report->instance, lmax).text);
    else if (lmax == 0 || lmax == -ENDLESS)
        snprintf(summary->lateness, sizeof summary->lateness, "No %s is late.", what);
    else
        snprintf(summary->lateness, sizeof summary->lateness,
                 "No %s is late, and each has at least %s to spare.", what,
                 say_length(report->instance, -lmax).text);
}

static void describe_worst(struct summary *summary, const struct report *report) {
    const struct plan *plan = &report->result->plan;
    char *end = stpcpy(summary->worst, "L_max is set by"), name[NAME_BYTES];
    int count = 0;
    for (int m = 0; m < plan->placed; m += pieces_from(report, m)) {
        int job = plan->member[m];
        if (plan_lateness(plan, &report->instance->core, job) < plan->lmax || count++ >= NAMED_JOBS)
            continue;
        text_harmless(name, sizeof name, instance_id(report->instance, job));
        end += snprintf(end, NAME_BYTES + 40, "%s job %s (batch %d)", count > 1 ? "," : "", name,
                        plan->batch_of[job] + 1);
    }
    if (count > NAMED_JOBS)
        end += snprintf(end, 40, " and %d more", count - NAMED_JOBS);
    stpcpy(end, ".");
}

static void describe_load(struct summary *summary, const struct report *report) {
    const struct plan *plan = &report->result->plan;
    double load = 0;
    int64_t end = 0;
    for (const struct plan_batch *batch = plan->batch; batch < plan->batch + plan->batches;
         batch++) {
        load +=
            (double)batch->load / (double)oven_at(&report->instance->core, batch->oven).capacity;
        end = MAX(end, batch->end);
    }
    snprintf(summary->load, sizeof summary->load, "%d batch%s, %.0f%% full on average, %s at %s.",
             plan->batches, plan->batches == 1 ? "" : "es", 100 * load / plan->batches,
             plan->batches == 1 ? "ends" : "end", say_moment(report->instance, end).text);
}

static const char *obstacle_words(const struct engine_report *report) {
    switch (report->obstacle) {
    case OBSTACLE_LENGTH:
        return "This job, with its setup, is longer than every opening of the ovens that it may "
               "use: ";
    case OBSTACLE_RELEASE:
        return "This job is released too late for any opening of the ovens that it may use: ";
    case OBSTACLE_HOURS:
        return report->conflicts > 1 ? "These jobs cannot all be done in the ovens' opening hours, "
                                       "and by any deadlines that they have: "
                                     : "In the opening hours of the ovens that it may use, this "
                                       "job cannot be done in time: ";
    case OBSTACLE_DEADLINES:
        break;
    }
    return report->conflicts > 1 ? "These jobs cannot all meet their deadlines: "
                                 : "This job cannot meet its deadline: ";
}

static void describe_conflict(struct summary *summary, const struct report *report) {
    const kiln_result *result = report->result;
    char *end = summary->worst, name[NAME_BYTES];
    for (int c = 0; c < MIN(result->report.conflicts, NAMED_CONFLICTS); c++) {
        text_harmless(name, sizeof name, instance_id(report->instance, result->report.conflict[c]));
        end = stpcpy(stpcpy(end, c ? ", " : obstacle_words(&result->report)), name);
    }
    if (result->report.conflicts > NAMED_CONFLICTS)
        end += snprintf(end, 40, " and %d more", result->report.conflicts - NAMED_CONFLICTS);
    stpcpy(end, result->report.conflicts ? "." : "");
}

void summarise(struct summary *summary, const struct report *report) {
    *summary = (struct summary){0};
    summarise_quality(summary, report);
    describe_conflict(summary, report);
    if (!has_schedule(report->result))
        return;
    summarise_lateness(summary, report, "job", report->result->plan.late_jobs,
                       report->instance->ids.count);
    if (report->result->lmax > -ENDLESS)
        describe_worst(summary, report);
    if (report->result->plan.batches > 0)
        describe_load(summary, report);
    summarise_changes(summary, report);
}
