#include "exact/proof/proof.h"

static void flush(struct proof *proof) {
    if (!proof->failed && !proof->sink(proof->context, proof->buffer, proof->used))
        proof->failed = true;
    proof->used = 0;
}

static void put(struct proof *proof, const char *text, size_t length) {
    if (proof->used + length > sizeof proof->buffer)
        flush(proof);
    memcpy(proof->buffer + proof->used, text, length);
    proof->used += length;
}

void proof_word(struct proof *proof, const char *word) {
    put(proof, word, strlen(word));
}

/* Most of a proof is numbers, and printf would cost as much as the LP that found them. */
void proof_number(struct proof *proof, int64_t value) {
    char digits[24], *end = digits + sizeof digits, *first = end;
    int64_t rest = llabs(value);
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0)
        *--first = '-';
    *--first = ' ';
    put(proof, first, (size_t)(end - first));
}

bool certificate_take(struct certificate *certificate, int jobs, struct arena *arena) {
    *certificate = (struct certificate){0};
    TAKE(arena, certificate->pi, jobs);
    TAKE(arena, certificate->lambda, jobs);
    return !arena->failed;
}

void proof_init(struct proof *proof, proof_sink *sink, void *context) {
    *proof = (struct proof){
        .sink = sink, .context = context, .lock = PTHREAD_MUTEX_INITIALIZER, .nodes = 1};
}

void proof_begin(struct proof *proof, int jobs) {
    assert(proof->sink && proof->jobs == 0 && jobs > 0);
    proof->jobs = jobs;
    proof_word(proof, "kiln-proof/2\njobs");
    proof_number(proof, jobs);
}

bool proof_open_step(struct proof *proof, const char *name) {
    if (!proof->sink)
        return false;
    pthread_mutex_lock(&proof->lock);
    assert(proof->jobs > 0);
    proof_word(proof, "\n");
    proof_word(proof, name);
    return true;
}

void proof_close_step(struct proof *proof) {
    pthread_mutex_unlock(&proof->lock);
}

int64_t proof_split(struct proof *proof, int64_t node, const struct decision *decision) {
    pthread_mutex_lock(&proof->lock);
    assert(node < proof->nodes);
    int64_t child = proof->nodes;
    proof->nodes += 2;
    if (proof->sink) {
        bool count = decision->kind == DECIDE_COUNT;
        proof_word(proof, count ? "\ncount" : "\nleader");
        proof_number(proof, node);
        proof_number(proof, decision->job + 1);
        if (count)
            proof_number(proof, decision->duration);
        proof_number(proof, count ? decision->limit : decision->limit + 1);
    }
    pthread_mutex_unlock(&proof->lock);
    return child;
}

void proof_bound(struct proof *proof, int64_t node, const struct certificate *certificate) {
    if (!proof_open_step(proof, "bound"))
        return;
    assert(node < proof->nodes);
    proof_number(proof, node);
    proof_word(proof, " pi");
    for (int j = 0; j < proof->jobs; j++)
        proof_number(proof, certificate->pi[j]);
    for (int k = 0; k < proof->jobs; k++)
        if (certificate->lambda[k]) {
            proof_word(proof, " lambda");
            proof_number(proof, k + 1);
            proof_number(proof, certificate->lambda[k]);
        }
    for (int r = 0; r < certificate->counts; r++)
        if (certificate->count[r].mu) {
            proof_word(proof, " mu");
            proof_number(proof, certificate->count[r].node);
            proof_number(proof, certificate->count[r].mu);
        }
    proof_close_step(proof);
}

bool proof_end(struct proof *proof, const int *batch, int jobs, int64_t lmax, int64_t bound) {
    if (!proof->sink)
        return true;
    assert(proof->jobs > 0 && bound <= lmax);
    proof_word(proof, "\nschedule");
    for (int j = 0; j < jobs; j++)
        proof_number(proof, batch[j] + 1);
    proof_word(proof, "\nclaim");
    proof_number(proof, bound);
    proof_number(proof, lmax);
    proof_word(proof, "\nend\n");
    flush(proof);
    return !proof->failed;
}
