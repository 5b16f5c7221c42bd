#include "exact/shop/loads.h"

#include "core/batch.h"
#include "core/sort.h"

/* A family gets tables of packings if they stay within so many entries, and so much work to fill.
 */
enum { MOST_LOADS = 200000, MOST_ENTRIES = 1 << 22, LOOK_EVERY = 1 << 20 };
#define MOST_TABLE_WORK 2e10

static void number_jobs(struct loads *loads) {
    const struct instance *instance = loads->context->instance;
    struct keyed order[SET_JOBS];
    for (int j = 0; j < loads->jobs; j++)
        order[j] = (struct keyed){instance->job[j].family, j};
    keyed_sort(order, loads->jobs);
    for (int j = 0; j < loads->jobs; j++) {
        const struct job_extras *extras = extras_of(instance, loads->job[j] = order[j].index);
        if (j == 0 || order[j].key != order[j - 1].key)
            loads->family[loads->families++] =
                (struct family_loads){.family = order[j].key, .first = j};
        loads->family[loads->families - 1].jobs++;
        loads->family[loads->families - 1].all |= (job_set)1 << j;
        loads->order[j] = UINT64_MAX >> (SET_JOBS - extras->pieces) << (j - extras->piece);
        loads->pieces |= extras->pieces > 1 ? loads->order[j] : 0;
    }
}

struct growing {
    struct possible_load load;
    struct batch_summary summary;
    int64_t stay, second_size;
};

/* Lists the load with job j added, and all that follow from that with later jobs before `end`. */
static enum loads_status grow(struct loads *loads, struct growing with, int j, int end) {
    const struct instance *instance = loads->context->instance;
    const struct job_extras *extras = extras_of(instance, loads->job[j]);
    const struct batch_summary *summary = &with.summary;
    if (extras->piece > 0 && !(with.load.jobs >> (j - 1) & 1))
        return LOADS_LISTED;
    summary_add(&with.summary, &instance->job[loads->job[j]]);
    with.stay = MIN(with.stay, extras->stay);
    with.second_size += extras->second_size;
    for (int k = 0; k < loads->ovens; k++) {
        struct shop_oven oven = oven_at(instance, k);
        int64_t soonest =
            soonest_end(&loads->floors, k, 0, summary->family, summary->release, summary->duration);
        if (oven_set_has(&extras->barred, k) || summary->size > oven.capacity ||
            with.second_size > oven.second_capacity || soonest == ENDLESS ||
            soonest > summary->deadline)
            with.load.ovens &= ~(1U << k);
    }
    if (!with.load.ovens || summary->duration > with.stay)
        return LOADS_LISTED;
    with.load = (struct possible_load){with.load.jobs | (job_set)1 << j,
                                       with.load.ovens,
                                       summary->duration,
                                       summary->release,
                                       summary->due,
                                       summary->deadline};
    enum loads_status status = LOADS_LISTED;
    for (int next = j + 1; next < end && status == LOADS_LISTED; next++)
        status = grow(loads, with, next, end);
    if (status != LOADS_LISTED || loads->count == MOST_LOADS)
        return status == LOADS_LISTED ? LOADS_TOO_MANY : status;
    if (!RESERVE(loads->load, loads->room, loads->count + 1))
        return LOADS_NO_MEMORY;
    loads->load[loads->count++] = with.load;
    return LOADS_LISTED;
}

static int64_t setup_value(const struct goal *goal, int64_t time, int64_t cost) {
    return goal->factor[TERM_SETUP_TIME] * time + goal->factor[TERM_SETUP_COST] * cost;
}

/* The lateness of an order with several pieces depends on other batches, and is left out. */
static void price_load(struct loads *loads, int64_t family, int l) {
    const struct instance *instance = loads->context->instance;
    const struct goal *goal = pursued_goal(&instance->objective);
    const struct possible_load *load = &loads->load[l];
    int64_t own =
        goal->factor[TERM_BATCHES] + goal->factor[TERM_OVEN_TIME] * load->duration +
        setup_value(goal, loads->floors.time[family + 1].any, loads->floors.cost[family + 1].any);
    int64_t least[PRICINGS] = {ENDLESS, ENDLESS};
    for (int k = loads->ovens - 1; k >= 0; k--) {
        if (load->ovens >> k & 1) {
            int64_t end = soonest_end(&loads->floors, k, 0, family, load->release, load->duration),
                    late = 0;
            for (job_set jobs = load->jobs & ~loads->pieces; jobs; jobs &= jobs - 1)
                late += lateness_value(goal, instance, loads->job[first_job(jobs)], end);
            least[WITHOUT_LATENESS] = own;
            least[WITH_LATENESS] = MIN(least[WITH_LATENESS], own + late);
        }
        for (int pricing = 0; pricing < PRICINGS; pricing++)
            loads->price[pricing][l * loads->ovens + k] = least[pricing];
    }
}

static void price_family(struct loads *loads, struct family_loads *family, struct arena *arena) {
    const struct goal *goal = pursued_goal(&loads->context->instance->objective);
    const struct setup_floor *time = &loads->floors.time[family->family + 1],
                             *cost = &loads->floors.cost[family->family + 1];
    int first = loads->first_load[family->first],
        end = loads->first_load[family->first + family->jobs];
    double entries = ldexp(loads->ovens, family->jobs);
    family->first_setup = setup_value(goal, time->first - time->any, cost->first - cost->any);
    for (int l = first; l < end; l++)
        price_load(loads, family->family, l);
    for (int pricing = 0; pricing < PRICINGS && entries <= MOST_ENTRIES &&
                          entries * (end - first) <= MOST_TABLE_WORK;
         pricing++)
        TAKE(arena, family->packing[pricing], entries);
}

enum loads_status loads_init(struct loads *loads, struct engine_context *context,
                             struct arena *arena) {
    const struct instance *instance = context->instance;
    *loads =
        (struct loads){.context = context, .jobs = instance->jobs, .ovens = oven_count(instance)};
    assert(loads->jobs <= SET_JOBS && loads->ovens <= SET_OVENS);
    if (!floors_init(&loads->floors, instance, arena))
        return LOADS_NO_MEMORY;
    number_jobs(loads);
    for (const struct family_loads *family = loads->family;
         family < loads->family + loads->families; family++)
        for (int j = family->first, end = j + family->jobs; j < end; j++) {
            enum loads_status status = grow(
                loads,
                (struct growing){
                    {.ovens = UINT32_MAX >> (SET_OVENS - loads->ovens)}, EMPTY_BATCH, ENDLESS, 0},
                j, end);
            loads->first_load[j + 1] = loads->count;
            if (status != LOADS_LISTED)
                return status;
        }
    for (int pricing = 0; pricing < PRICINGS; pricing++)
        TAKE(arena, loads->price[pricing], loads->count * loads->ovens);
    for (int f = 0; f < loads->families && !arena->failed; f++)
        price_family(loads, &loads->family[f], arena);
    return arena->failed ? LOADS_NO_MEMORY : LOADS_LISTED;
}

/* Once the run has stopped, it gives 0 for what it does not know. */
int64_t least_packing(struct loads *loads, const struct family_loads *family, job_set jobs, int k,
                      enum pricing pricing) {
    if (!jobs || !family->packing[pricing])
        return 0;
    int64_t *entry =
        &family->packing[pricing][(jobs >> family->first) * (size_t)loads->ovens + (size_t)k];
    if (*entry || loads->context->incumbent->stop != STOP_NONE)
        return MAX(*entry - 1, 0);
    int first = loads->first_load[first_job(jobs)], end = loads->first_load[first_job(jobs) + 1];
    int64_t least = ENDLESS;
    if ((loads->work + end - first) / LOOK_EVERY > loads->work / LOOK_EVERY)
        incumbent_stopped(loads->context->incumbent);
    loads->work += end - first;
    for (int l = first; l < end; l++) {
        int64_t price = loads->price[pricing][l * loads->ovens + k];
        if (!(loads->load[l].jobs & ~jobs) && price < least) {
            price += least_packing(loads, family, set_without(loads, jobs, loads->load[l].jobs), k,
                                   pricing);
            least = MIN(least, price);
        }
    }
    *entry = least + 1;
    return least;
}
