/* A free worker steps the engine that is furthest behind its share of the work, and that has a free
 * seat and something to do. An engine's share grows and shrinks with how lately it has improved the
 * incumbent. All of that goes by counted work, so with one worker the same run always takes the
 * same steps. */
#include "host/portfolio/portfolio.h"

#include "host/portfolio/engines.h"

#include <stdio.h>

/* A time slice: the work that a step is asked for. */
#define SLICE_WORK (WORK_A_MILLISECOND / 5)
/* An engine's share is multiplied by the first if it has never gained, and the second if it just
 * has. */
#define STALE_FACTOR 0.25
#define FRESH_FACTOR 1.5
/* A worker with nothing to do sleeps for the first at first, and up to the second. */
#define SHORTEST_NAP_SECONDS 50e-6
#define LONGEST_NAP_SECONDS 1e-3

/* An engine in this run. */
struct entry {
    const struct engine *engine;
    struct engine_context context;
    struct claim claim;
    void *state;
    enum { UNMADE, BEING_MADE, READY, DONE } phase;
    int seated;
    bool taken[MOST_THREADS]; /* each seat */
    double charged;           /* its work so far, over its share */
    int gains;                /* of its contributor, when that was last looked at */
    int64_t last_gain;        /* the portfolio's work by then */
};

struct portfolio {
    struct incumbent *incumbent;
    int64_t work_limit, patience;
    pthread_mutex_t lock; /* guards the work, and each entry from its phase on */
    int64_t work;
    int64_t best, last_better; /* the incumbent's, and the work by which it came */
    int entries;
    struct entry entry[MOST_ENGINES];
};

struct worker {
    struct portfolio *portfolio;
    int number;
    /* The one engine that it serves, or NULL for all that have no thread of their own. */
    struct entry *own;
    pthread_t thread;
};

/* False if memory ran out. */
static bool make(struct entry *entry) {
    entry->state = entry->engine->create ? entry->engine->create(&entry->context) : &entry->context;
    if (!entry->state)
        incumbent_stop(entry->context.incumbent, STOP_MEMORY);
    return entry->state != NULL;
}

static void unmake(struct entry *entry, struct engine_report *report) {
    if (entry->state && entry->engine->destroy)
        entry->engine->destroy(entry->state, report);
}

/* Takes a seat with the engine that is furthest behind, but for those whose bits are in `idle`. A
 * worker keeps to one seat if it can, where its data are in its cache. */
static struct entry *take_seat(const struct worker *worker, unsigned idle, int *seat) {
    struct portfolio *portfolio = worker->portfolio;
    struct entry *chosen = NULL;
    bool all_done = true;
    for (int e = 0; e < portfolio->entries; e++) {
        struct entry *entry = &portfolio->entry[e];
        all_done &= entry->phase == DONE && entry->seated == 0;
        bool serves = worker->own ? entry == worker->own : !entry->claim.own_thread;
        bool has_seat =
            entry->phase == UNMADE || (entry->phase == READY && entry->seated < entry->claim.seats);
        if (serves && has_seat && !(idle >> e & 1) && (!chosen || entry->charged < chosen->charged))
            chosen = entry;
    }
    if (all_done)
        incumbent_stop(portfolio->incumbent, STOP_EXHAUSTED);
    if (!chosen)
        return NULL;
    for (*seat = worker->number % chosen->claim.seats; chosen->taken[*seat];)
        *seat = (*seat + 1) % chosen->claim.seats;
    chosen->taken[*seat] = true;
    chosen->seated++;
    return chosen;
}

static void leave_seat(struct portfolio *portfolio, struct entry *entry, int seat,
                       struct engine_step step) {
    assert(entry->taken[seat] && step.work >= 0);
    entry->taken[seat] = false;
    entry->seated--;
    entry->phase = step.status == STEP_DONE ? DONE : entry->phase;
    if (entry->claim.own_thread || step.status == STEP_IDLE)
        return;
    int64_t work = MAX(step.work, 1);
    portfolio->work += work;
    int gains = entry->context.contributor.gains;
    entry->last_gain = gains > entry->gains ? portfolio->work : entry->last_gain;
    entry->gains = gains;
    double lately = (double)entry->last_gain / (double)portfolio->work;
    /* The threads of a wide engine have nothing else to do, so it is never behind another; unless
     * one worker serves them all. */
    if (!entry->claim.wide || entry->context.threads == 1 || entry->context.options.deterministic)
        entry->charged += (double)work / (entry->claim.wide ? entry->context.threads : 1) /
                          entry->claim.share /
                          (STALE_FACTOR + lately * (FRESH_FACTOR - STALE_FACTOR));
    if (portfolio->incumbent->best < portfolio->best) {
        portfolio->best = portfolio->incumbent->best;
        portfolio->last_better = portfolio->work;
    }
    if ((portfolio->work_limit && portfolio->work >= portfolio->work_limit) ||
        (portfolio->patience && portfolio->work >= portfolio->last_better + portfolio->patience))
        incumbent_stop(portfolio->incumbent, STOP_WORK);
}

/* Called with the lock held, which it lets go of meanwhile. */
static struct engine_step step_on(struct portfolio *portfolio, struct entry *entry, int seat) {
    if (entry->phase == UNMADE) {
        entry->phase = BEING_MADE;
        pthread_mutex_unlock(&portfolio->lock);
        bool made = make(entry);
        pthread_mutex_lock(&portfolio->lock);
        entry->phase = made ? READY : DONE;
        if (!made)
            return (struct engine_step){STEP_DONE, 0};
    }
    pthread_mutex_unlock(&portfolio->lock);
    struct engine_step step = entry->engine->step(entry->state, seat, SLICE_WORK);
    pthread_mutex_lock(&portfolio->lock);
    return step;
}

/* False if no engine had anything for this worker. */
static bool do_time_slice(const struct worker *worker) {
    struct portfolio *portfolio = worker->portfolio;
    struct entry *entry;
    unsigned idle = 0;
    int seat;
    pthread_mutex_lock(&portfolio->lock);
    while ((entry = take_seat(worker, idle, &seat))) {
        struct engine_step step = step_on(portfolio, entry, seat);
        leave_seat(portfolio, entry, seat, step);
        if (step.status != STEP_IDLE)
            break;
        idle |= 1U << (entry - portfolio->entry);
    }
    pthread_mutex_unlock(&portfolio->lock);
    return entry != NULL;
}

static bool is_done(struct portfolio *portfolio, const struct entry *entry) {
    pthread_mutex_lock(&portfolio->lock);
    bool done = entry->phase == DONE;
    pthread_mutex_unlock(&portfolio->lock);
    return done;
}

static void *work(void *argument) {
    const struct worker *worker = argument;
    struct incumbent *incumbent = worker->portfolio->incumbent;
    for (double nap = SHORTEST_NAP_SECONDS; !incumbent_stopped(incumbent);) {
        bool busy = do_time_slice(worker);
        if (worker->own && is_done(worker->portfolio, worker->own))
            break;
        if (!busy && incumbent->stop == STOP_NONE)
            nanosleep(&(struct timespec){0, (long)(1e9 * nap)}, NULL);
        nap = busy ? SHORTEST_NAP_SECONDS : MIN(1.1 * nap, LONGEST_NAP_SECONDS);
    }
    return NULL;
}

/* Gives a wide engine its share of the threads, and all that the others have no seats for. It
 * brings those along itself, so that many fewer workers are needed. Returns how many are. In a
 * deterministic run it has them all, and takes turns with the others. */
static int share_threads(struct portfolio *portfolio, int threads, bool deterministic) {
    int engines = 0, seats = 0, width = 1;
    double shares = 0;
    struct entry *widest = NULL, *end = portfolio->entry + portfolio->entries;
    for (struct entry *entry = portfolio->entry; entry < end; entry++)
        if (!entry->claim.own_thread) {
            assert(!(widest && entry->claim.wide) && entry->claim.seats > 0);
            widest = entry->claim.wide ? entry : widest;
            engines++;
            seats += entry->claim.seats;
            shares += entry->claim.share;
        }
    if (widest)
        width = MAX(MAX(1, threads - (seats - 1)), (int)(threads * widest->claim.share / shares));
    width = deterministic ? threads : width;
    int workers = MAX(1, MIN(threads - width + 1, seats));
    for (struct entry *entry = portfolio->entry; entry < end; entry++) {
        entry->claim.seats = MIN(entry->claim.seats, workers);
        entry->context.threads = entry == widest ? width : entry->claim.seats;
        entry->context.alone = engines == 1;
    }
    return workers;
}

static void run_workers(struct portfolio *portfolio, const struct engine_context *context) {
    struct worker worker[MOST_THREADS + MOST_ENGINES];
    int wanted = share_threads(portfolio, context->threads, context->options.deterministic),
        started = 1;
    for (int w = 0; w < wanted; w++)
        worker[w] = (struct worker){.portfolio = portfolio, .number = w};
    for (int e = 0; e < portfolio->entries; e++)
        if (portfolio->entry[e].claim.own_thread)
            worker[wanted++] = (struct worker){.portfolio = portfolio, .own = &portfolio->entry[e]};
    while (started < wanted &&
           pthread_create(&worker[started].thread, NULL, work, &worker[started]) == 0)
        started++;
    if (started < wanted) {
        char text[80];
        snprintf(text, sizeof text, "only %d of %d threads could be started", started, wanted);
        context->notice(context->listener, text);
    }
    work(&worker[0]);
    while (--started > 0)
        pthread_join(worker[started].thread, NULL);
}

static void enter(struct entry *entry, const struct engine *engine,
                  const struct engine_context *context) {
    *entry =
        (struct entry){.engine = engine, .context = *context, .claim = {.share = 1, .seats = 1}};
    entry->context.contributor = (struct contributor){.name = engine->name};
    if (engine->claim)
        entry->claim = engine->claim(&entry->context);
}

static void run_alone(struct entry *entry, struct engine_report *report) {
    entry->context.threads = 1;
    if (make(entry))
        while (entry->engine->step(entry->state, 0, SLICE_WORK).status != STEP_DONE)
            continue;
    unmake(entry, report);
}

int64_t portfolio_run(const struct engine *const *table, enum stage stage,
                      const struct engine_context *context, int64_t work_limit,
                      struct engine_report *report) {
    struct portfolio portfolio;
    portfolio.incumbent = context->incumbent;
    portfolio.work_limit = work_limit;
    portfolio.lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    portfolio.patience = context->patience;
    portfolio.best = context->incumbent->best;
    portfolio.work = portfolio.last_better = portfolio.entries = 0;
    assert(context->threads >= 1 && context->threads <= MOST_THREADS);
    if (stage == STAGE_MAIN && incumbent_stopped(context->incumbent))
        return 0;
    for (; *table; table++) {
        struct entry *entry = &portfolio.entry[portfolio.entries];
        if ((*table)->stage != stage || !engine_applies(*table, context))
            continue;
        enter(entry, *table, context);
        if (stage != STAGE_MAIN)
            run_alone(entry, report);
        else if (entry->claim.share > 0)
            portfolio.entries++;
    }
    if (stage == STAGE_MAIN)
        run_workers(&portfolio, context);
    for (int e = 0; e < portfolio.entries; e++)
        unmake(&portfolio.entry[e], report);
    return portfolio.work;
}
