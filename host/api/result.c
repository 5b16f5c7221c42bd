/* The public functions that read a result, the progress towards it, or a verdict. */
#include "host/model/result.h"
#include "host/check/verdict.h"

static int64_t or_endless(int64_t value) {
    return value < ENDLESS ? value : INT64_MAX;
}

static double or_infinite(struct value_unit unit, int64_t value) {
    return llabs(value) < ENDLESS ? real_value(unit, value) : copysign(INFINITY, (double)value);
}

double kiln_progress_objective(const kiln_progress *progress) {
    return or_infinite(progress->unit, progress->value);
}

double kiln_progress_objective_bound(const kiln_progress *progress) {
    return or_infinite(progress->unit, progress->value_bound);
}

double kiln_result_objective(const kiln_result *result) {
    return or_infinite(result->resolved.unit[0], result->value);
}

double kiln_result_objective_bound(const kiln_result *result) {
    return or_infinite(result->resolved.unit[0], result->value_bound);
}

double kiln_result_term(const kiln_result *result, const char *name) {
    enum term term = name ? term_named(name, strlen(name)) : TERMS;
    const struct score *score = &result->score;
    if (term == TERM_LMAX && llabs(result->lmax) < ENDLESS)
        return (double)result->lmax / (double)result->resolved.term_scale[term];
    return term > TERM_LMAX && term < TERMS && score->objective.goals > 0
               ? (double)score->term[term] / (double)score->term_scale[term]
               : (double)NAN;
}

int kiln_result_batch_oven(const kiln_result *result, int batch) {
    return batch >= 0 && batch < result->plan.batches && !result->resolved.core.plant
               ? result->plan.batch[batch].oven
               : -1;
}

double kiln_verdict_objective(const kiln_verdict *verdict) {
    const struct score *score = &verdict->score;
    return score->objective.goals > 0 ? (double)score->value[0] * real_value(score->unit[0], 1)
                                      : kiln_verdict_lmax(verdict);
}

double kiln_progress_seconds(const kiln_progress *progress) {
    return progress->seconds;
}

int64_t kiln_progress_lmax(const kiln_progress *progress) {
    return or_endless(progress->lmax);
}

int64_t kiln_progress_lower_bound(const kiln_progress *progress) {
    return or_endless(progress->lower_bound);
}

const char *kiln_progress_engine(const kiln_progress *progress) {
    return progress->engine;
}

const char *kiln_progress_notice(const kiln_progress *progress) {
    return progress->notice;
}

const char *kiln_result_status(const kiln_result *result) {
    return result_status(result);
}

const char *kiln_result_stop_reason(const kiln_result *result) {
    return result_stop_reason(result);
}

int64_t kiln_result_lmax(const kiln_result *result) {
    return or_endless(result->lmax);
}

int64_t kiln_result_lower_bound(const kiln_result *result) {
    return or_endless(result->lower_bound);
}

double kiln_result_seconds(const kiln_result *result) {
    return result->seconds;
}

int kiln_result_batches(const kiln_result *result) {
    return result->plan.batches;
}

int kiln_result_batch_of(const kiln_result *result, int job) {
    return job >= 0 && job < result->jobs && has_schedule(result) ? result->plan.batch_of[job] : -1;
}

int64_t kiln_result_batch_start(const kiln_result *result, int batch) {
    return batch >= 0 && batch < result->plan.batches ? result->plan.batch[batch].start : -1;
}

int64_t kiln_result_batch_end(const kiln_result *result, int batch) {
    return batch >= 0 && batch < result->plan.batches ? result->plan.batch[batch].end : -1;
}

int kiln_result_batch_task(const kiln_result *result, int batch) {
    return batch >= 0 && batch < result->timetable.slots ? result->timetable.slot[batch].task : -1;
}

int kiln_result_conflict(const kiln_result *result, int index) {
    return index >= 0 && index < result->report.conflicts ? result->report.conflict[index] : -1;
}

void kiln_result_free(kiln_result *result) {
    if (!result)
        return;
    arena_free(&result->arena);
    free(result->report.conflict);
    free(result);
}

int kiln_verdict_faults(const kiln_verdict *verdict) {
    return verdict->faults.count;
}

const char *kiln_verdict_fault(const kiln_verdict *verdict, int index) {
    return index >= 0 && index < MIN(verdict->faults.count, SHOWN_FAULTS)
               ? verdict->faults.text[index]
               : NULL;
}

double kiln_verdict_lmax(const kiln_verdict *verdict) {
    return llabs(verdict->lmax) < ENDLESS ? (double)verdict->lmax / (double)verdict->time_scale
                                          : (double)NAN;
}

void kiln_verdict_free(kiln_verdict *verdict) {
    free(verdict);
}
