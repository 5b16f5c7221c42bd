/* What a check has found wrong with a schedule. */
#ifndef KILN_HOST_MODEL_FAULTS_H
#define KILN_HOST_MODEL_FAULTS_H

#include "host/model/error.h"

enum { SHOWN_FAULTS = 20, FAULT_BYTES = 320 };

struct faults {
    int count;
    char text[SHOWN_FAULTS][FAULT_BYTES]; /* of the first few */
};

PRINTF_LIKE(2) void fault(struct faults *faults, const char *format, ...);
/* Fails with the first, if there is one: for a schedule that is to be started from. */
kiln_code faults_refuse(const struct faults *faults, const char *file);

#endif
