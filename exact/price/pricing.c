/* Jobs come shortest first, and each is tried as a batch's longest job against a knapsack of those
 * before it. Small capacities use a table, for a block of leaders at once so that it vectorises.
 * Large ones keep the packings that no other beats, whatever the capacity. */
#include "exact/price/pricing.h"

#include "core/sort.h"

enum { TABLE_CAPACITY = 400, BLOCK = 64, MOST_PACKINGS = 1 << 22, WIDE_FRONT = 1000 };

struct packing {
    int64_t load, profit;
    int job, rest; /* its last job, and the packing that it was added to; -1 for the empty one */
};

bool pricing_init(struct pricing *pricing, const struct problem *problem) {
    *pricing = (struct pricing){.problem = problem, .incumbent = problem->incumbent};
    struct arena *arena = &pricing->arena;
    TAKE(arena, pricing->shortest_first, problem->jobs);
    TAKE(arena, pricing->weight, problem->jobs);
    TAKE(arena, pricing->gain, problem->jobs);
    TAKE(arena, pricing->longest, problem->jobs);
    if (problem->capacity <= TABLE_CAPACITY)
        TAKE(arena, pricing->table, (problem->capacity + 1) * MAX(BLOCK, problem->jobs + 1));
    return !arena->failed && order_by(pricing->shortest_first, problem->duration, problem->jobs, 1);
}

void pricing_release(struct pricing *pricing) {
    arena_free(&pricing->arena);
    free(pricing->packing);
    free(pricing->front);
    free(pricing->merged);
}

static bool may_lead(const struct windows *windows, int job) {
    return windows->last[job] == job;
}

static bool may_join(const struct windows *windows, int job, int leader) {
    return job > leader && windows->first[job] <= leader && leader <= windows->last[job];
}

/* table[load][i] is the best profit within that load of leader from + i and the jobs so far. A
 * leader's gain starts afresh when its own turn comes, as no shorter job is its batch's longest. */
VECTORISED static void price_block(struct pricing *pricing, const struct certificate *certificate,
                                   const struct windows *windows, int from, int count) {
    const struct problem *problem = pricing->problem;
    int64_t capacity = problem->capacity, mu[BLOCK] = {0};
    int64_t(*table)[BLOCK] = (int64_t(*)[BLOCK])pricing->table;
    int64_t *restrict gain = pricing->gain + from, *restrict longest = pricing->longest + from;
    const int64_t *restrict weight = pricing->weight + from;
    for (int64_t load = 0; load <= capacity; load++)
        for (int i = 0; i < count; i++)
            table[load][i] = problem->size[from + i] <= load && may_lead(windows, from + i)
                                 ? certificate->pi[from + i]
                                 : -ENDLESS;
    pricing->work += (problem->jobs - from) * (20 + count * (capacity + 8) / 8);
    const struct count_dual *next = certificate->count, *end = next + certificate->counts;
    for (int place = 0; place < problem->jobs; place++) {
        int j = pricing->shortest_first[place], own = j - from;
        if (own < 0)
            continue;
        int64_t duration = problem->duration[j], size = problem->size[j], pi = certificate->pi[j];
        for (; next < end && next->decision.duration <= duration; next++)
            for (int i = 0, last = MIN(count - 1, next->decision.job - from); i <= last; i++)
                mu[i] += next->mu;
        if (own < count) {
            gain[own] = table[capacity][own] + mu[own] - duration * weight[own];
            longest[own] = place;
        }
        int low = MAX(windows->first[j] - from, 0);
        int high = MIN(MIN(windows->last[j], j - 1) - from + 1, count);
        const int64_t *restrict rest = table[capacity - size];
        for (int i = low; i < high; i++) {
            int64_t profit = rest[i] + pi + mu[i] - duration * weight[i];
            longest[i] = profit > gain[i] ? place : longest[i];
            gain[i] = MAX(gain[i], profit);
        }
        for (int64_t load = capacity; pi > 0 && load >= size; load--) {
            int64_t *with = table[load];
            const int64_t *without = table[load - size];
#pragma omp simd
            for (int i = low; i < high; i++)
                with[i] = MAX(with[i], without[i] + pi);
        }
    }
}

/* The knapsack of one leader. */
struct knapsack {
    int packings, width; /* how many have been made, and how many are on the front */
    int64_t room;
};

static bool front_clear(struct pricing *pricing, struct knapsack *knapsack, int leader) {
    *knapsack =
        (struct knapsack){1, 1, pricing->problem->capacity - pricing->problem->size[leader]};
    if (!RESERVE(pricing->packing, pricing->packing_room, 1) ||
        !RESERVE(pricing->front, pricing->front_room, 1)) {
        pricing->failed = true;
        return false;
    }
    pricing->packing[0] = (struct packing){0, 0, -1, -1};
    pricing->front[0] = 0;
    return true;
}

static const struct packing *front_best(const struct pricing *pricing,
                                        const struct knapsack *knapsack, int64_t room) {
    int low = 0;
    for (int high = knapsack->width - 1; low < high;) {
        int middle = (low + high + 1) / 2;
        if (pricing->packing[pricing->front[middle]].load <= room)
            low = middle;
        else
            high = middle - 1;
    }
    return &pricing->packing[pricing->front[low]];
}

static bool front_add(struct pricing *pricing, struct knapsack *knapsack, int job, int64_t pi) {
    int width = knapsack->width, kept = 0;
    if (knapsack->packings + width > MOST_PACKINGS ||
        (width > WIDE_FRONT && incumbent_stopped(pricing->incumbent)))
        return false;
    if (!RESERVE(pricing->packing, pricing->packing_room, knapsack->packings + width) ||
        !RESERVE(pricing->merged, pricing->merged_room, 2 * width) ||
        !RESERVE(pricing->front, pricing->front_room, 2 * width)) {
        pricing->failed = true;
        return false;
    }
    struct packing *packing = pricing->packing;
    int *front = pricing->front;
    int64_t size = pricing->problem->size[job], best = -1, last_load = -1;
    for (int without = 0, with = 0;;) {
        bool more = with < width && packing[front[with]].load + size <= knapsack->room;
        int next = knapsack->packings;
        if (without < width &&
            (!more || packing[front[without]].load <= packing[front[with]].load + size)) {
            next = front[without++];
        } else if (more) {
            const struct packing *rest = &packing[front[with]];
            packing[next] =
                (struct packing){rest->load + size, rest->profit + pi, job, front[with]};
            with++;
        } else {
            break;
        }
        if (packing[next].profit <= best)
            continue;
        kept -= packing[next].load == last_load;
        pricing->merged[kept++] = next;
        knapsack->packings += next == knapsack->packings;
        best = packing[next].profit;
        last_load = packing[next].load;
    }
    COPY(front, pricing->merged, kept);
    pricing->work += 20 + 8 * width;
    knapsack->width = kept;
    return true;
}

static bool price_leader(struct pricing *pricing, const struct certificate *certificate,
                         const struct windows *windows, int i) {
    const struct problem *problem = pricing->problem;
    struct knapsack knapsack;
    pricing->gain[i] = 0;
    if (!may_lead(windows, i))
        return true;
    if (!front_clear(pricing, &knapsack, i))
        return false;
    const struct count_dual *next = certificate->count, *end = next + certificate->counts;
    int64_t mu = 0;
    for (int place = 0; place < problem->jobs; place++) {
        int j = pricing->shortest_first[place];
        if (j != i && (!may_join(windows, j, i) || problem->size[j] > knapsack.room))
            continue;
        for (; next < end && next->decision.duration <= problem->duration[j]; next++)
            mu += i <= next->decision.job ? next->mu : 0;
        int64_t size = j == i ? 0 : problem->size[j], pi = j == i ? 0 : certificate->pi[j];
        int64_t profit = front_best(pricing, &knapsack, knapsack.room - size)->profit + pi +
                         certificate->pi[i] + mu - problem->duration[j] * pricing->weight[i];
        if (j == i || profit > pricing->gain[i]) {
            pricing->gain[i] = profit;
            pricing->longest[i] = place;
        }
        if (pi > 0 && !front_add(pricing, &knapsack, j, pi))
            return false;
    }
    return true;
}

bool pricing_run(struct pricing *pricing, const struct certificate *certificate,
                 const struct windows *windows, int64_t *bound, int64_t *gains) {
    const struct problem *problem = pricing->problem;
    int64_t total = 0, weight = 0;
    for (int k = problem->jobs - 1; k >= 0; k--) {
        assert(certificate->lambda[k] >= 0 && windows->last[k] <= k);
        pricing->weight[k] = weight += certificate->lambda[k];
        total += certificate->pi[k] - certificate->lambda[k] * problem->due[k];
    }
    for (int r = 0; r < certificate->counts; r++) {
        const struct count_dual *count = &certificate->count[r];
        assert(count->decision.above ? count->mu >= 0 : count->mu <= 0);
        assert(r == 0 || count[-1].decision.duration <= count->decision.duration);
        total += count->mu * (count->decision.limit + count->decision.above);
    }
    for (int i = 0; i < problem->jobs; i += pricing->table ? BLOCK : 1) {
        if (pricing->table)
            price_block(pricing, certificate, windows, i, MIN(BLOCK, problem->jobs - i));
        else if (!price_leader(pricing, certificate, windows, i))
            return false;
        if (incumbent_stopped(pricing->incumbent))
            return false;
    }
    *gains = 0;
    for (int i = 0; i < problem->jobs; i++)
        *gains += pricing->gain[i] = MAX(pricing->gain[i], 0);
    total -= *gains;
    *bound = weight > 0 ? divide_up(total, weight) : total > 0 ? ENDLESS : -ENDLESS;
    return true;
}

/* Row r of the table holds the best profits with the first r items. */
static int unpack_table(struct pricing *pricing, const int64_t *pi, int *item, int items,
                        int64_t room) {
    const int64_t *size = pricing->problem->size;
    int64_t *row = pricing->table, width = room + 1;
    int useful = 0, taken = 0;
    CLEAR(row, width);
    pricing->work += items * (10 + width);
    for (int r = 0; r < items; r++) {
        int j = item[r];
        bool better = false;
        for (int64_t load = 0; load <= room; load++) {
            int64_t with = load >= size[j] ? row[load - size[j]] + pi[j] : 0;
            better |= with > row[load];
            row[width + load] = MAX(row[load], with);
        }
        if (better) {
            item[useful++] = j;
            row += width;
        }
    }
    /* The jobs taken collect at the top of item, over entries that have been passed. */
    for (int r = useful - 1; r >= 0; r--, row -= width)
        if (row[room] != row[room - width]) {
            room -= size[item[r]];
            item[useful - ++taken] = item[r];
        }
    memmove(item, item + useful - taken, (size_t)taken * sizeof *item);
    return taken;
}

static int unpack_front(struct pricing *pricing, const int64_t *pi, int *item, int items,
                        int64_t room) {
    struct knapsack knapsack;
    if (!front_clear(pricing, &knapsack, 0))
        return 0;
    knapsack.room = room;
    for (int r = 0; r < items && front_add(pricing, &knapsack, item[r], pi[item[r]]);)
        r++;
    int taken = 0;
    for (const struct packing *at = front_best(pricing, &knapsack, room); at->job >= 0;
         at = &pricing->packing[at->rest])
        item[taken++] = at->job;
    return taken;
}

int pricing_batch(struct pricing *pricing, const struct certificate *certificate,
                  const struct windows *windows, int leader, int *jobs) {
    const struct problem *problem = pricing->problem;
    int longest = pricing->shortest_first[pricing->longest[leader]], items = 0;
    int64_t room = problem->capacity - problem->size[leader];
    room -= longest == leader ? 0 : problem->size[longest];
    for (int place = 0; place < pricing->longest[leader]; place++) {
        int j = pricing->shortest_first[place];
        if (problem->size[j] <= room && certificate->pi[j] > 0 && may_join(windows, j, leader))
            jobs[items++] = j;
    }
    int count =
        (pricing->table ? unpack_table : unpack_front)(pricing, certificate->pi, jobs, items, room);
    jobs[count++] = leader;
    if (longest != leader)
        jobs[count++] = longest;
    for (int sorted = 1; sorted < count; sorted++) {
        int job = jobs[sorted], at = sorted;
        for (; at > 0 && jobs[at - 1] > job; at--)
            jobs[at] = jobs[at - 1];
        jobs[at] = job;
    }
    return count;
}
