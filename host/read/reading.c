/* The options that say how a file is to be read. */
#include "host/model/text.h"
#include "host/read/formats.h"

#include <stdarg.h>
#include <stdio.h>

#define AT(field) offsetof(struct reading, field)

const struct setting reading_settings[] = {
    {"capacity", SET_TEXT, AT(capacity), "X",
     .help = "the oven's capacity, such as 10 or 1.5t, for files that do not state it"},
    {"setups", SET_TEXT, AT(side[SIDE_SETUPS]), "FILE",
     .help = "setup times between families, as a matrix in CSV or .xlsx"},
    {"start", SET_TEXT, AT(start), "TIME",
     .help = "when the oven starts, such as \"2027-03-04 06:00\""},
    {"unit", SET_TEXT, AT(unit), "s|min|h|d",
     .help = "the unit of the durations and of the results"},
    {"sheet", SET_TEXT, AT(sheet), "NAME", .help = "a workbook's sheet, by name or number"},
    {"decimal", SET_CHOICE, AT(decimal), "auto|point|comma",
     .help = "the decimal mark, where 1,250 leaves it open"},
    {"date-order", SET_CHOICE, AT(date_order), "auto|dmy|mdy|ymd",
     .help = "where 03/04/2027 leaves it open"},
    {"encoding", SET_TEXT, AT(encoding), "NAME",
     .help = "for text that is not UTF-8, UTF-16 or Windows-1252"},
    {"job-column", SET_TEXT, AT(column[FIELD_JOB]), "NAME",
     .help = "the column of the jobs' names, by heading or number"},
    {"duration-column", SET_TEXT, AT(column[FIELD_DURATION]), "NAME",
     .help = "likewise for the durations"},
    {"size-column", SET_TEXT, AT(column[FIELD_SIZE]), "NAME", .help = "likewise for the sizes"},
    {"due-column", SET_TEXT, AT(column[FIELD_DUE]), "NAME", .help = "likewise for the due dates"},
    {"release-column", SET_TEXT, AT(column[FIELD_RELEASE]), "NAME",
     .help = "likewise for the release dates"},
    {"deadline-column", SET_TEXT, AT(column[FIELD_DEADLINE]), "NAME",
     .help = "likewise for the hard deadlines"},
    {"family-column", SET_TEXT, AT(column[FIELD_FAMILY]), "NAME",
     .help = "likewise for the families"},
    {"ignore-column", SET_TEXTS, AT(ignored), "NAME", .help = "a column to leave out; repeatable"},
    {"column-unit", SET_TEXTS, AT(column_units), "NAME=UNIT",
     .help = "a column's unit, such as Soak=h, size=kg, due=date or setups=min; repeatable"},
    {"end-of-day", SET_FLAG, AT(end_of_day),
     .help = "a due date or deadline with no time of day means 24:00"},
    {"visible-rows", SET_FLAG, AT(visible_rows), .help = "leave out a workbook's hidden rows"},
    {"keep-totals", SET_FLAG, AT(keeps_totals), .help = "read rows that look like totals as jobs"},
    {"exact-names", SET_FLAG, AT(exact_names),
     .help = "keep names apart that differ only in case or blanks"},
    {0}};

const struct setting shop_settings[] = {
    {"objective", SET_TEXT, AT(objective), "EXPR",
     .help = "such as makespan, or 3000*late-jobs+24*oven-time; commas give priorities"},
    {"ovens", SET_TEXT, AT(side[SIDE_OVENS]), "N|FILE",
     .help = "so many alike, or a table with a row for each"},
    {"shifts", SET_TEXTS, AT(shifts), "HOURS",
     .help = "such as \"Mon-Fri 06:00-22:00\", with --start; repeatable"},
    {"closed", SET_TEXT, AT(side[SIDE_CLOSED]), "FILE",
     .help = "a table of holidays and maintenance"},
    {"unattended", SET_FLAG, AT(unattended),
     .help = "a batch that starts in a shift may run on after it"},
    {"setup-costs", SET_TEXT, AT(side[SIDE_SETUP_COSTS]), "FILE",
     .help = "a matrix like that of --setups"},
    {"oven-column", SET_TEXT, AT(column[FIELD_OVENS]), "NAME",
     .help = "the column of the ovens that each job may use"},
    {"weight-column", SET_TEXT, AT(column[FIELD_WEIGHT]), "NAME",
     .help = "likewise for the weights in tardiness and late-jobs"},
    {"max-duration-column", SET_TEXT, AT(column[FIELD_STAY]), "NAME",
     .help = "likewise for the longest stays"},
    {"quantity-column", SET_TEXT, AT(column[FIELD_QUANTITY]), "NAME",
     .help = "likewise for the pieces of an order, which may be split"},
    {"second-size-column", SET_TEXT, AT(column[FIELD_SECOND_SIZE]), "NAME",
     .help = "likewise for a second size, such as kg beside volume"},
    {"second-capacity", SET_TEXT, AT(second_capacity), "X",
     .help = "its limit, for ovens that do not state one"},
    {0}};

const struct setting kind_settings[] = {{"kind", SET_CHOICE, AT(kind), "auto|oven|plant",
                                         "what the files are; auto goes by their content",
                                         .initial = "auto"},
                                        {0}};

const char *side_file(const struct reading *reading, enum side side) {
    const char *given = reading->side[side];
    return given && side == SIDE_OVENS && !given[strspn(given, "-0123456789")] ? NULL : given;
}

__attribute__((format(printf, 4, 0))) static void tell(const struct reading *reading,
                                                       bool is_notice, bool first,
                                                       const char *format, va_list arguments) {
    char text[900], harmless[900];
    vsnprintf(text, sizeof text, format, arguments);
    text_harmless(harmless, sizeof harmless, text);
    if (reading->account)
        account_add(reading->account, harmless, is_notice, first);
    else if (is_notice && reading->notice)
        reading->notice(reading->listener, harmless);
}

void reading_notice(const struct reading *reading, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(reading, true, false, format, arguments);
    va_end(arguments);
}

void reading_understood(const struct reading *reading, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(reading, false, false, format, arguments);
    va_end(arguments);
}

void reading_headline(const struct reading *reading, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(reading, false, true, format, arguments);
    va_end(arguments);
}
