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

/* The columns that only some instances have, each after a comma. With no job, their headings. */
static void write_extras(FILE *out, const kiln_instance *instance, const struct job *job) {
    if (instance->has_releases)
        fprintf(out, ",%s", job ? show_moment(instance, job->release).text : "release");
    if (instance->has_deadlines)
        fprintf(out, ",%s",
                !job                      ? "deadline"
                : job->deadline < ENDLESS ? show_moment(instance, job->deadline).text
                                          : "");
    if (instance->families.count > 0) {
        fputc(',', out);
        write_csv_text(out, job ? family_name(instance, job->family) : "family");
    }
}

void write_instance_csv(FILE *out, const kiln_instance *instance) {
    fputs("\xEF\xBB\xBFjob,duration,size,due,capacity", out);
    write_extras(out, instance, NULL);
    for (int j = 0; j < instance->core.jobs; j++) {
        const struct job *job = &instance->core.job[j];
        fputs("\r\n", out);
        write_csv_text(out, instance_id(instance, j));
        fprintf(out, ",%s,%s,%s,%s", show_time(instance, job->duration).text,
                show_size(instance, job->size).text, show_moment(instance, job->due).text,
                show_size(instance, instance->core.capacity).text);
        write_extras(out, instance, job);
    }
    fputs("\r\n", out);
}

void write_setups_csv(FILE *out, const kiln_instance *instance) {
    int families = instance->families.count;
    fputs("\xEF\xBB\xBF"
          "from \\ to",
          out);
    for (int to = 0; to < families; to++) {
        fputc(',', out);
        write_csv_text(out, family_name(instance, to));
    }
    for (int from = -1; from < families; from++) {
        fputs("\r\n", out);
        write_csv_text(out, from >= 0 ? family_name(instance, from)
                            : names_find(&instance->families, "cold") < 0 ? "cold"
                                                                          : "");
        for (int to = 0; to < families; to++)
            fprintf(out, ",%s",
                    show_time(instance,
                              instance_setup(&instance->core, from < 0 ? COLD_OVEN : from, to))
                        .text);
    }
    fputs("\r\n", out);
}

void write_result_csv(FILE *out, const struct report *report) {
    const kiln_instance *instance = report->instance;
    const struct plan *plan = &report->result->plan;
    fputs("\xEF\xBB\xBFjob,batch,start,end,duration,size,due,lateness", out);
    write_extras(out, instance, NULL);
    fputs(instance->core.setup ? ",setup,format\r\n" : ",format\r\n", out);
    for (int m = 0; m < instance->core.jobs && plan->batches > 0; m++) {
        int j = plan->member[m];
        const struct job *job = &instance->core.job[j];
        const struct plan_batch *batch = &plan->batch[plan->batch_of[j]];
        write_csv_text(out, instance_id(instance, j));
        fprintf(out, ",%d,%s,%s,%s,%s,%s,%s", plan->batch_of[j] + 1,
                show_moment(instance, batch->start).text, show_moment(instance, batch->end).text,
                show_time(instance, job->duration).text, show_size(instance, job->size).text,
                show_moment(instance, job->due).text,
                show_time(instance, plan_lateness(plan, &instance->core, j)).text);
        write_extras(out, instance, job);
        if (instance->core.setup)
            fprintf(out, ",%s", show_time(instance, batch->setup).text);
        fputs(",kiln-plan/1\r\n", out);
    }
}
