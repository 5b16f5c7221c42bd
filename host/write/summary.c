#include "host/write/summary.h"

#include "host/model/text.h"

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

void summarise_quality(struct summary *summary, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const kiln_result *result = report->result;
    int64_t lmax = result->lmax, gap = lmax - result->lower_bound;
    if (!has_schedule(result) && gap == 0)
        snprintf(summary->quality, sizeof summary->quality, "There is no feasible plan.");
    else if (!has_schedule(result))
        snprintf(summary->quality, sizeof summary->quality,
                 "No feasible plan was found, though there may be one. %s",
                 why_it_stopped(result->stop));
    else if (gap == 0)
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan is optimal: no plan has a maximum lateness below %s.",
                 show_span(instance, lmax).text);
    else
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan's maximum lateness of %s is at most %s above the best possible. %s",
                 show_span(instance, lmax).text, show_span(instance, gap).text,
                 why_it_stopped(result->stop));
}

void summarise_lateness(struct summary *summary, const struct report *report, const char *what,
                        int late, int count) {
    int64_t lmax = report->result->lmax;
    if (late > 0)
        snprintf(summary->lateness, sizeof summary->lateness,
                 "%d of %d %s%s %s late, by %s at most.", late, count, what, count == 1 ? "" : "s",
                 late == 1 ? "is" : "are", show_span(report->instance, lmax).text);
    else if (lmax == 0)
        snprintf(summary->lateness, sizeof summary->lateness, "No %s is late.", what);
    else
        snprintf(summary->lateness, sizeof summary->lateness,
                 "No %s is late, and each has at least %s to spare.", what,
                 show_span(report->instance, -lmax).text);
}

static void describe_worst(struct summary *summary, const struct report *report) {
    const struct plan *plan = &report->result->plan;
    char *end = stpcpy(summary->worst, "L_max is set by"), name[NAME_BYTES];
    int count = 0;
    for (int m = 0; m < report->instance->core.jobs; m++) {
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
    for (int b = 0; b < plan->batches; b++)
        load += (double)plan->batch[b].load / (double)report->instance->core.capacity;
    snprintf(summary->load, sizeof summary->load, "%d batch%s, %.0f%% full on average, %s at %s.",
             plan->batches, plan->batches == 1 ? "" : "es", 100 * load / plan->batches,
             plan->batches == 1 ? "ends" : "end",
             show_moment(report->instance, plan->batch[plan->batches - 1].end).text);
}

static void describe_conflict(struct summary *summary, const struct report *report) {
    const kiln_result *result = report->result;
    char *end = summary->worst, name[NAME_BYTES];
    for (int c = 0; c < MIN(result->report.conflicts, NAMED_CONFLICTS); c++) {
        text_harmless(name, sizeof name, instance_id(report->instance, result->report.conflict[c]));
        end = stpcpy(stpcpy(end, c ? ", "
                                 : result->report.conflicts > 1
                                     ? "These jobs cannot all meet their deadlines: "
                                     : "This job cannot meet its deadline: "),
                     name);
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
                       report->instance->core.jobs);
    describe_worst(summary, report);
    describe_load(summary, report);
}
