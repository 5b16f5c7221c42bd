/* The public file functions, for the commands that have loaded a file already or ask more of them.
 */
#ifndef KILN_HOST_API_FILES_H
#define KILN_HOST_API_FILES_H

#include "host/api/models.h"
#include "host/write/writer_stream.h"

/* kiln_instance_read and kiln_check, on bytes that they may change. The drawing may be NULL. */
kiln_code instance_from_source(struct source *source, const kiln_options *options,
                               kiln_instance **instance);
kiln_code verdict_from_source(const kiln_instance *instance, struct source *source,
                              const kiln_options *options, kiln_verdict **verdict,
                              struct drawing *drawing);
/* kiln_options_read_initial, which may be told to leave the instance as it is. */
kiln_code start_from_file(kiln_options *options, kiln_instance *instance, bool may_change,
                          const char *path);

#endif
