/* Schedules of a plant, and their evaluator, which runs them through the plant event by event.
 *
 * A schedule is an int64_t for each batch of a plant problem: its start. A timetable is a schedule
 * with all that follows from it, and whatever kiln reports comes from a timetable. */
#ifndef KILN_CORE_PLANT_EVALUATOR_H
#define KILN_CORE_PLANT_EVALUATOR_H

#include "core/evaluator.h"
#include "core/instance.h"
#include "core/plant.h"

struct timetable {
    struct slot {
        int task, unit;
        int number; /* among its task's, from 1 */
        int64_t start, end;
    } * slot; /* by unit and time */
    int slots;
    struct event {
        int state;
        int64_t time, change;
        int64_t level; /* after it, with no demand taken out */
    } * event;         /* by state and time, with one at 0 for each state's stock */
    int events;
    /* When each demand is met, or ENDLESS. They are served by due date, each as soon as taking it
     * out leaves enough for all later batches. */
    int64_t *met;
    int64_t lmax; /* ENDLESS if one is never met */
    int late_demands;
    int *started; /* scratch: each task's batches so far */
};

enum plant_fault {
    SLOT_BEFORE_ZERO, /* the subject is a slot */
    SLOT_UNIT_BUSY,   /* likewise, and `other` is the slot that still runs */
    EVENT_SHORTAGE,   /* the subject is an event */
    EVENT_WAITING,    /* likewise: it leaves some of a zero-wait state in stock */
    DEMAND_NEVER_MET  /* the subject is a demand */
};

/* Room for batches of these tasks. The arena's failure flag says whether it can be used. */
void timetable_take(struct timetable *timetable, const struct plant *plant, const int *task,
                    int batches, struct arena *arena);

/* Fills the timetable for the same batches at these starts, and logs every fault. */
void simulate(const struct plant *plant, const int *task, const int64_t *start,
              struct timetable *timetable, struct fault_log *log);

/* It also holds schedules to the problem's decisions. It lives in the arena. NULL if memory ran
 * out.
 */
struct evaluator *plant_evaluator_new(const struct instance *instance, struct arena *arena);

static inline int activity_of(const struct plant_problem *problem, const struct slot *slot) {
    return problem->first_batch[slot->task] + slot->number - 1;
}

#endif
