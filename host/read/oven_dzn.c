/* The Oven Scheduling Problem of Lackner et al., as MiniZinc data. Everything in it counts from 1.
 * A job's `latest_end` is a due date, and `mult_factor_` gives each term's factor. */
#include "host/model/hours.h"
#include "host/model/shop.h"
#include "host/read/formats.h"

#include <ctype.h>
#include <stdio.h>

enum name {
    JOBS,
    OVENS,
    FAMILIES,
    OPENINGS,
    MIN_CAP,
    MAX_CAP,
    FIRST_FAMILY,
    OPENS,
    CLOSES,
    SETUP_TIMES,
    SETUP_COSTS,
    ELIGIBLE,
    RELEASE,
    DUE,
    MIN_TIME,
    MAX_TIME_IN_OVEN,
    SIZE,
    FAMILY,
    TIME_FACTOR,
    LATE_FACTOR,
    SETUP_TIME_FACTOR,
    SETUP_COST_FACTOR,
    NAMES
};

static const char *const names[NAMES] = {"n",
                                         "m",
                                         "a",
                                         "s",
                                         "min_cap",
                                         "max_cap",
                                         "initState",
                                         "m_a_s",
                                         "m_a_e",
                                         "setup_times",
                                         "setup_costs",
                                         "eligible_machine",
                                         "earliest_start",
                                         "latest_end",
                                         "min_time",
                                         "max_time",
                                         "size",
                                         "attribute",
                                         "mult_factor_total_runtime",
                                         "mult_factor_finished_toolate",
                                         "mult_factor_total_setuptimes",
                                         "mult_factor_total_setupcosts"};

/* Each value is read number by number, as it is needed. */
struct data {
    const char *next[NAMES];
    const char *last; /* what was read last, for a message */
};

/* Passes over blanks and comments, and over these marks. */
static const char *skip(const char *at, const char *marks) {
    while (*at && (isspace((unsigned char)*at) || *at == '%' || strchr(marks, *at)))
        at += *at == '%' ? strcspn(at, "\n") : 1;
    return at;
}

static kiln_code find_values(struct data *data, const char *at) {
    while (*(data->last = at = skip(at, ";"))) {
        size_t length = strcspn(at, "= \t\n;");
        const char *value = skip(at + length, "");
        if (*value++ != '=')
            return BAD_INPUT("expected name = value, found %.*s", (int)MIN(MAX(length, 1), 40), at);
        for (int n = 0; n < NAMES; n++)
            if (strlen(names[n]) == length && memcmp(names[n], at, length) == 0) {
                if (data->next[n])
                    return BAD_INPUT("%s is given twice", names[n]);
                data->next[n] = value;
            }
        for (at = value; *(at = skip(at, "")) && *at != ';' && *at != '=';)
            at++;
    }
    for (int n = 0; n < NAMES; n++)
        if (!data->next[n])
            return BAD_INPUT("there is no %s", names[n]);
    return KILN_OK;
}

static kiln_code take(struct data *data, enum name name, struct fraction *number) {
    char word[32];
    const char *at = data->last = skip(data->next[name], "[|,");
    size_t length = strcspn(at, " \t\n,|]};%");
    snprintf(word, sizeof word, "%.*s", (int)MIN(length, 31), at);
    data->next[name] = at + length;
    if (length == 0)
        return BAD_INPUT("%s has too few numbers", names[name]);
    if (length >= sizeof word || word[strspn(word, "-0123456789")])
        return BAD_INPUT("%s has %s where a whole number should be", names[name], word);
    return number_parse(word, names[name], number);
}

static kiln_code take_within(struct data *data, enum name name, int64_t low, int64_t high,
                             int *value) {
    struct fraction number;
    TRY(take(data, name, &number));
    *value = (int)number.numerator;
    return number.numerator >= low && number.numerator <= high
               ? KILN_OK
               : BAD_INPUT("%s has %s, which is not from %lld to %lld", names[name],
                           show_fraction(number).text, (long long)low, (long long)high);
}

static kiln_code read_objective(struct data *data, char *text, size_t room) {
    struct fraction factor[4];
    for (int f = 0; f < COUNT_OF(factor); f++)
        TRY(take(data, (enum name)(TIME_FACTOR + f), &factor[f]));
    snprintf(text, room, "%s*oven-time+%s*late-jobs+%s*setup-time+%s*setup-cost",
             show_fraction(factor[0]).text, show_fraction(factor[1]).text,
             show_fraction(factor[2]).text, show_fraction(factor[3]).text);
    return KILN_OK;
}

static kiln_code read_oven(struct data *data, kiln_instance *instance, int families, int openings) {
    struct fraction capacity, from, to;
    int oven = instance->core.ovens, least, family;
    TRY(take_within(data, MIN_CAP, 0, 0, &least));
    TRY(take(data, MAX_CAP, &capacity));
    TRY(instance_add_oven(instance, NULL, capacity));
    TRY(take_within(data, FIRST_FAMILY, 1, families, &family));
    TRY(oven_set_family(instance, oven, number_show(family, 1).text));
    for (int o = 0; o < openings; o++) {
        TRY(take(data, OPENS, &from));
        TRY(take(data, CLOSES, &to));
        TRY(hours_add_opening(instance, oven, from, to));
    }
    return KILN_OK;
}

/* A last row of padding may follow. */
static kiln_code read_setups(struct data *data, kiln_instance *instance, int families,
                             enum name name) {
    struct fraction number;
    for (int e = 0; e < (families + 1) * families; e++) {
        if (e == families * families && *skip(data->next[name], ",|") == ']')
            break;
        TRY(take(data, name, &number));
        if (e < families * families)
            TRY((name == SETUP_TIMES ? instance_set_setup : instance_set_setup_cost)(
                instance, number_show(e / families + 1, 1).text,
                number_show(e % families + 1, 1).text, number));
    }
    return KILN_OK;
}

/* A set, {1,3}, or a range, 1..3. */
static kiln_code take_ovens(struct data *data, int ovens, struct oven_set *allowed) {
    const char *at = data->last = skip(data->next[ELIGIBLE], "[,");
    bool braced = *at == '{';
    *allowed = (struct oven_set){0};
    for (at = skip(at + braced, ""); !braced || *at != '}'; at = skip(at, ",")) {
        char *end;
        long first = strtol(at, &end, 10),
             last = strncmp(end, "..", 2) ? first : strtol(end + 2, &end, 10);
        if (first < 1 || first > last || last > ovens)
            return BAD_INPUT("%s needs a set of ovens from 1 to %d for each job", names[ELIGIBLE],
                             ovens);
        for (int k = (int)first - 1; k < last; k++)
            if (!oven_set_has(allowed, k))
                oven_set_flip(allowed, k);
        at = end;
        if (!braced)
            break;
    }
    data->next[ELIGIBLE] = at + braced;
    return KILN_OK;
}

static kiln_code read_job(struct data *data, kiln_instance *instance, int families) {
    struct fraction duration, size, due, number;
    struct oven_set allowed;
    int job = instance->core.jobs, family;
    TRY(take(data, DUE, &due));
    TRY(take(data, MIN_TIME, &duration));
    TRY(take(data, SIZE, &size));
    TRY(instance_add(instance, NULL, duration, size, due));
    TRY(take(data, RELEASE, &number));
    TRY(instance_set_date(instance, job, RELEASE_DATE, number));
    TRY(take(data, MAX_TIME_IN_OVEN, &number));
    TRY(instance_set_stay(instance, job, number));
    TRY(take_within(data, FAMILY, 1, families, &family));
    TRY(instance_set_family(instance, job, number_show(family, 1).text));
    TRY(take_ovens(data, instance->core.ovens, &allowed));
    TRY(instance_set_ovens(instance, job, allowed));
    return check_job_has_oven(instance, job);
}

static kiln_code parse(struct data *data, const struct source *source,
                       const struct reading *reading, kiln_instance **instance) {
    int jobs, ovens, families, openings;
    char objective[4 * sizeof(struct shown) + 64];
    TRY(find_values(data, source->text));
    TRY(take_within(data, JOBS, 1, MAX_JOBS, &jobs));
    TRY(take_within(data, OVENS, 1, MAX_OVENS, &ovens));
    TRY(take_within(data, FAMILIES, 1, MAX_SETUP_FAMILIES, &families));
    TRY(take_within(data, OPENINGS, 1, MAX_OPENINGS, &openings));
    TRY(read_objective(data, objective, sizeof objective));
    TRY(begin_instance(source->name, reading,
                       &(struct statement){.objective = objective, .lists_ovens = true}, instance));
    TRY(read_setups(data, *instance, families, SETUP_TIMES));
    TRY(read_setups(data, *instance, families, SETUP_COSTS));
    for (int k = 0; k < ovens; k++)
        TRY(read_oven(data, *instance, families, openings));
    for (int j = 0; j < jobs; j++)
        TRY(read_job(data, *instance, families));
    for (int n = 0; n < NAMES; n++)
        if (!strchr(";", *(data->last = skip(data->next[n], ",|]"))))
            return BAD_INPUT("%s has too many numbers, or no ; after them", names[n]);
    return KILN_OK;
}

kiln_code parse_oven_dzn(const struct source *source, const struct reading *reading,
                         kiln_instance **instance) {
    struct data data = {.last = source->text};
    kiln_code code = parse(&data, source, reading, instance);
    return code == KILN_OK ? code : error_at(code, source->name, source_line(source, data.last));
}
