/* The live log on standard error. */
#ifndef KILN_HOST_CLI_PROGRESS_H
#define KILN_HOST_CLI_PROGRESS_H

#include "host/model/instance.h"
#include "host/model/result.h"

struct progress_log {

    bool quiet;
    int lines;
    double last_line;   /* its seconds */
    kiln_progress held; /* the latest move, if it has an engine and was too soon to be shown */
};

/* A kiln_callback, with a progress_log. It also stops the solve on a signal. */
int progress_log(const kiln_progress *progress, void *user);
void progress_flush(struct progress_log *log);

#endif
