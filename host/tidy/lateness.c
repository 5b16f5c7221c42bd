/* Lateness is lowered level by level. The level is the largest lateness of the orders that are not
 * settled. When it can go no lower, each order on it either comes off it or is settled there.
 *
 * Caps only ever fall. So if the trials that fail are refuted, and do not just run out of patience,
 * no late order can end sooner unless another becomes late or later. */
#include "host/tidy/orders.h"
#include "host/tidy/tidy.h"

#include "core/sort.h"

struct tidier {
    struct budget *budget;
    struct orders orders;
    void *schedule, *tried;
    struct lateness now; /* of the schedule */
    int64_t *cap, *wish; /* on each order's lateness: that the schedule keeps, and for a trial */
    bool *settled;
    int *by_due;
    int fewest_late; /* so far */
};

/* The highest of the values among the orders that are not settled, or 0. */
static int64_t highest(const struct tidier *tidier, const int64_t *value) {
    int64_t top = 0;
    for (int i = 0; i < tidier->orders.count; i++)
        top = tidier->settled[i] ? top : MAX(top, value[i]);
    tidier->budget->spent += tidier->orders.count;
    return top;
}

static bool may_go_on(const struct tidier *tidier) {
    return budget_lasts(tidier->budget, tidier->orders.instance);
}

/* Returns 0 if the wishes have become the caps. Otherwise some order seems to need so much more. */
static int64_t try_wishes(struct tidier *tidier, int64_t patience) {
    struct orders *orders = &tidier->orders;
    struct instance instance = with_caps_due(orders, tidier->wish);
    memcpy(tidier->tried, tidier->schedule, orders->schedule_bytes);
    struct outcome outcome = trial_on_time(tidier->budget, &instance, tidier->tried, patience);
    if (outcome.best > 0)
        return MAX(outcome.bound, 1);
    memcpy(tidier->schedule, tidier->tried, orders->schedule_bytes);
    COPY(tidier->cap, tidier->wish, orders->count);
    tidier->now = orders_time(orders, tidier->schedule);
    /* Each order that is saved buys more work. */
    int saved = MAX(tidier->fewest_late - tidier->now.late, 0);
    tidier->fewest_late -= saved;
    budget_grant(tidier->budget,
                 budget_left(tidier->budget) + saved * ample_work(&instance) / orders->count / 4);
    return 0;
}

/* So that the budget is likely to reach every late order. */
static int64_t usual_patience(const struct tidier *tidier) {
    int open = 0;
    for (int i = 0; i < tidier->orders.count; i++)
        open += !tidier->settled[i] && tidier->orders.lateness[i] > 0;
    return budget_left(tidier->budget) / (2 * MIN(open, 16) + 2);
}

static void wish_level(struct tidier *tidier, int64_t level) {
    for (int i = 0; i < tidier->orders.count; i++)
        tidier->wish[i] = tidier->settled[i] ? tidier->cap[i] : MIN(tidier->cap[i], level);
}

/* Most levels are as low as they can be, so the first question is whether it can fall at all. */
static void lower_level(struct tidier *tidier) {
    int64_t low = highest(tidier, tidier->orders.least), top, lack = 1;
    for (int leaps = 0;
         low < (top = highest(tidier, tidier->orders.lateness)) && may_go_on(tidier);) {
        int64_t level = lack > 0 ? top - 1 : leaps++ == 0 ? low : low + (top - low) / 2;
        wish_level(tidier, level);
        lack = try_wishes(tidier, usual_patience(tidier));
        low = lack > 0 ? level + lack : low;
    }
}

static bool is_open_at(const struct tidier *tidier, int order, int64_t level) {
    return !tidier->settled[order] && tidier->orders.lateness[order] == level;
}

static void clear_level(struct tidier *tidier, int64_t level) {
    bool is_held = false; /* an order is settled on it */
    for (int i = 0; i < tidier->orders.count && may_go_on(tidier); i++) {
        if (!is_open_at(tidier, i, level))
            continue;
        bool has_company = is_held;
        wish_level(tidier, level - 1);
        for (int other = 0; other < tidier->orders.count; other++)
            if (other != i && is_open_at(tidier, other, level)) {
                tidier->wish[other] = level;
                has_company = true;
            }
        tidier->budget->spent += tidier->orders.count;
        /* Alone on the level, it is what has kept that from falling. */
        if (!has_company || tidier->orders.least[i] >= level ||
            try_wishes(tidier, usual_patience(tidier)) > 0) {
            is_held = tidier->settled[i] = true;
            tidier->cap[i] = level;
        }
    }
}

/* False if the budget has ended first. */
static bool settle_levels(struct tidier *tidier) {
    for (int64_t level; (level = highest(tidier, tidier->orders.lateness)) > 0;
         lower_level(tidier)) {
        if (!may_go_on(tidier))
            return false;
        clear_level(tidier, level);
    }
    return true;
}

/* As a rule, an order book's L_max is set by an order that is overdue, and all that can be on time
 * can be so together. */
static void try_all_on_time(struct tidier *tidier) {
    const struct orders *orders = &tidier->orders;
    int64_t lmax = tidier->now.worst;
    for (int i = 0; i < orders->count; i++)
        tidier->wish[i] = orders->least[i] > 0 || orders->lateness[i] == lmax ? lmax : 0;
    try_wishes(tidier, budget_left(tidier->budget) / 3);
}

/* A backlog makes orders late only until it has been worked off. This looks for the first due date
 * from which all can be on time. */
static void clear_later_orders(struct tidier *tidier) {
    const struct orders *orders = &tidier->orders;
    int64_t level = highest(tidier, orders->lateness);
    for (int low = 0; may_go_on(tidier);) {
        int high = -1; /* the last late order that might be saved */
        for (int at = low; at < orders->count; at++) {
            int i = tidier->by_due[at];
            high =
                !tidier->settled[i] && orders->least[i] <= 0 && orders->lateness[i] > 0 ? at : high;
        }
        if (high < 0)
            return;
        int middle = (low + high + 1) / 2;
        wish_level(tidier, level);
        for (int at = middle; at < orders->count; at++) {
            int i = tidier->by_due[at];
            tidier->wish[i] = tidier->settled[i] || orders->least[i] > 0 ? tidier->wish[i] : 0;
        }
        if (try_wishes(tidier, budget_left(tidier->budget) / 8) > 0)
            low = middle + 1;
    }
}

static bool tardiness_fits(const struct tidier *tidier) {
    const struct orders *orders = &tidier->orders;
    wide most = 0;
    for (int i = 0; i < orders->count; i++)
        most += (wide)extras_of(orders->instance, orders->first[i])->weight *
                (tidier->budget->horizon + llabs(orders->due[i]));
    return most <= MAX_VALUE;
}

/* The orders below the level have had no attention, so their tardiness is lowered in one go. */
static void lower_the_rest(struct tidier *tidier) {
    struct budget *budget = tidier->budget;
    wish_level(tidier, highest(tidier, tidier->orders.lateness));
    if (!may_go_on(tidier))
        return;
    struct instance instance = with_caps_binding(&tidier->orders, tidier->wish, TERM_LMAX);
    if (tidier->now.late > 0)
        trial_polish(budget, &instance, tidier->schedule);
    instance.objective = objective_of(TERM_TARDINESS);
    if (may_go_on(tidier) && budget_left(budget) > ample_work(&instance) / 100 &&
        tardiness_fits(tidier))
        trial_minimise(budget, &instance, tidier->schedule, budget_left(budget) / 2);
    tidier->now = orders_time(&tidier->orders, tidier->schedule);
}

static void run(struct tidier *tidier, void *first, int64_t least_work) {
    struct budget *budget = tidier->budget;
    const struct instance *instance = tidier->orders.instance;
    struct lateness before = tidier->now;
    for (int i = 0; i < tidier->orders.count; i++)
        tidier->cap[i] = before.worst;
    memcpy(first, tidier->schedule, tidier->orders.schedule_bytes);
    int64_t work = least_work + promising_work(&tidier->orders, tidier->fewest_late = before.late);
    work = MIN(work, budget->most - budget->spent);
    budget_grant(budget, work / 3 * 2);
    if (!may_go_on(tidier))
        return;
    try_all_on_time(tidier);
    if (settle_levels(tidier))
        return;
    budget_grant(budget, work / 3);
    clear_later_orders(tidier);
    budget_grant(budget, work / 6);
    if (!instance->plant)
        lower_the_rest(tidier);
    if (tidier->now.worst == before.worst && tidier->now.sum > before.sum &&
        tidier->now.late >= before.late)
        memcpy(tidier->schedule, first, tidier->orders.schedule_bytes);
}

void tidy_lateness(struct budget *budget, const struct instance *instance, void *schedule,
                   int64_t least_work) {
    struct arena arena = {0};
    struct tidier tidier = {.budget = budget, .schedule = schedule};
    orders_init(&tidier.orders, instance, &arena);
    TAKE(&arena, tidier.cap, tidier.orders.count);
    TAKE(&arena, tidier.wish, tidier.orders.count);
    TAKE(&arena, tidier.settled, tidier.orders.count);
    tidier.tried = arena_take(&arena, tidier.orders.schedule_bytes, 1);
    void *first = arena_take(&arena, tidier.orders.schedule_bytes, 1);
    TAKE(&arena, tidier.by_due, tidier.orders.count);
    if (arena.failed || !order_by(tidier.by_due, tidier.orders.due, tidier.orders.count, 1))
        incumbent_stop(budget->run->incumbent, STOP_MEMORY);
    else if ((tidier.now = orders_time(&tidier.orders, schedule)).late > 0)
        run(&tidier, first, least_work);
    arena_free(&arena);
}
