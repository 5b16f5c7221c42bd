/* Under `auto` the first thread shares its time between the search and branch-and-price, and
 * searches whenever there is no node to take. The others solve nodes, after one of them has given
 * the CP a short turn. A GPU has a host thread of its own, and relieves the first of the search.
 * On an ordered problem the last one or two threads run the sequence engines, and the rest search.
 */
#include "host/solve/crew.h"

#include "core/rules.h"
#include "exact/bound/levels.h"
#include "exact/cp/cp.h"
#include "exact/price/price.h"
#include "exact/sequence/relax.h"
#include "host/solve/searcher.h"
#include "host/solve/sequencers.h"
#include "kernels/order/dispatch.h"
#include "kernels/start.h"

#include <stdio.h>

/* The search's share of all threads' time, while there are nodes to solve. */
#define SEARCH_SHARE 0.15
/* Where the tree is too large to finish, the gap depends on the schedule. */
#define LARGE_SEARCH_SHARE 0.4
/* The CP closes the smallest instances sooner than an LP can be set up. */
#define CP_TURN_SECONDS 0.0005
#define CP_SLICE_SECONDS 0.005
/* Waking a GPU takes longer than most instances do. */
#define GPU_DELAY_SECONDS 0.1
#define NAP_SECONDS 50e-6
enum {
    CP_TURN_JOBS = 30,
    CP_USEFUL_JOBS = 200,
    LARGE_JOBS = 500,
    LARGE_ORDERED_JOBS = 60,
    NODE_MEGABYTES = 256,
    MOST_THREADS = 1024,
    /* Beside the engines that enum rule has. */
    SEQUENCE = 1 << RULES
};

struct crew {
    struct journal *journal;
    struct incumbent *incumbent;
    struct proof *proof;
    const kiln_options *options;
    kiln_result *result;
    unsigned rules;
    int threads;
    int team;    /* the threads that the CPU's search runs on */
    int workers; /* the threads that the crew starts itself */
    struct searcher cpu, gpu;
    atomic_bool gpu_searches, gpu_helped;
    struct cp *cp;
    struct price *price;
    struct sequencers sequencers;
    struct hand {
        struct crew *crew;
        int number;
        pthread_t thread;
    } hand[MOST_THREADS];
};

static void nap(double seconds) {
    nanosleep(&(struct timespec){0, (long)(1e9 * seconds)}, NULL);
}

static double search_share(const struct crew *crew) {
    const struct problem *problem = crew->incumbent->problem;
    return problem->jobs > (is_ordered(problem) ? LARGE_ORDERED_JOBS : LARGE_JOBS)
               ? LARGE_SEARCH_SHARE
               : SEARCH_SHARE;
}

static void search_on_cpu(struct crew *crew) {
    enum search_status status = search_round(crew->cpu.search, crew->team);
    if (status == SEARCH_FAILED)
        incumbent_stop(crew->incumbent, STOP_MEMORY);
    else if (status == SEARCH_FINISHED)
        incumbent_stop(crew->incumbent, STOP_ITERATIONS);
}

static struct backend *open_gpu(struct crew *crew) {
    struct backend *backend = backend_cuda((int)crew->options->gpu, 0, crew->gpu.why);
    if (backend)
        snprintf(crew->result->gpu, sizeof crew->result->gpu, "%.*s",
                 (int)strcspn(backend->text, ","), backend->text);
    return backend;
}

/* Whatever becomes of the GPU, the incumbent keeps the best schedule. */
static void search_on_gpu(struct crew *crew) {
    struct searcher *gpu = &crew->gpu;
    struct backend *backend = gpu->backend;
    gpu->backend = NULL;
    if (!backend)
        backend = open_gpu(crew);
    enum search_status status = SEARCH_FAILED;
    if (backend && searcher_start(gpu, backend, crew->incumbent, crew->options, backend->walkers)) {
        crew->gpu_searches = true;
        do {
            status = search_round(gpu->search, 1);
            crew->gpu_helped |= status != SEARCH_FAILED;
        } while (status == SEARCH_GOES_ON && !incumbent_stopped(crew->incumbent));
        COPY(gpu->why, backend->text, BACKEND_TEXT);
        crew->gpu_searches = false;
    }
    bool demanded = crew->options->device == DEVICE_CUDA;
    if (status == SEARCH_FINISHED)
        incumbent_stop(crew->incumbent, STOP_ITERATIONS);
    if (status != SEARCH_FAILED)
        return;
    journal_notice(crew->journal,
                   demanded ? "the GPU failed: %s" : "the search runs on the CPU: %s", gpu->why);
    if (demanded)
        incumbent_stop(crew->incumbent, STOP_FAILED);
}

static void *run_gpu(void *argument) {
    struct crew *crew = argument;
    double wake = clock_now() + GPU_DELAY_SECONDS;
    while (!crew->gpu.backend && clock_now() < wake && !incumbent_stopped(crew->incumbent))
        nap(10 * NAP_SECONDS);
    if (!incumbent_stopped(crew->incumbent))
        search_on_gpu(crew);
    return NULL;
}

static void *run_hand(void *argument) {
    const struct hand *hand = argument;
    struct crew *crew = hand->crew;
    bool searches = hand->number == 0 && crew->cpu.search;
    bool does_cp = hand->number == crew->workers - 1 && crew->cp;
    double began = clock_now(), searched = 0, share = search_share(crew) * crew->threads;
    if (does_cp && crew->price) {
        cp_run(crew->cp, began + CP_TURN_SECONDS);
        does_cp = false;
    }
    for (double rest = NAP_SECONDS; !incumbent_stopped(crew->incumbent);) {
        double now = clock_now();
        bool may_search = searches && !crew->gpu_searches;
        bool busy = false;
        if (!may_search || (crew->team == 1 && searched > share * (now - began))) {
            busy = crew->price && price_step(crew->price, hand->number);
            busy |= does_cp && (does_cp = cp_run(crew->cp, now + CP_SLICE_SECONDS));
            busy |= sequencers_step(&crew->sequencers, crew->workers - 1 - hand->number);
        }
        if (!busy && may_search) {
            search_on_cpu(crew);
            searched += clock_now() - now;
        } else if (!busy && !crew->price && !crew->cpu.search &&
                   hand->number == crew->workers - 1) {
            incumbent_stop(crew->incumbent, STOP_EXHAUSTED);
        } else if (!busy) {
            nap(rest);
        }
        rest = busy ? NAP_SECONDS : MIN(1.1 * rest, 20 * NAP_SECONDS);
    }
    return NULL;
}

/* The engines that this method, this size and the proof allow. */
static unsigned choose_engines(const struct crew *crew) {
    static const unsigned of_method[] = {[METHOD_AUTO] = RULE_SEARCH | RULE_CP | RULE_PRICE,
                                         [METHOD_SEARCH] = RULE_SEARCH,
                                         [METHOD_CP] = RULE_CP,
                                         [METHOD_PRICE] = RULE_PRICE,
                                         [METHOD_BOUND] = RULE_CP,
                                         [METHOD_SEQUENCE] = 0};
    int jobs = crew->incumbent->problem->jobs;
    unsigned engines = of_method[crew->options->method] & crew->rules;
    if (is_ordered(crew->incumbent->problem))
        return (engines & RULE_SEARCH) | (crew->options->method == METHOD_SEARCH ? 0 : SEQUENCE);
    if (jobs > PRICE_MOST_JOBS)
        engines &= ~(unsigned)RULE_PRICE;
    int cp_jobs = engines & RULE_PRICE    ? CP_TURN_JOBS
                  : engines & RULE_SEARCH ? CP_USEFUL_JOBS
                                          : jobs;
    if (crew->proof->sink || jobs > cp_jobs)
        engines &= ~(unsigned)RULE_CP;
    return engines;
}

/* False if memory ran out. */
static bool set_up(struct crew *crew, unsigned engines) {
    const kiln_options *options = crew->options;
    if ((engines & SEQUENCE) &&
        !sequencers_start(&crew->sequencers, crew->incumbent, options, crew->threads))
        return false;
    int exact = engines & RULE_PRICE ? crew->threads
                : engines & RULE_CP  ? 1
                                     : crew->sequencers.threads;
    crew->team = 1;
    if (engines & RULE_SEARCH)
        crew->team = MAX(1, engines & RULE_PRICE ? (int)(search_share(crew) * crew->threads)
                                                 : crew->threads - exact);
    crew->workers =
        engines == RULE_CP || engines == SEQUENCE ? exact : crew->threads - crew->team + 1;
    if (engines & RULE_SEARCH) {
        struct backend *backend = cpu_backend(options, crew->cpu.why);
        /* Beside other engines a round is one walker long, so that they are not kept waiting. */
        int each = backend && engines == RULE_SEARCH ? backend->walkers : 1;
        if (!searcher_start(&crew->cpu, backend, crew->incumbent, options, each * crew->team))
            return false;
    }
    if ((engines & RULE_CP) &&
        !(crew->cp = cp_new(crew->incumbent, crew->rules, (enum fit)options->fit,
                            options->method == METHOD_BOUND)))
        return false;
    int64_t megabytes = options->memory_limit ? options->memory_limit / 3 : NODE_MEGABYTES;
    return !(engines & RULE_PRICE) ||
           (crew->price = price_new(crew->incumbent, crew->proof, crew->rules, crew->workers,
                                    (size_t)megabytes << 20));
}

static void run_hands(struct crew *crew) {
    int started = 1;
    for (int number = 0; number < crew->workers; number++)
        crew->hand[number] = (struct hand){.crew = crew, .number = number};
    while (started < crew->workers &&
           pthread_create(&crew->hand[started].thread, NULL, run_hand, &crew->hand[started]) == 0)
        started++;
    if (started < crew->workers)
        journal_notice(crew->journal, "only %d of %d threads could be started", started,
                       crew->workers);
    run_hand(&crew->hand[0]);
    while (--started > 0)
        pthread_join(crew->hand[started].thread, NULL);
}

static bool wants_gpu(struct crew *crew) {
    if (crew->options->device != DEVICE_AUTO)
        return crew->gpu.backend != NULL;
    if (cuda_driver(crew->gpu.why))
        return true;
    journal_notice(crew->journal, "the search runs on the CPU: %s", crew->gpu.why);
    return false;
}

/* The first schedules and the first bound. False if memory ran out. */
static bool start(struct crew *crew) {
    struct incumbent *incumbent = crew->incumbent;
    bool bounds = crew->rules & RULE_LEVELS;
    if (is_ordered(incumbent->problem))
        return dispatch_schedules(incumbent) && (!bounds || carlier_bound(incumbent));
    return start_schedules(incumbent) && (!bounds || levels_bound(incumbent, crew->proof));
}

static void run_engines(struct crew *crew) {
    unsigned engines = choose_engines(crew);
    bool gpu = (engines & RULE_SEARCH) && wants_gpu(crew);
    if (!start(crew))
        incumbent_stop(crew->incumbent, STOP_MEMORY);
    /* The search alone runs on one device at a time, so that its result is the same on any. */
    if (gpu && engines == RULE_SEARCH && !incumbent_stopped(crew->incumbent)) {
        search_on_gpu(crew);
        gpu = false;
    }
    if (!incumbent_stopped(crew->incumbent) && !set_up(crew, engines))
        incumbent_stop(crew->incumbent, STOP_MEMORY);
    if (incumbent_stopped(crew->incumbent))
        return;
    pthread_t gpu_thread;
    gpu = gpu && pthread_create(&gpu_thread, NULL, run_gpu, crew) == 0;
    run_hands(crew);
    if (gpu)
        pthread_join(gpu_thread, NULL);
}

static void *lead(void *argument) {
    struct crew *crew = argument;
    run_engines(crew);
    journal_close(crew->journal);
    return NULL;
}

kiln_code crew_run(struct journal *journal, struct proof *proof, kiln_result *result) {
    const kiln_options *options = journal->options;
    struct crew crew = {.journal = journal,
                        .incumbent = journal->incumbent,
                        .proof = proof,
                        .options = options,
                        .result = result,
                        .rules = options_rules(options),
                        .threads = MIN(options_threads(options), MOST_THREADS)};
    if (options->device == DEVICE_CUDA && !(crew.gpu.backend = open_gpu(&crew)))
        return SYSTEM_ERROR("--device cuda cannot be used: %s", crew.gpu.why);
    journal_run(journal, lead, &crew);

    searcher_close(&crew.cpu);
    searcher_close(&crew.gpu);
    result->device = crew.gpu_helped ? "cuda" : "cpu";
    result->threads = crew.threads;
    result->candidates = crew.cpu.candidates + crew.gpu.candidates;
    result->cp_nodes = crew.cp ? cp_nodes(crew.cp) : 0;
    result->price_nodes = crew.price ? price_nodes(crew.price) : 0;
    sequencers_close(&crew.sequencers, result);
    cp_free(crew.cp);
    price_free(crew.price);
    return KILN_OK;
}
