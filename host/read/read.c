/* Picks the reader for a file. */
#include "host/read/formats.h"
#include "host/read/syntax.h"
#include "host/read/table/header.h"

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
    const char *name;
} formats[] = {{KIND_PLANT, JSON, is_json_plant, parse_json_plant, "JSON"},
               {KIND_PLANT, NUMBERS, is_job_shop, parse_job_shop, "job-shop text"},
               {KIND_PLANT, ANY_SYNTAX, is_taillard, parse_taillard, "Taillard's layout"},
               {KIND_OVEN, JSON, NULL, parse_json_instance, "JSON"},
               {KIND_OVEN, NUMBERS, is_wafer_fab, parse_wafer_fab, "wafer-fab text"},
               {KIND_OVEN, NUMBERS, NULL, parse_benchmark, "benchmark text"},
               {KIND_OVEN, MINIZINC, NULL, parse_oven_dzn, "MiniZinc data"},
               {KIND_OVEN, OPL, NULL, parse_opl, "OPL data"},
               {KIND_OVEN, SEPARATED, NULL, parse_csv, "CSV"},
               {KIND_OVEN, WORKBOOK, NULL, parse_xlsx, "a workbook"},
               {KIND_PLANT, JSON, NULL, parse_json_plant, "JSON"},
               {KIND_PLANT, ANY_SYNTAX, NULL, parse_job_shop, "job-shop text"}};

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
    TRY((format->kind == KIND_OVEN ? finish_instance : finish_plant)(source->name, reading,
                                                                     *instance));
    tell_of_instance(source->name, format->name, reading, *instance);
    return ((*instance)->file = strdup(source->name)) ? KILN_OK : OUT_OF_MEMORY();
}

/* Setups that are given for both of two spellings show that those are two families. */
static kiln_code parse_source(struct source *source, struct reading *reading,
                              kiln_instance **instance) {
    enum syntax syntax;
    TRY(recognise(source, reading, &syntax));
    const struct format *format = format_of(source, syntax, reading);
    int lines = reading->account->lines;
    kiln_code code = parse_as(format, source, reading, instance);
    if (code != KILN_BAD_INPUT || !*instance || !(*instance)->setup_repeats ||
        !*(*instance)->families.respelling)
        return code;
    account_keep_notices(reading->account, lines);
    reading_notice(reading,
                   "%s: the families \"%.60s\" and \"%.60s\" have setups of their own, so names "
                   "that differ in case or blanks are kept apart",
                   source->name, family_name(*instance, (*instance)->families.respelt),
                   (*instance)->families.respelling);
    kiln_instance_free(*instance);
    *instance = NULL;
    reading->exact_names = true;
    return parse_as(format, source, reading, instance);
}

kiln_code parse_instance(struct source *source, const struct reading *reading,
                         kiln_instance **instance) {
    struct account account = {0};
    struct reading own = *reading;
    own.account = &account;
    *instance = NULL;
    kiln_code code = parse_source(source, &own, instance);
    code = code == KILN_OK && account.lacked_memory ? OUT_OF_MEMORY() : code;
    for (int i = 0; i < account.lines && reading->notice; i++)
        if (account.line[i].is_notice || (reading->tells_all && code == KILN_OK))
            reading->notice(reading->listener, account.line[i].text);
    if (code == KILN_OK) {
        (*instance)->account = account;
        return KILN_OK;
    }
    account_free(&account);
    kiln_instance_free(*instance);
    *instance = NULL;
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
