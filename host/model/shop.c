#include "host/model/shop.h"

/* Of a weight, a second size or a cost, counted in the last decimal of any. */
#define MAX_AMOUNT INT64_C(1000000000)

static kiln_code of_oven(kiln_code code, const char *id) {
    if (code != KILN_OK)
        error_set("oven %.60s: %s", id, kiln_error());
    return code;
}

kiln_code instance_add_oven(kiln_instance *instance, const char *id, struct fraction capacity) {
    struct instance *core = &instance->core;
    struct shown number = number_show(core->ovens + 1, 1);
    id = id ? id : number.text;
    if (core->jobs > 0)
        return BAD_INPUT("the ovens have to be added before the jobs");
    if (core->ovens == MAX_OVENS)
        return BAD_INPUT("there are over %d ovens, which is the limit", MAX_OVENS);
    TRY(names_admit(&instance->ovens, "oven", id));
    if (!RESERVE(core->oven, instance->oven_room, core->ovens + 1))
        return OUT_OF_MEMORY();
    TRY(of_oven(fit_capacity(instance, capacity), id));
    int64_t own = (int64_t)in_scale(capacity, instance->size_scale);
    core->capacity = core->ovens ? MAX(core->capacity, own) : own;
    core->oven[core->ovens++] = (struct shop_oven){own, ENDLESS, COLD_OVEN, NULL};
    names_add(&instance->ovens, id);
    return KILN_OK;
}

kiln_code oven_set_family(kiln_instance *instance, int oven, const char *family) {
    int number = COLD_OVEN;
    if (family && *family)
        TRY(of_oven(names_intern(&instance->families, "family", family, &number),
                    oven_name(instance, oven)));
    instance->core.oven[oven].family = number;
    return KILN_OK;
}

kiln_code find_oven(const kiln_instance *instance, const char *name, int *oven) {
    *oven = instance->ovens.count                       ? names_find(&instance->ovens, name)
            : strcmp(name, oven_name(instance, 0)) == 0 ? 0
                                                        : -1;
    if (*oven >= 0)
        return KILN_OK;
    error_set("there is no oven \"%.60s\", only", name);
    for (int k = 0; k < MIN(oven_count(&instance->core), 8); k++)
        error_set("%s%s \"%.40s\"", kiln_error(), k ? "," : "", oven_name(instance, k));
    return BAD_INPUT("%s%s", kiln_error(), instance->core.ovens > 8 ? " and more" : "");
}

static kiln_code need_extras(kiln_instance *instance) {
    struct instance *core = &instance->core;
    if (core->extras)
        return KILN_OK;
    if (!RESERVE(instance->first_job, instance->first_job_room, core->jobs) ||
        !RESERVE(core->extras, instance->extras_room, core->jobs))
        return OUT_OF_MEMORY();
    for (int j = 0; j < core->jobs; j++) {
        core->extras[j] = (struct job_extras)USUAL_EXTRAS;
        instance->first_job[j] = j;
    }
    return KILN_OK;
}

/* Gives all pieces of an order the extras of one of them. */
static void spread_extras(kiln_instance *instance, int job) {
    struct job_extras extras = instance->core.extras[job];
    int first = order_begin(&instance->core, job);
    for (extras.piece = 0; extras.piece < extras.pieces; extras.piece++)
        instance->core.extras[first + extras.piece] = extras;
}

kiln_code instance_set_quantity(kiln_instance *instance, struct fraction quantity) {
    struct instance *core = &instance->core;
    int job = core->jobs - 1;
    const char *id = instance_id(instance, job);
    if (quantity.denominator != 1 || quantity.numerator < 1)
        return of_job(BAD_INPUT("the quantity %s is not a whole number above 0",
                                show_fraction(quantity).text),
                      id);
    if (quantity.numerator > MAX_JOBS - job)
        return of_job(
            BAD_INPUT("there are over %d pieces in all, which is the limit: count them in lots",
                      MAX_JOBS),
            id);
    int pieces = (int)quantity.numerator;
    if (pieces == 1)
        return KILN_OK;
    TRY(need_extras(instance));
    if (!RESERVE(core->job, instance->job_room, job + pieces) ||
        !RESERVE(core->extras, instance->extras_room, job + pieces))
        return OUT_OF_MEMORY();
    TRY(of_job(fit_durations(instance, core->job[job].duration, pieces - 1), id));
    for (; core->jobs < job + pieces; core->jobs++)
        core->job[core->jobs] = core->job[job];
    core->extras[job].pieces = pieces;
    spread_extras(instance, job);
    return KILN_OK;
}

kiln_code instance_set_stay(kiln_instance *instance, int job, struct fraction stay) {
    const char *id = instance_id(instance, job);
    TRY(of_job(fit_date(instance, "max_duration", stay), id));
    int64_t ticks = (int64_t)in_scale(stay, instance->time_scale),
            duration = instance->core.job[job].duration;
    if (ticks < duration)
        return of_job(BAD_INPUT("it may stay %s at most, but takes %s", show_fraction(stay).text,
                                show_time(instance, duration).text),
                      id);
    TRY(need_extras(instance));
    instance->core.extras[job].stay = ticks;
    spread_extras(instance, job);
    return KILN_OK;
}

/* The amounts of one kind that an instance has. */
enum amounts { WEIGHTS, SECOND_SIZES, COSTS };

/* Multiplies them all, and returns the largest. */
static int64_t rescale(kiln_instance *instance, enum amounts amounts, int64_t factor) {
    struct instance *core = &instance->core;
    int64_t largest = 0;
    for (int j = 0; amounts != COSTS && core->extras && j < core->jobs; j++) {
        int64_t *amount =
            amounts == WEIGHTS ? &core->extras[j].weight : &core->extras[j].second_size;
        *amount *= factor;
        largest = MAX(largest, *amount);
    }
    for (int k = 0; amounts == SECOND_SIZES && k < core->ovens; k++)
        if (core->oven[k].second_capacity < ENDLESS) {
            core->oven[k].second_capacity *= factor;
            largest = MAX(largest, core->oven[k].second_capacity);
        }
    for (int e = 0; amounts == COSTS && e < (core->setup_room + 1) * core->setup_room; e++)
        if (core->setup_cost[e] > 0) {
            core->setup_cost[e] = (core->setup_cost[e] - 1) * factor + 1;
            largest = MAX(largest, core->setup_cost[e] - 1);
        }
    return largest;
}

/* Brings the others to a scale in which this one is whole, and gives it in that scale. */
static kiln_code fit_amount(kiln_instance *instance, enum amounts amounts, const char *what,
                            struct fraction number, int64_t *amount) {
    int64_t *scale = amounts == WEIGHTS ? &instance->weight_scale
                     : amounts == COSTS ? &instance->cost_scale
                                        : &instance->second_scale;
    if (number.numerator < 0)
        return BAD_INPUT("the %s %s is negative", what, show_fraction(number).text);
    wide finer = finer_scale(*scale, number), factor = finer / *scale;
    if (finer > MAX_SCALE || in_scale(number, finer) > MAX_AMOUNT ||
        (factor > 1 && rescale(instance, amounts, 1) * factor > MAX_AMOUNT))
        return BAD_INPUT("the %s %s is too large or too fine: the limit is 10^9, counted in the "
                         "last decimal of any",
                         what, show_fraction(number).text);
    if (factor > 1)
        rescale(instance, amounts, (int64_t)factor);
    *scale = (int64_t)finer;
    *amount = (int64_t)in_scale(number, finer);
    return KILN_OK;
}

kiln_code instance_set_weight(kiln_instance *instance, int job, struct fraction weight) {
    if (!instance->core.extras && weight.numerator == weight.denominator)
        return KILN_OK;
    TRY(need_extras(instance));
    TRY(of_job(fit_amount(instance, WEIGHTS, "weight", weight, &instance->core.extras[job].weight),
               instance_id(instance, job)));
    spread_extras(instance, job);
    return KILN_OK;
}

kiln_code instance_set_second_size(kiln_instance *instance, int job, struct fraction size) {
    TRY(need_extras(instance));
    TRY(of_job(fit_amount(instance, SECOND_SIZES, "second size", size,
                          &instance->core.extras[job].second_size),
               instance_id(instance, job)));
    spread_extras(instance, job);
    return KILN_OK;
}

kiln_code oven_set_second_capacity(kiln_instance *instance, int oven, struct fraction capacity) {
    return of_oven(fit_amount(instance, SECOND_SIZES, "second capacity", capacity,
                              &instance->core.oven[oven].second_capacity),
                   oven_name(instance, oven));
}

kiln_code instance_set_ovens(kiln_instance *instance, int job, struct oven_set allowed) {
    TRY(need_extras(instance));
    for (int k = 0; k < oven_count(&instance->core); k++)
        oven_set_flip(&allowed, k);
    instance->core.extras[job].barred = allowed;
    spread_extras(instance, job);
    return KILN_OK;
}

kiln_code check_job_has_oven(const kiln_instance *instance, int job) {
    const struct instance *core = &instance->core;
    const struct job_extras *extras = extras_of(core, job);
    int64_t size = core->job[job].size, capacity = -1, second_capacity = -1;
    for (int k = 0; k < oven_count(core); k++) {
        struct shop_oven oven = oven_at(core, k);
        if (may_use(core, job, k))
            return KILN_OK;
        if (oven_set_has(&extras->barred, k))
            continue;
        capacity = MAX(capacity, oven.capacity);
        second_capacity =
            size <= oven.capacity ? MAX(second_capacity, oven.second_capacity) : second_capacity;
    }
    if (capacity < 0)
        error_set("its list of ovens is empty");
    else if (capacity < size)
        error_set("the size %s is over the capacity %s of the largest oven that it may use",
                  show_size(instance, size).text, show_size(instance, capacity).text);
    else
        error_set("the second size %s is over the second capacity of every oven that would take "
                  "it, which is %s at most",
                  number_show(extras->second_size, instance->second_scale).text,
                  number_show(second_capacity, instance->second_scale).text);
    return of_job(KILN_BAD_INPUT, instance_id(instance, job));
}

kiln_code instance_set_setup_cost(kiln_instance *instance, const char *from, const char *to,
                                  struct fraction cost) {
    struct instance *core = &instance->core;
    int64_t entry, amount;
    TRY(find_setup(instance, from, to, &entry));
    size_t entries = (size_t)(core->setup_room + 1) * (size_t)core->setup_room;
    if (!core->setup_cost && !(core->setup_cost = calloc(entries, sizeof *core->setup_cost)))
        return OUT_OF_MEMORY();
    if (core->setup_cost[entry] > 0)
        return BAD_INPUT("the cost of the setup from %.60s to %.60s is given twice",
                         from ? from : "the cold oven", to);
    TRY(fit_amount(instance, COSTS, "setup cost", cost, &amount));
    core->setup_cost[entry] = amount + 1;
    return KILN_OK;
}

struct shop_columns shop_columns(const kiln_instance *instance) {
    static const struct oven_set none;
    struct shop_columns has = {0};
    for (int j = 0; j < instance->core.jobs; j++) {
        const struct job_extras *extras = extras_of(&instance->core, j);
        has.stays |= extras->stay < ENDLESS;
        has.weights |= extras->weight != instance->weight_scale;
        has.second_sizes |= extras->second_size > 0;
        has.ovens |= memcmp(&extras->barred, &none, sizeof none) != 0;
        has.quantities |= extras->pieces > 1;
        has.undated |= instance->core.job[j].due == ENDLESS;
    }
    return has;
}
