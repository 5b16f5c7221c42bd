/* The options that say how a file is to be read. */
#include "host/model/text.h"
#include "host/read/formats.h"

#include <stdarg.h>
#include <stdio.h>

#define AT(field) offsetof(struct reading, field)

const struct setting reading_settings[] = {
    {"capacity", SET_TEXT, AT(capacity), "X",
     .help = "the oven's capacity, for files that do not state it"},
    {"setups", SET_TEXT, AT(side[SIDE_SETUPS]), "FILE",
     .help = "setup times between families, as a matrix in CSV or .xlsx"},
    {"start", SET_TEXT, AT(start), "TIME",
     .help = "when the oven starts, such as \"2027-03-04 06:00\""},
    {"unit", SET_TEXT, AT(unit), "s|min|h|d",
     .help = "the unit of the durations and of the results"},
    {"sheet", SET_TEXT, AT(sheet), "NAME", .help = "a workbook's sheet, by name or number"},
    {"decimal", SET_CHOICE, AT(decimal), "auto|point|comma",
     .help = "the decimal mark, where 1,250 leaves it open"},
    {"date-order", SET_CHOICE, AT(date_order), "auto|dmy|mdy",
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

void reading_notice(const struct reading *reading, const char *format, ...) {
    char text[600], harmless[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_harmless(harmless, sizeof harmless, text);
    if (reading->notice)
        reading->notice(reading->listener, harmless);
}
