/* The reader of each format. On failure the instance may be partly made, and is the caller's. */
#ifndef KILN_HOST_FORMATS_H
#define KILN_HOST_FORMATS_H

#include "host/read/read.h"

/* Starts an instance with the capacity that the file states, if any, or else the option's. */
kiln_code begin_instance(const struct reading *reading, const struct fraction *stated,
                         kiln_instance **instance);

kiln_code parse_benchmark(const struct source *source, const struct reading *reading,
                          kiln_instance **instance);
kiln_code parse_json_schedule(const struct source *source, struct proposal *proposal);

#endif
