/* The public functions that only hand values in and out. */
#include "host/model/options.h"
#include "host/solve/result.h"

const char *kiln_version(void) {
    return KILN_VERSION;
}

static kiln_code missing(const char *function) {
    return BAD_INPUT("%s was given a null pointer", function);
}

/* The one number whose size cannot be taken, brought to one that is refused in the usual way. */
static struct fraction given(int64_t value) {
    return whole_number(MAX(value, -INT64_MAX));
}

kiln_code kiln_instance_new(int64_t capacity, kiln_instance **instance) {
    return instance ? instance_new(given(capacity), instance) : missing(__func__);
}

kiln_code kiln_instance_add_job(kiln_instance *instance, const char *id, int64_t duration,
                                int64_t size, int64_t due) {
    return instance ? instance_add(instance, id, given(duration), given(size), given(due))
                    : missing(__func__);
}

static kiln_code check_job(const kiln_instance *instance, int job, const char *function) {
    if (!instance)
        return missing(function);
    return job >= 0 && job < instance->jobs ? KILN_OK
                                            : BAD_INPUT("%s: there is no job %d", function, job);
}

kiln_code kiln_instance_set_release(kiln_instance *instance, int job, int64_t release) {
    TRY(check_job(instance, job, __func__));
    return instance_set_date(instance, job, RELEASE_DATE, given(release));
}

kiln_code kiln_instance_set_deadline(kiln_instance *instance, int job, int64_t deadline) {
    TRY(check_job(instance, job, __func__));
    return instance_set_date(instance, job, DEADLINE, given(deadline));
}

kiln_code kiln_instance_set_family(kiln_instance *instance, int job, const char *family) {
    TRY(check_job(instance, job, __func__));
    return instance_set_family(instance, job, family);
}

kiln_code kiln_instance_add_setup(kiln_instance *instance, const char *from, const char *to,
                                  int64_t time) {
    return instance && to ? instance_set_setup(instance, from, to, given(time)) : missing(__func__);
}

int kiln_instance_jobs(const kiln_instance *instance) {
    return instance->jobs;
}

const char *kiln_instance_job_id(const kiln_instance *instance, int job) {
    return job >= 0 && job < instance->jobs ? instance_id(instance, job) : NULL;
}

kiln_code kiln_options_new(kiln_options **options) {
    if (!options)
        return missing(__func__);
    if (!(*options = malloc(sizeof **options)))
        return OUT_OF_MEMORY();
    options_init(*options);
    return KILN_OK;
}

kiln_code kiln_options_set(kiln_options *options, const char *name, const char *value) {
    if (!options || !name || !value)
        return missing(__func__);
    const struct setting *setting = settings_find(solve_settings, name, strlen(name));
    return setting ? setting_parse(setting, options, value)
                   : BAD_INPUT("there is no option \"%.40s\"", name);
}

void kiln_options_set_callback(kiln_options *options, kiln_callback *callback, void *user) {
    options->callback = callback;
    options->callback_user = user;
}

void kiln_options_set_proof(kiln_options *options, kiln_writer *writer, void *user) {
    options->proof_writer = writer;
    options->proof_user = user;
}

kiln_code kiln_options_set_initial(kiln_options *options, const int *batch, int jobs) {
    if (!options || !batch)
        return missing(__func__);
    if (jobs < 1)
        return BAD_INPUT("the initial schedule has no jobs");
    int *copy = malloc((size_t)jobs * sizeof *copy);
    if (!copy)
        return OUT_OF_MEMORY();
    COPY(copy, batch, jobs);
    free(options->initial);
    options->initial = copy;
    options->initial_jobs = jobs;
    return KILN_OK;
}

void kiln_options_free(kiln_options *options) {
    if (options)
        free(options->initial);
    free(options);
}

double kiln_progress_seconds(const kiln_progress *progress) {
    return progress->seconds;
}

static int64_t or_endless(int64_t value) {
    return value < ENDLESS ? value : INT64_MAX;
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
    if (!has_schedule(result))
        return result->lower_bound == ENDLESS ? "infeasible" : "unknown";
    return result->lower_bound == result->plan.lmax ? "optimal" : "feasible";
}

const char *kiln_result_stop_reason(const kiln_result *result) {
    static const char *const names[] = {[STOP_PROVED] = "proved",
                                        [STOP_TIME] = "time_limit",
                                        [STOP_ITERATIONS] = "iteration_limit",
                                        [STOP_CANCELLED] = "interrupted",
                                        [STOP_MEMORY] = "memory_limit",
                                        [STOP_EXHAUSTED] = "method_limit",
                                        [STOP_FAILED] = "device_failed"};
    return names[result->stop];
}

int64_t kiln_result_lmax(const kiln_result *result) {
    return or_endless(result->plan.lmax);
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

int kiln_result_conflict(const kiln_result *result, int index) {
    return index >= 0 && index < result->conflicts ? result->conflict[index] : -1;
}

void kiln_result_free(kiln_result *result) {
    if (!result)
        return;
    plan_free(&result->plan);
    free(result->history);
    free(result->conflict);
    free(result);
}
