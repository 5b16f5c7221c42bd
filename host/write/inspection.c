/* A file's account, and its first jobs or tasks as kiln holds them. */
#include "host/model/calendar.h"
#include "host/model/plant.h"
#include "host/model/shop.h"
#include "host/model/text.h"
#include "host/write/write.h"

enum { NAME_WIDTH = 20, DATE_WIDTH = 18 };

/* Padded by its characters, not its bytes. */
static void write_name(FILE *out, const char *name) {
    char text[2 * NAME_WIDTH + 8];
    int width = 0;
    text_harmless(text, sizeof text, name);
    for (const char *at = text; *at; at++)
        width += (*at & 0xC0) != 0x80;
    fprintf(out, "%s%*s", text, MAX(NAME_WIDTH - width, 1), "");
}

static void write_date(FILE *out, const kiln_instance *instance, const int64_t *date,
                       const char *heading) {
    fprintf(out, "%*s", DATE_WIDTH,
            !date                ? heading
            : *date == ENDLESS   ? "none"
            : instance->on_clock ? show_moment(instance, *date).text
                                 : show_span(instance, *date).text);
}

/* Job -1 is the header. */
static void write_job(FILE *out, const kiln_instance *instance, int j) {
    const struct job *job = j < 0 ? NULL : &instance->core.job[j];
    write_name(out, job ? instance_id(instance, j) : "job");
    if (instance->ids.count < instance->core.jobs)
        fprintf(out, "%7s",
                job ? number_show(extras_of(&instance->core, j)->pieces, 1).text : "pieces");
    fprintf(out, " %12s %10s ", job ? show_span(instance, job->duration).text : "duration",
            job ? show_size(instance, job->size).text : "size");
    write_date(out, instance, job ? &job->due : NULL, "due");
    if (instance->has_releases)
        write_date(out, instance, job ? &job->release : NULL, "release");
    if (instance->has_deadlines)
        write_date(out, instance, job ? &job->deadline : NULL, "deadline");
    if (instance->families.count > 0) {
        char family[80];
        text_harmless(family, sizeof family, job ? family_name(instance, job->family) : "family");
        fprintf(out, "  %s", family);
    }
    fputc('\n', out);
}

static void write_task(FILE *out, const struct named_plant *plant, int t) {
    const struct task *task = t < 0 ? NULL : &plant->data.task[t];
    write_name(out, task ? name_of(&plant->tasks, t) : "task");
    write_name(out, task ? name_of(&plant->units, task->unit) : "unit");
    fprintf(out, "%10s %12s\n", task ? number_show(task->duration, MILLION).text : "duration",
            task ? number_show(task->size, MILLION).text : "batch size");
}

void write_inspection(FILE *out, const kiln_instance *instance, int most) {
    const struct account *account = &instance->account;
    int count = instance->plant ? instance->plant->tasks.count : instance->ids.count;
    for (int i = 0; i < account->lines; i++)
        fprintf(out, "%s%s\n",
                i > 0 && account->line[i].is_notice > account->line[i - 1].is_notice ? "\n" : "",
                account->line[i].text);
    fputc('\n', out);
    for (int row = -1, j = -1; row < MIN(count, most); row++)
        if (instance->plant) {
            write_task(out, instance->plant, row);
        } else {
            write_job(out, instance, j);
            j = j < 0 ? 0 : order_end(&instance->core, j);
        }
    if (count > most)
        fprintf(out, "and %d more\n", count - most);
}
