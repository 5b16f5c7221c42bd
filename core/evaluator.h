/* The judge of schedules. No schedule counts, whoever made it, until an evaluator has accepted it.
 * There is one for ovens and one for plants, and kiln-verify is the only other statement of what is
 * feasible. */
#ifndef KILN_CORE_EVALUATOR_H
#define KILN_CORE_EVALUATOR_H

#include "core/base.h"

/* It works in room of its own, and so on one thread at a time. */
struct evaluator {
    size_t schedule_bytes;
    /* The schedule's value under the goal in hand, or ENDLESS if it breaks a rule. */
    int64_t (*value_of)(struct evaluator *evaluator, const void *schedule);
    int64_t lmax; /* of the schedule that it evaluated last */
};

/* A rule that a schedule breaks. Each evaluator lists its kinds, and what the numbers mean. */
struct fault {
    int kind, subject, other;
    int64_t time;
};

/* Counts the faults of one evaluation, and passes them to whoever puts them into words. */
struct fault_log {
    void (*listener)(void *context, struct fault fault); /* or NULL */
    void *context;
    int count;
};

static inline void log_fault(struct fault_log *log, struct fault fault) {
    log->count++;
    if (log->listener)
        log->listener(log->context, fault);
}

#endif
