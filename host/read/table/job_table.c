/* An instance from a table of jobs. */
#include "host/model/shop.h"
#include "host/read/table/preamble.h"
#include "host/read/table/quantities.h"
#include "host/read/table/spills.h"
#include "host/read/table/table_account.h"
#include "host/read/table/totals.h"

#include <math.h>
#include <stdio.h>

struct job_table {
    struct table table;
    struct asked_for asked;
    kiln_instance *instance;
    struct spills spills;
    struct totals totals;
    struct line_list total_lines, renamed_lines, no_family_lines;
    int *repeats; /* of each name */
    size_t repeats_room;
};

static kiln_code check_capacity(const struct table *table, kiln_instance *instance) {
    struct fraction capacity;
    if (!cell_of(table, FIELD_CAPACITY) || side_file(table->reading, SIDE_OVENS))
        return KILN_OK;
    TRY(size_in(table, instance, FIELD_CAPACITY, "capacity", &capacity));
    if ((wide)capacity.numerator * instance->size_scale !=
        (wide)instance->core.capacity * capacity.denominator)
        return BAD_INPUT(
            "the capacity %.40s differs from the one above: for ovens that differ, see --ovens",
            text_of(table, FIELD_CAPACITY));
    return KILN_OK;
}

static kiln_code read_extras(const struct table *table, kiln_instance *instance) {
    int job = instance->core.jobs - 1;
    struct fraction number;
    struct oven_set ovens;
    if (cell_of(table, FIELD_STAY)) {
        TRY(time_in(table, instance, FIELD_STAY, "longest stay", &number));
        TRY(instance_set_stay(instance, job, number));
    }
    if (cell_of(table, FIELD_WEIGHT)) {
        TRY(number_in(table, FIELD_WEIGHT, "weight", &number));
        TRY(instance_set_weight(instance, job, number));
    }
    if (has_column(table, FIELD_SECOND_SIZE)) {
        TRY(size_in(table, instance, FIELD_SECOND_SIZE, "second size", &number));
        TRY(instance_set_second_size(instance, job, number));
    }
    if (cell_of(table, FIELD_OVENS)) {
        TRY(of_job(ovens_in(table, instance, FIELD_OVENS, &ovens), instance_id(instance, job)));
        TRY(instance_set_ovens(instance, job, ovens));
    }
    TRY(check_job_has_oven(instance, job));
    if (!cell_of(table, FIELD_QUANTITY))
        return KILN_OK;
    TRY(number_in(table, FIELD_QUANTITY, "quantity", &number));
    return instance_set_quantity(instance, number);
}

/* The further lines of an order 4711 become "4711 (2)" and so on. */
static kiln_code add_job(struct job_table *jobs, struct fraction duration, struct fraction size,
                         struct fraction due) {
    const struct table *table = &jobs->table;
    struct names *ids = &jobs->instance->ids;
    const char *name = has_column(table, FIELD_JOB) ? name_in(table, FIELD_JOB) : NULL;
    char numbered[MAX_ID_BYTES + 20];
    if (!RESERVE(jobs->repeats, jobs->repeats_room, ids->count + 1))
        return OUT_OF_MEMORY();
    jobs->repeats[ids->count] = 1;
    kiln_code code = instance_add(jobs->instance, name, duration, size, due);
    int first = code == KILN_BAD_INPUT && name ? names_find(ids, name) : -1;
    if (first < 0)
        return code;
    do
        snprintf(numbered, sizeof numbered, "%s (%d)", name, ++jobs->repeats[first]);
    while (names_find(ids, numbered) >= 0);
    list_line(&jobs->renamed_lines, table->grid->row[table->row].line);
    return instance_add(jobs->instance, numbered, duration, size, due);
}

static kiln_code read_job(struct job_table *jobs, struct fraction duration, struct fraction size) {
    static const enum field date_fields[] = {FIELD_DUE, FIELD_RELEASE, FIELD_DEADLINE};
    struct table *table = &jobs->table;
    kiln_instance *instance = jobs->instance;
    struct fraction date = NO_NUMBER;
    TRY(spills_check(&jobs->spills, table));
    TRY(check_cells(table));
    TRY(check_capacity(table, instance));
    if (!duration.denominator)
        return time_in(table, instance, FIELD_DURATION, "duration", &duration);
    if (!size.denominator)
        return size_in(table, instance, FIELD_SIZE, "size", &size);
    /* A row that stops short is more likely cut off than meant to have no due date. */
    if (cell_of(table, FIELD_DUE) ||
        table->grid->row[table->row].width <= table->header.column[FIELD_DUE])
        TRY(date_in(table, instance, FIELD_DUE, date_names[DUE_DATE], &date));
    TRY(add_job(jobs, duration, size, date));
    for (enum date which = RELEASE_DATE; which <= DEADLINE; which++)
        if (cell_of(table, date_fields[which])) {
            if (date_in(table, instance, date_fields[which], date_names[which], &date) != KILN_OK)
                return BAD_INPUT("%s; to plan without that column, give --ignore-column %d",
                                 kiln_error(), table->header.column[date_fields[which]] + 1);
            if (date.denominator)
                TRY(instance_set_date(instance, instance->core.jobs - 1, which, date));
        }
    if (!cell_of(table, FIELD_FAMILY))
        list_line(&jobs->no_family_lines, table->grid->row[table->row].line);
    TRY(instance_set_family(instance, instance->core.jobs - 1, name_in(table, FIELD_FAMILY)));
    return read_extras(table, instance);
}

/* A row of totals may lack what a job needs, so a duration or a size that fails is NO_NUMBER here.
 */
static kiln_code read_row(struct table *table, void *context) {
    struct job_table *jobs = context;
    struct fraction duration, size;
    if (time_in(table, jobs->instance, FIELD_DURATION, "duration", &duration) != KILN_OK)
        duration = NO_NUMBER;
    if (size_in(table, jobs->instance, FIELD_SIZE, "size", &size) != KILN_OK)
        size = NO_NUMBER;
    struct sums row = {duration.denominator ? fraction_value(duration) : (double)NAN,
                       size.denominator ? fraction_value(size) : (double)NAN, 1};
    if (!is_total(&jobs->totals, table, jobs->instance, row))
        return read_job(jobs, duration, size);
    list_line(&jobs->total_lines, table->grid->row[table->row].line);
    return KILN_OK;
}

static kiln_code prepare(struct job_table *jobs) {
    struct table *table = &jobs->table;
    const kiln_instance *instance = jobs->instance;
    unsigned asked = instance->core.ovens > 1 ? FIELD(OVENS) : 0;
    asked |= is_weighted(&instance->objective) ? FIELD(WEIGHT) : 0;
    asked |= jobs->asked.shop ? FIELD(STAY) : 0;
    for (enum field field = FIELD_OVENS; field <= FIELD_STAY; field++)
        asked |= (unsigned)(jobs->asked.everything || table->reading->column[field]) << field;
    TRY(settle_second_capacity(jobs->instance, table->reading));
    TRY(table_use(table, 0, asked));
    TRY(check_given_labels(table));
    tell_of_other_columns(
        table, OPTION_FIELDS,
        "an option such as --release-column, --family-column or --quantity-column brings one in");
    TRY(check_time_units(table, instance));
    spills_survey(&jobs->spills, table);
    return settle_dates(table, instance);
}

static void tell_of_jobs(const struct job_table *jobs) {
    const struct table *table = &jobs->table;
    const struct grid *grid = table->grid;
    tell_of_fields(table, jobs->instance, jobs->instance->ids.count);
    tell_of_other_rows(table);
    tell_of_lines(table, &jobs->total_lines, "the row of totals", "the rows of totals",
                  "left out; --keep-totals reads such rows as jobs");
    if (jobs->totals.doubted_row)
        reading_notice(table->reading,
                       "%s:%d: this row is read as a job, though it looks like a total; delete it "
                       "if it is one",
                       grid->name, grid->row[jobs->totals.doubted_row].line);
    tell_of_lines(table, &jobs->renamed_lines, "the row that repeats a name",
                  "the rows that repeat a name",
                  "read as a further job, with (2) and so on after that name");
    if (jobs->no_family_lines.count < jobs->instance->ids.count)
        tell_of_lines(table, &jobs->no_family_lines, "the job with no family",
                      "the jobs with no family", "never batched with a job that has one");
    tell_of_dates(&table->dating, grid->name, table->reading);
    if (*grid->other_sheets)
        reading_notice(table->reading, "%s: no job is read from %s; --sheet chooses another sheet",
                       grid->name, grid->other_sheets);
}

static kiln_code read_sheet(const struct job_table *jobs, enum side side) {
    const struct grid *grid = jobs->table.grid;
    const struct reading *reading = jobs->table.reading;
    if (!(grid->sides >> side & 1) || reading->side[side])
        return KILN_OK;
    if (jobs->asked.sheets)
        return add_side_sheet(grid, reading, side, jobs->instance);
    reading_notice(
        reading,
        "%s: its sheet for --%s is left out; to use it, give the workbook with that option too",
        grid->name, side_options[side]);
    return KILN_OK;
}

static kiln_code parse(struct job_table *jobs, kiln_instance **instance) {
    struct table *table = &jobs->table;
    TRY(at_row(table, read_preamble(table, &jobs->asked, instance)));
    jobs->instance = *instance;
    TRY(read_sheet(jobs, SIDE_OVENS));
    TRY(at_row(table, prepare(jobs)));
    TRY(table_each(table, read_row, jobs));
    if (jobs->instance->core.jobs == 0)
        return at_row(table, BAD_INPUT("there are no jobs below the header"));
    tell_of_jobs(jobs);
    for (enum side side = SIDE_SETUPS; side < SIDES; side++)
        TRY(read_sheet(jobs, side));
    return KILN_OK;
}

kiln_code parse_table(const struct grid *grid, const struct reading *reading,
                      kiln_instance **instance) {
    struct job_table jobs = {0};
    TRY(table_open(&jobs.table, grid, reading, INSTANCE_FIELDS));
    kiln_code code = parse(&jobs, instance);
    free(jobs.repeats);
    return code;
}
