/* Leaders are priced in blocks. One knapsack table serves a whole block: it holds every job that
 * any of them may take, so for each it is a ceiling on the profit, and nearly an exact one. A short
 * search under that ceiling (best_batch.c) then finds the leader's best batch. Leaders with the
 * same due date share a block, and a larger capacity makes larger blocks, so neither costs much. */
#include "exact/price/pricing.h"

#include "core/sort.h"

enum {
    MOST_LOADS = 1024,
    MOST_TABLE = 6 << 20,
    LEAST_BLOCK = 12,
    LOADS_A_LEADER = 16,
    MOST_BLOCKS = 32
};

static int loads_of(const struct pricing *pricing) {
    return (int)(pricing->problem->capacity >> pricing->grain) + 1;
}

bool pricing_init(struct pricing *pricing, const struct problem *problem) {
    *pricing = (struct pricing){.problem = problem, .incumbent = problem->incumbent};
    struct arena *arena = &pricing->arena;
    int jobs = problem->jobs;
    while (problem->capacity >> pricing->grain >= MIN(MOST_LOADS, MAX(MOST_TABLE / jobs, 64)))
        pricing->grain++;
    int **lists[] = {&pricing->shortest_first, &pricing->place, &pricing->last_place,
                     &pricing->taken, &pricing->best};
    for (int i = 0; i < COUNT_OF(lists); i++)
        TAKE(arena, *lists[i], jobs + 1);
    TAKE(arena, pricing->weight, jobs);
    TAKE(arena, pricing->gain, jobs);
    TAKE(arena, pricing->batch, jobs);
    TAKE(arena, pricing->item, jobs + 1);
    TAKE(arena, pricing->table, (jobs + 1) * loads_of(pricing));
    /* Of equal durations the one that is due later comes first, where it can join the others. */
    int *order = pricing->taken;
    if (arena->failed || !order_by(order, problem->duration, jobs, -1))
        return false;
    for (int at = 0; at < jobs; at++)
        pricing->shortest_first[at] = order[jobs - 1 - at];
    return true;
}

void pricing_release(struct pricing *pricing) {
    arena_free(&pricing->arena);
    front_release(&pricing->front);
    free(pricing->member);
}

/* Lists the jobs that may join a leader in from..to-1, and gives each of those leaders its place.
 */
static void list_items(struct pricing *pricing, const struct certificate *certificate,
                       const struct windows *windows, int from, int to) {
    const struct problem *problem = pricing->problem;
    int items = 0, last_place = -1;
    for (int at = 0; at < problem->jobs; at++) {
        int j = pricing->shortest_first[at], last = MIN(windows->last[j], j - 1);
        pricing->place[j] = items;
        if (last < from || windows->first[j] >= to ||
            windows->kinds->later[j] * problem->size[j] > problem->capacity)
            continue;
        if (j >= to)
            last_place = items;
        pricing->item[items++] = (struct item){problem->size[j],
                                               certificate->pi[j],
                                               problem->duration[j],
                                               j,
                                               windows->first[j],
                                               last,
                                               NULL};
    }
    pricing->items = items;
    for (int i = to - 1; i >= from; i--) {
        pricing->last_place[i] = last_place;
        last_place = MAX(last_place, MIN(pricing->place[i], items - 1));
    }
    pricing->work += 2 * problem->jobs + 4 * items;
}

/* An item that raises no entry shares the row of the one before it. */
VECTORISED static void fill_ceilings(struct pricing *pricing) {
    int loads = loads_of(pricing);
    int64_t *row = pricing->table;
    for (struct item *item = pricing->item; item < pricing->item + pricing->items; item++) {
        item->ceiling = row;
        if (item->pi <= 0)
            continue;
        int size = (int)(item->size >> pricing->grain);
        int64_t *restrict next = row + loads, pi = item->pi, raised = 0;
        for (int load = 0; load < size; load++)
            next[load] = row[load];
        for (int load = size; load < loads; load++) {
            next[load] = MAX(row[load], row[load - size] + pi);
            raised |= next[load] ^ row[load];
        }
        row = raised ? next : row;
    }
    pricing->item[pricing->items].ceiling = row;
    pricing->work += pricing->items * (8 + loads / 2);
}

static bool may_lead(const struct windows *windows, int job) {
    return job >= 0 && windows->last[job] == job;
}

/* Prices a block of leaders. Returns the first of the next, or -1 as pricing_run would fail. */
static int price_block(struct pricing *pricing, const struct certificate *certificate,
                       const struct windows *windows, int from) {
    const struct problem *problem = pricing->problem;
    int wanted =
        MAX(MAX(LEAST_BLOCK, loads_of(pricing) / LOADS_A_LEADER), problem->jobs / MOST_BLOCKS);
    int to = from;
    while (to < problem->jobs && (wanted > 0 || problem->due[to] == problem->due[to - 1]))
        wanted -= may_lead(windows, to++);
    list_items(pricing, certificate, windows, from, to);
    fill_ceilings(pricing);
    for (int i = from; i < to; i++) {
        int copy = windows->kinds->previous[i];
        pricing->batch[i] = (struct priced_batch){0};
        /* A later copy has no batch that an earlier one lacks. */
        pricing->gain[i] = may_lead(windows, copy) ? pricing->gain[copy] : 0;
        if (may_lead(windows, i) && !may_lead(windows, copy) &&
            (!price_leader(pricing, certificate, i) ||
             (i % 64 == 0 && incumbent_stopped(pricing->incumbent))))
            return -1;
    }
    return incumbent_stopped(pricing->incumbent) ? -1 : to;
}

bool pricing_run(struct pricing *pricing, const struct certificate *certificate,
                 const struct windows *windows, int64_t *bound, int64_t *gains) {
    const struct problem *problem = pricing->problem;
    int64_t total = 0, weight = 0;
    for (int k = problem->jobs - 1; k >= 0; k--) {
        int copy = windows->kinds->previous[k];
        assert(certificate->lambda[k] >= 0 && windows->last[k] <= k);
        assert(copy < 0 || certificate->pi[copy] == certificate->pi[k]);
        (void)copy;
        pricing->weight[k] = weight += certificate->lambda[k];
        total += certificate->pi[k] - certificate->lambda[k] * problem->due[k];
    }
    for (int r = 0; r < certificate->counts; r++) {
        const struct count_dual *count = &certificate->count[r];
        assert(count->decision.above ? count->mu >= 0 : count->mu <= 0);
        assert(r == 0 || count[-1].decision.duration <= count->decision.duration);
        total += count->mu * (count->decision.limit + count->decision.above);
    }
    pricing->members = 0;
    for (int from = 0; from < problem->jobs;)
        if ((from = price_block(pricing, certificate, windows, from)) < 0)
            return false;
    *gains = 0;
    for (int i = 0; i < problem->jobs; i++)
        *gains += pricing->gain[i];
    total -= *gains;
    *bound = weight > 0 ? divide_up(total, weight) : total > 0 ? ENDLESS : -ENDLESS;
    return true;
}
