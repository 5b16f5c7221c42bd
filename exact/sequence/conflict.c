/* Drops ever smaller groups of deadlines for as long as the rest still cannot be met. */
#include "exact/sequence/sequence.h"

/* A trial that takes more effort counts as one that can be met. */
enum { TRIAL_EFFORT = 2000000, ALL_EFFORT = 100000000 };

/* Whether the conflict stands without its jobs from..to-1. A job with no deadline can go last,
 * unless it may be needed as a short cut: with the true setups, such jobs stay in the trial. */
static bool still_fails(struct sequence *sequence, int from, int to, bool relaxed) {
    int *binds = sequence->place;
    CLEAR(binds, sequence->problem.jobs);
    sequence->jobs = 0;
    for (int c = 0; c < sequence->conflicts; c++)
        if (c < from || c >= to)
            binds[sequence->job[sequence->jobs++] = sequence->conflict[c]] = 1;
    sequence->binding = sequence->jobs;
    for (int j = 0; !relaxed && j < sequence->problem.jobs; j++)
        if (!binds[j] && !is_removable(&sequence->exact, &sequence->base[j]))
            sequence->job[sequence->jobs++] = j;
    sequence_renew(sequence, relaxed ? &sequence->relaxed : &sequence->exact);
    return sequence->binding > 0 &&
           sequence_decide(sequence, sequence->loosest, TRIAL_EFFORT) == REFUTED;
}

static void shrink(struct sequence *sequence, bool relaxed) {
    int *conflict = sequence->conflict;
    int64_t last_effort = sequence->tree.effort + ALL_EFFORT;
    for (int group = sequence->conflicts; group > 1;) {
        group = (MIN(group, sequence->conflicts) + 1) / 2;
        for (int to = sequence->conflicts, from; to > 0; to = from) {
            if (incumbent_stopped(sequence->problem.incumbent) ||
                sequence->tree.effort > last_effort)
                return;
            from = MAX(to - group, 0);
            if (still_fails(sequence, from, to, relaxed)) {
                memmove(conflict + from, conflict + to,
                        (size_t)(sequence->conflicts - to) * sizeof *conflict);
                sequence->conflicts -= to - from;
            }
        }
    }
}

void find_conflict(struct sequence *sequence) {
    const int64_t *deadline = sequence->problem.deadline;
    int count = 0;
    for (int m = 0; m < sequence->jobs; m++)
        if (deadline[sequence->job[m]] < ENDLESS)
            sequence->order[count++] = (struct keyed){deadline[sequence->job[m]], sequence->job[m]};
    keyed_sort(sequence->order, count);
    for (int c = 0; c < count; c++)
        sequence->conflict[c] = sequence->order[c].index;
    sequence->conflicts = count;
    if (sequence->problem.setup && still_fails(sequence, 0, 0, true))
        shrink(sequence, true);
    shrink(sequence, false);
}
