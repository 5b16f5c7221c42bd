/* What a plan comes to, term by term and goal by goal. It stands on its own, for a result or a
 * verdict to keep. */
#ifndef KILN_HOST_MODEL_SCORE_H
#define KILN_HOST_MODEL_SCORE_H

#include "core/oven_evaluator.h"
#include "host/model/resolved.h"

struct score {
    struct stated_objective objective; /* with no goals, there is no score */
    wide term[TERMS], value[MOST_GOALS];
    int64_t term_scale[TERMS];
    struct value_unit unit[MOST_GOALS];
    bool has_lmax;
};

static inline void score_plan(struct score *score, const struct resolved *resolved,
                              const struct plan *plan) {
    score->objective = resolved->objective;
    score->has_lmax = plan->lmax > -ENDLESS;
    COPY(score->term_scale, resolved->term_scale, TERMS);
    COPY(score->unit, resolved->unit, MOST_GOALS);
    plan_terms(plan, &resolved->core, score->term);
    for (int g = 0; g < score->objective.goals; g++)
        score->value[g] = goal_value(goal_at(&resolved->core.objective, g), score->term);
}

static inline struct shown show_goal(const struct score *score, int goal) {
    return show_value(score->unit[goal], score->value[goal]);
}

static inline struct shown show_term(const struct score *score, enum term term) {
    return show_value((struct value_unit){1, score->term_scale[term]}, score->term[term]);
}

#endif
