/* What a schedule is judged by. A goal is a weighted sum of terms, and an objective is a list of
 * goals in order of priority. The engines pursue one goal at a time, and hold each earlier one to
 * the value that it has reached. */
#ifndef KILN_CORE_OBJECTIVE_H
#define KILN_CORE_OBJECTIVE_H

#include "core/base.h"

/* The first two are maxima, and the others sums. Tardiness and late jobs count by weight. */
enum term {
    TERM_LMAX,
    TERM_MAKESPAN,
    TERM_TARDINESS,
    TERM_LATE_JOBS,
    TERM_OVEN_TIME,
    TERM_BATCHES,
    TERM_SETUP_TIME,
    TERM_SETUP_COST,
    TERMS
};

enum { MOST_GOALS = 8 };

/* No schedule whose batches run as early as they can has a value beyond this, of either sign. */
#define MAX_VALUE (ENDLESS >> 2)

/* The factors are not negative, and have no common divisor. So no goal gains by a delay. */
struct goal {
    int64_t factor[TERMS];
};

/* All zeros is L_max. */
struct objective {
    int goals, pursued;
    struct goal goal[MOST_GOALS];
    int64_t cap[MOST_GOALS]; /* of those before the one that is pursued */
};

static inline struct objective objective_of(enum term term) {
    struct objective objective = {.goals = 1};
    objective.goal[0].factor[term] = 1;
    return objective;
}

static inline const struct goal *goal_at(const struct objective *objective, int goal) {
    static const struct goal lmax = {{[TERM_LMAX] = 1}};
    return objective->goals ? &objective->goal[goal] : &lmax;
}

static inline const struct goal *pursued_goal(const struct objective *objective) {
    return goal_at(objective, objective->pursued);
}

/* Whether the goal in hand, or an earlier one, has the term. */
static inline bool term_counts(const struct objective *objective, enum term term) {
    bool counts = false;
    for (int g = 0; g <= objective->pursued; g++)
        counts |= goal_at(objective, g)->factor[term] > 0;
    return counts;
}

/* TERMS if it has several. */
static inline enum term sole_term(const struct goal *goal) {
    enum term sole = TERMS;
    int terms = 0;
    for (enum term term = 0; term < TERMS; term++)
        if (goal->factor[term] > 0 && terms++ == 0)
            sole = term;
    return terms == 1 ? sole : TERMS;
}

static inline wide goal_value(const struct goal *goal, const wide term[TERMS]) {
    wide value = 0;
    for (int t = 0; t < TERMS; t++)
        value += goal->factor[t] * term[t];
    return value;
}

/* Of the goal in hand; or ENDLESS, if an earlier one is above its cap. */
static inline int64_t objective_value(const struct objective *objective, const wide term[TERMS]) {
    for (int g = 0; g < objective->pursued; g++)
        if (goal_value(goal_at(objective, g), term) > objective->cap[g])
            return ENDLESS;
    wide value = goal_value(pursued_goal(objective), term);
    return (int64_t)MIN(value, ENDLESS);
}

#endif
