/* Reads instances and schedules, whose format is known by their content. */
#ifndef KILN_HOST_READ_READ_H
#define KILN_HOST_READ_READ_H

#include "host/check/stated_plan.h"
#include "host/model/setting.h"
#include "host/read/source.h"

/* What a table's column may hold. */
enum field {
    FIELD_JOB,
    FIELD_DURATION,
    FIELD_SIZE,
    FIELD_DUE,
    FIELD_CAPACITY,
    FIELD_RELEASE,
    FIELD_DEADLINE,
    FIELD_FAMILY,
    FIELD_BATCH,
    FIELD_FORMAT,
    FIELDS
};

/* What a file may leave open. All are optional. */
struct reading {
    const char *capacity, *start, *unit, *sheet, *encoding;
    const char *setups; /* a file */
    int decimal, date_order;
    int kind; /* 0 to go by the content, or else 1 + the enum kind that the file has to be */
    const char *column[FIELDS];
    struct texts ignored;
    /* Hears of what was assumed or left out. */
    void (*notice)(const void *listener, const char *text);
    const void *listener;
};

extern const struct setting reading_settings[], kind_settings[];

/* From bytes that are loaded, and which it may change. */
kiln_code parse_instance(struct source *source, const struct reading *reading,
                         kiln_instance **instance);
/* Adds setups, from bytes that it may change, to an instance that has none. */
kiln_code parse_setup_file(struct source *source, const struct reading *reading,
                           kiln_instance *instance);
/* Fills a stated plan that has been initialised. */
kiln_code parse_schedule(struct source *source, const struct reading *reading,
                         struct stated_plan *stated);

#endif
