#include "host/solve/journal.h"

#include <stdarg.h>
#include <stdio.h>

#define TICK_SECONDS 0.005
/* Of the memory limit. The rest is for what grows between two ticks, and for the result. */
#define MEMORY_SHARE 0.85

static void listen(void *context, enum engine engine, int64_t best, int64_t bound) {
    static const char *const names[] = {"start", "search", "cp", "price", "sequence", "rank"};
    struct journal *journal = context;
    if (best == ENDLESS || bound == -ENDLESS)
        return;
    pthread_mutex_lock(&journal->lock);
    journal->pendings -= journal->pendings == JOURNAL_EVENTS;
    journal->pending[journal->pendings++] =
        (kiln_progress){clock_now() - journal->start, best, bound, names[engine], NULL};
    pthread_mutex_unlock(&journal->lock);
}

void journal_init(struct journal *journal, struct link *link, const kiln_options *options,
                  double start, kiln_progress *history) {
    struct incumbent *incumbent = link->incumbent;
    *journal = (struct journal){.options = options,
                                .link = link,
                                .incumbent = incumbent,
                                .start = start,
                                .history = history,
                                .lock = PTHREAD_MUTEX_INITIALIZER};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&journal->news, &attributes);
    pthread_condattr_destroy(&attributes);
    incumbent->listener = listen;
    incumbent->context = journal;
}

void journal_release(struct journal *journal) {
    pthread_cond_destroy(&journal->news);
}

void journal_notice(struct journal *journal, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pthread_mutex_lock(&journal->lock);
    if (journal->notices < JOURNAL_NOTICES)
        vsnprintf(journal->notice[journal->notices++], NOTICE_BYTES, format, arguments);
    pthread_mutex_unlock(&journal->lock);
    va_end(arguments);
}

void journal_close(struct journal *journal) {
    pthread_mutex_lock(&journal->lock);
    journal->closed = true;
    pthread_cond_signal(&journal->news);
    pthread_mutex_unlock(&journal->lock);
}

static void tell(const struct journal *journal, const kiln_progress *progress) {
    const kiln_options *options = journal->options;
    if (options->callback && options->callback(progress, options->callback_user))
        incumbent_stop(journal->incumbent, STOP_CANCELLED);
}

/* A full history loses every second event. */
static void remember(struct journal *journal, const kiln_progress *event) {
    if (journal->events == JOURNAL_EVENTS) {
        journal->events /= 2;
        for (int e = 0; e < journal->events; e++)
            journal->history[e] = journal->history[e + e];
    }
    journal->history[journal->events++] = *event;
}

static void watch(struct journal *journal) {
    kiln_progress news[JOURNAL_EVENTS];
    for (bool closed = false; !closed;) {
        double wake =
            MIN(clock_now() + TICK_SECONDS,
                journal->incumbent->stop ? (double)INFINITY : journal->incumbent->deadline);
        struct timespec until = {(time_t)wake, (long)(1e9 * (wake - floor(wake)))};
        pthread_mutex_lock(&journal->lock);
        if (!journal->closed)
            pthread_cond_timedwait(&journal->news, &journal->lock, &until);
        int count = journal->pendings, notices = journal->notices;
        COPY(news, journal->pending, count);
        journal->pendings = 0;
        closed = journal->closed;
        pthread_mutex_unlock(&journal->lock);

        int64_t limit = journal->options->memory_limit;
        if (!incumbent_stopped(journal->incumbent) && limit &&
            process_megabytes("VmRSS:") > MEMORY_SHARE * (double)limit)
            incumbent_stop(journal->incumbent, STOP_MEMORY);
        kiln_progress now = {clock_now() - journal->start, journal->incumbent->best,
                             journal->incumbent->bound, NULL, NULL};
        while (journal->notices_told < notices) {
            now.notice = journal->notice[journal->notices_told++];
            tell(journal, &now);
        }
        for (int e = 0; e < count; e++) {
            remember(journal, &news[e]);
            tell(journal, &news[e]);
        }
        now.notice = NULL;
        journal->link->last = closed;
        if (journal->options->visitor)
            journal->options->visitor(journal->link, journal->options->visitor_context);
        if (count == 0)
            tell(journal, &now);
    }
}

void journal_run(struct journal *journal, void *(*engines)(void *), void *context) {
    pthread_t thread;
    bool started = pthread_create(&thread, NULL, engines, context) == 0;
    if (!started) {
        incumbent_stop(journal->incumbent, STOP_MEMORY);
        journal_close(journal);
    }
    watch(journal);
    if (started)
        pthread_join(thread, NULL);
}
