/* The public functions that build an instance, or read its parts. */

#include "host/model/hours.h"
#include "host/model/plant.h"
#include "host/model/shop.h"
#include "host/read/dates.h"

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

kiln_code kiln_instance_add_order(kiln_instance *instance, const char *id, int64_t duration,
                                  int64_t size, const int64_t *due, int quantity) {
    TRY(begin_change(instance, __func__));
    if (quantity < 1 || quantity > MAX_JOBS - instance->core.jobs)
        return BAD_INPUT("%s: the quantity %d is below 1, or makes over %d jobs", __func__,
                         quantity, MAX_JOBS);
    TRY(instance_add(instance, id, given(duration), given(size), due ? given(*due) : NO_NUMBER));
    return instance_set_quantity(instance, whole_number(quantity));
}

kiln_code kiln_instance_set_max_duration(kiln_instance *instance, int job, int64_t duration) {
    TRY(begin_job_change(instance, job, __func__));
    return instance_set_stay(instance, job, given(duration));
}

kiln_code kiln_instance_set_weight(kiln_instance *instance, int job, int64_t weight) {
    TRY(begin_job_change(instance, job, __func__));
    return instance_set_weight(instance, job, given(weight));
}

kiln_code kiln_instance_set_second_size(kiln_instance *instance, int job, int64_t size) {
    TRY(begin_job_change(instance, job, __func__));
    return instance_set_second_size(instance, job, given(size));
}

/* `least` is 0, or ALL_OVENS where that may be given. */
static kiln_code check_oven(const kiln_instance *instance, int oven, int least,
                            const char *function) {
    return oven >= least && oven < instance->core.ovens
               ? KILN_OK
               : BAD_INPUT("%s: no oven %d has been added", function, oven);
}

static kiln_code begin_oven_change(kiln_instance *instance, int oven, int least,
                                   const char *function) {
    TRY(begin_change(instance, function));
    return check_oven(instance, oven, least, function);
}

kiln_code kiln_instance_set_ovens(kiln_instance *instance, int job, const int *ovens, int count) {
    struct oven_set allowed = {0};
    TRY(begin_job_change(instance, job, __func__));
    if (!ovens)
        return NULL_POINTER(__func__);
    for (int k = 0; k < count; k++) {
        TRY(check_oven(instance, ovens[k], 0, __func__));
        if (!oven_set_has(&allowed, ovens[k]))
            oven_set_flip(&allowed, ovens[k]);
    }
    return instance_set_ovens(instance, job, allowed);
}

kiln_code kiln_instance_add_oven(kiln_instance *instance, const char *id, int64_t capacity) {
    TRY(begin_change(instance, __func__));
    return instance_add_oven(instance, id, given(capacity));
}

kiln_code kiln_instance_set_second_capacity(kiln_instance *instance, int oven, int64_t capacity) {
    TRY(begin_oven_change(instance, oven, 0, __func__));
    return oven_set_second_capacity(instance, oven, given(capacity));
}

kiln_code kiln_instance_set_last_family(kiln_instance *instance, int oven, const char *family) {
    TRY(begin_oven_change(instance, oven, 0, __func__));
    return oven_set_family(instance, oven, family);
}

kiln_code kiln_instance_add_opening(kiln_instance *instance, int oven, int64_t from, int64_t to) {
    TRY(begin_oven_change(instance, oven, 0, __func__));
    return hours_add_opening(instance, oven, given(from), given(to));
}

kiln_code kiln_instance_add_closure(kiln_instance *instance, int oven, int64_t from, int64_t to) {
    TRY(begin_oven_change(instance, oven, ALL_OVENS, __func__));
    return hours_add_closure(instance, oven, given(from), given(to));
}

kiln_code kiln_instance_set_clock(kiln_instance *instance, const char *start, const char *unit) {
    int64_t seconds;
    TRY(begin_change(instance, __func__));
    if (!start || !unit)
        return NULL_POINTER(__func__);
    if (instance->on_clock)
        return BAD_INPUT("%s: the instance is on the clock already", __func__);
    if (!unit_seconds(unit))
        return BAD_INPUT("the unit \"%.40s\" is not s, min, h or d", unit);
    TRY(date_parse(start, ORDER_UNKNOWN, &seconds, NULL));
    instance->start = seconds;
    instance->unit_seconds = unit_seconds(unit);
    instance->on_clock = true;
    return KILN_OK;
}

kiln_code kiln_instance_set_shifts(kiln_instance *instance, int oven, const char *shifts) {
    TRY(begin_oven_change(instance, oven, ALL_OVENS, __func__));
    return shifts ? hours_set_shifts(instance, oven, shifts) : NULL_POINTER(__func__);
}

kiln_code kiln_instance_set_unattended(kiln_instance *instance, int unattended) {
    TRY(begin_change(instance, __func__));
    instance->hours.unattended = unattended != 0;
    return KILN_OK;
}

kiln_code kiln_instance_add_setup_cost(kiln_instance *instance, const char *from, const char *to,
                                       int64_t cost) {
    TRY(begin_change(instance, __func__));
    return to ? instance_set_setup_cost(instance, from, to, given(cost)) : NULL_POINTER(__func__);
}

kiln_code kiln_instance_set_objective(kiln_instance *instance, const char *objective) {
    TRY(begin_change(instance, __func__));
    return objective ? objective_parse(objective, &instance->objective) : NULL_POINTER(__func__);
}

const char *kiln_instance_oven_id(const kiln_instance *instance, int oven) {
    return !instance->plant && oven >= 0 && oven < oven_count(&instance->core)
               ? oven_name(instance, oven)
               : NULL;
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
