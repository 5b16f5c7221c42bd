#include "host/read/table.h"

#include "host/model/shop.h"
#include "host/model/text.h"

#include <stdio.h>
#include <strings.h>

kiln_code table_open(struct table *table, const struct grid *grid, const struct reading *reading,
                     unsigned needed) {
    *table = (struct table){.grid = grid,
                            .reading = reading,
                            .mark = (enum decimal_mark)reading->decimal,
                            .order = (enum date_order)reading->date_order};
    TRY(header_read(&table->header, grid, reading, needed));
    table->row = table->header.row;
    return KILN_OK;
}

bool table_next(struct table *table) {
    while (++table->row < table->grid->rows)
        if (!header_skips(&table->header, table->grid, table->row))
            return true;
    table->row = table->header.row;
    return false;
}

/* One number or date that can be read in one way only settles it for the whole table. */
kiln_code table_use(struct table *table, unsigned needed, unsigned optional) {
    const unsigned texts = FIELD(JOB) | FIELD(FAMILY) | FIELD(FORMAT) | FIELD(OVENS) | FIELD(OVEN) |
                           FIELD(LAST_FAMILY) | FIELD(SHIFTS) | FIELD(AVAILABLE);
    TRY(header_find(&table->header, table->grid, table->reading, needed, optional));
    unsigned numeric = (needed | optional) & ~texts;
    for (enum field field = 0; field < FIELDS; field++)
        numeric &= ~((unsigned)(table->header.column[field] < 0) << field);
    while (numeric && table_next(table))
        for (unsigned rest = numeric; rest; rest &= rest - 1) {
            const struct cell *cell = cell_of(table, (enum field)__builtin_ctz(rest));
            const char *text = cell_text(table->grid, cell);
            if (!cell || cell->native)
                continue;
            if (is_date(text))
                table->order = table->order ? table->order : date_evidence(text);
            else
                table->mark = table->mark ? table->mark : numeral_evidence(text);
        }
    return KILN_OK;
}

kiln_code time_in(const struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *time) {
    int64_t seconds, unit = table->header.unit[field];
    const char *text = text_of(table, field);
    if (clock_span(text, &seconds)) {
        if (field != FIELD_DURATION && field != FIELD_STAY && instance->on_clock)
            return BAD_INPUT("the %s %s is a time of day: give its date too", what, text);
        if (!instance->unit_seconds)
            return BAD_INPUT(
                "the %s %s is in hours and minutes: give the unit of the results with --unit", what,
                text);
        return in_units(instance, whole_number(seconds), time);
    }
    TRY(number_in(table, field, what, time));
    if (!unit || unit == instance->unit_seconds)
        return KILN_OK;
    if (__builtin_mul_overflow(time->numerator, unit, &time->numerator))
        return BAD_INPUT("the %s %.40s is too large", what, text);
    return in_units(instance, *time, time);
}

kiln_code date_in(struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *date) {
    const char *text = text_of(table, field);
    return is_date(text) ? time_from_date(instance, text, table->order, date, &table->bare_dates)
                         : time_in(table, instance, field, what, date);
}

#define PARTINGS ",;|/+& \n"

/* A name may itself hold such marks, so it is the longest that the text begins with. */
static kiln_code next_oven(const kiln_instance *instance, const char **text, int *oven) {
    char name[MAX_ID_BYTES + 1];
    for (size_t length = strnlen(*text, MAX_ID_BYTES); length > 0; length--) {
        if (!strchr(PARTINGS, (*text)[length]))
            continue;
        snprintf(name, length + 1, "%s", *text);
        if ((*oven = names_find(&instance->ovens, name)) >= 0) {
            *text += length;
            return KILN_OK;
        }
    }
    size_t length = text_trimmed(*text, MIN(strcspn(*text, ",;|/+&\n"), MAX_ID_BYTES));
    snprintf(name, length + 1, "%s", *text);
    *text += length;
    return find_oven(instance, name, oven);
}

kiln_code ovens_in(const struct table *table, const kiln_instance *instance, enum field field,
                   struct oven_set *ovens) {
    const char *text = name_in(table, field);
    bool all =
        !*text || (names_find(&instance->ovens, text) < 0 &&
                   (!strcasecmp(text, "all") || !strcasecmp(text, "any") || !strcmp(text, "*")));
    *ovens = (struct oven_set){0};
    for (int k = 0; all && k < oven_count(&instance->core); k++)
        oven_set_flip(ovens, k);
    for (int oven; !all && *text; text += strspn(text, PARTINGS)) {
        TRY(next_oven(instance, &text, &oven));
        if (!oven_set_has(ovens, oven))
            oven_set_flip(ovens, oven);
    }
    return KILN_OK;
}
