#include "host/tidy/orders.h"
#include "host/tidy/tidy.h"

/* With less, the search would not get anywhere. */
#define LEAST_SEARCH_WORK (2 * WORK_A_MILLISECOND)

static void save_batches(struct budget *budget, struct orders *orders, int *schedule,
                         int64_t *cap) {
    struct lateness now = orders_time(orders, schedule);
    for (int i = 0; i < orders->count; i++)
        cap[i] = MAX(orders->lateness[i], MIN(now.worst, 0));
    struct instance instance = with_caps_binding(orders, cap, TERM_LMAX);
    /* Late orders leave no room to move. */
    int64_t work =
        promising_work(orders, now.late) / 4 * (orders->count - now.late) / MAX(orders->count, 1);
    budget_grant(budget, work + 1);
    if (budget_lasts(budget, &instance))
        trial_polish(budget, &instance, schedule);
    instance.objective = objective_of(TERM_BATCHES);
    if (budget_lasts(budget, &instance) && work > LEAST_SEARCH_WORK)
        trial_minimise(budget, &instance, schedule, work / 4);
}

void tidy_batches(struct budget *budget, const struct instance *instance, int *schedule) {
    struct arena arena = {0};
    struct orders orders;
    int64_t *cap;
    budget_grant(budget, 1);
    if (!budget_lasts(budget, instance))
        return;
    orders_init(&orders, instance, &arena);
    if (TAKE(&arena, cap, orders.count))
        save_batches(budget, &orders, schedule, cap);
    else
        incumbent_stop(budget->run->incumbent, STOP_MEMORY);
    arena_free(&arena);
}
