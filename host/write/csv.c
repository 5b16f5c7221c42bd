/* CSV as Excel opens it: a byte-order mark, CRLF, and no cell that it would take for a formula. */
#include "host/write/write.h"

#include "host/model/text.h"

#include <csv.h>

/* Reading takes the apostrophe off again. */
void write_csv_text(FILE *out, const char *text) {
    char guarded[MAX_ID_BYTES + 2];
    size_t length =
        (size_t)snprintf(guarded, sizeof guarded, "%s%s", text_needs_guard(text) ? "'" : "", text);
    length = MIN(length, sizeof guarded - 1);
    if (*guarded == '\'' || strpbrk(guarded, ",;|\t\"\n\r"))
        csv_fwrite(out, guarded, length);
    else
        fputs(guarded, out);
}

void write_instance_csv(FILE *out, const kiln_instance *instance) {
    fputs("\xEF\xBB\xBFjob,duration,size,due,capacity\r\n", out);
    for (int j = 0; j < instance->jobs; j++) {
        const struct job *job = &instance->job[j];
        write_csv_text(out, instance_id(instance, j));
        fprintf(out, ",%s,%s,%s,%s\r\n", show_time(instance, job->duration).text,
                show_size(instance, job->size).text, show_moment(instance, job->due).text,
                show_size(instance, instance->capacity).text);
    }
}

void write_result_csv(FILE *out, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    fputs("\xEF\xBB\xBFjob,batch,start,end,duration,size,due,lateness,format\r\n", out);
    for (int m = 0; m < instance->jobs; m++) {
        int j = plan->member[m];
        const struct job *job = &instance->job[j];
        const struct plan_batch *batch = &plan->batch[plan->batch_of[j]];
        write_csv_text(out, instance_id(instance, j));
        fprintf(out, ",%d,%s,%s,%s,%s,%s,%s,kiln-plan/1\r\n", plan->batch_of[j] + 1,
                show_moment(instance, batch->start).text, show_moment(instance, batch->end).text,
                show_time(instance, job->duration).text, show_size(instance, job->size).text,
                show_moment(instance, job->due).text,
                show_time(instance, plan_lateness(plan, instance, j)).text);
    }
}
