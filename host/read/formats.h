/* The reader of each format. On failure the instance may be partly made, and is the caller's. */
#ifndef KILN_HOST_READ_FORMATS_H
#define KILN_HOST_READ_FORMATS_H

#include "host/read/grid.h"

/* What a file says of the whole instance. Any of it may be NULL or 0. */
struct statement {
    const struct fraction *capacity;
    const char *unit, *start;
    int64_t usual_unit; /* in seconds: a heading's, which --unit may convert from */
};

/* Starts an instance from what the file states and, for the rest, from the options. */
kiln_code begin_instance(const char *file, const struct reading *reading,
                         const struct statement *stated, kiln_instance **instance);
PRINTF_LIKE(2) void reading_notice(const struct reading *reading, const char *format, ...);

typedef kiln_code instance_parser(const struct source *source, const struct reading *reading,
                                  kiln_instance **instance);
instance_parser parse_benchmark, parse_opl, parse_json_instance, parse_json_plant, parse_job_shop;
/* Whether JSON says that it is a plant, or says nothing and has tasks in place of jobs. */
bool is_json_plant(const struct source *source);
/* The number of machines if the text is laid out as a job shop, or else 0. */
int job_shop_machines(const struct source *source);
kiln_code parse_table(const struct grid *grid, const struct reading *reading,
                      kiln_instance **instance);

kiln_code parse_setups(const struct grid *grid, const struct reading *reading,
                       kiln_instance *instance);

kiln_code parse_json_schedule(const struct source *source, struct stated_plan *stated);
kiln_code parse_table_schedule(const struct grid *grid, const struct reading *reading,
                               struct stated_plan *stated);

#endif
