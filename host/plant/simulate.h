/* Runs a timetable through a plant, event by event. It knows nothing of the solver, and whatever
 * kiln reports of a plant's schedule comes from here. */
#ifndef KILN_HOST_PLANT_SIMULATE_H
#define KILN_HOST_PLANT_SIMULATE_H

#include "host/model/faults.h"
#include "host/plant/plant.h"

struct timetable {
    const struct plant *plant;
    struct slot {
        int task, unit;
        int number; /* among its task's, from 1 */
        int64_t start, end;
    } * slot;
    int slots;
    size_t room;
    struct faults faults;

    /* What simulate finds. The slots are then by unit and time. */
    struct arena arena;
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
};

kiln_code timetable_add(struct timetable *timetable, int task, int64_t start);
void timetable_free(struct timetable *timetable);
/* Adds the faults that it finds. */
kiln_code simulate(struct timetable *timetable);

#endif
