#include "host/model/instance.h"

#include "host/model/plant.h"

#include <stdatomic.h>

const char *const date_names[3] = {"due date", "release date", "deadline"};
const char *const date_keys[3] = {"due", "release", "deadline"};

static struct shown show(struct fraction number) {
    return number_show(number.numerator, number.denominator);
}

void instance_restamp(kiln_instance *instance) {
    static _Atomic uint64_t stamps;
    instance->stamp = ++stamps;
}

kiln_code instance_new(struct fraction capacity, kiln_instance **instance) {
    *instance = NULL;
    if (capacity.numerator <= 0)
        return BAD_INPUT("the capacity %s is not positive", show(capacity).text);
    if (capacity.numerator > MAX_CAPACITY)
        return BAD_INPUT(
            "the capacity %s is too large: the limit is 10^9, counted in its last decimal",
            show(capacity).text);
    if (!(*instance = malloc(sizeof **instance)))
        return OUT_OF_MEMORY();
    **instance = (kiln_instance){
        .core.capacity = capacity.numerator, .size_scale = capacity.denominator, .time_scale = 1};
    instance_restamp(*instance);
    return KILN_OK;
}

void kiln_instance_free(kiln_instance *instance) {
    if (!instance)
        return;
    plant_free(instance->plant);
    free(instance->file);
    free(instance->core.job);
    free(instance->core.setup);
    names_free(&instance->ids);
    names_free(&instance->families);
    free(instance);
}

/* The least multiple of scale in which number is whole. */
static wide finer(wide scale, struct fraction number) {
    if (scale > MAX_SCALE || number.denominator == 1)
        return scale;
    return scale * (number.denominator / greatest_divisor((int64_t)scale, number.denominator));
}

static wide scaled(struct fraction number, wide scale) {
    return (wide)number.numerator * ((int64_t)scale / number.denominator);
}

static void rescale_times(kiln_instance *instance, int64_t factor) {
    for (int j = 0; j < instance->core.jobs; j++) {
        struct job *job = &instance->core.job[j];
        job->duration *= factor;
        job->due *= factor;
        job->release *= factor;
        job->deadline *= job->deadline < ENDLESS ? factor : 1;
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
    enum date which;
    int jobs; /* that there will be */
};

/* Checks that every sum stays within bounds with them, and brings the instance to their scale. */
static kiln_code fit_times(kiln_instance *instance, struct times times) {
    wide scale = finer(finer(finer(instance->time_scale, times.duration), times.date), times.setup);
    if (scale > MAX_SCALE)
        return BAD_INPUT("the times have too many decimals: round them");
    wide factor = (int64_t)scale / instance->time_scale, date = scaled(times.date, scale);
    wide total = instance->total_duration * factor + scaled(times.duration, scale);
    wide furthest = MAX(MAX(date, -date), instance->furthest_date * factor);
    wide setup = MAX(scaled(times.setup, scale), instance->longest_setup * factor);
    if (total > MAX_TIME)
        return BAD_INPUT("the duration %s is too large, or a time too fine: all durations may sum "
                         "to 10^15, counted in "
                         "the last decimal of any time",
                         show(times.duration).text);
    if (furthest > MAX_TIME)
        return BAD_INPUT("the %s %s is too large or too fine: the limit is 10^15, counted in "
                         "the last decimal of any time",
                         date_names[times.which], show(times.date).text);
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
    return (int64_t)scaled(time, instance->time_scale);
}

/* Checks a job's numbers, brings the instance to their scale, and gives them in that scale. */
static kiln_code fit_job(kiln_instance *instance, struct fraction duration, struct fraction size,
                         struct fraction due, struct job *job) {
    if (duration.numerator < 0)
        return BAD_INPUT("the duration %s is negative", show(duration).text);
    if (size.numerator < 0)
        return BAD_INPUT("the size %s is negative", show(size).text);
    wide scale = finer(instance->size_scale, size);
    int64_t factor = (int64_t)scale / instance->size_scale;
    wide capacity = (wide)instance->core.capacity * factor;
    if (scaled(size, scale) > capacity)
        return BAD_INPUT("the size %s is over the capacity %s", show(size).text,
                         show_size(instance, instance->core.capacity).text);
    if (capacity > MAX_CAPACITY)
        return BAD_INPUT("the size %s has too many decimals: counted in the last of them, the "
                         "capacity is over 10^9",
                         show(size).text);
    TRY(fit_times(instance, (struct times){duration, due, whole_number(0), DUE_DATE,
                                           instance->core.jobs + 1}));
    for (int j = 0; j < instance->core.jobs && factor > 1; j++)
        instance->core.job[j].size *= factor;
    instance->size_scale *= factor;
    instance->core.capacity *= factor;
    *job = (struct job){ticks(instance, duration),
                        (int64_t)scaled(size, scale),
                        ticks(instance, due),
                        0,
                        ENDLESS,
                        NO_FAMILY};
    return KILN_OK;
}

static kiln_code of_job(kiln_code code, const char *id) {
    if (code != KILN_OK)
        error_set("job %.60s: %s", id, kiln_error());
    return code;
}

kiln_code instance_add(kiln_instance *instance, const char *id, struct fraction duration,
                       struct fraction size, struct fraction due) {
    struct shown number = number_show(instance->core.jobs + 1, 1);
    id = id ? id : number.text;
    if (instance->core.jobs == MAX_JOBS)
        return BAD_INPUT("there are over %d jobs, which is the limit", MAX_JOBS);
    TRY(names_admit(&instance->ids, "job", id));
    if (!RESERVE(instance->core.job, instance->job_room, instance->core.jobs + 1))
        return OUT_OF_MEMORY();
    TRY(of_job(fit_job(instance, duration, size, due, &instance->core.job[instance->core.jobs]),
               id));
    instance->core.jobs = names_add(&instance->ids, id) + 1;
    return KILN_OK;
}

kiln_code instance_set_date(kiln_instance *instance, int job, enum date which,
                            struct fraction date) {
    struct times times = {whole_number(0), date, whole_number(0), which, instance->core.jobs};
    TRY(of_job(fit_times(instance, times), instance_id(instance, job)));
    struct job *own = &instance->core.job[job];
    *(which == DEADLINE ? &own->deadline : &own->release) = ticks(instance, date);
    instance->has_deadlines |= which == DEADLINE;
    instance->has_releases |= own->release != 0;
    return KILN_OK;
}

kiln_code instance_set_family(kiln_instance *instance, int job, const char *family) {
    int number = NO_FAMILY;
    if (family && *family)
        TRY(of_job(names_intern(&instance->families, "family", family, &number),
                   instance_id(instance, job)));
    instance->core.job[job].family = number;
    return KILN_OK;
}

static kiln_code make_setup_room(kiln_instance *instance) {
    int old = instance->core.setup_room,
        room = MIN(2 * instance->families.count, MAX_SETUP_FAMILIES);
    if (instance->families.count <= old)
        return KILN_OK;
    if (instance->families.count > room)
        return BAD_INPUT("with setups there may be %d families at most", MAX_SETUP_FAMILIES);
    int64_t *setup = calloc((size_t)(room + 1) * (size_t)room, sizeof *setup);
    if (!setup)
        return OUT_OF_MEMORY();
    for (int row = 0; old > 0 && row <= old; row++)
        COPY(setup + row * room, instance->core.setup + row * old, old);
    free(instance->core.setup);
    instance->core.setup = setup;
    instance->core.setup_room = room;
    return KILN_OK;
}

kiln_code instance_set_setup(kiln_instance *instance, const char *from, const char *to,
                             struct fraction time) {
    int before = COLD_OVEN, after;
    if (time.numerator < 0)
        return BAD_INPUT("the setup time %s is negative", show(time).text);
    if (from)
        TRY(names_intern(&instance->families, "family", from, &before));
    TRY(names_intern(&instance->families, "family", to, &after));
    TRY(make_setup_room(instance));
    if (given_setup(&instance->core, before, after) >= 0)
        return BAD_INPUT("the setup from %.60s to %.60s is given twice",
                         from ? from : "the cold oven", to);
    TRY(fit_times(instance, (struct times){whole_number(0), whole_number(0), time, DUE_DATE,
                                           instance->core.jobs}));
    instance->core.setup[(from ? before + 1 : 0) * instance->core.setup_room + after] =
        ticks(instance, time) + 1;
    return KILN_OK;
}

bool has_setups(const kiln_instance *instance, int family) {
    bool named = given_setup(&instance->core, COLD_OVEN, family) >= 0;
    for (int other = 0; other < instance->core.setup_room && !named; other++)
        named = given_setup(&instance->core, family, other) >= 0 ||
                given_setup(&instance->core, other, family) >= 0;
    return named;
}
