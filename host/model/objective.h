/* An objective as users write it, such as "3000*late-jobs+24*oven-time,makespan". */
#ifndef KILN_HOST_MODEL_OBJECTIVE_H
#define KILN_HOST_MODEL_OBJECTIVE_H

#include "core/objective.h"
#include "host/model/number.h"

extern const char *const term_names[TERMS];

/* All zeros is none. */
struct stated_objective {
    int goals;
    struct fraction factor[MOST_GOALS][TERMS]; /* with a numerator of 0 where a term is absent */
};

struct objective_text {
    char text[MOST_GOALS * TERMS * 44];
};

kiln_code objective_parse(const char *text, struct stated_objective *objective);
/* The goals first..end-1. */
struct objective_text objective_show(const struct stated_objective *objective, int first, int end);
/* TERMS if there is none of that name. */
enum term term_named(const char *name, size_t length);
bool objective_has(const struct stated_objective *objective, enum term term);

/* Whether a goal is L_max as it stands. */
bool is_lmax(const struct stated_objective *objective, int goal);

static inline bool is_weighted(const struct stated_objective *objective) {
    return objective_has(objective, TERM_TARDINESS) || objective_has(objective, TERM_LATE_JOBS);
}

/* With none, it is L_max. */
static inline bool needs_due_dates(const struct stated_objective *objective) {
    return objective->goals == 0 || objective_has(objective, TERM_LMAX) || is_weighted(objective);
}

#endif
