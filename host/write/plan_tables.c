/* kiln-plan/1 and kiln-plant-plan/1. */
#include "host/model/plant.h"
#include "host/write/cells.h"

static void put(struct cells *cells, enum cell_kind kind, const char *text, double value) {
    cells->put(cells, kind, text, value);
    cells->column++;
}

static void put_text(struct cells *cells, const char *text) {
    put(cells, HOLDS_TEXT, text, 0);
}

static void put_number(struct cells *cells, int64_t value, int64_t scale) {
    put(cells, HOLDS_NUMBER, number_show(value, scale).text, (double)value / (double)scale);
}

/* ENDLESS is an empty cell. */
static void put_moment(struct cells *cells, const kiln_instance *instance, int64_t time) {
    double units = (double)time / (double)instance->time_scale;
    if (instance->on_clock && time < ENDLESS)
        put(cells, HOLDS_DATE, show_moment(instance, time).text,
            (double)instance->start + round(units * (double)instance->unit_seconds));
    else
        put(cells, time < ENDLESS ? HOLDS_NUMBER : HOLDS_TEXT, show_date(instance, time).text,
            units);
}

static void end_row(struct cells *cells, const char *format) {
    put_text(cells, format);
    cells->row++;
    cells->column = 0;
}

enum {
    JOB,
    QUANTITY,
    BATCH,
    OVEN,
    START,
    END,
    DURATION,
    SIZE,
    DUE,
    LATENESS,
    RELEASE,
    HARD_DEADLINE,
    FAMILY,
    SETUP,
    PIN,
    PLAN_COLUMNS
};

/* Of so many pieces from job j on, which may be in no batch. */
static void put_field(struct cells *cells, const struct report *report, int j, int pieces,
                      int column) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    const struct job *job = &instance->core.job[j];
    const struct plan_batch *batch = &plan->batch[MAX(plan->batch_of[j], 0)];
    if (plan->batch_of[j] < 0 &&
        ((column >= BATCH && column <= END) || column == LATENESS || column == SETUP)) {
        put_text(cells, "");
        return;
    }
    switch (column) {
    case JOB:
        put_text(cells, instance_id(instance, j));
        break;
    case QUANTITY:
        put_number(cells, pieces, 1);
        break;
    case BATCH:
        put_number(cells, plan->batch_of[j] + 1, 1);
        break;
    case OVEN:
        put_text(cells, oven_name(instance, batch->oven));
        break;
    case START:
        put_moment(cells, instance, batch->start);
        break;
    case END:
        put_moment(cells, instance, batch->end);
        break;
    case DURATION:
        put_number(cells, job->duration, instance->time_scale);
        break;
    case SIZE:
        put_number(cells, job->size, instance->size_scale);
        break;
    case DUE:
        put_moment(cells, instance, job->due);
        break;
    case LATENESS:
        if (job->due < ENDLESS)
            put_number(cells, batch->end - job->due, instance->time_scale);
        else
            put_text(cells, "");
        break;
    case RELEASE:
        put_moment(cells, instance, job->release);
        break;
    case HARD_DEADLINE:
        put_moment(cells, instance, job->deadline);
        break;
    case FAMILY:
        put_text(cells, family_name(instance, job->family));
        break;
    case PIN:
        put_text(cells, is_pinned(report->result, j) ? "x" : "");
        break;
    default:
        put_number(cells, batch->setup, instance->time_scale);
    }
}

static void put_row(struct cells *cells, const struct report *report, const bool *lacks, int job,
                    int pieces) {
    for (int c = 0; c < PLAN_COLUMNS; c++)
        if (!lacks[c])
            put_field(cells, report, job, pieces, c);
    end_row(cells, "kiln-plan/1");
}

/* A row is a job, or those pieces of an order that share a batch. */
static void make_plan_table(struct cells *cells, const struct report *report, bool with_pins) {
    static const char *const headings[PLAN_COLUMNS] = {
        "job", "quantity", "batch",   "oven",     "start",  "end",   "duration", "size",
        "due", "lateness", "release", "deadline", "family", "setup", "pin"};
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    const bool lacks[PLAN_COLUMNS] = {[QUANTITY] = instance->ids.count == instance->core.jobs,
                                      [OVEN] = instance->core.ovens == 0,
                                      [RELEASE] = !instance->has_releases,
                                      [HARD_DEADLINE] = !instance->has_deadlines,
                                      [FAMILY] = instance->families.count == 0,
                                      [SETUP] = !instance->core.setup,
                                      [PIN] = !with_pins};
    for (int c = 0; c < PLAN_COLUMNS; c++)
        if (!lacks[c])
            put_text(cells, headings[c]);
    end_row(cells, "format");
    for (int m = 0; m < plan->placed; m += pieces_from(report, m))
        put_row(cells, report, lacks, plan->member[m], pieces_from(report, m));
    for (int j = 0; report->result->review && j < instance->core.jobs; j++)
        if (plan->batch_of[j] < 0) { /* nor is any later piece */
            put_row(cells, report, lacks, j, order_end(&instance->core, j) - j);
            j = order_end(&instance->core, j) - 1;
        }
}

/* Released programs count on the columns of the CSV, so it has one for pins only if there are any.
 */
static void make_csv_plan(struct cells *cells, const struct report *report) {
    make_plan_table(cells, report, report->result->changes.pins > 0);
}

static void make_workbook_plan(struct cells *cells, const struct report *report) {
    make_plan_table(cells, report, true);
}

/* The start is what is read back, so it stays a number beside its date. */
static void make_plant_table(struct cells *cells, const struct report *report) {
    static const char *const headings[] = {"task", "batch", "unit",       "start",
                                           "end",  "size",  "start_time", "end_time"};
    const kiln_instance *instance = report->instance;
    for (int c = 0; c < COUNT_OF(headings) - (instance->on_clock ? 0 : 2); c++)
        put_text(cells, headings[c]);
    end_row(cells, "format");
    for (int s = 0; s < report->result->timetable.slots; s++) {
        const struct slot *slot = &report->result->timetable.slot[s];
        put_text(cells, task_name(instance, slot->task));
        put_number(cells, slot->number, 1);
        put_text(cells, unit_name(instance, slot->unit));
        put_number(cells, slot->start, instance->time_scale);
        put_number(cells, slot->end, instance->time_scale);
        put_number(cells, instance->core.plant->plant.task[slot->task].size, MILLION);
        if (instance->on_clock) {
            put_moment(cells, instance, slot->start);
            put_moment(cells, instance, slot->end);
        }
        end_row(cells, "kiln-plant-plan/1");
    }
}

void write_result_csv(FILE *out, const struct report *report) {
    write_table_csv(out, report, report->instance->plant ? make_plant_table : make_csv_plan);
}

void write_result_xlsx(FILE *out, const struct report *report) {
    write_table_xlsx(out, report, report->instance->plant ? make_plant_table : make_workbook_plan);
}
