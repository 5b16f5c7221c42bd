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

static void put_word(struct proof *proof, const char *word) {
    put(proof, word, strlen(word));
}

/* Most of a proof is numbers, and printf would cost as much as the LP that found them. */
static void put_number(struct proof *proof, int64_t value) {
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
    put_word(proof, "kiln-proof/1\njobs");
    put_number(proof, jobs);
}

int64_t proof_split(struct proof *proof, int64_t node, const struct decision *decision) {
    pthread_mutex_lock(&proof->lock);
    assert(node < proof->nodes);
    int64_t child = proof->nodes;
    proof->nodes += 2;
    if (proof->sink) {
        bool count = decision->kind == DECIDE_COUNT;
        put_word(proof, count ? "\ncount" : "\nleader");
        put_number(proof, node);
        put_number(proof, decision->job + 1);
        if (count)
            put_number(proof, decision->duration);
        put_number(proof, count ? decision->limit : decision->limit + 1);
    }
    pthread_mutex_unlock(&proof->lock);
    return child;
}

void proof_bound(struct proof *proof, int64_t node, const struct certificate *certificate) {
    if (!proof->sink)
        return;
    pthread_mutex_lock(&proof->lock);
    assert(proof->jobs > 0 && node < proof->nodes);
    put_word(proof, "\nbound");
    put_number(proof, node);
    put_word(proof, " pi");
    for (int j = 0; j < proof->jobs; j++)
        put_number(proof, certificate->pi[j]);
    for (int k = 0; k < proof->jobs; k++)
        if (certificate->lambda[k]) {
            put_word(proof, " lambda");
            put_number(proof, k + 1);
            put_number(proof, certificate->lambda[k]);
        }
    for (int r = 0; r < certificate->counts; r++)
        if (certificate->count[r].mu) {
            put_word(proof, " mu");
            put_number(proof, certificate->count[r].node);
            put_number(proof, certificate->count[r].mu);
        }
    pthread_mutex_unlock(&proof->lock);
}

bool proof_end(struct proof *proof, const int *batch, int jobs, int64_t lmax, int64_t bound) {
    if (!proof->sink)
        return true;
    assert(proof->jobs > 0 && bound <= lmax);
    put_word(proof, "\nschedule");
    for (int j = 0; j < jobs; j++)
        put_number(proof, batch[j] + 1);
    put_word(proof, "\nclaim");
    put_number(proof, bound);
    put_number(proof, lmax);
    put_word(proof, "\nend\n");
    flush(proof);
    return !proof->failed;
}
