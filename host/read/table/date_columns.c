/* Columns of dates, and the ways in which exports disguise them: as day numbers, as digits run
 * together, or with a year of two digits in front. */
#include "host/model/calendar.h"
#include "host/read/spans.h"
#include "host/read/table/quantities.h"

#include <math.h>
#include <stdio.h>

#define DIGITS "0123456789"
#define YEAR (INT64_C(365) * DAY)
/* With no start to go by, dates are expected from 2015 to 2045. */
#define USUAL_FROM (45 * YEAR)
#define USUAL_TO (76 * YEAR)

/* The value of a cell that is a number and nothing else, or NaN. */
static double bare_number(const struct table *table, enum field field) {
    const char *text = text_of(table, field);
    char plain[40];
    struct fraction number;
    if (!*text || text[strspn(text, DIGITS "-., ")] || strlen(text) >= sizeof plain ||
        is_date(text))
        return NAN;
    if (number_in(table, field, "", &number) == KILN_OK)
        return fraction_value(number);
    snprintf(plain, sizeof plain, "%s", text);
    plain[strcspn(plain, ",.")] = (char)(strpbrk(text, ",.") ? '.' : '\0');
    return strlen(text) > 12 ? strtod(plain, NULL) : (double)NAN;
}

/* The date that a number stands for, as text; or none. */
static struct shown spell_date(double number, enum day_count days, bool from_1904) {
    struct shown date = {""};
    char digits[24];
    if (!(number >= 1 && number < 1e14) || (days != SERIAL_DAYS && number != floor(number)))
        return date;
    int length =
        snprintf(digits, sizeof digits, days == DAY_MONTH_YEAR ? "%08.0f" : "%.0f", number);
    if (days == SERIAL_DAYS && number < 3e6) {
        date = calendar_show(llround((number - days_to_1970(from_1904)) * DAY));
        date.text[number == floor(number) ? strcspn(date.text, " ") : strlen(date.text)] = '\0';
    } else if (days == UNIX_SECONDS && (length == 10 || length == 13)) {
        date = calendar_show(llround(length == 10 ? number : number / 1000));
    } else if (days == YEAR_MONTH_DAY && (length == 8 || length == 12 || length == 14)) {
        snprintf(date.text, sizeof date.text, "%.4s-%.2s-%.2s %.2s:%.2s:%.2s", digits, digits + 4,
                 digits + 6, digits + 8, digits + MIN(length, 10), digits + MIN(length, 12));
        date.text[length == 8 ? 10 : length == 12 ? 16 : 19] = '\0';
    } else if (days == DAY_MONTH_YEAR && length == 8) {
        snprintf(date.text, sizeof date.text, "%.2s/%.2s/%.4s", digits, digits + 2, digits + 4);
    } else if (days == SHORT_DATE && length == 6) {
        snprintf(date.text, sizeof date.text, "20%.2s-%.2s-%.2s", digits, digits + 2, digits + 4);
    } else if (days == YEAR_WEEK && length == 6 && strcmp(digits + 4, "54") < 0) {
        snprintf(date.text, sizeof date.text, "%.4s-07-01", digits);
    }
    return date;
}

/* What a column's plain numbers look like. */
struct numbers {
    int count, first_row;
    double least, most;
    bool has_dates;
    unsigned counts; /* a bit for each day_count in which all are dates of our time */
};

static bool is_of_our_time(const kiln_instance *instance, const char *date) {
    int64_t seconds;
    return *date &&
           (date_parse(date, DAY_FIRST, &seconds, NULL) == KILN_OK ||
            date_parse(date, MONTH_FIRST, &seconds, NULL) == KILN_OK) &&
           seconds >= (instance->on_clock ? instance->start - 2 * YEAR : USUAL_FROM) &&
           seconds <= (instance->on_clock ? instance->start + 5 * YEAR : USUAL_TO);
}

/* 0, and the first and the last day of a calendar, stand for no date. */
static bool is_no_day(double number) {
    return number == 0 || number == 2958465 || number == 99991231 || number == 99999999 ||
           number == 17530101 || number == 19000101;
}

static struct numbers survey_numbers(struct table *table, const kiln_instance *instance,
                                     enum field field) {
    struct numbers numbers = {.least = INFINITY,
                              .counts =
                                  ~(1U << NO_DAYS | (instance->on_clock ? 0 : 1U << UNIX_SECONDS)) &
                                  ((2U << YEAR_WEEK) - 1)};
    while (table_next(table)) {
        double number = bare_number(table, field);
        numbers.has_dates |= isnan(number) && is_date(text_of(table, field));
        if (isnan(number) || is_no_day(number))
            continue;
        numbers.first_row = numbers.count++ ? numbers.first_row : table->row;
        numbers.least = MIN(numbers.least, number);
        numbers.most = MAX(numbers.most, number);
        for (enum day_count days = SERIAL_DAYS; days <= YEAR_WEEK; days++)
            if (numbers.counts >> days & 1 &&
                !is_of_our_time(instance, spell_date(number, days, table->grid->from_1904).text))
                numbers.counts &= ~(1U << days);
        table->row = numbers.counts ? table->row : table->grid->rows;
    }
    return numbers;
}

/* All durations together, in the unit that a number in the column would have. */
static double all_work(struct table *table, const kiln_instance *instance, enum field field) {
    const struct unit *unit = &table->column[field].label.unit;
    double work = 0;
    for (struct fraction duration; table_next(table);)
        if (time_in(table, instance, FIELD_DURATION, "", &duration) == KILN_OK)
            work += fraction_value(duration);
    return unit->measure == TIME ? work * (double)instance->unit_seconds / (double)unit->factor
                                 : work;
}

static kiln_code settle_numbers(struct table *table, const kiln_instance *instance,
                                enum field field) {
    struct column *column = &table->column[field];
    bool has_unit = column->label.unit.measure == TIME;
    if ((column->is_given && !column->label.is_date) || column->unit_column >= 0 ||
        (has_unit && !instance->on_clock))
        return KILN_OK;
    struct numbers numbers = survey_numbers(table, instance, field);
    if (!instance->on_clock && numbers.most - numbers.least > 1000)
        numbers.counts &= ~(1U << SERIAL_DAYS);
    if (numbers.count == 0 || !numbers.counts) {
        column->days =
            column->label.is_date ? (numbers.least < 3e6 ? SERIAL_DAYS : YEAR_MONTH_DAY) : NO_DAYS;
        return KILN_OK;
    }
    enum day_count days = (enum day_count)__builtin_ctz(numbers.counts);
    bool is_beyond = numbers.least > 2 * all_work(table, instance, field);
    bool is_bunched =
        days == SERIAL_DAYS && numbers.most > numbers.least && numbers.most - numbers.least < 400;
    bool is_sure =
        instance->on_clock && !has_unit && days <= UNIX_SECONDS && (is_beyond || numbers.has_dates);
    if (!column->label.is_date && !is_beyond && !is_sure && (!is_bunched || has_unit))
        return KILN_OK;
    table->row = numbers.first_row;
    const char *text = text_of(table, field);
    if (days == YEAR_WEEK)
        return BAD_INPUT("%.40s in \"%.40s\" looks like a year and a week: write dates, or if "
                         "these are times, give their unit, as in --column-unit %s=min",
                         text, heading_in(table, field), field_names[field]);
    if (!column->label.is_date && !is_sure)
        return BAD_INPUT(
            "%.40s in \"%.40s\" looks like the date %s: if these are dates, give %s--column-unit "
            "%s=date; if times, their unit, as in --column-unit %s=min",
            text, heading_in(table, field),
            spell_date(bare_number(table, field), days, table->grid->from_1904).text,
            instance->on_clock ? "" : "--start and ", field_names[field], field_names[field]);
    if (!column->label.is_date)
        reading_notice(table->reading,
                       "%s: the numbers in \"%.40s\" are read as dates, so that %.40s is %s; if "
                       "they are times, give --column-unit %s=%s",
                       table->grid->name, heading_in(table, field), text,
                       spell_date(bare_number(table, field), days, table->grid->from_1904).text,
                       field_names[field], unit_symbol(instance->unit_seconds));
    column->days = days;
    table->row = table->header.row;
    return KILN_OK;
}

/* 27-03-01 has its year first if only then all dates are near the start. */
static kiln_code settle_order(struct table *table, const kiln_instance *instance,
                              enum field field) {
    struct label *label = &table->column[field].label;
    const enum date_order orders[] = {table->order ? table->order : DAY_FIRST, YEAR_FIRST};
    int64_t furthest[] = {0, 0};
    int example = 0;
    while (!label->order && !table->reading->date_order && instance->on_clock &&
           table_next(table)) {
        const char *text = text_of(table, field);
        if (!has_short_year(text) || is_placeholder(instance, text))
            continue;
        example = example ? example : table->row;
        for (int o = 0; o < COUNT_OF(orders); o++) {
            int64_t seconds, distance = date_parse(text, orders[o], &seconds, NULL) == KILN_OK
                                            ? llabs(seconds - instance->start)
                                            : ENDLESS;
            furthest[o] = MAX(furthest[o], distance);
        }
    }
    if (furthest[1] >= MIN(furthest[0], 2 * YEAR))
        return KILN_OK;
    table->row = example;
    if (furthest[0] < 2 * YEAR)
        return BAD_INPUT("the date %.40s could have the year first or last: say which with "
                         "--date-order ymd, dmy or mdy",
                         text_of(table, field));
    reading_notice(
        table->reading,
        "%s: dates such as %.40s are read with the year first; --date-order says otherwise",
        table->grid->name, text_of(table, field));
    label->order = YEAR_FIRST;
    table->row = table->header.row;
    return KILN_OK;
}

kiln_code settle_dates(struct table *table, const kiln_instance *instance) {
    for (enum field field = 0; field < FIELDS; field++)
        if (DATE_FIELDS >> field & 1 && has_column(table, field)) {
            TRY(settle_numbers(table, instance, field));
            TRY(settle_order(table, instance, field));
        }
    return KILN_OK;
}

static kiln_code calendar_date(struct table *table, const kiln_instance *instance, enum field field,
                               const char *what, const char *text, struct fraction *date) {
    const struct column *column = &table->column[field];
    const struct cell *clock = grid_cell(table->grid, table->row, column->clock_column);
    int time = -1;
    if (clock && !time_of_day(cell_text(table->grid, clock), &time))
        return BAD_INPUT("the %s's time of day \"%.40s\" does not read like 08:30", what,
                         cell_text(table->grid, clock));
    bool is_end = field == FIELD_DUE || field == FIELD_DEADLINE;
    enum date_order order =
        column->label.order && !table->reading->date_order ? column->label.order : table->order;
    TRY(job_date(&table->dating, instance, text, order, is_end, time, date));
    if (is_end && !column->is_given &&
        fraction_value(*date) * (double)instance->unit_seconds < -(double)TEN_YEARS)
        return BAD_INPUT("the %s %.40s is over ten years before the start: empty the cell if there "
                         "is none, or confirm it with --column-unit %s=date",
                         what, text, field_names[field]);
    return KILN_OK;
}

kiln_code date_in(struct table *table, const kiln_instance *instance, enum field field,
                  const char *what, struct fraction *date) {
    const struct column *column = &table->column[field];
    const char *text = text_of(table, field);
    double number = column->days ? bare_number(table, field) : (double)NAN;
    struct shown spelt;
    struct span_text span;
    *date = NO_NUMBER;
    if (JOB_DATE_FIELDS >> field & 1 && is_no_day(number)) {
        note_placeholder(&table->dating, text);
        return KILN_OK;
    }
    if (!isnan(number)) {
        spelt = spell_date(number, column->days, table->grid->from_1904);
        if (!*spelt.text)
            return BAD_INPUT("the %s %.40s is no date: write it as 2027-03-04 08:30", what, text);
        text = spelt.text;
    }
    if (is_digits(text))
        return time_in(table, instance, field, what, date);
    if (JOB_DATE_FIELDS >> field & 1 && is_placeholder(instance, text)) {
        note_placeholder(&table->dating, text);
        return KILN_OK;
    }
    if (is_date(text))
        return calendar_date(table, instance, field, what, text, date);
    if (instance->on_clock && span_parse(text, table->mark, 0, &span) && span.is_clock)
        return BAD_INPUT("the %s %s is a time of day: give its date too", what, text);
    return time_in(table, instance, field, what, date);
}
