/* Units by their names, and numbers that come with one. */
#ifndef KILN_HOST_READ_UNITS_H
#define KILN_HOST_READ_UNITS_H

#include "host/model/unit.h"
#include "host/read/numerals.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 86400 };

/* The unit of a time, or else of a size, that a whole text such as "Std." or "m²" names; or none.
 */
struct unit unit_named(const char *text, bool of_time);
/* Whether a name such as "m" is too short to be taken for a unit among other words. */
bool is_weak_unit(const char *word);
struct unit unknown_unit(const char *name);
/* Units that kiln does not know are the same if their names are, but for a plural. */
bool same_unit(const struct unit *a, const struct unit *b);
/* The seconds in a unit that results can have, or 0. */
int64_t unit_seconds(const char *word);

/* A size such as "0.5 t". Its unit stays as it is unless the text has a known one, or that one. */
kiln_code amount_parse(const char *text, const char *what, enum decimal_mark mark,
                       bool doubt_points, struct fraction *amount, struct unit *unit);
/* Brings a size or a capacity into the shared unit, which takes over the first that it meets.
 * Endless decimals are rounded against the load, at the eighth digit of `largest`. */
kiln_code amount_convert(struct unit *shared, const struct unit *own, const char *what,
                         bool is_capacity, double largest, struct fraction *amount);

#endif
