#include "host/model/instance.h"

#include "host/model/text.h"
#include "shared/sort.h"

static struct shown show(struct fraction number) {
    return number_show(number.numerator, number.denominator);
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
    /* No file can be made to fill one chain of a table whose seed it cannot know. */
    **instance = (kiln_instance){.capacity = capacity.numerator,
                                 .size_scale = capacity.denominator,
                                 .time_scale = 1,
                                 .hash_seed = (uintptr_t)*instance};
    return KILN_OK;
}

void kiln_instance_free(kiln_instance *instance) {
    if (!instance)
        return;
    free(instance->job);
    free(instance->names);
    free(instance->slot);
    free(instance);
}

/* The slot that holds this id, or the empty one where it would go. */
static int *slot_of(const kiln_instance *instance, const char *id) {
    uint64_t hash = instance->hash_seed;
    for (const char *byte = id; *byte; byte++) {
        hash = (hash ^ (unsigned char)*byte) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29;
    }
    for (;; hash++) {
        int *slot = &instance->slot[hash & (instance->slots - 1)];
        if (!*slot || strcmp(instance_id(instance, *slot - 1), id) == 0)
            return slot;
    }
}

int instance_find(const kiln_instance *instance, const char *id) {
    return instance->slots ? *slot_of(instance, id) - 1 : -1;
}

static bool make_room(kiln_instance *instance, size_t id_bytes) {
    if (!RESERVE(instance->job, instance->job_room, instance->jobs + 1) ||
        !RESERVE(instance->names, instance->name_room, instance->name_bytes + id_bytes))
        return false;
    if (2 * (size_t)instance->jobs < instance->slots)
        return true;
    size_t slots = MAX(4 * instance->slots, 256);
    int *slot = calloc(slots, sizeof *slot);
    if (!slot)
        return false;
    free(instance->slot);
    instance->slot = slot;
    instance->slots = slots;
    for (int j = 0; j < instance->jobs; j++)
        *slot_of(instance, instance_id(instance, j)) = j + 1;
    return true;
}

static kiln_code check_id(const kiln_instance *instance, const char *id, size_t length) {
    if (instance->jobs == MAX_JOBS)
        return BAD_INPUT("there are over %d jobs, which is the limit", MAX_JOBS);
    if (length == 0)
        return BAD_INPUT("a job has an empty name");
    if (length > MAX_ID_BYTES)
        return BAD_INPUT("a job's name is over %d bytes long, which is the limit", MAX_ID_BYTES);
    if (text_valid(id, length) < length)
        return BAD_INPUT("the name \"%.60s\" is not UTF-8", id);
    if (instance_find(instance, id) >= 0)
        return BAD_INPUT("two jobs are named \"%.60s\": give each a name of its own", id);
    return KILN_OK;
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

static void rescale(kiln_instance *instance, int64_t time_factor, int64_t size_factor) {
    for (int j = 0; j < instance->jobs && time_factor * size_factor > 1; j++) {
        instance->job[j].duration *= time_factor;
        instance->job[j].due *= time_factor;
        instance->job[j].size *= size_factor;
    }
    instance->time_scale *= time_factor;
    instance->total_duration *= time_factor;
    instance->furthest_due *= time_factor;
    instance->size_scale *= size_factor;
    instance->capacity *= size_factor;
}

/* Checks a job's numbers, brings the instance to their scale, and gives them in that scale. */
static kiln_code fit_numbers(kiln_instance *instance, struct fraction duration,
                             struct fraction size, struct fraction due, struct job *job) {
    if (duration.numerator < 0)
        return BAD_INPUT("the duration %s is negative", show(duration).text);
    if (size.numerator < 0)
        return BAD_INPUT("the size %s is negative", show(size).text);
    wide time_scale = finer(finer(instance->time_scale, duration), due);
    wide size_scale = finer(instance->size_scale, size);
    if (time_scale > MAX_SCALE)
        return BAD_INPUT("the times have too many decimals: round them");
    int64_t time_factor = (int64_t)time_scale / instance->time_scale;
    int64_t size_factor = (int64_t)size_scale / instance->size_scale;
    wide capacity = (wide)instance->capacity * size_factor, exact_due = scaled(due, time_scale);
    if (scaled(size, size_scale) > capacity)
        return BAD_INPUT("the size %s is over the capacity %s", show(size).text,
                         show_size(instance, instance->capacity).text);
    if (capacity > MAX_CAPACITY)
        return BAD_INPUT("the size %s has too many decimals: counted in the last of them, the "
                         "capacity is over 10^9",
                         show(size).text);
    if ((wide)instance->total_duration * time_factor + scaled(duration, time_scale) > MAX_TIME)
        return BAD_INPUT("the duration %s is too large: all durations may sum to 10^15, counted in "
                         "their last decimal",
                         show(duration).text);
    if (MAX(MAX(exact_due, -exact_due), (wide)instance->furthest_due * time_factor) > MAX_TIME)
        return BAD_INPUT("the due date %s is too large or too fine: the limit is 10^15, counted in "
                         "the last decimal of any time",
                         show(due).text);
    rescale(instance, time_factor, size_factor);
    *job = (struct job){(int64_t)scaled(duration, time_scale), (int64_t)scaled(size, size_scale),
                        (int64_t)exact_due, instance->name_bytes};
    return KILN_OK;
}

kiln_code instance_add(kiln_instance *instance, const char *id, struct fraction duration,
                       struct fraction size, struct fraction due) {
    struct shown number = number_show(instance->jobs + 1, 1);
    id = id ? id : number.text;
    size_t length = strlen(id);
    TRY(check_id(instance, id, length));
    if (!make_room(instance, length + 1))
        return OUT_OF_MEMORY();
    struct job *job = &instance->job[instance->jobs];
    kiln_code code = fit_numbers(instance, duration, size, due, job);
    if (code != KILN_OK) {
        error_set("job %.60s: %s", id, kiln_error());
        return code;
    }
    memcpy(instance->names + job->id, id, length + 1);
    instance->name_bytes += length + 1;
    instance->total_duration += job->duration;
    instance->furthest_due = MAX(instance->furthest_due, llabs(job->due));
    *slot_of(instance, id) = instance->jobs + 1;
    instance->jobs++;
    return KILN_OK;
}

kiln_code instance_to_problem(const kiln_instance *instance, struct arena *arena,
                              struct problem *problem, int **order) {
    int jobs = instance->jobs, *longest_first;
    *problem = (struct problem){.jobs = jobs, .capacity = instance->capacity};
    problem_take(problem, arena, jobs);
    TAKE(arena, *order, jobs);
    TAKE(arena, longest_first, jobs);
    if (arena->failed)
        return OUT_OF_MEMORY();
    for (int j = 0; j < jobs; j++)
        problem->duration[j] = instance->job[j].duration;
    if (!order_by(longest_first, problem->duration, jobs, -1))
        return OUT_OF_MEMORY();
    for (int j = 0; j < jobs; j++)
        problem->due[j] = instance->job[longest_first[j]].due;
    if (!order_by(*order, problem->due, jobs, 1))
        return OUT_OF_MEMORY();
    for (int j = 0; j < jobs; j++) {
        const struct job *job = &instance->job[(*order)[j] = longest_first[(*order)[j]]];
        problem->duration[j] = job->duration;
        problem->size[j] = job->size;
        problem->due[j] = job->due;
    }
    return KILN_OK;
}
