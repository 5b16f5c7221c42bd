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
    /* of a job in a shop */
    FIELD_OVENS,
    FIELD_WEIGHT,
    FIELD_QUANTITY,
    FIELD_SECOND_SIZE,
    FIELD_STAY,
    /* of an oven, or of a closed time */
    FIELD_OVEN,
    FIELD_SECOND_CAPACITY,
    FIELD_LAST_FAMILY,
    FIELD_SHIFTS,
    FIELD_AVAILABLE,
    FIELD_FROM,
    FIELD_TO,
    /* above the header */
    FIELD_OBJECTIVE,
    FIELD_UNIT,
    FIELD_UNATTENDED,
    /* of a job in a plan */
    FIELD_PIN,
    FIELDS
};

#define FIELD(name) (1U << FIELD_##name)
#define INSTANCE_FIELDS (FIELD(DURATION) | FIELD(SIZE) | FIELD(DUE))
#define SCHEDULE_FIELDS (FIELD(JOB) | FIELD(BATCH))
#define JOB_DATE_FIELDS (FIELD(DUE) | FIELD(RELEASE) | FIELD(DEADLINE))
#define DATE_FIELDS (JOB_DATE_FIELDS | FIELD(FROM) | FIELD(TO))
#define TIME_FIELDS (DATE_FIELDS | FIELD(DURATION) | FIELD(STAY))
#define SIZE_FIELDS (FIELD(SIZE) | FIELD(CAPACITY) | FIELD(SECOND_SIZE) | FIELD(SECOND_CAPACITY))
/* Those whose column an option can name. */
#define OPTION_FIELDS (((2U << FIELD_STAY) - 1) & ~(FIELD(CAPACITY) | FIELD(BATCH) | FIELD(FORMAT)))

/* The tables that may come beside that of the jobs: as files, or as further sheets. */
enum side { SIDE_OVENS, SIDE_SETUPS, SIDE_SETUP_COSTS, SIDE_CLOSED, SIDES };

/* What a file may leave open. All are optional. */
struct reading {
    const char *capacity, *start, *unit, *sheet, *encoding;
    const char *side[SIDES]; /* files; that of the ovens may be a count instead */
    const char *objective, *second_capacity;
    struct texts shifts;
    bool unattended;
    int sheet_of; /* 0, or 1 + the side whose sheet is read if a workbook has one */
    int decimal, date_order;
    int kind; /* 0 to go by the content, or else 1 + the enum kind that the file has to be */
    const char *column[FIELDS];
    struct texts ignored, column_units;
    bool end_of_day, exact_names, keeps_totals, visible_rows;
    /* Hears of what was assumed or left out, and with `tells_all` first of what was understood. */
    void (*notice)(const void *listener, const char *text);
    const void *listener;
    bool tells_all;
    struct account *account; /* gathers both while an instance is being read; else NULL */
};

extern const struct setting reading_settings[], shop_settings[], kind_settings[];

/* The file that is given for a side, or NULL. */
const char *side_file(const struct reading *reading, enum side side);

/* From bytes that are loaded, and which it may change. */
kiln_code parse_instance(struct source *source, const struct reading *reading,
                         kiln_instance **instance);
/* Adds a table, from bytes that it may change, to an instance that has none of its sort. */
kiln_code parse_side(struct source *source, const struct reading *reading, enum side side,
                     kiln_instance *instance);
/* Fills a stated plan that has been initialised. */
kiln_code parse_schedule(struct source *source, const struct reading *reading,
                         struct stated_plan *stated);

#endif
