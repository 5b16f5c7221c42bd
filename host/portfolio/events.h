/* The event queue carries news from the workers to the thread that called kiln_solve, so that a
 * user's callback runs on the user's own thread and never holds up an engine. */
#ifndef KILN_HOST_PORTFOLIO_EVENTS_H
#define KILN_HOST_PORTFOLIO_EVENTS_H

#include "host/model/result.h"

enum { MOST_EVENTS = 512, MOST_NOTICES = 4, NOTICE_BYTES = 400 };

/* Who wants to hear of a solve. Either function may be NULL. */
struct watcher {
    kiln_callback *callback;
    void *user;
    /* Gets the incumbent every few milliseconds, to save its schedule or exchange it with other
     * processes. The last visit comes when the workers have ended. */
    void (*visitor)(struct incumbent *incumbent, bool last, void *context);
    void *visitor_context;
};

struct event_queue {
    struct incumbent *incumbent;
    double start; /* on clock_now */
    /* What every report has, but for what the incumbent knows: the unit, and for another goal a
     * bound on L_max. */
    kiln_progress usual;
    struct head_start value, lmax; /* that turn the incumbent's into those of the whole plan */
    enum aim { AIM_LMAX, AIM_OTHER, AIM_LATER /* goal, which leaves the reports as usual */ } aim;
    kiln_progress *history; /* MOST_EVENTS of them; the calling thread's alone */
    int events;

    pthread_mutex_t lock; /* guards all below */
    pthread_cond_t closing;
    kiln_progress pending[MOST_EVENTS];
    char notice[MOST_NOTICES][NOTICE_BYTES];
    int pendings, notices, notices_told;
    bool closed;
};

/* From now until it is released, it takes the moves of the context's incumbent, and its notices.
 * Set `usual` and `aim` next. */
void events_init(struct event_queue *queue, struct engine_context *context, double start,
                 kiln_progress *history);
void events_release(struct event_queue *queue);

/* Runs a function on a new thread. Until that returns, it passes the news to the watcher, and stops
 * the incumbent on a cancel, at its deadline, or near the memory limit, which is in megabytes, or
 * 0. */
void events_watch(struct event_queue *queue, const struct watcher *watcher, int64_t memory_limit,
                  void (*function)(void *argument), void *argument);

#endif
