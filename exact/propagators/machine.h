/* A batch machine as the filters see it, with Vilim and Bartak's consolidated times: the least time
 * that any set of jobs needs for its batches, and any set of families for its setups. */
#ifndef KILN_EXACT_PROPAGATORS_MACHINE_H
#define KILN_EXACT_PROPAGATORS_MACHINE_H

#include "core/problem.h"

/* Tables cover every set of this many families. The others count with their shortest setups. */
enum { TABLED_FAMILIES = 10, CLOSED_FAMILIES = 200, SOLO = -1 };
/* Each filter is written for one direction of time, and runs on the mirror image for the other. */
enum side { FORWARD, BACKWARD };

/* A job's batch starts no sooner than `release`, and ends no later than `deadline`. */
struct window {
    int64_t release, deadline, duration, size;
    int family;
    int level; /* the highest that it reaches in its family, or SOLO if it shares no batch */
};

/* A family's batches last, in all, the sum over its levels of the level's step times the number of
 * batches that reach it. With one duration a family, that is the paper's u. */
struct machine {
    int64_t capacity;
    int families;
    int *first_level; /* a family's levels run from here to the next family's */
    int64_t *step;

    /* All NULL without setups. `least` is like problem->setup, but may go by way of other families,
     * so it obeys the triangle inequality whether or not the setups do. Its diagonal is 0. */
    int64_t *least;
    int64_t *entry[2]; /* the shortest setup into a family from another, and out of it */
    int *bit;          /* a family's place in the tables, or -1 */
    int tabled;
    int64_t *from[2], *any; /* [set * tabled + bit] and [set]: s(f, set), s(set, f), and s(set) */
};

/* The arena's failure flag says whether it can be used. Fills each job's window. */
void machine_init(struct machine *machine, const struct problem *problem, struct arena *arena,
                  struct window *window);
/* A machine that runs one job at a time, with no setups. Its windows are SOLO and of family 0. */
struct machine machine_unary(void);

static inline int64_t least_setup(const struct machine *machine, enum side side, int from, int to) {
    return setup_in(machine->least, machine->families, side ? to : from, side ? from : to);
}

/* A set of families. */
struct family_set {
    unsigned tabled;
    int64_t entries[2], longest[2]; /* the sum of their shortest setups, and the longest of those */
};

/* The family is not in the set yet. */
static inline void family_set_add(struct family_set *families, const struct machine *machine,
                                  int family) {
    if (!machine->least)
        return;
    families->tabled |= machine->bit[family] < 0 ? 0 : 1U << machine->bit[family];
    for (int side = 0; side < 2 && machine->tabled < machine->families; side++) {
        families->entries[side] += machine->entry[side][family];
        families->longest[side] = MAX(families->longest[side], machine->entry[side][family]);
    }
}

/* The least setups between batches of all these families, in any order. */
static inline int64_t setups_within(const struct family_set *families,
                                    const struct machine *machine) {
    if (!machine->least)
        return 0;
    return MAX(machine->any[families->tabled], MAX(families->entries[0] - families->longest[0],
                                                   families->entries[1] - families->longest[1]));
}

/* The same if one of them has to come first, or on the BACKWARD side last. */
static inline int64_t setups_from(const struct family_set *families, const struct machine *machine,
                                  enum side side, int family) {
    if (!machine->least)
        return 0;
    int bit = machine->bit[family];
    int64_t tabled =
        bit < 0 ? 0 : machine->from[side][(int)families->tabled * machine->tabled + bit];
    if (machine->tabled == machine->families)
        return tabled;
    int64_t within = setups_within(families, machine);
    return MAX(MAX(tabled, within), families->entries[side] - machine->entry[side][family]);
}

/* The batches that reach a level: enough for the sizes, and one for each job over half the oven. */
struct level {
    int64_t room;
    int batches, large;
};

static inline bool level_add(struct level *level, int64_t size, int64_t capacity) {
    level->room -= size;
    level->large += 2 * size > capacity;
    bool opens = level->room < 0 || level->batches < MAX(level->large, 1);
    level->room += opens ? capacity : 0;
    level->batches += opens;
    return opens;
}

/* A set of jobs that grows one by one. */
struct job_set {
    const struct machine *machine;
    int64_t work;
    struct family_set families;
    struct level *level;
    bool *has; /* a family */
    int *present, presents;
    int64_t effort; /* the levels that it has touched */
};

void job_set_take(struct job_set *job_set, const struct machine *machine, struct arena *arena);

static inline void job_set_clear(struct job_set *job_set) {
    const int *first = job_set->machine->first_level;
    while (job_set->presents > 0) {
        int family = job_set->present[--job_set->presents];
        job_set->has[family] = false;
        for (int l = first[family]; l < first[family + 1]; l++)
            job_set->level[l] = (struct level){0};
    }
    job_set->work = 0;
    job_set->families = (struct family_set){0};
}

static inline void job_set_add_family(struct job_set *job_set, int family) {
    if (job_set->has[family])
        return;
    job_set->has[family] = true;
    job_set->present[job_set->presents++] = family;
    family_set_add(&job_set->families, job_set->machine, family);
}

static inline void job_set_add(struct job_set *job_set, const struct window *job) {
    const struct machine *machine = job_set->machine;
    job_set_add_family(job_set, job->family);
    job_set->effort += 2 + job->level;
    if (job->level == SOLO) {
        job_set->work += job->duration;
        return;
    }
    for (int l = machine->first_level[job->family], top = l + job->level; l <= top; l++)
        job_set->work +=
            level_add(&job_set->level[l], job->size, machine->capacity) ? machine->step[l] : 0;
}

/* The least that a job adds to the work of a set, whose lowest level in its family is this. */
static inline int64_t least_added(const struct machine *machine, struct level lowest,
                                  const struct window *job) {
    if (job->level == SOLO)
        return job->duration;
    return level_add(&lowest, job->size, machine->capacity)
               ? machine->step[machine->first_level[job->family]]
               : 0;
}

/* Meaningless, but safe to take, for a family whose jobs are all SOLO. */
static inline struct level lowest_level(const struct job_set *job_set, int family) {
    return job_set->level[job_set->machine->first_level[family]];
}

#endif
