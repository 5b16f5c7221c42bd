/* The unit of a time or of a size. */
#ifndef KILN_HOST_MODEL_UNIT_H
#define KILN_HOST_MODEL_UNIT_H

#include <stdbool.h>
#include <stdint.h>

/* All zeros is no unit. */
struct unit {
    enum measure { NO_MEASURE, TIME, MASS, LENGTH, AREA, VOLUME, UNKNOWN_MEASURE } measure;
    int64_t factor; /* seconds; for a size, of some small unit that its measure shares */
    char name[40];
    bool assumed; /* of a capacity that had none: it is that of the first size */
};

#endif
