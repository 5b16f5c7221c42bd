/* A plant's plan as a file states it, and the check of it. Its times are in millionths, like those
 * of the plant as it was read, and its batches need not be the ones that explosion gives. */
#ifndef KILN_HOST_CHECK_STATED_TIMETABLE_H
#define KILN_HOST_CHECK_STATED_TIMETABLE_H

#include "host/check/verdict.h"
#include "host/model/plant.h"

struct stated_timetable {
    const kiln_instance *instance;
    kiln_verdict *verdict;
    struct arena arena;
    int batches;
    int *task;
    int64_t *start;
    struct timetable timetable; /* after the check */
};

/* It needs freeing even if this fails. */
kiln_code stated_timetable_init(struct stated_timetable *stated, const kiln_instance *instance,
                                kiln_verdict *verdict);
void stated_timetable_free(struct stated_timetable *stated);

/* The unit and the end may be NULL. If they are not the task's, that is a fault. */
kiln_code stated_timetable_add(struct stated_timetable *stated, const char *task, const char *unit,
                               struct fraction start, const struct fraction *end);

/* Completes the verdict. */
kiln_code stated_timetable_check(struct stated_timetable *stated);

#endif
