/* When each of a plant's batches may run, if no demand is to be more than a target late. This is
 * the propagation of the plant's engines without their search, for the page and the manual mode. */
#ifndef KILN_EXACT_PLANT_TIME_WINDOWS_H
#define KILN_EXACT_PLANT_TIME_WINDOWS_H

#include "core/engine.h"
#include "core/plant.h"

/* What to decide next. Every schedule keeps to one of the two arcs. */
struct choice {
    struct arc suggested, reverse;
    int unit;     /* that the two share; or NO_UNIT for a supply, and a draw that may wait for it */
    int state;    /* which is then short */
    int64_t time; /* of the bottleneck */
    int64_t slack; /* that the suggestion leaves */
};

enum finding {
    CHOSEN,
    SETTLED, /* nothing is left to decide: the earliest starts are a schedule */
    DEAD_END
};

struct time_windows;

/* The problem has its batches, and outlives the windows. NULL if memory ran out. */
struct time_windows *time_windows_new(const struct plant_problem *problem, uint64_t rules);
void time_windows_free(struct time_windows *windows);

/* Works them out for a target, under the problem's decisions as they are now. The rest may be
 * called only after WINDOWS_OPEN. */
enum windows_state { WINDOWS_OPEN, WINDOWS_CLOSED, WINDOWS_OUT_OF_MEMORY };
enum windows_state time_windows_set(struct time_windows *windows, int64_t target);

/* A target that is met if any is. */
int64_t time_windows_loosest(const struct time_windows *windows);

/* An activity's earliest start, and its latest end. */
int64_t window_start(const struct time_windows *windows, int activity);
int64_t window_end(const struct time_windows *windows, int activity);
/* Whether two batches of one unit could still overlap, and how many such pairs there are. */
bool windows_clash(const struct time_windows *windows, int a, int b);
int windows_open_pairs(const struct time_windows *windows);
/* The batches to be expected on a unit at a time: see unit_load in choice.h. */
double windows_load(const struct time_windows *windows, enum pair_rule rule, int unit,
                    int64_t time);

enum finding windows_suggest(struct time_windows *windows, enum pair_rule rule,
                             struct choice *choice);
/* The choice that runs one batch before another of its unit. */
struct choice windows_order(const struct time_windows *windows, int first, int second);
/* Once they are SETTLED: the L_max of the earliest starts. */
int64_t windows_lmax(struct time_windows *windows);

#endif
