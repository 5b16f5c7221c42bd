#include "host/model/instance.h"

#include "core/sort.h"
#include "host/model/plant.h"

#include <stdatomic.h>

const char *const date_names[3] = {"due date", "release date", "deadline"};
const char *const date_keys[3] = {"due", "release", "deadline"};

void instance_restamp(kiln_instance *instance) {
    static _Atomic uint64_t stamps;
    instance->stamp = ++stamps;
}

static kiln_code check_capacity(struct fraction capacity) {
    if (capacity.numerator <= 0)
        return BAD_INPUT("the capacity %s is not positive", show_fraction(capacity).text);
    if (capacity.numerator > MAX_CAPACITY)
        return BAD_INPUT(
            "the capacity %s is too large: the limit is 10^9, counted in its last decimal",
            show_fraction(capacity).text);
    return KILN_OK;
}

kiln_code instance_new(struct fraction capacity, kiln_instance **instance) {
    *instance = NULL;
    TRY(check_capacity(capacity));
    if (!(*instance = malloc(sizeof **instance)))
        return OUT_OF_MEMORY();
    **instance = (kiln_instance){.core.capacity = capacity.numerator,
                                 .size_scale = capacity.denominator,
                                 .time_scale = 1,
                                 .second_scale = 1,
                                 .weight_scale = 1,
                                 .cost_scale = 1};
    instance_restamp(*instance);
    return KILN_OK;
}

void kiln_instance_free(kiln_instance *instance) {
    if (!instance)
        return;
    plant_free(instance->plant);
    free(instance->file);
    account_free(&instance->account);
    free(instance->core.job);
    free(instance->core.setup);
    free(instance->core.setup_cost);
    free(instance->core.oven);
    free(instance->core.extras);
    free(instance->first_job);
    free(instance->hours.span);
    names_free(&instance->hours.patterns);
    names_free(&instance->ovens);
    names_free(&instance->ids);
    names_free(&instance->families);
    free(instance);
}

static void rescale_times(kiln_instance *instance, int64_t factor) {
    for (int j = 0; j < instance->core.jobs; j++) {
        struct job *job = &instance->core.job[j];
        job->duration *= factor;
        job->due *= job->due < ENDLESS ? factor : 1;
        job->release *= factor;
        job->deadline *= job->deadline < ENDLESS ? factor : 1;
        if (extras_of(&instance->core, j)->stay < ENDLESS)
            instance->core.extras[j].stay *= factor;
    }
    for (int s = 0; s < instance->hours.spans; s++) {
        instance->hours.span[s].from *= factor;
        instance->hours.span[s].to *= factor;
    }
    for (int e = 0; e < (instance->core.setup_room + 1) * instance->core.setup_room; e++)
        instance->core.setup[e] =
            instance->core.setup[e] ? (instance->core.setup[e] - 1) * factor + 1 : 0;
    instance->time_scale *= factor;
    instance->longest_setup *= factor;
}

/* New times. Those that a change does not bring are 0. */
struct times {
    struct fraction duration, date, setup;
    const char *date_name;
    int jobs; /* that there will be */
};

/* Checks that every sum stays within bounds with them, and brings the instance to their scale. */
static kiln_code fit_times(kiln_instance *instance, struct times times) {
    wide scale = finer_scale(
        finer_scale(finer_scale(instance->time_scale, times.duration), times.date), times.setup);
    if (scale > MAX_SCALE)
        return BAD_INPUT("the times have too many decimals: round them");
    wide factor = (int64_t)scale / instance->time_scale, date = in_scale(times.date, scale);
    wide total = instance->total_duration * factor + in_scale(times.duration, scale);
    wide furthest = MAX(MAX(date, -date), instance->furthest_date * factor);
    wide setup = MAX(in_scale(times.setup, scale), instance->longest_setup * factor);
    if (total > MAX_TIME)
        return BAD_INPUT("the duration %s is too large, or a time too fine: all durations may sum "
                         "to 10^15, counted in "
                         "the last decimal of any time",
                         show_fraction(times.duration).text);
    if (furthest > MAX_TIME)
        return BAD_INPUT("the %s %s is too large or too fine: the limit is 10^15, counted in "
                         "the last decimal of any time",
                         times.date_name, show_fraction(times.date).text);
    if (setup * MAX(times.jobs, 1) > MAX_TIME)
        return BAD_INPUT("a setup is too long: one for each job may sum to 10^15, counted in the "
                         "last decimal of any time");
    if (factor > 1)
        rescale_times(instance, (int64_t)factor);
    instance->total_duration = (int64_t)total;
    instance->furthest_date = (int64_t)furthest;
    instance->longest_setup = (int64_t)setup;
    return KILN_OK;
}

static int64_t ticks(const kiln_instance *instance, struct fraction time) {
    return (int64_t)in_scale(time, instance->time_scale);
}

kiln_code fit_date(kiln_instance *instance, const char *what, struct fraction date) {
    return fit_times(instance, (struct times){whole_number(0), date, whole_number(0), what,
                                              instance->core.jobs});
}

kiln_code fit_durations(kiln_instance *instance, int64_t duration, int pieces) {
    if ((wide)duration * pieces > MAX_TIME)
        return BAD_INPUT("the quantity is too large: all durations may sum to 10^15");
    return fit_times(instance, (struct times){{duration * pieces, instance->time_scale},
                                              whole_number(0),
                                              whole_number(0),
                                              "",
                                              instance->core.jobs + pieces});
}

static void rescale_sizes(kiln_instance *instance, int64_t factor) {
    for (int j = 0; j < instance->core.jobs && factor > 1; j++)
        instance->core.job[j].size *= factor;
    for (int k = 0; k < instance->core.ovens && factor > 1; k++)
        instance->core.oven[k].capacity *= factor;
    instance->size_scale *= factor;
    instance->core.capacity *= factor;
}

kiln_code fit_capacity(kiln_instance *instance, struct fraction capacity) {
    TRY(check_capacity(capacity));
    wide scale = finer_scale(instance->size_scale, capacity);
    int64_t factor = (int64_t)scale / instance->size_scale;
    if (scale > MAX_SCALE ||
        MAX(in_scale(capacity, scale), (wide)instance->core.capacity * factor) > MAX_CAPACITY)
        return BAD_INPUT(
            "with the capacity %s, one is over 10^9, counted in the last decimal of any",
            show_fraction(capacity).text);
    rescale_sizes(instance, factor);
    return KILN_OK;
}

/* Checks a job's numbers, brings the instance to their scale, and gives them in that scale. */
static kiln_code fit_job(kiln_instance *instance, struct fraction duration, struct fraction size,
                         struct fraction due, struct job *job) {
    if (duration.numerator < 0)
        return BAD_INPUT("the duration %s is negative", show_fraction(duration).text);
    if (size.numerator < 0)
        return BAD_INPUT("the size %s is negative", show_fraction(size).text);
    wide scale = finer_scale(instance->size_scale, size);
    int64_t factor = (int64_t)scale / instance->size_scale;
    wide capacity = (wide)instance->core.capacity * factor;
    if (in_scale(size, scale) > capacity)
        return BAD_INPUT("the size %s is over the capacity %s%s", show_fraction(size).text,
                         show_size(instance, instance->core.capacity).text,
                         instance->core.ovens > 1 ? " of the largest oven" : "");
    if (capacity > MAX_CAPACITY)
        return BAD_INPUT("the size %s has too many decimals: counted in the last of them, the "
                         "capacity is over 10^9",
                         show_fraction(size).text);
    TRY(fit_times(instance,
                  (struct times){duration, due.denominator ? due : whole_number(0), whole_number(0),
                                 date_names[DUE_DATE], instance->core.jobs + 1}));
    rescale_sizes(instance, factor);
    *job = (struct job){ticks(instance, duration),
                        (int64_t)in_scale(size, scale),
                        due.denominator ? ticks(instance, due) : ENDLESS,
                        0,
                        ENDLESS,
                        NO_FAMILY};
    return KILN_OK;
}

kiln_code of_job(kiln_code code, const char *id) {
    if (code != KILN_OK)
        error_set("job %.60s: %s", id, kiln_error());
    return code;
}

kiln_code instance_add(kiln_instance *instance, const char *id, struct fraction duration,
                       struct fraction size, struct fraction due) {
    struct shown number = number_show(instance->ids.count + 1, 1);
    id = id ? id : number.text;
    if (instance->core.jobs == MAX_JOBS)
        return BAD_INPUT("there are over %d jobs, which is the limit", MAX_JOBS);
    TRY(names_admit(&instance->ids, "job", id));
    int job = instance->core.jobs;
    if (!RESERVE(instance->core.job, instance->job_room, job + 1) ||
        (instance->core.extras &&
         (!RESERVE(instance->core.extras, instance->extras_room, job + 1) ||
          !RESERVE(instance->first_job, instance->first_job_room, instance->ids.count + 1))))
        return OUT_OF_MEMORY();
    TRY(of_job(fit_job(instance, duration, size, due, &instance->core.job[job]), id));
    int order = names_add(&instance->ids, id);
    if (instance->core.extras) {
        instance->core.extras[job] = (struct job_extras)USUAL_EXTRAS;
        instance->core.extras[job].weight = instance->weight_scale;
        instance->first_job[order] = job;
    }
    instance->core.jobs++;
    return KILN_OK;
}

static int find_with_breaks(const struct names *ids, const char *id, const char *line_break) {
    char other[2 * MAX_ID_BYTES + 3], *end = other;
    for (; *id && end < other + 2 * MAX_ID_BYTES; id++)
        if (*id == '\n')
            end = stpcpy(end, line_break);
        else
            *end++ = *id;
    *end = '\0';
    return names_find(ids, other);
}

int instance_find(const kiln_instance *instance, const char *id) {
    int order = names_find(&instance->ids, id);
    order = order < 0 ? find_with_breaks(&instance->ids, id, "\r\n") : order;
    order = order < 0 ? find_with_breaks(&instance->ids, id, "\r") : order;
    return order >= 0 && instance->core.extras ? instance->first_job[order] : order;
}

const char *instance_id(const kiln_instance *instance, int job) {
    if (instance->ids.count == instance->core.jobs)
        return name_of(&instance->ids, job);
    int first = order_begin(&instance->core, job);
    const int *found =
        bsearch(&first, instance->first_job, (size_t)instance->ids.count, sizeof first, by_number);
    assert(found);
    return name_of(&instance->ids, (int)(found - instance->first_job));
}

kiln_code instance_set_date(kiln_instance *instance, int job, enum date which,
                            struct fraction date) {
    TRY(of_job(fit_date(instance, date_names[which], date), instance_id(instance, job)));
    for (int j = order_begin(&instance->core, job); j < order_end(&instance->core, job); j++) {
        struct job *own = &instance->core.job[j];
        *(which == DEADLINE ? &own->deadline : &own->release) = ticks(instance, date);
        instance->has_releases |= own->release != 0;
    }
    instance->has_deadlines |= which == DEADLINE;
    return KILN_OK;
}

kiln_code instance_set_family(kiln_instance *instance, int job, const char *family) {
    int number = NO_FAMILY;
    if (family && *family)
        TRY(of_job(names_intern(&instance->families, "family", family, &number),
                   instance_id(instance, job)));
    for (int j = order_begin(&instance->core, job); j < order_end(&instance->core, job); j++)
        instance->core.job[j].family = number;
    return KILN_OK;
}

static kiln_code make_setup_room(kiln_instance *instance) {
    int old = instance->core.setup_room,
        room = MIN(2 * instance->families.count, MAX_SETUP_FAMILIES);
    if (instance->families.count <= old)
        return KILN_OK;
    if (instance->families.count > room)
        return BAD_INPUT("with setups there may be %d families at most", MAX_SETUP_FAMILIES);
    size_t entries = (size_t)(room + 1) * (size_t)room;
    int64_t *setup = calloc(entries, sizeof *setup);
    int64_t *cost = instance->core.setup_cost ? calloc(entries, sizeof *cost) : NULL;
    if (!setup || (instance->core.setup_cost && !cost)) {
        free(setup);
        free(cost);
        return OUT_OF_MEMORY();
    }
    for (int row = 0; old > 0 && row <= old; row++) {
        COPY(setup + row * room, instance->core.setup + row * old, old);
        if (cost)
            COPY(cost + row * room, instance->core.setup_cost + row * old, old);
    }
    free(instance->core.setup);
    free(instance->core.setup_cost);
    instance->core.setup = setup;
    instance->core.setup_cost = cost;
    instance->core.setup_room = room;
    return KILN_OK;
}

kiln_code find_setup(kiln_instance *instance, const char *from, const char *to, int64_t *entry) {
    int before = COLD_OVEN, after;
    if (from)
        TRY(names_intern(&instance->families, "family", from, &before));
    TRY(names_intern(&instance->families, "family", to, &after));
    TRY(make_setup_room(instance));
    *entry = setup_entry(&instance->core, before, after);
    return KILN_OK;
}

kiln_code instance_set_setup(kiln_instance *instance, const char *from, const char *to,
                             struct fraction time) {
    int64_t entry;
    if (time.numerator < 0)
        return BAD_INPUT("the setup time %s is negative", show_fraction(time).text);
    TRY(find_setup(instance, from, to, &entry));
    instance->setup_repeats |= instance->core.setup[entry] > 0;
    if (instance->core.setup[entry] > 0)
        return BAD_INPUT("the setup from %.60s to %.60s is given twice",
                         from ? from : "the cold oven", to);
    TRY(fit_times(instance,
                  (struct times){whole_number(0), whole_number(0), time, "", instance->core.jobs}));
    instance->core.setup[entry] = ticks(instance, time) + 1;
    return KILN_OK;
}

bool has_setups(const kiln_instance *instance, int family) {
    bool named = given_setup(&instance->core, COLD_OVEN, family) >= 0;
    for (int other = 0; other < instance->core.setup_room && !named; other++)
        named = given_setup(&instance->core, family, other) >= 0 ||
                given_setup(&instance->core, other, family) >= 0;
    return named;
}
