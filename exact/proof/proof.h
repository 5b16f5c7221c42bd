/* Writes the proof that kiln-verify checks; docs/proofs.md specifies it. Thread-safe. */
#ifndef KILN_EXACT_PROOF_PROOF_H
#define KILN_EXACT_PROOF_PROOF_H

#include "core/memory.h"

#include <pthread.h>

/* One side of a branching. */
struct decision {
    enum decision_kind {
        DECIDE_COUNT, /* on the batches led by jobs 0..job that last `duration` or longer */
        DECIDE_LEADER /* on the leader of `job` */
    } kind;
    int job;
    int64_t duration;
    int limit;  /* the count or the leader is at most this ... */
    bool above; /* ... or, on the second side, above it */
};

/* The multiplier of a count decision, which the node that it created stands for. */
struct count_dual {
    int64_t node;
    struct decision decision;
    int64_t mu;
};

/* Integer multipliers, from which a lower bound follows. */
struct certificate {
    int64_t *pi, *lambda; /* one of each a job */
    struct count_dual *count;
    int counts;
};

/* All zeros, with no counts. False if memory ran out. */
bool certificate_take(struct certificate *certificate, int jobs, struct arena *arena);

typedef bool proof_sink(void *context, const char *text, size_t length);

/* With no sink it only numbers the nodes. */
struct proof {
    proof_sink *sink;
    void *context;
    int jobs;
    pthread_mutex_t lock;
    int64_t nodes;
    bool failed; /* the sink refused some text */
    size_t used;
    char buffer[1 << 14];
};

void proof_init(struct proof *proof, proof_sink *sink, void *context);
/* Starts a proof about the first `jobs` jobs by due date. Its root is node 0. */
void proof_begin(struct proof *proof, int jobs);
/* Returns the number of the "at most" child; the "above" child has the next. */
int64_t proof_split(struct proof *proof, int64_t node, const struct decision *decision);
void proof_bound(struct proof *proof, int64_t node, const struct certificate *certificate);
/* For a step that its engine spells out. Other threads wait until it is closed. False, with nothing
 * to close, if no proof is being written. */
bool proof_open_step(struct proof *proof, const char *name);
void proof_word(struct proof *proof, const char *word);
/* With a blank before it. */
void proof_number(struct proof *proof, int64_t value);
void proof_close_step(struct proof *proof);

/* batch[j] is the position, from 0, of the batch of the instance's j-th job. */
bool proof_end(struct proof *proof, const int *batch, int jobs, int64_t lmax, int64_t bound);

#endif
