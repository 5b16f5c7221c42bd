/* Carries news from the engines' threads to the thread that called kiln_solve. */
#ifndef KILN_HOST_SOLVE_JOURNAL_H
#define KILN_HOST_SOLVE_JOURNAL_H

#include "host/model/options.h"
#include "host/solve/link.h"
#include "host/solve/result.h"

enum { JOURNAL_EVENTS = 512, JOURNAL_NOTICES = 4, NOTICE_BYTES = 400 };

struct journal {
    const kiln_options *options;
    struct link *link;
    struct incumbent *incumbent;
    double start;           /* on clock_now */
    kiln_progress *history; /* JOURNAL_EVENTS of them; the calling thread's alone */
    int events;

    pthread_mutex_t lock; /* guards all below */
    pthread_cond_t news;
    kiln_progress pending[JOURNAL_EVENTS];
    char notice[JOURNAL_NOTICES][NOTICE_BYTES];
    int pendings, notices, notices_told;
    bool closed;
};

/* Listens to the incumbent from now on. */
void journal_init(struct journal *journal, struct link *link, const kiln_options *options,
                  double start, kiln_progress *history);
void journal_release(struct journal *journal);
PRINTF_LIKE(2) void journal_notice(struct journal *journal, const char *format, ...);
/* Says that the engines have ended. */
void journal_close(struct journal *journal);
/* Runs the engines on a new thread. Until they close the journal, it passes the news to the
 * callback, and stops the incumbent on a cancel or at a limit. */
void journal_run(struct journal *journal, void *(*engines)(void *), void *context);

#endif
