/* A plant's result in words, as a table, and as JSON. */
#include "host/model/text.h"
#include "host/write/plain_times.h"
#include "host/write/plant.h"

#include <inttypes.h>

enum { MOST_ROWS = 200, NAME_BYTES = 80 };

/* The filters are too slow for an afterthought on a larger plant. */
enum { FILTERED_BATCHES = 300 };

struct time_windows *plan_windows(const struct report *report) {
    const struct plant_problem *problem = report->instance->core.plant;
    const kiln_result *result = report->result;
    uint64_t rules = problem->batches > FILTERED_BATCHES ? 0 : result->rules;
    struct time_windows *windows =
        has_schedule(result) && !result->review ? time_windows_new(problem, rules) : NULL;
    if (windows && time_windows_set(windows, MAX(result->lmax, 0)) == WINDOWS_OPEN)
        return windows;
    time_windows_free(windows);
    return NULL;
}

static const char *why_no_plan(const struct report *report) {
    const struct explosion *explosion = &report->instance->plant->explosion;
    if (explosion->finding != BATCHES_FOUND)
        return explosion->reason;
    if (report->result->lower_bound == ENDLESS)
        return explosion->in_order ? "The materials suffice, but these batches cannot keep to "
                                     "zero-wait storage on their units."
                                   : "The totals suffice, but no order of these batches keeps "
                                     "every stock within bounds.";
    return report->result->last_bound == ENDLESS ? "No plan keeps to all the decisions." : "";
}

void summarise_plant(struct summary *summary, const struct report *report) {
    const struct plant_problem *problem = report->instance->core.plant;
    const struct plant *plant = &problem->plant;
    const struct timetable *timetable = &report->result->timetable;
    *summary = (struct summary){0};
    summarise_quality(summary, report);
    if (!has_schedule(report->result)) {
        snprintf(summary->worst, sizeof summary->worst, "%s", why_no_plan(report));
        return;
    }
    if (report->result->review) {
        summarise_lateness(summary, report, "demand", timetable->late_demands, plant->demands);
        return;
    }
    if (problem->decisions > 0 && report->result->last_bound == timetable->lmax &&
        report->result->lower_bound < timetable->lmax)
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan is the best under your decisions. Without them, none is below %s.",
                 say_length(report->instance, report->result->lower_bound).text);
    else if (report->result->lower_bound == timetable->lmax)
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan is optimal: no plan of these batches has a maximum lateness below %s.",
                 say_length(report->instance, timetable->lmax).text);
    summarise_lateness(summary, report, "demand", timetable->late_demands, plant->demands);
    int worst = 0;
    int64_t end = 0;
    while (timetable->met[worst] - plant->demand[worst].time < timetable->lmax)
        worst++;
    snprintf(summary->worst, sizeof summary->worst, "L_max is set by %s.",
             activity_name(report->instance, first_demand(problem) + worst).text);
    for (int s = 0; s < timetable->slots; s++)
        end = MAX(end, timetable->slot[s].end);
    snprintf(summary->load, sizeof summary->load, "%d batch%s at %s.", timetable->slots,
             timetable->slots == 1 ? " ends" : "es end", say_moment(report->instance, end).text);
}

void write_plant_table(FILE *out, const struct report *report) {
    const struct plant_problem *problem = report->instance->core.plant;
    const struct plant *plant = &problem->plant;
    const struct timetable *timetable = &report->result->timetable;
    struct summary summary;
    char name[NAME_BYTES];
    summarise_plant(&summary, report);
    if (has_schedule(report->result)) {
        fprintf(out, "%-14s %9s %9s  batch\n", "unit", "start", "end");
        for (int s = 0; s < MIN(timetable->slots, MOST_ROWS); s++) {
            const struct slot *slot = &timetable->slot[s];
            text_harmless(name, sizeof name,
                          s > 0 && slot[-1].unit == slot->unit
                              ? ""
                              : unit_name(report->instance, slot->unit));
            fprintf(out, "%-14s %9s %9s  %s\n", name, show_time(report->instance, slot->start).text,
                    show_time(report->instance, slot->end).text,
                    activity_name(report->instance, activity_of(problem, slot)).text);
        }
        if (timetable->slots > MOST_ROWS)
            fprintf(out, "and %d more batches: --json or --output gives them all\n",
                    timetable->slots - MOST_ROWS);
        fprintf(out, "\n%-14s %9s %9s %9s %9s\n", "demand", "amount", "due", "met", "lateness");
        for (int d = 0; d < plant->demands; d++) {
            const struct order *demand = &plant->demand[d];
            text_harmless(name, sizeof name, state_name(report->instance, demand->state));
            fprintf(out, "%-14s %9s %9s %9s %9s\n", name, show_millionths(demand->amount).text,
                    show_time(report->instance, demand->time).text,
                    show_time(report->instance, timetable->met[d]).text,
                    show_time(report->instance, timetable->met[d] - demand->time).text);
        }
        fputc('\n', out);
    }
    write_summary(out, report, &summary);
}

static void write_batches(FILE *out, const struct report *report) {
    const struct plant_problem *problem = report->instance->core.plant;
    struct time_windows *windows = plan_windows(report);
    for (int s = 0; s < report->result->timetable.slots; s++) {
        const struct slot *slot = &report->result->timetable.slot[s];
        fprintf(out, "%s\n  {\"task\": ", s ? "," : "");
        write_json_string(out, task_name(report->instance, slot->task));
        fprintf(out, ", \"batch\": %d, \"unit\": ", slot->number);
        write_json_string(out, unit_name(report->instance, slot->unit));
        fprintf(out, ", \"start\": %s, \"end\": %s", show_time(report->instance, slot->start).text,
                show_time(report->instance, slot->end).text);
        if (report->instance->on_clock)
            fprintf(out, ", \"start_time\": \"%s\", \"end_time\": \"%s\"",
                    show_moment(report->instance, slot->start).text,
                    show_moment(report->instance, slot->end).text);
        if (windows)
            fprintf(
                out, ", \"window\": [%s, %s]",
                show_time(report->instance, window_start(windows, activity_of(problem, slot))).text,
                show_time(report->instance, window_end(windows, activity_of(problem, slot))).text);
        fputc('}', out);
    }
    time_windows_free(windows);
}

void write_plant_json(FILE *out, const struct report *report) {
    const struct plant_problem *problem = report->instance->core.plant;
    const struct plant *plant = &problem->plant;
    write_json_outcome(out, "kiln-plant-result/1", report);
    fprintf(out,
            " \"work\": {\"nodes\": %" PRId64 ", \"backtracks\": %" PRId64
            "}, \"decisions\": %d, \"late_demands\": %d,\n",
            report->result->report.plant_nodes, report->result->report.backtracks,
            problem->decisions, report->result->timetable.late_demands);
    if (!has_schedule(report->result)) {
        struct summary summary;
        summarise_plant(&summary, report);
        fputs(" \"reason\": ", out);
        write_json_string(out, *summary.worst ? summary.worst : summary.quality);
        fputs(",\n", out);
    }
    fputs(" \"demands\": [", out);
    for (int d = 0; d < plant->demands && has_schedule(report->result); d++) {
        const struct order *demand = &plant->demand[d];
        int64_t met = report->result->timetable.met[d];
        fprintf(out, "%s\n  {\"state\": ", d ? "," : "");
        write_json_string(out, state_name(report->instance, demand->state));
        fprintf(out, ", \"amount\": %s, \"due\": %s, \"met\": %s, \"lateness\": %s}",
                show_millionths(demand->amount).text,
                show_time(report->instance, demand->time).text,
                met < ENDLESS ? show_time(report->instance, met).text : "null",
                met < ENDLESS ? show_time(report->instance, met - demand->time).text : "null");
    }
    fputs("],\n \"batches\": [", out);
    write_batches(out, report);
    fputs("]}\n", out);
}
