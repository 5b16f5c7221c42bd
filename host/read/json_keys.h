/* Names the keys of an instance in JSON that nothing has read. */
#ifndef KILN_HOST_READ_JSON_KEYS_H
#define KILN_HOST_READ_JSON_KEYS_H

#include "host/read/json.h"
#include "host/read/read.h"

/* Fails if a job has no due date but a key that looks like one. */
kiln_code tell_of_other_keys(json_t *root, const struct source *source,
                             const struct reading *reading, bool version_2,
                             const kiln_instance *instance);

#endif
