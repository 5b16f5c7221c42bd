/* The table of engines. */
#ifndef KILN_HOST_PORTFOLIO_ENGINES_H
#define KILN_HOST_PORTFOLIO_ENGINES_H

#include "core/engine.h"
#include "host/model/error.h"

enum { MOST_ENGINES = 32 };

/* It ends with NULL. */
extern const struct engine *const engine_table[];

/* Refuses a method that has no engine for the instance, or none for a proof, and says which do.
 * With no instance it looks at the proof alone. */
kiln_code engines_admit(const struct instance *instance, enum method method, bool proving);

#endif
