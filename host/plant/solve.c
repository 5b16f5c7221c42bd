/* Runs a plant's planners on their threads. The first takes both roles if it is alone. */
#include "host/plant/campaign.h"
#include "host/solve/journal.h"

enum { MOST_PLANNERS = 256, NODE_MEGABYTES = 256 };
/* Kept back from the time limit, for the work after the planners. */
#define FINISH_SECONDS_A_BATCH 2e-5

struct shift {
    struct campaign *campaign;
    struct office office;
    struct incumbent incumbent;
    struct journal journal;
    int threads;
    atomic_int started;
};

struct office campaign_office(const struct campaign *campaign, struct incumbent *incumbent) {
    int64_t limit = campaign->options.memory_limit;
    /* On a unit, not-first covers not-before. */
    return (struct office){&campaign->network,
                           incumbent,
                           campaign->start,
                           campaign->decision,
                           campaign->decisions,
                           options_order_rules(&campaign->options) & ~(unsigned)ORDER_NOT_BEFORE,
                           (enum pair_rule)campaign->pair,
                           campaign->backtrack == NEWEST_NODE
                               ? 0
                               : (size_t)(limit ? MAX(limit / 3, 1) : NODE_MEGABYTES) << 20};
}

void campaign_adopt(struct campaign *campaign, const struct timetable *initial) {
    for (const struct slot *slot = initial->slot; slot < initial->slot + initial->slots; slot++)
        campaign->start[campaign->first_batch[slot->task] + slot->number - 1] = slot->start;
    campaign->result.plan.lmax = initial->lmax;
}

static void *work(void *context) {
    struct shift *shift = context;
    int number = shift->started++, roles = shift->threads == 1 ? 2 : 1;
    struct planner *planner[2] = {NULL, NULL};
    double spent[2] = {0, 0};
    for (int r = 0; r < roles; r++)
        if (!(planner[r] =
                  planner_new(&shift->office, number + r == 1 ? PROVER : IMPROVER,
                              (uint64_t)shift->campaign->options.seed ^ (uint64_t)number << 32)))
            incumbent_stop(&shift->incumbent, STOP_MEMORY);
    while (!incumbent_stopped(&shift->incumbent)) {
        int r = roles == 2 && spent[1] < spent[0];
        double before = clock_now();
        planner_step(planner[r]);
        spent[r] += clock_now() - before;
    }
    pthread_mutex_lock(&shift->incumbent.lock);
    for (int r = 0; r < roles; r++)
        planner_close(planner[r], &shift->campaign->nodes, &shift->campaign->result.backtracks);
    pthread_mutex_unlock(&shift->incumbent.lock);
    return NULL;
}

static void *lead(void *context) {
    struct shift *shift = context;
    pthread_t thread[MOST_PLANNERS];
    int started = 1;
    while (started < shift->threads && pthread_create(&thread[started], NULL, work, shift) == 0)
        started++;
    if (started < MIN(shift->threads, 2))
        shift->threads = 1;
    work(shift);
    while (--started > 0)
        pthread_join(thread[started], NULL);
    journal_close(&shift->journal);
    return NULL;
}

static bool keeps_decisions(const struct campaign *campaign) {
    for (int d = 0; d < campaign->decisions; d++) {
        const struct arc *arc = &campaign->decision[d];
        if (MAX(arc->from, arc->to) >= campaign->explosion.batches ||
            campaign->start[arc->to] < campaign->start[arc->from] + arc->lag)
            return false;
    }
    return true;
}

/* The bound that the time windows give with no decision at all. */
static int64_t root_bound(const struct campaign *campaign, struct incumbent *incumbent, int64_t low,
                          int64_t high) {
    struct office office = campaign_office(campaign, incumbent);
    bool open;
    office.givens = 0;
    struct domain_store *store = office_store(&office, &open);
    if (!store)
        return low;
    struct store_mark root = store_mark(store);
    while (open && low < high && !incumbent_stopped(incumbent)) {
        int64_t target = low + (high - low) / 2;
        if ((store_aim(store, target) && store_propagate(store)) || store->out_of_memory)
            high = target;
        else
            low = target + 1;
        store_undo(store, root);
    }
    store_free(store);
    return open ? low : ENDLESS;
}

static void run_shift(struct shift *shift, double began) {
    struct campaign *campaign = shift->campaign;
    const kiln_options *options = &campaign->options;
    kiln_result *result = &campaign->result;
    struct link link = {.incumbent = &shift->incumbent};
    int64_t bound = MAX(result->lower_bound, -campaign->plant->demand[0].time);
    incumbent_clear(&shift->incumbent);
    if (options->time_limit > 0)
        shift->incumbent.deadline =
            began + options->time_limit - FINISH_SECONDS_A_BATCH * campaign->explosion.batches;
    if (campaign->decisions > 0)
        bound = root_bound(campaign, &shift->incumbent, bound, campaign->network.loosest);
    shift->office = campaign_office(campaign, &shift->incumbent);
    shift->incumbent.best = keeps_decisions(campaign) ? result->plan.lmax : ENDLESS;
    journal_init(&shift->journal, &link, options, began, result->history);
    incumbent_raise(&shift->incumbent, bound, ENGINE_START);
    journal_run(&shift->journal, lead, shift);
    journal_release(&shift->journal);
    result->events = shift->journal.events;
    result->plan.lmax = shift->incumbent.best;
    campaign->decided_bound = shift->incumbent.bound;
    result->lower_bound = campaign->decisions > 0 ? bound : shift->incumbent.bound;
    result->stop = shift->incumbent.bound < shift->incumbent.best ? (enum stop)shift->incumbent.stop
                   : result->lower_bound < result->plan.lmax      ? STOP_EXHAUSTED
                                                                  : STOP_PROVED;
}

static kiln_code make_timetable(struct campaign *campaign) {
    struct timetable *timetable = &campaign->timetable;
    for (int a = 0; a < campaign->explosion.batches; a++)
        TRY(timetable_add(timetable, campaign->task_of[a], campaign->start[a]));
    TRY(simulate(timetable));
    if (timetable->faults.count > 0 || timetable->lmax != campaign->result.plan.lmax ||
        timetable->lmax < campaign->decided_bound)
        return SYSTEM_ERROR(
            "internal error: the schedule fails its final check; please report this");
    return KILN_OK;
}

kiln_code campaign_solve(struct campaign *campaign, double began) {
    kiln_result *result = &campaign->result;
    struct shift shift = {.campaign = campaign,
                          .threads = MIN(options_threads(&campaign->options), MOST_PLANNERS)};
    timetable_free(&campaign->timetable);
    campaign->timetable = (struct timetable){.plant = campaign->plant};
    if (!result->history && !(result->history = malloc(JOURNAL_EVENTS * sizeof *result->history)))
        return OUT_OF_MEMORY();
    result->device = "cpu";
    result->seed = campaign->options.seed;
    result->threads = shift.threads;
    if (campaign->explosion.outcome == EXPLODED) {
        run_shift(&shift, began);
    } else {
        result->lower_bound = campaign->explosion.outcome == IMPOSSIBLE ? ENDLESS : -ENDLESS;
        result->stop = campaign->explosion.outcome == IMPOSSIBLE ? STOP_PROVED : STOP_EXHAUSTED;
    }
    if (has_schedule(result))
        TRY(make_timetable(campaign));
    result_stamp(result, began);
    return KILN_OK;
}
