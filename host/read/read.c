#include "host/model/text.h"
#include "host/read/dates.h"
#include "host/read/formats.h"
#include "host/read/header.h"

#include <stdarg.h>
#include <stdio.h>

#define AT(field) offsetof(struct reading, field)

const struct setting reading_settings[] = {
    {"capacity", SET_TEXT, AT(capacity), "X",
     .help = "the oven's capacity, for files that do not state it"},
    {"setups", SET_TEXT, AT(setups), "FILE",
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

void reading_notice(const struct reading *reading, const char *format, ...) {
    char text[600], harmless[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_harmless(harmless, sizeof harmless, text);
    if (reading->notice)
        reading->notice(harmless);
}

static kiln_code set_clock(const struct reading *reading, const struct statement *stated,
                           kiln_instance *instance) {
    const char *unit = stated->unit ? stated->unit : reading->unit;
    const char *start = reading->start ? reading->start : stated->start;
    instance->unit_seconds = unit ? unit_seconds(unit) : stated->usual_unit;
    if (unit && !instance->unit_seconds)
        return BAD_INPUT("the unit \"%.40s\" is not s, min, h or d", unit);
    if (reading->unit && unit_seconds(reading->unit) != instance->unit_seconds)
        return BAD_INPUT("the file's unit is %.40s, but --unit is %.40s", unit, reading->unit);
    if (start && !instance->unit_seconds)
        return BAD_INPUT("a start needs the unit of the durations too: give --unit s, min, h or d");
    instance->on_clock = start != NULL;
    return start ? error_at(date_parse(start, (enum date_order)reading->date_order,
                                       &instance->start, NULL),
                            "the start", 0)
                 : KILN_OK;
}

kiln_code begin_instance(const char *file, const struct reading *reading,
                         const struct statement *stated, kiln_instance **instance) {
    struct fraction given = {0, 1};
    const struct fraction *capacity = stated->capacity ? stated->capacity : &given;
    if (reading->capacity)
        TRY(number_parse(reading->capacity, "--capacity", &given));
    else if (!stated->capacity)
        return BAD_INPUT("the file does not state the oven's capacity: give it with --capacity");
    if (reading->capacity &&
        (capacity->numerator != given.numerator || capacity->denominator != given.denominator))
        reading_notice(reading,
                       "%s states its own capacity, %s, so --capacity does not apply to it", file,
                       number_show(capacity->numerator, capacity->denominator).text);
    TRY(instance_new(*capacity, instance));
    return set_clock(reading, stated, *instance);
}

enum format { BENCHMARK, OPL, JSON, SEPARATED, WORKBOOK };

static enum format format_of_text(const char *text) {
    text += strspn(text, " \t\n");
    if (*text == '{' || (*text == '[' && strchr("{[]", text[1 + strspn(text + 1, " \t\n")])))
        return JSON;
    const char *data = strstr(text, "JobData");
    if ((data && data[7 + strspn(data + 7, " \t\n")] == '=') || strncmp(text, "NbJobs", 6) == 0)
        return OPL;
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    size_t numbers = strspn(text, "0123456789+-. \t");
    return *text && numbers == strcspn(text, "#\n") ? BENCHMARK : SEPARATED;
}

/* Decodes the source if it is text. */
static kiln_code recognise(struct source *source, const struct reading *reading,
                           enum format *format) {
    *format = WORKBOOK;
    if (source->length >= 4 && memcmp(source->text, "PK\3\4", 4) == 0)
        return KILN_OK;
    if (source->length >= 4 && memcmp(source->text, "\xD0\xCF\x11\xE0", 4) == 0)
        return error_at(
            BAD_INPUT(
                "this is an old .xls workbook, or one with a password: save it as .xlsx or CSV"),
            source->name, 0);
    TRY(source_decode(source, reading->encoding));
    *format = format_of_text(source->text);
    if (source->guessed && *format >= JSON)
        reading_notice(
            reading,
            "%s is not UTF-8, so it is read as Windows-1252; if names look wrong, give --encoding",
            source->name);
    return KILN_OK;
}

static kiln_code fill_grid(struct grid *grid, const struct source *source, enum format format,
                           const struct reading *reading, unsigned needed) {
    *grid = (struct grid){.name = source->name};
    return (format == WORKBOOK ? grid_from_xlsx : grid_from_csv)(grid, source, reading, needed);
}

/* For a file that comes with an instance: most options describe the instance's own. */
static struct reading reading_beside(const struct source *source, const struct reading *reading) {
    bool is_utf8 = text_valid(source->text, source->length) == source->length;
    return (struct reading){.encoding = is_utf8 ? NULL : reading->encoding,
                            .notice = reading->notice};
}

kiln_code parse_setup_file(struct source *source, const struct reading *reading,
                           kiln_instance *instance) {
    struct reading own = reading_beside(source, reading);
    enum format format;
    struct grid grid;
    own.decimal = reading->decimal;
    TRY(recognise(source, &own, &format));
    kiln_code code = fill_grid(&grid, source, format, &own, 0);
    if (code == KILN_OK)
        code = parse_setups(&grid, &own, instance);
    grid_free(&grid);
    return code;
}

static kiln_code add_setups(const char *file, const struct reading *reading,
                            kiln_instance *instance) {
    if (instance->setup) {
        reading_notice(reading, "%s states its own setups, so --setups does not apply to it", file);
        return KILN_OK;
    }
    struct source source;
    kiln_code code = source_load(&source, reading->setups);
    if (code == KILN_OK)
        code = parse_setup_file(&source, reading, instance);
    free(source.text);
    return code;
}

kiln_code parse_instance(struct source *source, const struct reading *reading,
                         kiln_instance **instance) {
    static instance_parser *const parsers[] = {parse_benchmark, parse_opl, parse_json_instance};
    enum format format;
    struct grid grid = {0};
    *instance = NULL;
    TRY(recognise(source, reading, &format));
    kiln_code code = format <= JSON ? parsers[format](source, reading, instance)
                                    : fill_grid(&grid, source, format, reading, INSTANCE_FIELDS);
    if (code == KILN_OK && format > JSON)
        code = parse_table(&grid, reading, instance);
    grid_free(&grid);
    if (code == KILN_OK && reading->setups)
        code = add_setups(source->name, reading, *instance);
    if (code != KILN_OK) {
        kiln_instance_free(*instance);
        *instance = NULL;
    }
    return code;
}

kiln_code read_instance(const char *path, const struct reading *reading, kiln_instance **instance) {
    struct source source;
    *instance = NULL;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = parse_instance(&source, reading, instance);
    free(source.text);
    return code;
}

kiln_code parse_schedule(struct source *source, const struct reading *reading,
                         struct proposal *proposal) {
    struct reading own = reading_beside(source, reading);
    enum format format;
    TRY(recognise(source, &own, &format));
    if (format == JSON)
        return parse_json_schedule(source, proposal);
    struct grid grid;
    kiln_code code = fill_grid(&grid, source, format, &own, SCHEDULE_FIELDS);
    if (code == KILN_OK)
        code = parse_table_schedule(&grid, &own, proposal);
    grid_free(&grid);
    return code;
}

kiln_code read_schedule(const char *path, const struct reading *reading,
                        struct proposal *proposal) {
    struct source source;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = parse_schedule(&source, reading, proposal);
    free(source.text);
    return code;
}
