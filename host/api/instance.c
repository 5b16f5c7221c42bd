/* The public functions that build an instance, or read its parts. */

#include "host/model/plant.h"

const char *kiln_version(void) {
    return KILN_VERSION;
}

/* INT64_MIN has no absolute value. The number after it has, and is refused as too large. */
static struct fraction given(int64_t value) {
    return whole_number(MAX(value, -INT64_MAX));
}

kiln_code kiln_instance_new(int64_t capacity, kiln_instance **instance) {
    return instance ? instance_new(given(capacity), instance) : NULL_POINTER(__func__);
}

static kiln_code begin_change(kiln_instance *instance, const char *function) {
    if (!instance)
        return NULL_POINTER(function);
    if (instance->plant)
        return BAD_INPUT("%s: a plant has no jobs and no setups", function);
    instance_restamp(instance);
    return KILN_OK;
}

static kiln_code begin_job_change(kiln_instance *instance, int job, const char *function) {
    TRY(begin_change(instance, function));
    return job >= 0 && job < instance->core.jobs
               ? KILN_OK
               : BAD_INPUT("%s: there is no job %d", function, job);
}

kiln_code kiln_instance_add_job(kiln_instance *instance, const char *id, int64_t duration,
                                int64_t size, int64_t due) {
    TRY(begin_change(instance, __func__));
    return instance_add(instance, id, given(duration), given(size), given(due));
}

kiln_code kiln_instance_set_release(kiln_instance *instance, int job, int64_t release) {
    TRY(begin_job_change(instance, job, __func__));
    return instance_set_date(instance, job, RELEASE_DATE, given(release));
}

kiln_code kiln_instance_set_deadline(kiln_instance *instance, int job, int64_t deadline) {
    TRY(begin_job_change(instance, job, __func__));
    return instance_set_date(instance, job, DEADLINE, given(deadline));
}

kiln_code kiln_instance_set_family(kiln_instance *instance, int job, const char *family) {
    TRY(begin_job_change(instance, job, __func__));
    return instance_set_family(instance, job, family);
}

kiln_code kiln_instance_add_setup(kiln_instance *instance, const char *from, const char *to,
                                  int64_t time) {
    TRY(begin_change(instance, __func__));
    return to ? instance_set_setup(instance, from, to, given(time)) : NULL_POINTER(__func__);
}

int kiln_instance_jobs(const kiln_instance *instance) {
    return instance->core.jobs;
}

const char *kiln_instance_job_id(const kiln_instance *instance, int job) {
    return job >= 0 && job < instance->core.jobs ? instance_id(instance, job) : NULL;
}

int64_t kiln_instance_time_scale(const kiln_instance *instance) {
    return instance->time_scale;
}

static bool has_task(const kiln_instance *instance, int task) {
    return instance->plant && task >= 0 && task < instance->plant->tasks.count;
}

const char *kiln_instance_task_name(const kiln_instance *instance, int task) {
    return has_task(instance, task) ? task_name(instance, task) : NULL;
}

const char *kiln_instance_task_unit(const kiln_instance *instance, int task) {
    return has_task(instance, task) ? unit_name(instance, instance->plant->data.task[task].unit)
                                    : NULL;
}
