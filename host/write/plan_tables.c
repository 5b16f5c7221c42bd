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
    PLAN_COLUMNS
};

static void put_field(struct cells *cells, const struct report *report, int member, int column) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    int j = plan->member[member];
    const struct job *job = &instance->core.job[j];
    const struct plan_batch *batch = &plan->batch[plan->batch_of[j]];
    switch (column) {
    case JOB:
        put_text(cells, instance_id(instance, j));
        break;
    case QUANTITY:
        put_number(cells, pieces_from(report, member), 1);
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
    default:
        put_number(cells, batch->setup, instance->time_scale);
    }
}

/* A row is a job, or those pieces of an order that share a batch. */
void make_plan_table(struct cells *cells, const struct report *report) {
    static const char *const headings[PLAN_COLUMNS] = {
        "job",  "quantity", "batch",    "oven",    "start",    "end",    "duration",
        "size", "due",      "lateness", "release", "deadline", "family", "setup"};
    const kiln_instance *instance = report->instance;
    const bool lacks[PLAN_COLUMNS] = {[QUANTITY] = instance->ids.count == instance->core.jobs,
                                      [OVEN] = instance->core.ovens == 0,
                                      [RELEASE] = !instance->has_releases,
                                      [HARD_DEADLINE] = !instance->has_deadlines,
                                      [FAMILY] = instance->families.count == 0,
                                      [SETUP] = !instance->core.setup};
    for (int c = 0; c < PLAN_COLUMNS; c++)
        if (!lacks[c])
            put_text(cells, headings[c]);
    end_row(cells, "format");
    for (int m = 0; m < instance->core.jobs && report->result->plan.batches > 0;
         m += pieces_from(report, m)) {
        for (int c = 0; c < PLAN_COLUMNS; c++)
            if (!lacks[c])
                put_field(cells, report, m, c);
        end_row(cells, "kiln-plan/1");
    }
}

/* The start is what is read back, so it stays a number beside its date. */
void make_plant_table(struct cells *cells, const struct report *report) {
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
    write_table_csv(out, report, report->instance->plant ? make_plant_table : make_plan_table);
}

void write_result_xlsx(FILE *out, const struct report *report) {
    write_table_xlsx(out, report, report->instance->plant ? make_plant_table : make_plan_table);
}
