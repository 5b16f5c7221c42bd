#include "host/portfolio/events.h"

#include <stdio.h>

#define TICK_SECONDS 0.005
/* Of the memory limit. The rest is for what grows between two ticks, and for the result. */
#define MEMORY_SHARE 0.85

static kiln_progress progress_of(const struct event_queue *queue, int64_t best, int64_t bound) {
    kiln_progress progress = queue->usual;
    progress.seconds = clock_now() - queue->start;
    if (queue->aim != AIM_LATER) {
        progress.value = best;
        progress.value_bound = bound;
        progress.lmax = queue->aim == AIM_LMAX ? best : queue->incumbent->lmax;
        progress.lower_bound = queue->aim == AIM_LMAX ? bound : progress.lower_bound;
    }
    progress.value = with_head_start(queue->value, progress.value);
    progress.value_bound = with_head_start(queue->value, progress.value_bound);
    progress.lmax = with_head_start(queue->lmax, progress.lmax);
    progress.lower_bound = with_head_start(queue->lmax, progress.lower_bound);
    return progress;
}

/* In a full queue, the newest event takes the place of the one before it. */
static void add_move(void *context, const char *contributor, int64_t best, int64_t bound) {
    struct event_queue *queue = context;
    if (best == ENDLESS || bound == -ENDLESS || queue->aim == AIM_LATER)
        return;
    pthread_mutex_lock(&queue->lock);
    queue->pendings -= queue->pendings == MOST_EVENTS;
    queue->pending[queue->pendings] = progress_of(queue, best, bound);
    queue->pending[queue->pendings++].engine = contributor;
    pthread_mutex_unlock(&queue->lock);
}

static void add_notice(void *context, const char *text) {
    struct event_queue *queue = context;
    pthread_mutex_lock(&queue->lock);
    bool is_new = true;
    for (int n = 0; n < queue->notices; n++)
        is_new &= strcmp(queue->notice[n], text) != 0;
    if (is_new && queue->notices < MOST_NOTICES)
        snprintf(queue->notice[queue->notices++], NOTICE_BYTES, "%s", text);
    pthread_mutex_unlock(&queue->lock);
}

void events_init(struct event_queue *queue, struct engine_context *context, double start,
                 kiln_progress *history) {
    *queue = (struct event_queue){.incumbent = context->incumbent,
                                  .start = start,
                                  .value = NO_HEAD_START,
                                  .lmax = NO_HEAD_START,
                                  .history = history,
                                  .lock = PTHREAD_MUTEX_INITIALIZER};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&queue->closing, &attributes);
    pthread_condattr_destroy(&attributes);
    context->incumbent->listener = add_move;
    context->incumbent->context = queue;
    context->notice = add_notice;
    context->listener = queue;
}

void events_release(struct event_queue *queue) {
    queue->incumbent->listener = NULL;
    pthread_cond_destroy(&queue->closing);
}

static void tell(const struct event_queue *queue, const struct watcher *watcher,
                 const kiln_progress *progress) {
    if (watcher->callback && watcher->callback(progress, watcher->user))
        incumbent_stop(queue->incumbent, STOP_CANCELLED);
}

/* A full history loses every second event. */
static void remember(struct event_queue *queue, const kiln_progress *event) {
    if (queue->events == MOST_EVENTS) {
        queue->events /= 2;
        for (int e = 0; e < queue->events; e++)
            queue->history[e] = queue->history[e + e];
    }
    queue->history[queue->events++] = *event;
}

/* Waits for one tick, and passes on what has come. Returns whether the queue has closed. */
static bool tick(struct event_queue *queue, const struct watcher *watcher, int64_t memory_limit) {
    struct incumbent *incumbent = queue->incumbent;
    kiln_progress moves[MOST_EVENTS];
    double wake =
        MIN(clock_now() + TICK_SECONDS, incumbent->stop ? (double)INFINITY : incumbent->deadline);
    struct timespec until = {(time_t)wake, (long)(1e9 * (wake - floor(wake)))};
    pthread_mutex_lock(&queue->lock);
    if (!queue->closed)
        pthread_cond_timedwait(&queue->closing, &queue->lock, &until);
    int count = queue->pendings, notices = queue->notices;
    bool closed = queue->closed;
    COPY(moves, queue->pending, count);
    queue->pendings = 0;
    pthread_mutex_unlock(&queue->lock);

    if (!incumbent_stopped(incumbent) && memory_limit &&
        process_megabytes("VmRSS:") > MEMORY_SHARE * (double)memory_limit)
        incumbent_stop(incumbent, STOP_MEMORY);
    kiln_progress now = progress_of(queue, incumbent->best, incumbent->bound);
    while (queue->notices_told < notices) {
        now.notice = queue->notice[queue->notices_told++];
        tell(queue, watcher, &now);
    }
    now.notice = NULL;
    for (int e = 0; e < count; e++) {
        remember(queue, &moves[e]);
        tell(queue, watcher, &moves[e]);
    }
    if (watcher->visitor)
        watcher->visitor(incumbent, closed, watcher->visitor_context);
    if (count == 0)
        tell(queue, watcher, &now);
    return closed;
}

struct call {
    struct event_queue *queue;
    void (*function)(void *argument);
    void *argument;
};

static void *call_and_close(void *argument) {
    const struct call *call = argument;
    call->function(call->argument);
    pthread_mutex_lock(&call->queue->lock);
    call->queue->closed = true;
    pthread_cond_signal(&call->queue->closing);
    pthread_mutex_unlock(&call->queue->lock);
    return NULL;
}

void events_watch(struct event_queue *queue, const struct watcher *watcher, int64_t memory_limit,
                  void (*function)(void *argument), void *argument) {
    struct call call = {queue, function, argument};
    pthread_t thread;
    bool started = pthread_create(&thread, NULL, call_and_close, &call) == 0;
    if (!started) { /* once the incumbent has stopped, the function is quick */
        incumbent_stop(queue->incumbent, STOP_MEMORY);
        call_and_close(&call);
    }
    while (!tick(queue, watcher, memory_limit))
        continue;
    if (started)
        pthread_join(thread, NULL);
}
