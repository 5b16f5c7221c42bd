/* Writes an instance in the format that the options or the file's ending name. */
#ifndef KILN_HOST_CLI_EXPORT_H
#define KILN_HOST_CLI_EXPORT_H

#include "host/model/instance.h"
#include "host/model/setting.h"

struct export {
    const char *path, *setups_path;
    int format, model;
};

extern const struct setting export_settings[];

kiln_code export_instance(const struct export *export, const kiln_instance *instance);

#endif
