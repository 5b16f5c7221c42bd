#include "host/read/table/quantities.h"

#include "host/read/spans.h"

static enum decimal_mark mark_of(const struct cell *cell, enum decimal_mark mark) {
    return cell && cell->native ? MARK_POINT : mark;
}

/* The column's, or that of the row's cell in its column of units. */
static const struct label *label_in(const struct table *table, enum field field,
                                    struct label *room) {
    const struct column *column = &table->column[field];
    const struct cell *cell =
        column->unit_column < 0 ? NULL : grid_cell(table->grid, table->row, column->unit_column);
    if (!cell)
        return &column->label;
    const char *text = cell_text(table->grid, cell);
    *room = label_of(text, TIME_FIELDS >> field & 1);
    room->unit = label_is_known(room) ? room->unit : unknown_unit(text);
    return room;
}

/* What the times in a column say of their own units. */
struct survey {
    bool has_bare_numbers, has_units;
    int64_t sole_unit; /* of all durations, or 0 */
};

static void survey_cell(const struct table *table, enum field field, struct survey *survey) {
    const struct cell *cell = cell_of(table, field);
    const char *text = cell_text(table->grid, cell);
    struct label room;
    const struct label *label = label_in(table, field, &room);
    struct span_text span = {.sole_unit = label->unit.measure == TIME ? label->unit.factor : 0};
    if (!cell || is_date(text) || !strpbrk(text, "0123456789"))
        return;
    bool has_unit = span_parse(text, mark_of(cell, table->mark), label->colon, &span)
                        ? !span.is_clock || label->colon
                        : span.sole_unit > 0;
    survey->has_bare_numbers |= !has_unit && !label->is_date;
    if (field == FIELD_DURATION)
        survey->sole_unit =
            !survey->has_units || survey->sole_unit == span.sole_unit ? span.sole_unit : 0;
    survey->has_units |= has_unit && field == FIELD_DURATION;
}

int64_t usual_time_unit(struct table *table) {
    const enum field fields[] = {FIELD_DURATION, FIELD_DUE, FIELD_RELEASE, FIELD_DEADLINE};
    const struct unit *duration = &table->column[FIELD_DURATION].label.unit,
                      *due = &table->column[FIELD_DUE].label.unit;
    if (duration->measure == TIME)
        return MIN(duration->factor, DAY);
    /* Above dates, a "d" is part of their pattern. */
    bool has_dates = false;
    while (due->measure == TIME && table_next(table))
        has_dates |= is_date(text_of(table, FIELD_DUE));
    if (due->measure == TIME && !has_dates)
        return MIN(due->factor, DAY);
    struct survey survey = {0};
    while (table_next(table)) {
        for (int f = 0; f < COUNT_OF(fields); f++)
            survey_cell(table, fields[f], &survey);
        table->row = survey.has_bare_numbers && !survey.has_units ? table->grid->rows : table->row;
    }
    return survey.sole_unit                               ? MIN(survey.sole_unit, DAY)
           : survey.has_units && !survey.has_bare_numbers ? MINUTE
                                                          : 0;
}

kiln_code check_time_units(const struct table *table, const kiln_instance *instance) {
    const struct unit *first = NULL;
    for (enum field field = 0; field < FIELDS && !instance->unit_seconds; field++) {
        const struct unit *own = &table->column[field].label.unit;
        if (!(TIME_FIELDS >> field & 1) || own->measure != UNKNOWN_MEASURE)
            continue;
        if (first && !same_unit(first, own))
            return BAD_INPUT("the times are in \"%s\" and in \"%s\", which kiln does not know: say "
                             "what each is, as in --column-unit %s=min",
                             first->name, own->name, field_names[field]);
        first = own;
    }
    return KILN_OK;
}

kiln_code cell_time(const struct grid *grid, const struct cell *cell, enum decimal_mark mark,
                    const struct label *label, const kiln_instance *instance, const char *what,
                    const char *column, struct fraction *time) {
    const char *text = cell_text(grid, cell);
    struct span_text span;
    if (span_parse(text, mark_of(cell, mark), label->colon, &span))
        return instance->unit_seconds
                   ? in_units(instance, span.seconds, time)
                   : BAD_INPUT("the %s %s %s: give the unit of the results with --unit", what, text,
                               span.is_clock ? "is in hours and minutes"
                                             : "has a unit, and other times have none");
    TRY(cell_number(grid, cell, mark, what, time));
    if (label->colon && time->numerator != 0)
        return BAD_INPUT("the %s %s has no colon, though its heading has: write one, or give its "
                         "unit, as in --column-unit %s=min",
                         what, text, column);
    if (label->unit.measure == UNKNOWN_MEASURE && instance->unit_seconds)
        return BAD_INPUT("the %s %s is in \"%s\", which is no unit that kiln knows: say what it "
                         "is, as in --column-unit %s=min",
                         what, text, label->unit.name, column);
    if (label->unit.measure != TIME || label->unit.factor == instance->unit_seconds)
        return KILN_OK;
    return fraction_times(time, label->unit.factor, 1)
               ? in_units(instance, *time, time)
               : BAD_INPUT("the %s %.40s is too large", what, text);
}

kiln_code time_in(const struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *time) {
    struct label room;
    const struct label *label = label_in(table, field, &room);
    if (label == &room && room.unit.measure == UNKNOWN_MEASURE && !instance->unit_seconds)
        return BAD_INPUT("the %s is in \"%s\", which is no unit that kiln knows: say what it is, "
                         "as in --column-unit %s=min",
                         what, room.unit.name, field_names[field]);
    return cell_time(table->grid, cell_of(table, field), table->mark, label, instance, what,
                     field_names[field], time);
}

kiln_code amount_in(const struct table *table, enum field field, const char *what,
                    struct fraction *amount, struct unit *unit) {
    const struct cell *cell = cell_of(table, field);
    struct label room;
    *unit = label_in(table, field, &room)->unit;
    return amount_parse(cell_text(table->grid, cell), what, mark_of(cell, table->mark),
                        table->grid->separator == ';', amount, unit);
}

kiln_code size_in(const struct table *table, kiln_instance *instance, enum field field,
                  const char *what, struct fraction *size) {
    struct unit unit;
    TRY(amount_in(table, field, what, size, &unit));
    return convert_size(instance, field, &unit, what, size);
}
