/* JSON is written here, not by Jansson, whose doubles would not keep decimals exact. */
#include "host/write/summary.h"

#include <inttypes.h>

static void write_batch(FILE *out, const struct report *report, const struct plan_batch *batch) {
    const kiln_instance *instance = report->instance;
    /* Not fprintf, which the hooks of Clp's Fortran runtime make several times slower. */
    char times[2 * sizeof(struct shown) + 32];
    char *end = stpcpy(stpcpy(times, "\n  {\"start\": "), show_time(instance, batch->start).text);
    stpcpy(stpcpy(stpcpy(end, ", \"end\": "), show_time(instance, batch->end).text), ", ");
    fputs(times, out);
    if (instance->on_clock)
        fprintf(out, "\"start_time\": \"%s\", \"end_time\": \"%s\", ",
                show_moment(instance, batch->start).text, show_moment(instance, batch->end).text);
    if (batch->family != NO_FAMILY) {
        fputs("\"family\": ", out);
        write_json_string(out, family_name(instance, batch->family));
        fprintf(out, ", \"setup\": %s, ", show_time(instance, batch->setup).text);
    }
    fputs("\"oven\": ", out);
    write_json_string(out, oven_name(instance, batch->oven));
    fputs(", \"jobs\": [", out);
    for (int m = batch->first; m < batch->first + batch->jobs; m += pieces_from(report, m)) {
        fputs(m > batch->first ? ", " : "", out);
        write_json_string(out, instance_id(instance, report->result->plan.member[m]));
    }
    for (int m = batch->first;
         instance->ids.count < instance->core.jobs && m < batch->first + batch->jobs;
         m += pieces_from(report, m))
        fprintf(out, "%s%d", m > batch->first ? ", " : "], \"quantities\": [",
                pieces_from(report, m));
    for (int m = batch->first, pins = 0; m < batch->first + batch->jobs;
         m += pieces_from(report, m))
        if (is_pinned(report->result, report->result->plan.member[m])) {
            fputs(pins++ ? ", " : "], \"pinned\": [", out);
            write_json_string(out, instance_id(instance, report->result->plan.member[m]));
        }
    fputs("]}", out);
}

static struct shown or_null(struct value_unit unit, int64_t value) {
    return llabs(value) < ENDLESS ? show_value(unit, value) : (struct shown){"null"};
}

void write_json_score(FILE *out, const struct score *score, const int64_t *bound) {
    for (enum term term = 0; term < TERMS; term++)
        fprintf(out, "%s\"%s\": %s", term ? ", " : "\n \"terms\": {", term_names[term],
                term || score->has_lmax ? show_term(score, term).text : "null");
    for (int g = 0; g < score->objective.goals; g++) {
        fprintf(out, "%s{\"goal\": \"%s\", \"value\": %s", g ? ", " : "},\n \"goals\": [",
                objective_show(&score->objective, g, g + 1).text, show_goal(score, g).text);
        if (bound)
            fprintf(out, ", \"bound\": %s", or_null(score->unit[g], bound[g]).text);
        fputc('}', out);
    }
    fputc(']', out);
}

static void write_history(FILE *out, const struct report *report) {
    const kiln_result *result = report->result;
    struct value_unit time = {1, report->instance->time_scale};
    for (int e = 0; e < result->events; e++) {
        const kiln_progress *event = &result->history[e];
        fprintf(out, "%s\n  {\"seconds\": %s, \"lmax\": %s, \"lower_bound\": %s, ", e ? "," : "",
                number_show(llround(1e6 * event->seconds), 1000000).text,
                or_null(time, event->lmax).text, or_null(time, event->lower_bound).text);
        if (!aims_at_lmax(&result->resolved))
            fprintf(out, "\"objective\": %s, \"objective_bound\": %s, ",
                    or_null(event->unit, event->value).text,
                    or_null(event->unit, event->value_bound).text);
        fprintf(out, "\"engine\": \"%s\"}", event->engine);
    }
}

void write_json_outcome(FILE *out, const char *format, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const kiln_result *result = report->result;
    fprintf(out, "{\"format\": \"%s\", \"status\": \"%s\", \"stop_reason\": \"%s\",\n", format,
            result_status(result), result_stop_reason(result));
    struct value_unit time = {1, instance->time_scale}, unit = result->resolved.unit[0];
    fprintf(out, " \"lmax\": %s, \"lower_bound\": %s, \"gap\": %s,\n",
            or_null(time, result->lmax).text, or_null(time, result->lower_bound).text,
            or_null(time, llabs(result->lmax) < ENDLESS && !result->review
                              ? result->lmax - result->lower_bound
                              : ENDLESS)
                .text);
    fprintf(out, " \"objective\": %s, \"objective_bound\": %s,\n",
            or_null(unit, result->value).text, or_null(unit, result->value_bound).text);
    fprintf(out, " \"seconds\": %s, \"device\": \"%s\", \"threads\": %d, \"seed\": %" PRId64 ",\n",
            number_show(llround(1e6 * result->seconds), 1000000).text,
            result->report.gpu_helped ? "cuda" : "cpu", result->threads, result->seed);
    if (report->origin) {
        fputs(" \"origin\": {\"file\": ", out);
        write_json_string(out, report->origin->file);
        fprintf(out, ", \"instance\": \"%s\", \"options\": \"%s\"},\n", report->origin->instance,
                report->origin->options);
    }
    if (result->report.gpu[0]) {
        fputs(" \"gpu\": ", out);
        write_json_string(out, result->report.gpu);
        fputc(',', out);
    }
    for (int f = 0; result->review && f < MIN(result->review->faults.count, SHOWN_FAULTS); f++) {
        fputs(f ? ",\n  " : " \"faults\": [", out);
        write_json_string(out, result->review->faults.text[f]);
    }
    fputs(result->review && result->review->faults.count ? "],\n" : "", out);
    write_json_clock(out, instance);
    fprintf(out, " \"peak_megabytes\": %lld,\n \"history\": [", llround(result->peak_megabytes));
    write_history(out, report);
    fputs("],\n", out);
}

void write_result_json(FILE *out, const struct report *report) {
    const kiln_result *result = report->result;
    const struct plan *plan = &result->plan;
    write_json_outcome(out, "kiln-result/1", report);
    fprintf(out,
            " \"work\": {\"candidates\": %" PRId64 ", \"cp_nodes\": %" PRId64
            ", \"price_nodes\": %" PRId64 ", \"duration_states\": %" PRId64
            ", \"sequence_nodes\": %" PRId64 ", \"backtracks\": %" PRId64 "},\n \"late_jobs\": %d,",
            result->report.candidates, result->report.cp_nodes, result->report.price_nodes,
            result->report.duration_states, result->report.sequence_nodes,
            result->report.backtracks, plan->late_jobs);
    if (has_schedule(result)) {
        write_json_score(out, &result->score, result->goal_bound);
        fputc(',', out);
        write_changes_json(out, report);
    }
    if (result->report.conflicts > 0) {
        struct summary summary;
        summarise(&summary, report);
        fputs(" \"reason\": ", out);
        write_json_string(out, summary.worst);
        fputc(',', out);
    }
    for (int c = 0; c < result->report.conflicts; c++) {
        fputs(c ? ", " : " \"conflict\": [", out);
        write_json_string(out, instance_id(report->instance, result->report.conflict[c]));
    }
    fputs(result->report.conflicts ? "],\n \"batches\": [" : "\n \"batches\": [", out);
    for (int b = 0; b < plan->batches; b++) {
        fputs(b ? "," : "", out);
        write_batch(out, report, &plan->batch[b]);
    }
    fputs("]}\n", out);
}
