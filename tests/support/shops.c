#include "tests/support/shops.h"

#include <criterion/criterion.h>
#include <stdio.h>

enum { WEEK = 168, LAST_HOUR = 2 * WEEK + 100 };

#define ROLL(low, high) random_between(random, low, high)

static void make_oven(struct toy_oven *oven, uint64_t *random, int hours) {
    *oven = (struct toy_oven){ROLL(3, 6), ROLL(0, 2) ? ENDLESS : ROLL(3, 6),
                              (int)ROLL(0, TOY_FAMILIES)};
    int kind = hours ? (int)ROLL(0, 3) : 0;
    oven->openings = kind == 1 ? (int)ROLL(1, TOY_SPANS) : 0;
    for (int64_t o = 0, time = ROLL(-2, 4); o < oven->openings; o++, time += ROLL(0, 5)) {
        oven->opening[o][0] = time;
        oven->opening[o][1] = time += ROLL(3, 18);
    }
    if (kind == 2) {
        oven->shift[0] = (int)ROLL(0, 20);
        oven->shift[1] = (oven->shift[0] + (int)ROLL(5, 14)) % 24;
    }
    if (hours && ROLL(0, 1)) {
        oven->closed[0] = ROLL(0, 30);
        oven->closed[1] = oven->closed[0] + ROLL(1, 8);
    }
}

static void make_job(struct toy *toy, int j, uint64_t *random, uint64_t has) {
    struct toy_job *job = &toy->job[j];
    int oven = (int)ROLL(0, toy->ovens - 1);
    *job = (struct toy_job){.order = j,
                            .family = has & 1 ? (int)ROLL(0, TOY_FAMILIES - (has & 2 ? 1 : 0)) : 0};
    job->duration = ROLL(has & 4 ? 1 : 0, 6);
    job->size = ROLL(0, 4) ? ROLL(0, 3) : toy->oven[oven].capacity;
    job->second_size = ROLL(0, 3);
    job->weight = has & 8 ? ROLL(0, 4) : 1;
    job->release = has & 16 ? ROLL(-2, 12) : 0;
    job->due = j > 0 && ROLL(0, 7) == 0 ? ENDLESS : ROLL(-4, 20);
    job->deadline = has & 32 && ROLL(0, 2) == 0 ? job->release + ROLL(4, 25) : ENDLESS;
    job->stay = has & 64 && ROLL(0, 1) ? job->duration + ROLL(0, 2) : ENDLESS;
    job->ovens = (has & 128 ? (unsigned)ROLL(0, 7) | 1U << oven : 7) & ((1U << toy->ovens) - 1);
    if (j > 0 && has & 256 && ROLL(0, 1))
        *job = job[-1];
}

void toy_make(struct toy *toy, uint64_t seed, int fewest, int most) {
    uint64_t *random = &seed, has = random_next(random);
    *toy = (struct toy){(int)ROLL(fewest, most), (int)ROLL(1, TOY_OVENS),
                        ROLL(0, 2) ? 1 : (int)ROLL(2, TOY_GOALS), ROLL(0, 2) == 0};
    for (int k = 0; k < toy->ovens; k++)
        make_oven(&toy->oven[k], random, has & 4);
    for (int j = 0; j < toy->jobs; j++)
        make_job(toy, j, random, has);
    for (int from = 0; from <= TOY_FAMILIES; from++)
        for (int to = 0; to < TOY_FAMILIES; to++) {
            toy->setup[from][to] = has & 512 && (from != to || has & 1024) ? ROLL(0, 4) : 0;
            toy->cost[from][to] = ROLL(0, 5);
        }
    for (int g = 0; g < toy->goals; g++)
        for (int64_t terms = ROLL(0, 1) ? 1 : ROLL(2, 4); terms > 0; terms--)
            toy->factor[g][ROLL(0, 2) ? ROLL(0, TERMS - 1) : ROLL(0, TERM_LATE_JOBS)] =
                ROLL(0, 1) ? 1 : ROLL(2, 30);
}

#define MUST(call) cr_assert_eq(call, KILN_OK, "%s", kiln_error())

static const char *const families[TOY_FAMILIES + 1] = {"a", "b", "c", NULL};

static void add_oven(kiln_instance *instance, const struct toy_oven *oven, int k) {
    char shifts[40];
    MUST(kiln_instance_add_oven(instance, NULL, oven->capacity));
    MUST(kiln_instance_set_last_family(instance, k, families[oven->family]));
    if (oven->second_capacity < ENDLESS)
        MUST(kiln_instance_set_second_capacity(instance, k, oven->second_capacity));
    for (int o = oven->openings - 1; o >= 0; o--)
        MUST(kiln_instance_add_opening(instance, k, oven->opening[o][0], oven->opening[o][1]));
    MUST(kiln_instance_add_closure(instance, k, oven->closed[0], oven->closed[1]));
    snprintf(shifts, sizeof shifts, "Mon-Tue %d:00-%d:00", oven->shift[0], oven->shift[1]);
    if (oven->shift[0] != oven->shift[1])
        MUST(kiln_instance_set_shifts(instance, k, shifts));
}

static void add_order(kiln_instance *instance, const struct toy *toy, int j) {
    const struct toy_job *job = &toy->job[j];
    int pieces = 1, ovens[TOY_OVENS], count = 0;
    while (j + pieces < toy->jobs && job[pieces].order == j)
        pieces++;
    for (int k = 0; k < toy->ovens; k++)
        if (job->ovens >> k & 1)
            ovens[count++] = k;
    MUST(kiln_instance_add_order(instance, NULL, job->duration, job->size,
                                 job->due < ENDLESS ? &job->due : NULL, pieces));
    j += pieces / 2; /* any piece stands for the order */
    MUST(kiln_instance_set_family(instance, j, families[job->family]));
    MUST(kiln_instance_set_release(instance, j, job->release));
    MUST(kiln_instance_set_weight(instance, j, job->weight));
    MUST(kiln_instance_set_second_size(instance, j, job->second_size));
    MUST(kiln_instance_set_ovens(instance, j, ovens, count));
    if (job->deadline < ENDLESS)
        MUST(kiln_instance_set_deadline(instance, j, job->deadline));
    if (job->stay < ENDLESS)
        MUST(kiln_instance_set_max_duration(instance, j, job->stay));
}

static void set_objective(kiln_instance *instance, const struct toy *toy) {
    static const char *const names[TERMS] = {"lmax",      "makespan", "tardiness",  "late-jobs",
                                             "oven-time", "batches",  "setup-time", "setup-cost"};
    char text[400] = "";
    for (int e = 0; e < toy->goals * TERMS; e++)
        snprintf(text + strlen(text), 30, "%s%d*%s",
                 e == 0      ? ""
                 : e % TERMS ? "+"
                             : ",",
                 (int)toy->factor[e / TERMS][e % TERMS], names[e % TERMS]);
    MUST(kiln_instance_set_objective(instance, text));
}

kiln_instance *toy_instance(const struct toy *toy) {
    kiln_instance *instance;
    MUST(kiln_instance_new(1, &instance));
    MUST(kiln_instance_set_clock(instance, "2027-03-01 00:00", "h"));
    MUST(kiln_instance_set_unattended(instance, toy->unattended));
    for (int k = 0; k < toy->ovens; k++)
        add_oven(instance, &toy->oven[k], k);
    for (int j = 0; j < toy->jobs; j++)
        if (toy->job[j].order == j)
            add_order(instance, toy, j);
    for (int from = 0; from <= TOY_FAMILIES; from++)
        for (int to = 0; to < TOY_FAMILIES; to++) {
            MUST(kiln_instance_add_setup(instance, families[from], families[to],
                                         toy->setup[from][to]));
            MUST(kiln_instance_add_setup_cost(instance, families[from], families[to],
                                              toy->cost[from][to]));
        }
    set_objective(instance, toy);
    return instance;
}

static bool is_in_shift(const struct toy_oven *oven, int64_t hour) {
    int64_t since = (hour + WEEK - oven->shift[0]) % WEEK;
    return since < 48 && since % 24 < (oven->shift[1] - oven->shift[0] + 24) % 24;
}

/* From its setup to its end. It needs people up to `attended`. */
static bool may_run(const struct toy_oven *oven, int64_t from, int64_t attended, int64_t end) {
    bool open = oven->openings == 0;
    for (int o = 0; o < oven->openings; o++)
        open |= oven->opening[o][0] <= from && attended <= oven->opening[o][1];
    for (int64_t hour = from; open && oven->shift[0] != oven->shift[1] && hour < attended; hour++)
        open = is_in_shift(oven, hour);
    return open && (oven->closed[0] == oven->closed[1] || end <= oven->closed[0] ||
                    from >= oven->closed[1]);
}

struct enumeration {
    const struct toy *toy;
    unsigned jobs;
    int64_t end[TOY_JOBS];
    struct toy_best best;
};

/* An oven as it stands, and the terms that the batches so far make up. */
struct stand {
    int oven, family; /* the latter is -1 after jobs with none */
    int64_t time, term[TERMS];
};

static void judge(struct enumeration *all, struct stand stand) {
    const struct toy *toy = all->toy;
    int64_t value[TOY_GOALS] = {0}, *term = stand.term;
    term[TERM_LMAX] = -ENDLESS;
    for (int order = 0; order < toy->jobs; order++) {
        int64_t late = -ENDLESS;
        for (int j = order; j < toy->jobs && toy->job[j].order == order && all->jobs >> j & 1; j++)
            late = toy->job[j].due < ENDLESS ? MAX(late, all->end[j] - toy->job[j].due) : late;
        term[TERM_LMAX] = MAX(term[TERM_LMAX], late);
        term[TERM_TARDINESS] += toy->job[order].weight * MAX(late, 0);
        term[TERM_LATE_JOBS] += toy->job[order].weight * (late > 0);
    }
    all->best.lmax = MIN(all->best.lmax, term[TERM_LMAX]);
    term[TERM_LMAX] = term[TERM_LMAX] > -ENDLESS ? term[TERM_LMAX] : 0;
    int order = 0;
    for (int g = 0; g < toy->goals; g++) {
        for (int t = 0; t < TERMS; t++)
            value[g] += toy->factor[g][t] * term[t];
        order = order ? order : COMPARE(value[g], all->best.value[g]);
    }
    for (int g = 0; order < 0 && g < toy->goals; g++)
        all->best.value[g] = value[g];
}

/* False if the jobs cannot be the oven's next batch. */
static bool run_batch(const struct toy *toy, unsigned batch, struct stand *stand) {
    const struct toy_oven *oven = &toy->oven[stand->oven];
    struct toy_job all = {
        .family = toy->job[__builtin_ctz(batch)].family, .deadline = ENDLESS, .stay = ENDLESS};
    for (; batch; batch &= batch - 1) {
        const struct toy_job *job = &toy->job[__builtin_ctz(batch)];
        if (job->family != all.family || !(job->ovens >> stand->oven & 1))
            return false;
        all.duration = MAX(all.duration, job->duration);
        all.release = MAX(all.release, job->release);
        all.deadline = MIN(all.deadline, job->deadline);
        all.stay = MIN(all.stay, job->stay);
        all.size += job->size;
        all.second_size += job->second_size;
    }
    if (all.size > oven->capacity || all.second_size > oven->second_capacity ||
        all.duration > all.stay)
        return false;
    bool has_setup = stand->family >= 0 && all.family < TOY_FAMILIES;
    int64_t setup = has_setup ? toy->setup[stand->family][all.family] : 0,
            start = MAX(stand->time + setup, all.release);
    for (int64_t last = start + (oven->openings ? 80 : LAST_HOUR);
         !may_run(oven, start - setup, start + (toy->unattended ? 1 : all.duration),
                  start + all.duration);
         start++)
        if (start == last)
            return false;
    stand->time = start + all.duration;
    stand->term[TERM_MAKESPAN] = MAX(stand->term[TERM_MAKESPAN], stand->time);
    stand->term[TERM_OVEN_TIME] += all.duration;
    stand->term[TERM_BATCHES]++;
    stand->term[TERM_SETUP_TIME] += setup;
    stand->term[TERM_SETUP_COST] += has_setup ? toy->cost[stand->family][all.family] : 0;
    stand->family = all.family < TOY_FAMILIES ? all.family : -1;
    return stand->time <= all.deadline;
}

static void go_on(struct enumeration *all, unsigned left, struct stand stand) {
    if (!left) {
        judge(all, stand);
        return;
    }
    for (unsigned batch = left; batch; batch = (batch - 1) & left) {
        struct stand next = stand;
        if (!run_batch(all->toy, batch, &next))
            continue;
        for (unsigned rest = batch; rest; rest &= rest - 1)
            all->end[__builtin_ctz(rest)] = next.time;
        go_on(all, left & ~batch, next);
    }
    if (++stand.oven < all->toy->ovens) {
        stand.family = all->toy->oven[stand.oven].family;
        stand.time = 0;
        go_on(all, left, stand);
    }
}

struct toy_best toy_optimum(const struct toy *toy, unsigned jobs) {
    struct enumeration all = {toy, jobs & ((1U << toy->jobs) - 1),
                              .best = {{ENDLESS, ENDLESS, ENDLESS}, ENDLESS}};
    go_on(&all, all.jobs, (struct stand){.family = toy->oven[0].family});
    return all.best;
}
