/* Writes an instance in the format that the options or the file's ending name. */
#ifndef KILN_HOST_WRITE_EXPORT_H
#define KILN_HOST_WRITE_EXPORT_H

#include "host/model/instance.h"
#include "host/model/setting.h"

#include <stdio.h>

struct export {
    const char *ovens_path, *setups_path, *closed_path;
    int format, model;
};

extern const struct setting export_settings[];

/* To the file, or with no path to the stream. */
kiln_code export_instance(const kiln_instance *instance, const char *path, FILE *stream,
                          const struct export *export);

#endif
