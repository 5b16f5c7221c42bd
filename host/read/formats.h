/* The reader of each format. On failure the instance may be partly made, and is the caller's. */
#ifndef KILN_HOST_READ_FORMATS_H
#define KILN_HOST_READ_FORMATS_H

#include "host/read/table/grid.h"

/* What a file says of the whole instance. Any of it may be NULL or 0. */
struct statement {
    const struct fraction *capacity;
    struct unit capacity_unit;
    const char *unit, *start;
    int64_t usual_unit; /* in seconds: a heading's, which --unit may convert from */
    const char *objective;
    bool lists_ovens; /* which the reader then adds */
};

/* Starts an instance from what the file states and, for the rest, from the options. */
kiln_code begin_instance(const char *file, const struct reading *reading,
                         const struct statement *stated, kiln_instance **instance);
/* Named "1" on. */
kiln_code add_like_ovens(kiln_instance *instance, struct fraction count, struct fraction capacity);
/* For a reader of second sizes, between the ovens and the jobs: applies --second-capacity. */
kiln_code settle_second_capacity(kiln_instance *instance, const struct reading *reading);
/* Adds the rest of the options to an instance that has been read. */
kiln_code finish_instance(const char *file, const struct reading *reading, kiln_instance *instance);
kiln_code finish_plant(const char *file, const struct reading *reading, kiln_instance *instance);
/* Brings a size or a capacity from its own unit into that of the instance. */
kiln_code convert_size(kiln_instance *instance, enum field field, const struct unit *unit,
                       const char *what, struct fraction *size);

/* Lines for the account: what was assumed or left out, what was understood, and the first of those.
 */
PRINTF_LIKE(2) void reading_notice(const struct reading *reading, const char *format, ...);
PRINTF_LIKE(2) void reading_understood(const struct reading *reading, const char *format, ...);
PRINTF_LIKE(2) void reading_headline(const struct reading *reading, const char *format, ...);
/* What the whole instance is, and the names in it that were taken for one. */
void tell_of_instance(const char *file, const char *format, const struct reading *reading,
                      const kiln_instance *instance);

typedef kiln_code instance_parser(const struct source *source, const struct reading *reading,
                                  kiln_instance **instance);
instance_parser parse_benchmark, parse_opl, parse_json_instance, parse_json_plant, parse_job_shop,
    parse_taillard, parse_oven_dzn, parse_wafer_fab;
bool is_wafer_fab(const struct source *source);
bool is_taillard(const struct source *source);
/* Whether JSON says that it is a plant, or says nothing and has tasks in place of jobs. */
bool is_json_plant(const struct source *source);
/* The number of machines if the text is laid out as a job shop, or else 0. */
int job_shop_machines(const struct source *source);
kiln_code parse_table(const struct grid *grid, const struct reading *reading,
                      kiln_instance **instance);

extern const char *const side_options[SIDES];
typedef kiln_code side_parser(const struct grid *grid, const struct reading *reading,
                              kiln_instance *instance);
side_parser parse_ovens, parse_setups, parse_setup_costs, parse_closed;
kiln_code add_side_file(const struct reading *reading, enum side side, kiln_instance *instance);
/* From the workbook that the jobs' grid is from. */
kiln_code add_side_sheet(const struct grid *jobs, const struct reading *reading, enum side side,
                         kiln_instance *instance);

kiln_code parse_json_schedule(const struct source *source, struct stated_plan *stated);
kiln_code parse_table_schedule(const struct grid *grid, const struct reading *reading,
                               struct stated_plan *stated);

#endif
