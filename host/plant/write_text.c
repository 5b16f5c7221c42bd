/* A plant's result in words, as a table, and as JSON and CSV. */
#include "host/model/text.h"
#include "host/plant/write.h"

#include <inttypes.h>

enum { MOST_ROWS = 200, NAME_BYTES = 80 };

struct domain_store *plan_windows(const struct campaign *campaign, struct incumbent *incumbent) {
    struct office office = campaign_office(campaign, incumbent);
    bool open;
    incumbent_clear(incumbent);
    /* The filters are too slow for an afterthought on a large plant. */
    office.rules = campaign->explosion.batches > 300 ? 0 : office.rules;
    struct domain_store *store =
        has_schedule(&campaign->result) ? office_store(&office, &open) : NULL;
    if (store &&
        !(open && store_aim(store, MAX(campaign->result.plan.lmax, 0)) && store_propagate(store))) {
        store_free(store);
        return NULL;
    }
    return store;
}

static void describe_failure(struct summary *summary, const struct campaign *campaign) {
    const char *reason = campaign->explosion.reason;
    if (campaign->explosion.outcome == EXPLODED && campaign->result.lower_bound == ENDLESS)
        reason = campaign->explosion.in_order ? "The materials suffice, but these batches cannot "
                                                "keep to zero-wait storage on their units."
                                              : "The totals suffice, but no order of these batches "
                                                "keeps every stock within bounds.";
    else if (campaign->explosion.outcome == EXPLODED && campaign->decided_bound == ENDLESS)
        reason = "No plan keeps to all the decisions.";
    snprintf(summary->worst, sizeof summary->worst, "%s", reason);
}

void summarise_plant(struct summary *summary, const struct report *report) {
    const struct campaign *campaign = report->campaign;
    const struct plant *plant = campaign->plant;
    const struct timetable *timetable = &campaign->timetable;
    *summary = (struct summary){0};
    summarise_quality(summary, report);
    if (!has_schedule(report->result)) {
        describe_failure(summary, campaign);
        return;
    }
    if (campaign->decisions > 0 && campaign->decided_bound == timetable->lmax &&
        report->result->lower_bound < timetable->lmax)
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan is the best under your decisions. Without them, none is below %s.",
                 show_span(plant->clock, report->result->lower_bound).text);
    else if (report->result->lower_bound == timetable->lmax)
        snprintf(summary->quality, sizeof summary->quality,
                 "This plan is optimal: no plan of these batches has a maximum lateness below %s.",
                 show_span(plant->clock, timetable->lmax).text);
    summarise_lateness(summary, report, "demand", timetable->late_demands, plant->demands);
    int worst = 0;
    int64_t end = 0;
    while (timetable->met[worst] - plant->demand[worst].time < timetable->lmax)
        worst++;
    snprintf(summary->worst, sizeof summary->worst, "L_max is set by %s.",
             activity_name(campaign, campaign->explosion.batches + plant->deliveries + worst).text);
    for (int s = 0; s < timetable->slots; s++)
        end = MAX(end, timetable->slot[s].end);
    snprintf(summary->load, sizeof summary->load, "%d batch%s at %s.", timetable->slots,
             timetable->slots == 1 ? " ends" : "es end", show_span(plant->clock, end).text);
}

void write_plant_table(FILE *out, const struct report *report) {
    const struct campaign *campaign = report->campaign;
    const struct plant *plant = campaign->plant;
    const struct timetable *timetable = &campaign->timetable;
    struct summary summary;
    char name[NAME_BYTES];
    summarise_plant(&summary, report);
    if (has_schedule(report->result)) {
        fprintf(out, "%-14s %9s %9s  batch\n", "unit", "start", "end");
        for (int s = 0; s < MIN(timetable->slots, MOST_ROWS); s++) {
            const struct slot *slot = &timetable->slot[s];
            text_harmless(
                name, sizeof name,
                s > 0 && slot[-1].unit == slot->unit ? "" : name_of(&plant->units, slot->unit));
            fprintf(out, "%-14s %9s %9s  %s\n", name, show_time(plant->clock, slot->start).text,
                    show_time(plant->clock, slot->end).text,
                    activity_name(campaign, activity_of(campaign, slot)).text);
        }
        if (timetable->slots > MOST_ROWS)
            fprintf(out, "and %d more batches: --json or --output gives them all\n",
                    timetable->slots - MOST_ROWS);
        fprintf(out, "\n%-14s %9s %9s %9s %9s\n", "demand", "amount", "due", "met", "lateness");
        for (int d = 0; d < plant->demands; d++) {
            const struct order *demand = &plant->demand[d];
            text_harmless(name, sizeof name, name_of(&plant->states, demand->state));
            fprintf(out, "%-14s %9s %9s %9s %9s\n", name, show_amount(demand->amount).text,
                    show_time(plant->clock, demand->time).text,
                    show_time(plant->clock, timetable->met[d]).text,
                    show_time(plant->clock, timetable->met[d] - demand->time).text);
        }
        fputc('\n', out);
    }
    write_verdict(out, report, &summary);
}

static void write_batches(FILE *out, const struct campaign *campaign) {
    const struct plant *plant = campaign->plant;
    struct incumbent incumbent;
    struct domain_store *windows = plan_windows(campaign, &incumbent);
    for (int s = 0; s < campaign->timetable.slots; s++) {
        const struct slot *slot = &campaign->timetable.slot[s];
        fprintf(out, "%s\n  {\"task\": ", s ? "," : "");
        write_json_string(out, name_of(&plant->tasks, slot->task));
        fprintf(out, ", \"batch\": %d, \"unit\": ", slot->number);
        write_json_string(out, name_of(&plant->units, slot->unit));
        fprintf(out, ", \"start\": %s, \"end\": %s", show_time(plant->clock, slot->start).text,
                show_time(plant->clock, slot->end).text);
        if (windows)
            fprintf(out, ", \"window\": [%s, %s]",
                    show_time(plant->clock, earliest(windows, activity_of(campaign, slot))).text,
                    show_time(plant->clock, latest(windows, activity_of(campaign, slot)) +
                                                slot->end - slot->start)
                        .text);
        fputc('}', out);
    }
    store_free(windows);
}

void write_plant_json(FILE *out, const struct report *report) {
    const struct campaign *campaign = report->campaign;
    const struct plant *plant = campaign->plant;
    write_json_outcome(out, "kiln-plant-result/1", report);
    fprintf(out,
            " \"work\": {\"nodes\": %" PRId64 ", \"backtracks\": %" PRId64
            "}, \"decisions\": %d, \"late_demands\": %d,\n",
            campaign->nodes, report->result->backtracks, campaign->decisions,
            campaign->timetable.late_demands);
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
        fprintf(out, "%s\n  {\"state\": ", d ? "," : "");
        write_json_string(out, name_of(&plant->states, demand->state));
        fprintf(out, ", \"amount\": %s, \"due\": %s, \"met\": %s, \"lateness\": %s}",
                show_amount(demand->amount).text, show_time(plant->clock, demand->time).text,
                show_time(plant->clock, campaign->timetable.met[d]).text,
                show_time(plant->clock, campaign->timetable.met[d] - demand->time).text);
    }
    fputs("],\n \"batches\": [", out);
    write_batches(out, campaign);
    fputs("]}\n", out);
}

void write_plant_csv(FILE *out, const struct report *report) {
    const struct plant *plant = report->campaign->plant;
    fputs("\xEF\xBB\xBFtask,batch,unit,start,end,size,format\r\n", out);
    for (int s = 0; s < report->campaign->timetable.slots; s++) {
        const struct slot *slot = &report->campaign->timetable.slot[s];
        write_csv_text(out, name_of(&plant->tasks, slot->task));
        fprintf(out, ",%d,", slot->number);
        write_csv_text(out, name_of(&plant->units, slot->unit));
        fprintf(out, ",%s,%s,%s,kiln-plant-plan/1\r\n", show_time(plant->clock, slot->start).text,
                show_time(plant->clock, slot->end).text,
                show_amount(plant->task[slot->task].size).text);
    }
}
