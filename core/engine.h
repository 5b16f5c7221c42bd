/* What an engine is. The portfolio knows no more of one than this, and host/portfolio/engines.c
 * lists them all. docs/design.md has a recipe for adding one. */
#ifndef KILN_CORE_ENGINE_H
#define KILN_CORE_ENGINE_H

#include "core/hints.h"
#include "core/incumbent.h"
#include "core/instance.h"
#include "core/rules.h"

/* Each of these is in the order of its option's choices. */
enum method {
    METHOD_AUTO,
    METHOD_SEARCH,
    METHOD_CP,
    METHOD_PRICE,
    METHOD_BOUND,
    METHOD_SEQUENCE,
    METHOD_DURATIONS,
    METHODS
};
enum device { DEVICE_AUTO, DEVICE_CPU, DEVICE_CUDA, DEVICE_SCALAR };
enum fit { FIT_BATCH, FIT_FIRST, FIT_BEST };           /* the bin that the CP tries first */
enum pair_rule { BY_SLACK, BY_DEMAND, BY_CRUCIALITY }; /* the pair that a plant orders next */
enum backtrack { BACKTRACK_FEWEST, BACKTRACK_NEWEST }; /* a plant's next node after a dead end */

#define METHOD_BIT(method) (1U << (method))
#define ALL_METHODS (METHOD_BIT(METHODS) - 1)

/* The options that engines read. Zero is "not given". */
struct engine_options {
    int method, device, fit, pair, backtrack;
    int64_t gpu, seed, iterations, walkers;
    int gpu_turn;         /* of this process or worker among those that share the GPUs, from 1 */
    int64_t memory_limit; /* in megabytes */
    bool deterministic;   /* nothing may depend on which thread is quicker */
};

static inline bool may_use_gpu(const struct engine_options *options) {
    return options->device == DEVICE_AUTO || options->device == DEVICE_CUDA;
}

/* An engine's surroundings. Each engine has a copy of its own, which outlives it. */
struct engine_context {
    const struct instance *instance; /* prepared */
    struct engine_options options;
    uint64_t rules;
    struct incumbent *incumbent;
    struct hints *hints;
    struct proof *proof; /* exact/proof/proof.h */
    bool proving;        /* the proof is being written, so every bound needs its steps */
    double finish_by;    /* on clock_now: for the last stage, when the incumbent has stopped */
    int64_t patience;    /* the main stage ends after so much work with no better schedule; or 0 */
    /* Tells the user something, from any thread. */
    void (*notice)(void *listener, const char *text);
    void *listener;

    struct contributor contributor;
    /* In `claim`, those of the whole run. After that, the engine's own seats or width. */
    int threads;
    bool
        paced; /* the run is on several threads and ends by the clock alone, so it may go by that */
    bool alone; /* it is the only engine of its stage on the workers */
};

/* A context with a new incumbent, the default rules and no proof. All of it lives in the arena,
 * whose failure flag says whether it can be used. */
void engine_context_init(struct engine_context *context, const struct instance *instance,
                         struct evaluator *evaluator, struct arena *arena);

/* Work is counted, never timed, so that one thread always does the same. Each engine weighs what it
 * counts so that a unit takes about a nanosecond. */
#define WORK_A_MILLISECOND INT64_C(1000000)

/* What an engine asks of the workers. */
struct claim {
    double share;    /* of their work, relative to the other engines'; with 0 it sits the run out */
    int seats;       /* how many of them may step it at once */
    bool wide;       /* one step can use several threads: its width */
    bool own_thread; /* it mostly waits for a device, so it gets a thread beside the workers */
};

struct engine_step {
    enum step_status {
        STEP_WORKED,
        STEP_IDLE, /* there is nothing to do on this seat just now */
        STEP_DONE  /* nor will there be, on any */
    } status;
    int64_t work;
};

/* What the engines have to say at the end, beside what the incumbent holds. */
struct engine_report {
    int64_t candidates, cp_nodes, price_nodes, sequence_nodes, plant_nodes, backtracks,
        duration_states;
    char gpu[80]; /* the name of the one that was opened, if any */
    bool gpu_helped;
    /* If there can be no schedule: jobs that cannot all be done in time. It is from malloc. */
    int *conflict, conflicts;
    enum obstacle {
        OBSTACLE_DEADLINES,
        OBSTACLE_HOURS,  /* the ovens' openings, and any deadlines */
        OBSTACLE_LENGTH, /* of one job: no opening is long enough */
        OBSTACLE_RELEASE /* of one job: none is after its release */
    } obstacle;
};

enum stage {
    STAGE_FIRST, /* one after another, even with no time left: a first schedule and a first bound */
    STAGE_MAIN,  /* side by side on the workers, until the incumbent stops */
    STAGE_LAST   /* one after another, on the best schedule */
};

enum proof_role {
    BOUNDS_WITHOUT_PROOF, /* so it sits out a run that writes one */
    BOUNDS_WITH_PROOF,
    BOUNDS_UNLESS_PROVING, /* in a run that writes a proof, it only offers schedules */
    NO_BOUNDS              /* it only offers schedules, which the verifier evaluates for itself */
};

struct engine {
    const char *name; /* in the progress log */
    enum stage stage;
    unsigned methods; /* METHOD_BIT of each that runs it */
    uint64_t rule;    /* those that it needs, or 0 */
    enum proof_role proof;

    /* Whether it keeps to all of the instance's features. */
    bool (*supports)(const struct instance *instance);
    /* For the main stage. With NULL it asks for a share of 1, on one seat. */
    struct claim (*claim)(const struct engine_context *context);
    /* Called before the first step, by the worker that makes it. NULL if memory ran out. An engine
     * that is done in one step needs neither this nor `destroy`, and gets its context as its state.
     */
    void *(*create)(struct engine_context *context);
    /* Does about so much work: less if it runs out, more if its smallest piece is larger. A seat
     * is used by one thread at a time. If memory runs out, it stops the incumbent. */
    struct engine_step (*step)(void *state, int seat, int64_t work);
    /* Adds to the report, and frees the state. */
    void (*destroy)(void *state, struct engine_report *report);
};

/* Whether it runs under the context's method, rules and proof, and supports its instance. */
bool engine_applies(const struct engine *engine, const struct engine_context *context);

/* What a one-step engine returns. It frees its arena, and stops the run unless all went well. */
struct engine_step engine_finish(struct engine_context *context, struct arena *arena, bool ok);

/* The bytes that an engine may fill: a share of --memory-limit, or without that a default. */
size_t engine_memory(const struct engine_context *context, double share, int usual_megabytes);

#endif
