#include "host/cli/progress.h"

#include "host/cli/command.h"

enum { FREE_LINES = 12 };
/* After those, lines are this share of the running time apart, and at most ten seconds. */
#define SPACING 0.15

void progress_flush(struct progress_log *log) {
    const kiln_progress *move = &log->held;
    if (!move->engine)
        return;
    if (log->lines++ == 0)
        fprintf(stderr, "%9s %12s %12s %12s  %s\n", "time", "best", "bound", "gap", "engine");
    fprintf(stderr, "%8.3fs %12s %12s %12s  %s\n", move->seconds,
            show_value(move->unit, move->value).text,
            show_value(move->unit, move->value_bound).text,
            show_value(move->unit, move->value - move->value_bound).text, move->engine);
    log->last_line = move->seconds;
    log->held.engine = NULL;
}

int progress_log(const kiln_progress *progress, void *user) {
    struct progress_log *log = user;
    if (!log->quiet && progress->notice)
        print_notice(progress->notice);
    if (!log->quiet && progress->engine)
        log->held = *progress;
    if (log->lines < FREE_LINES ||
        progress->seconds > log->last_line + MIN(SPACING * log->last_line, 10))
        progress_flush(log);
    return signalled();
}
