#include "host/tidy/orders.h"

#include "host/tidy/trial.h"

/* A plain instance is solved in milliseconds, and should stay so. Its share of ample work is its
 * jobs over these. */
#define PLAIN_JOBS_FOR_ALL 25000.0

static void add_order(struct orders *orders, int first, int64_t due, int64_t soonest) {
    orders->first[orders->count] = first;
    orders->due[orders->count] = due;
    orders->least[orders->count++] = soonest - due;
}

void orders_init(struct orders *orders, const struct instance *instance, struct arena *arena) {
    const struct plant_problem *problem = instance->plant;
    int most = problem ? problem->plant.demands : instance->jobs;
    *orders = (struct orders){.instance = instance};
    TAKE(arena, orders->first, most);
    TAKE(arena, orders->due, most);
    TAKE(arena, orders->least, most);
    TAKE(arena, orders->lateness, most);
    if (problem) {
        orders->schedule_bytes = (size_t)problem->batches * sizeof(int64_t);
        orders->problem = *problem;
        TAKE(arena, orders->problem.plant.demand, most);
        timetable_take(&orders->timetable, &problem->plant, problem->task_of, problem->batches,
                       arena);
        for (int d = 0; d < most && !arena->failed; d++)
            add_order(orders, d, problem->plant.demand[d].time, 0);
        return;
    }
    orders->schedule_bytes = schedule_length(instance) * sizeof(int);
    TAKE(arena, orders->job, most);
    plan_take(&orders->plan, most, arena);
    for (int j = 0; j < most && !arena->failed; j = order_end(instance, j))
        if (instance->job[j].due < ENDLESS)
            add_order(orders, j, instance->job[j].due, end_alone(instance, j));
}

struct lateness orders_time(struct orders *orders, const void *schedule) {
    const struct instance *instance = orders->instance;
    struct lateness all = {-ENDLESS, 0, 0};
    struct fault_log log = {0};
    if (instance->plant)
        simulate(&instance->plant->plant, instance->plant->task_of, schedule, &orders->timetable,
                 &log);
    else
        evaluate_schedule(instance, schedule, NULL, &orders->plan, &log);
    assert(log.count == 0);
    for (int i = 0; i < orders->count; i++) {
        int64_t end = instance->plant ? orders->timetable.met[i]
                                      : plan_order_end(&orders->plan, instance, orders->first[i]);
        int64_t lateness = orders->lateness[i] = end - orders->due[i];
        all.worst = MAX(all.worst, lateness);
        all.late += lateness > 0;
        all.sum += MAX(lateness, 0);
    }
    return all;
}

/* An order that cannot be on time is likely to set L_max, which then says nothing of the others.
 * Otherwise there is the less to gain, the more are late. */
int64_t promising_work(const struct orders *orders, int late) {
    const struct instance *instance = orders->instance;
    bool has_hopeless = false;
    for (int i = 0; i < orders->count; i++)
        has_hopeless |= orders->least[i] > 0;
    double share = instance_features(instance) ? 1 : MIN(instance->jobs / PLAIN_JOBS_FOR_ALL, 1);
    share *= 1 - (double)late / MAX(orders->count, 1);
    return (int64_t)((has_hopeless ? 1 : share) * (double)ample_work(instance));
}

/* A state's demands are met in their order, so each has to be met by the time of the next. */
static void date_demands(struct orders *orders, const int64_t *cap) {
    struct order *demand = orders->problem.plant.demand;
    for (int d = orders->count - 1; d >= 0; d--) {
        demand[d] = orders->instance->plant->plant.demand[d];
        demand[d].time += cap[d];
        if (d + 1 < orders->count && demand[d + 1].state == demand[d].state)
            demand[d].time = MIN(demand[d].time, demand[d + 1].time);
    }
}

static struct instance with_caps(struct orders *orders, const int64_t *cap, bool binding) {
    struct instance made = *orders->instance;
    made.job = COPY(orders->job, made.job, made.jobs);
    for (int i = 0; i < orders->count; i++)
        for (int j = orders->first[i]; j < order_end(&made, orders->first[i]); j++)
            if (binding)
                made.job[j].deadline = MIN(made.job[j].deadline, orders->due[i] + cap[i]);
            else
                made.job[j].due += cap[i];
    return made;
}

struct instance with_caps_due(struct orders *orders, const int64_t *cap) {
    if (!orders->instance->plant)
        return with_caps(orders, cap, false);
    date_demands(orders, cap);
    return (struct instance){.plant = &orders->problem};
}

struct instance with_caps_binding(struct orders *orders, const int64_t *cap, enum term term) {
    assert(!orders->instance->plant);
    struct instance made = with_caps(orders, cap, true);
    made.objective = objective_of(term);
    return made;
}
