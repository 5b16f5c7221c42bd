#include "host/write/verdict.h"

#include "host/write/write.h"

static struct shown show_lmax(const kiln_verdict *verdict) {
    return number_show(verdict->lmax, verdict->time_scale);
}

void write_verdict_json(FILE *out, const kiln_verdict *verdict) {
    const struct faults *faults = &verdict->faults;
    fprintf(out,
            "{\"format\": \"kiln-check/1\", \"feasible\": %s, \"lmax\": %s, \"late_%ss\": %d,\n "
            "\"fault_count\": %d, \"faults\": [",
            faults->count ? "false" : "true",
            llabs(verdict->lmax) < ENDLESS ? show_lmax(verdict).text : "null", verdict->what,
            verdict->late, faults->count);
    for (int f = 0; f < MIN(faults->count, SHOWN_FAULTS); f++) {
        fputs(f ? ",\n  " : "\n  ", out);
        write_json_string(out, faults->text[f]);
    }
    fputc(']', out);
    if (verdict->score.objective.goals > 0) {
        fprintf(out, ",\n \"objective\": %s,", show_goal(&verdict->score, 0).text);
        write_json_score(out, &verdict->score, NULL);
    }
    fputs("}\n", out);
}

void write_verdict_text(FILE *out, const kiln_verdict *verdict) {
    const struct faults *faults = &verdict->faults;
    if (faults->count > 0)
        fprintf(out, "infeasible: %d fault%s\n", faults->count, faults->count == 1 ? "" : "s");
    else
        fprintf(out, "feasible: %d %ss in %d batches, %d late\n", verdict->count, verdict->what,
                verdict->batches, verdict->late);
    for (int f = 0; f < MIN(faults->count, SHOWN_FAULTS); f++)
        fprintf(out, "  %s\n", faults->text[f]);
    if (faults->count > SHOWN_FAULTS)
        fprintf(out, "  and %d more\n", faults->count - SHOWN_FAULTS);
    for (int g = 0; g < verdict->score.objective.goals; g++)
        if (!is_lmax(&verdict->score.objective, g))
            fprintf(out, "%s %s\n", objective_show(&verdict->score.objective, g, g + 1).text,
                    show_goal(&verdict->score, g).text);
    if (llabs(verdict->lmax) == ENDLESS)
        return;
    if (verdict->has_stated_lmax &&
        fabs(verdict->stated_lmax * (double)verdict->time_scale - (double)verdict->lmax) > 0.5)
        fprintf(out, "The file's own \"lmax\", %.15g, does not hold for these batches.\n",
                verdict->stated_lmax);
    fprintf(out, "L_max %s\n", show_lmax(verdict).text);
}
