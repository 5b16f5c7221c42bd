#include "host/cluster/folder.h"
#include "host/cluster/reference.h"
#include "host/write/output.h"
#include "host/write/write.h"

/* Results hold nine decimals. */
#define TOLERANCE 2e-9

static const char *verdict_on(const struct entry *entry, const struct known *known) {
    if (!known || !entry->finished)
        return "";
    if (entry->objective < known->low - TOLERANCE ||
        entry->objective_bound > known->high + TOLERANCE)
        return "CONTRADICTION";
    bool better = entry->objective < known->high - TOLERANCE ||
                  (isfinite(known->low) && entry->objective_bound > known->low + TOLERANCE);
    return better ? "improves" : "agrees";
}

static void write_number(FILE *out, double value, bool known) {
    if (known && isfinite(value))
        fprintf(out, "%.15g", fabs(value) < 1e6 ? round(1e9 * value) / 1e9 : value);
}

static void write_value(FILE *out, double value, bool known) {
    write_number(out, value, known);
    fputc(',', out);
}

/* The code and the message of the entry's recorded failure, if it has one. */
static kiln_code recorded_error(const struct entry *entry, char *message, size_t room) {
    static const char head[] = "kiln-error/1 ";
    struct source source;
    kiln_code code = KILN_OK;
    if (source_load(&source, entry->error) == KILN_OK && source.length > sizeof head + 1) {
        code = source.text[sizeof head - 1] == '2' ? KILN_BAD_INPUT : KILN_SYSTEM_ERROR;
        snprintf(message, room, "%s", source.text + sizeof head + 1);
    }
    free(source.text);
    return code;
}

static void write_row(FILE *out, const struct folder *folder, const struct reference *reference,
                      int input, struct totals *totals) {
    struct entry entry;
    char stem[NAME_BYTES], message[MAX_ID_BYTES] = "";
    entry_open(&entry, folder, input);
    free(entry.source.text);
    input_name(entry.input, false, stem);
    const struct known *known = reference_find(reference, stem);
    const char *verdict = verdict_on(&entry, known);
    kiln_code code = entry.finished ? KILN_OK : recorded_error(&entry, message, sizeof message);
    bool optimal = entry.finished && strcmp(entry.status, "optimal") == 0;
    *(optimal          ? &totals->optimal
      : entry.finished ? (isfinite(entry.objective) ? &totals->feasible : &totals->unscheduled)
      : code           ? &totals->failed
                       : &totals->pending) += 1;
    totals->contradictions += *verdict == 'C';
    totals->worst = MAX(totals->worst, code);

    write_csv_text(out, entry.name);
    fputc(',', out);
    write_csv_text(out, entry.finished ? entry.status : code ? "error" : "pending");
    fputc(',', out);
    write_value(out, entry.lmax, entry.finished);
    write_value(out, entry.lower_bound, entry.finished);
    write_value(out, entry.lmax - entry.lower_bound, entry.finished);
    write_value(out, entry.seconds, entry.finished);
    write_csv_text(out, entry.finished ? entry.stop_reason : "");
    fputc(',', out);
    write_value(out, known ? known->low : 0, known);
    write_value(out, known ? known->high : 0, known);
    fprintf(out, "%s,", verdict);
    write_csv_text(out, entry.input->path);
    fputc(',', out);
    write_csv_text(out, message);
    fputs(",kiln-summary/1", out);
    for (int bound = 0; bound < 2; bound++) {
        fputc(',', out);
        write_number(out, bound ? entry.objective_bound : entry.objective, entry.finished);
    }
    fputc('\n', out);
}

static kiln_code write_once(const struct folder *folder, const struct reference *reference,
                            struct totals *totals) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/summary.csv", folder->path);
    struct output output;
    TRY(output_open(&output, path));
    fputs("instance,status,lmax,lower_bound,gap,seconds,stop_reason,reference_lb,reference_ub,"
          "reference,file,error,format,objective,objective_bound\n",
          output.stream);
    *totals = (struct totals){0};
    for (int input = 0; input < folder->inputs.count; input++)
        write_row(output.stream, folder, reference, input, totals);
    return output_commit(&output);
}

static bool any_pending(const struct folder *folder) {
    bool pending = false;
    for (int input = folder->inputs.count - 1; input >= 0 && !pending; input--) {
        struct entry entry;
        char message[MAX_ID_BYTES];
        entry_open(&entry, folder, input);
        free(entry.source.text);
        pending = !entry.finished && recorded_error(&entry, message, sizeof message) == KILN_OK;
    }
    return pending;
}

/* Each shard writes the summary when it ends. An earlier, less complete one may land after a later
 * one, so whoever wrote an incomplete summary looks again, and rewrites it if all is now done. That
 * needs no lock, which not every cluster's file system has. */
kiln_code summary_write(const struct folder *folder, struct totals *totals) {
    struct reference reference;
    kiln_code code = reference_load(&reference, folder->reference);
    if (code == KILN_OK)
        code = write_once(folder, &reference, totals);
    while (code == KILN_OK && totals->pending > 0 && !any_pending(folder))
        code = write_once(folder, &reference, totals);
    reference_free(&reference);
    return code;
}
