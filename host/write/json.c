/* JSON is written here, not by Jansson, whose doubles would not keep decimals exact. */
#include "host/write/write.h"

#include "host/model/text.h"

#include <inttypes.h>

void write_json_string(FILE *out, const char *text) {
    putc_unlocked('"', out);
    for (size_t left = strlen(text); left > 0;) {
        uint32_t character;
        size_t bytes = (size_t)text_decode(text, left, &character);
        if (bytes == 0 || text_is_control(character)) {
            fprintf(out, "\\u%04" PRIx32, bytes ? character : 0xFFFD);
            bytes += bytes == 0;
        } else {
            if (character == '"' || character == '\\')
                putc_unlocked('\\', out);
            for (size_t i = 0; i < bytes; i++)
                putc_unlocked(text[i], out);
        }
        text += bytes;
        left -= bytes;
    }
    putc_unlocked('"', out);
}

/* The fields that put the times on a clock. */
static void write_clock(FILE *out, const kiln_instance *instance) {
    if (instance->unit_seconds)
        fprintf(out, " \"unit\": \"%s\",", unit_symbol(instance->unit_seconds));
    if (instance->on_clock)
        fprintf(out, " \"start\": \"%s\",", calendar_show(instance->start).text);
}

static void write_date(FILE *out, const kiln_instance *instance, enum date which, int64_t date) {
    const char *quote = instance->on_clock ? "\"" : "";
    fprintf(out, ", \"%s\": %s%s%s", date_keys[which], quote, show_moment(instance, date).text,
            quote);
}

static void write_setups(FILE *out, const kiln_instance *instance) {
    const char *before = ",\n \"setups\": [";
    for (int from = -1; from < instance->core.setup_room; from++)
        for (int to = 0; to < instance->core.setup_room; to++) {
            int64_t time = given_setup(&instance->core, from < 0 ? COLD_OVEN : from, to);
            if (time < 0)
                continue;
            fprintf(out, "%s\n  {\"from\": %s", before, from < 0 ? "null" : "");
            if (from >= 0)
                write_json_string(out, family_name(instance, from));
            fputs(", \"to\": ", out);
            write_json_string(out, family_name(instance, to));
            fprintf(out, ", \"time\": %s}", show_time(instance, time).text);
            before = ",";
        }
    fputs(before[1] ? "" : "]", out);
}

void write_instance_json(FILE *out, const kiln_instance *instance) {
    fputs("{\"format\": \"kiln-instance/1\",", out);
    write_clock(out, instance);
    fprintf(out, " \"capacity\": %s,\n \"jobs\": [",
            show_size(instance, instance->core.capacity).text);
    for (int j = 0; j < instance->core.jobs; j++) {
        const struct job *job = &instance->core.job[j];
        fputs(j ? ",\n  {\"id\": " : "\n  {\"id\": ", out);
        write_json_string(out, instance_id(instance, j));
        fprintf(out, ", \"duration\": %s, \"size\": %s", show_time(instance, job->duration).text,
                show_size(instance, job->size).text);
        write_date(out, instance, DUE_DATE, job->due);
        if (instance->has_releases)
            write_date(out, instance, RELEASE_DATE, job->release);
        if (job->deadline < ENDLESS)
            write_date(out, instance, DEADLINE, job->deadline);
        if (job->family != NO_FAMILY) {
            fputs(", \"family\": ", out);
            write_json_string(out, family_name(instance, job->family));
        }
        fputc('}', out);
    }
    fputc(']', out);
    write_setups(out, instance);
    fputs("}\n", out);
}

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
    fputs("\"jobs\": [", out);
    for (int m = 0; m < batch->jobs; m++) {
        fputs(m ? ", " : "", out);
        write_json_string(out,
                          instance_id(instance, report->result->plan.member[batch->first + m]));
    }
    fputs("]}", out);
}

static struct shown or_null(const kiln_instance *instance, bool known, int64_t time) {
    return known ? show_time(instance, time) : (struct shown){"null"};
}

void write_json_outcome(FILE *out, const char *format, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const kiln_result *result = report->result;
    fprintf(out, "{\"format\": \"%s\", \"status\": \"%s\", \"stop_reason\": \"%s\",\n", format,
            result_status(result), result_stop_reason(result));
    fprintf(out, " \"lmax\": %s, \"lower_bound\": %s, \"gap\": %s,\n",
            or_null(instance, has_schedule(result), result->lmax).text,
            or_null(instance, llabs(result->lower_bound) < ENDLESS, result->lower_bound).text,
            or_null(instance, has_schedule(result), result->lmax - result->lower_bound).text);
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
    write_clock(out, instance);
    fprintf(out, " \"peak_megabytes\": %lld,\n \"history\": [", llround(result->peak_megabytes));
    for (int e = 0; e < result->events; e++) {
        const kiln_progress *event = &result->history[e];
        fprintf(out,
                "%s\n  {\"seconds\": %s, \"lmax\": %s, \"lower_bound\": %s, \"engine\": \"%s\"}",
                e ? "," : "", number_show(llround(1e6 * event->seconds), 1000000).text,
                show_time(instance, event->lmax).text, show_time(instance, event->lower_bound).text,
                event->engine);
    }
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
