/* Another search nearly always finds some order a little less late, and a plan that changed for
 * that would change every day. */
#include "host/replan/nearest.h"
#include "host/tidy/orders.h"
#include "host/tidy/tidy.h"

/* The share of the late orders, or of the lateness that could be avoided, that has to go. */
#define LEAST_GAIN 0.1

static bool is_worth_it(const struct remainder *remainder, struct orders *orders, int64_t *before,
                        const int *schedule, const int *tidied) {
    struct lateness old = orders_time(orders, schedule);
    COPY(before, orders->lateness, orders->count);
    struct lateness new = orders_time(orders, tidied);
    wide avoidable = old.sum;
    bool saves_new_order = false;
    for (int i = 0; i < orders->count; i++) {
        avoidable -= MAX(orders->least[i], 0);
        saves_new_order |= remainder->old_batch_of[orders->first[i]] == NEW_JOB && before[i] > 0 &&
                           orders->lateness[i] <= 0;
    }
    return (new.late < old.late &&
            (saves_new_order || old.late - new.late >= LEAST_GAIN *old.late)) ||
           (new.sum < old.sum && (double)(old.sum - new.sum) >= LEAST_GAIN *(double)avoidable);
}

void tidy_near(struct budget *budget, const struct remainder *remainder, int *schedule,
               int64_t least_work) {
    const struct instance *rest = &remainder->rest;
    struct arena arena = {0};
    struct orders orders;
    int64_t *before;
    int *tidied;
    orders_init(&orders, rest, &arena);
    TAKE(&arena, before, orders.count);
    if (TAKE(&arena, tidied, schedule_length(rest))) {
        tidy_lateness(budget, rest, COPY(tidied, schedule, schedule_length(rest)), least_work);
        if (is_worth_it(remainder, &orders, before, schedule, tidied))
            draw_near(budget, remainder, COPY(schedule, tidied, schedule_length(rest)), true);
    } else {
        incumbent_stop(budget->run->incumbent, STOP_MEMORY);
    }
    arena_free(&arena);
}
