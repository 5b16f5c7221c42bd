/* A plant with its batches, as the engine's network, and all that comes of solving it. */
#ifndef KILN_HOST_PLANT_CAMPAIGN_H
#define KILN_HOST_PLANT_CAMPAIGN_H

#include "exact/plant/planner.h"
#include "host/model/options.h"
#include "host/plant/explode.h"
#include "host/plant/simulate.h"
#include "host/solve/result.h"

/* The activities are the batches, task by task; then the deliveries; then the demands. */
struct campaign {
    const struct plant *plant;
    struct explosion explosion;
    struct arena arena;
    struct network network;
    int *first_batch; /* of each task, and past the last */
    int *task_of;     /* each batch */

    kiln_options options;
    int pair, backtrack; /* enum pair_rule, and enum backtrack */
    struct arc *decision;
    int decisions;
    size_t decision_room;

    int64_t *start; /* of the best schedule's activities */
    struct timetable timetable;
    kiln_result result;    /* its plan holds the L_max alone */
    int64_t decided_bound; /* with decisions: the bound under them */
    int64_t nodes;
};

enum backtrack { FEWEST_DISJUNCTIONS, NEWEST_NODE };

/* Builds the network from the explosion's batches. */
kiln_code campaign_build(struct campaign *campaign);
void campaign_free(struct campaign *campaign);
kiln_code campaign_decide(struct campaign *campaign, struct arc decision);

/* As "Heat#2", "delivery 1 of Feed" or "demand 1 for Paint", harmless on a terminal. */
struct activity_name {
    char text[120];
};

struct activity_name activity_name(const struct campaign *campaign, int activity);
/* The activity with that name, or -1. */
int activity_named(const struct campaign *campaign, const char *name);

/* In dispatch.c, while each state still has its reservoir. Ranks the batches, none more than `lead`
 * places ahead of its priority. False if it gets stuck, or finds no memory. */
bool campaign_dispatch(const struct campaign *campaign, const int *priority, int lead, int *rank);

/* In solve.c. Starts from a timetable that has no faults, and has the campaign's batches. */
void campaign_adopt(struct campaign *campaign, const struct timetable *initial);
/* Fills the timetable and the result. With decisions, the schedule keeps to them. `began` is on
 * clock_now. */
kiln_code campaign_solve(struct campaign *campaign, double began);
/* What the planners would share, for an incumbent that is the caller's. */
struct office campaign_office(const struct campaign *campaign, struct incumbent *incumbent);

#endif
