/* Where a result goes: the files of --output, and standard output. */
#ifndef KILN_HOST_CLI_DELIVERY_H
#define KILN_HOST_CLI_DELIVERY_H

#include "host/model/setting.h"
#include "host/write/output.h"
#include "host/write/write.h"

struct delivery {
    struct texts outputs;
    bool json, quiet;
};

extern const struct setting delivery_settings[];

/* By the file's ending, and then for a terminal. */
enum { AS_JSON, AS_CSV, AS_SVG, AS_HTML, AS_TABLE, WRITERS };

/* Whatever would lose the run's work at its end is found before it starts. No output may replace
 * one of the `kept` files, which may be NULL. */
kiln_code delivery_check(const struct delivery *delivery, const char *const *kept, int count);
/* What to keep back from the time limit. */
double delivery_seconds_a_job(const struct delivery *delivery);
/* One file that fails does not cost the others. Puts the proof in place too, if it is not NULL.
 * Returns the exit code. The report's title is a path, whose folder is dropped. */
int deliver(const struct delivery *delivery, report_writer *const writer[WRITERS],
            struct report report, struct output *proof);

#endif
