/* The constraint model of Malapert, Gueret and Rousseau (2012): a variable for each job's batch,
 * under `pack` and `sequenceEDD`. Batches here are numbered bins, not leaders. A bin's place in the
 * due-date order, its bucket in the paper, is the first job that it holds so far. */
#ifndef KILN_EXACT_CP_MODEL_H
#define KILN_EXACT_CP_MODEL_H

#include "core/rules.h"
#include "exact/propagators/dual_feasible.h"

struct bin {
    int first; /* `jobs` while it is empty */
    int64_t duration, load;
};

/* A step to undo: a job was put in a bin, which was `before`, or it lost a word's worth of bins. */
struct change {
    int job, word; /* word is -1 for an assignment */
    uint64_t lost;
    struct bin before;
};

struct model {
    const struct problem *problem;
    int jobs, words;
    uint64_t rules;
    int64_t target; /* only schedules with L_max up to this count */
    int *largest_first, *shortest_first;
    struct dffs dffs;

    uint64_t *domain; /* a job: a bit for each bin */
    int *bin_of;      /* -1 for a free job */
    struct bin *bin;
    int used; /* bins from here on are empty */
    struct change *trail;
    size_t changes, trail_room;
    bool failed; /* memory ran out */

    /* Worked out again in each round of propagation. */
    int *free, frees;        /* the free jobs, largest first */
    int fewest, most;        /* bins in use in the end */
    int *bin_at;             /* a job: the bin that it is the first of, or -1 */
    int64_t *slack, *suffix; /* a prefix: target minus lateness; the least from it on */
    int64_t *least_load, *most_load;
    int64_t *numbers, *sums;
    int *list;
};

static inline uint64_t *domain_of(const struct model *model, int job) {
    return model->domain + (size_t)job * (size_t)model->words;
}

static inline bool model_allows(const struct model *model, int job, int bin) {
    return domain_of(model, job)[bin / 64] >> (bin % 64) & 1;
}

/* The first bin from `from` on that a job may take, or `jobs`. */
static inline int model_next(const struct model *model, int job, int from) {
    const uint64_t *domain = domain_of(model, job);
    for (int word = from / 64; word < model->words; word++, from = 0) {
        uint64_t bits = domain[word] >> (from % 64) << (from % 64);
        if (bits)
            return 64 * word + __builtin_ctzll(bits);
    }
    return model->jobs;
}

#define FOR_BINS(bin, model, job, from, end)                                                       \
    for (int bin = model_next(model, job, from); (bin) < (end);                                    \
         (bin) = model_next(model, job, (bin) + 1))

/* The model lives in the arena, but for its trail. False if memory ran out. */
bool model_init(struct model *model, struct arena *arena, const struct problem *problem,
                uint64_t rules);
void model_release(struct model *model);
/* Takes bins from..end-1 from a job. */
void model_forbid(struct model *model, int job, int from, int end);
void model_assign(struct model *model, int job, int at);
/* Undoes all but the first `changes` changes. */
void model_undo(struct model *model, size_t changes);
/* Applies every rule until none has more to say. False if no schedule meets the target. */
bool model_propagate(struct model *model);

/* The rules. Each returns false when it finds that no schedule meets the target. */
bool pack_capacity(struct model *model);
bool pack_bin_count(struct model *model);
bool pack_knapsack(struct model *model);
bool edd_lateness(struct model *model);
void edd_assignments(struct model *model);
bool edd_bin_count(struct model *model);
bool kosch_area(struct model *model);
void kosch_safe_moves(struct model *model);

#endif
