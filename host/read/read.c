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

const struct setting kind_settings[] = {{"kind", SET_CHOICE, AT(kind), "auto|oven|plant",
                                         "what the files are; auto goes by their content",
                                         .initial = "auto"},
                                        {0}};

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

enum syntax { NUMBERS, OPL, JSON, SEPARATED, WORKBOOK, ANY_SYNTAX };

static enum syntax syntax_of_text(const char *text) {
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
    return *text && numbers == strcspn(text, "#\n") ? NUMBERS : SEPARATED;
}

/* Decodes the source if it is text. */
static kiln_code recognise(struct source *source, const struct reading *reading,
                           enum syntax *syntax) {
    *syntax = WORKBOOK;
    if (source->length >= 4 && memcmp(source->text, "PK\3\4", 4) == 0)
        return KILN_OK;
    if (source->length >= 4 && memcmp(source->text, "\xD0\xCF\x11\xE0", 4) == 0)
        return error_at(
            BAD_INPUT(
                "this is an old .xls workbook, or one with a password: save it as .xlsx or CSV"),
            source->name, 0);
    TRY(source_decode(source, reading->encoding));
    *syntax = syntax_of_text(source->text);
    if (source->guessed && *syntax >= JSON)
        reading_notice(
            reading,
            "%s is not UTF-8, so it is read as Windows-1252; if names look wrong, give --encoding",
            source->name);
    return KILN_OK;
}

static kiln_code fill_grid(struct grid *grid, const struct source *source, enum syntax syntax,
                           const struct reading *reading, unsigned needed) {
    *grid = (struct grid){.name = source->name};
    return (syntax == WORKBOOK ? grid_from_xlsx : grid_from_csv)(grid, source, reading, needed);
}

/* For a file that comes with an instance: most options describe the instance's own. */
static struct reading reading_beside(const struct source *source, const struct reading *reading) {
    bool is_utf8 = text_valid(source->text, source->length) == source->length;
    return (struct reading){.encoding = is_utf8 ? NULL : reading->encoding,
                            .notice = reading->notice,
                            .listener = reading->listener};
}

kiln_code parse_setup_file(struct source *source, const struct reading *reading,
                           kiln_instance *instance) {
    struct reading own = reading_beside(source, reading);
    enum syntax syntax;
    struct grid grid;
    own.decimal = reading->decimal;
    TRY(recognise(source, &own, &syntax));
    kiln_code code = fill_grid(&grid, source, syntax, &own, 0);
    if (code == KILN_OK)
        code = parse_setups(&grid, &own, instance);
    grid_free(&grid);
    return code;
}

static kiln_code add_setups(const char *file, const struct reading *reading,
                            kiln_instance *instance) {
    if (instance->core.setup) {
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

static kiln_code parse_grid(const struct source *source, enum syntax syntax,
                            const struct reading *reading, kiln_instance **instance) {
    struct grid grid;
    kiln_code code = fill_grid(&grid, source, syntax, reading, INSTANCE_FIELDS);
    if (code == KILN_OK)
        code = parse_table(&grid, reading, instance);
    grid_free(&grid);
    return code;
}

static kiln_code parse_csv(const struct source *source, const struct reading *reading,
                           kiln_instance **instance) {
    return parse_grid(source, SEPARATED, reading, instance);
}

static kiln_code parse_xlsx(const struct source *source, const struct reading *reading,
                            kiln_instance **instance) {
    return parse_grid(source, WORKBOOK, reading, instance);
}

/* With two machines, a job shop has four numbers to a row, just like benchmark text. */
static bool is_job_shop(const struct source *source) {
    int machines = job_shop_machines(source);
    return machines > 0 && machines != 2;
}

/* A file is read as the first of these that it fits, and that is of the kind that was asked for. */
static const struct format {
    enum kind kind;
    enum syntax syntax;
    bool (*fits)(const struct source *source); /* or NULL, if the syntax is enough */
    instance_parser *parse;
} formats[] = {{KIND_PLANT, JSON, is_json_plant, parse_json_plant},
               {KIND_PLANT, NUMBERS, is_job_shop, parse_job_shop},
               {KIND_OVEN, JSON, NULL, parse_json_instance},
               {KIND_OVEN, NUMBERS, NULL, parse_benchmark},
               {KIND_OVEN, OPL, NULL, parse_opl},
               {KIND_OVEN, SEPARATED, NULL, parse_csv},
               {KIND_OVEN, WORKBOOK, NULL, parse_xlsx},
               {KIND_PLANT, JSON, NULL, parse_json_plant},
               {KIND_PLANT, ANY_SYNTAX, NULL, parse_job_shop}};

static const struct format *format_of(const struct source *source, enum syntax syntax,
                                      const struct reading *reading) {
    const struct format *format = formats;
    while ((reading->kind && reading->kind != 1 + (int)format->kind) ||
           (format->syntax != syntax && format->syntax != ANY_SYNTAX) ||
           (format->fits && !format->fits(source)))
        format++;
    assert(format < formats + COUNT_OF(formats));
    if (!reading->kind && syntax == NUMBERS && job_shop_machines(source) == 2)
        reading_notice(reading,
                       "%s is read as one oven of capacity 2; if it is a job shop with 2 machines, "
                       "give --kind plant",
                       source->name);
    return format;
}

static kiln_code parse_as(const struct format *format, const struct source *source,
                          const struct reading *reading, kiln_instance **instance) {
    TRY(format->parse(source, reading, instance));
    if (reading->setups && format->kind == KIND_OVEN)
        TRY(add_setups(source->name, reading, *instance));
    else if (reading->setups)
        reading_notice(reading, "%s is a plant, so --setups does not apply to it", source->name);
    return ((*instance)->file = strdup(source->name)) ? KILN_OK : OUT_OF_MEMORY();
}

kiln_code parse_instance(struct source *source, const struct reading *reading,
                         kiln_instance **instance) {
    enum syntax syntax;
    *instance = NULL;
    TRY(recognise(source, reading, &syntax));
    kiln_code code = parse_as(format_of(source, syntax, reading), source, reading, instance);
    if (code != KILN_OK) {
        kiln_instance_free(*instance);
        *instance = NULL;
    }
    return code;
}

kiln_code parse_schedule(struct source *source, const struct reading *reading,
                         struct stated_plan *stated) {
    struct reading own = reading_beside(source, reading);
    enum syntax syntax;
    TRY(recognise(source, &own, &syntax));
    if (syntax == JSON)
        return parse_json_schedule(source, stated);
    struct grid grid;
    kiln_code code = fill_grid(&grid, source, syntax, &own, SCHEDULE_FIELDS);
    if (code == KILN_OK)
        code = parse_table_schedule(&grid, &own, stated);
    grid_free(&grid);
    return code;
}
