/* What a heading, a row of units or an option says of the numbers in a column. */
#ifndef KILN_HOST_READ_TABLE_LABEL_H
#define KILN_HOST_READ_TABLE_LABEL_H

#include "host/read/dates.h"
#include "host/read/units.h"

/* All zeros says nothing. */
struct label {
    struct unit unit;
    int64_t colon; /* for mm:ss and its like, the seconds in the first part */
    bool is_date;
    enum date_order order;
};

static inline bool label_is_known(const struct label *label) {
    return label->colon || label->is_date ||
           (label->unit.measure && label->unit.measure != UNKNOWN_MEASURE);
}

/* From a text such as "min", "[kg]", "mm:ss" or "dd.mm.yyyy". Remarks such as "planned" say
 * nothing, and any other word is an unknown unit. */
struct label label_of(const char *text, bool of_time);
/* From a heading such as "Soak (h)" or "Size in kg". */
struct label label_of_heading(const char *heading, bool of_time);
/* Where a known unit begins that ends a folded heading, or else its end. */
const char *trailing_unit(const char *folded);

#endif
