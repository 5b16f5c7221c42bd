/* kiln-verify INSTANCE PROOF: checks a kiln-proof/1 or /2 against an instance in benchmark text.
 *
 * This file is all that has to be trusted. It uses the C library alone, shares nothing with the
 * solver, has no floating point and no recursion, and checks every sum and product of the proof's
 * numbers for overflow. docs/proofs.md specifies the format and argues why it is sound.
 *
 * Exit codes: 0, the proof is complete and valid; 1, it is not; 2, bad usage or a bad instance;
 * 3, a file could not be read or memory ran out.
 */
#include <errno.h>
#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VALID, INVALID, BAD_INPUT, SYSTEM_FAILED };
enum {
    MAX_JOBS = 1000000,
    MAX_WORD = 24,
    SMALL_CAPACITY = 64,
    MAX_PACKINGS = 1 << 22,
    MAX_SHARE = 1 << 20
};

#define NO_BOUND INT64_MIN
#define NO_SCHEDULE INT64_MAX

struct job {
    int64_t duration, size, due;
    int64_t place;       /* in the instance file, from 0 */
    int64_t first, last; /* at the node being checked, its leader lies in first..last */
    int64_t pi, lambda;
    int64_t level, share; /* in a `durations` step: its duration's place, and its stated size */
    int64_t rank;         /* in a `batches` step */
};

/* The schedules that agree with every decision from the root down to here. */
struct node {
    int64_t parent;
    int64_t child; /* the first of two, or 0 */
    int64_t bound; /* none of those schedules has a smaller L_max */
    int64_t visit; /* the last certificate whose path passed through here */
    /* The decision: a count of batches, or a job's leader, is at most limit, or above it. */
    bool is_count, above;
    int64_t job, duration, limit;
};

/* A job's place in the order of durations, or a count decision's multiplier. */
struct entry {
    int64_t duration, job, mu;
};

struct packing {
    int64_t load, profit;
};

/* In a `durations` step. All but the duration is about the state in hand. */
struct level {
    int64_t duration;
    int64_t pending, fresh; /* the work that is released, and how much of it just now */
    int64_t last_batch;     /* of the work at this level or above, what full batches leave over */
};

/* In a `batches` step: a job, at its rank. The rest is about the batch in hand, as it stands when
 * the job's turn comes. */
struct ranked {
    int64_t duration, size, release, job;
    int64_t last_batch; /* of the state's jobs up to this one, what full batches leave over */
    int64_t room, slack;
    int64_t too_much; /* with this much room at the end, an exchange improves the batch */
    enum fate { ABSENT, TAKEN, LEFT_OUT } fate;
    int64_t place; /* while a cover is checked: the room that is left in its place */
};

struct checker {
    jmp_buf give_up;
    FILE *log;
    int status;

    FILE *file;
    const char *name;
    int malformed; /* the exit code for a fault in this file */
    int64_t line;
    char word[MAX_WORD + 1]; /* the next word, empty at the end of the file */
    int64_t word_line, line_read;

    int64_t all_jobs, jobs, capacity; /* the bound speaks of the first `jobs` by due date */
    struct job *job;
    struct entry *shortest_first, *count;
    struct node *node;
    struct packing *front, *merged;
    int64_t nodes, counts, packings, certificates;
    int64_t node_room, count_room, front_room, merged_room;
    int64_t table[SMALL_CAPACITY + 1];

    /* A `durations` step. A state is a row of `state`: the work left at each level, and its time.
     */
    int64_t version, prefix, target, room;
    struct level *level;
    int64_t *state;
    int64_t levels, states, level_room, state_room;

    /* A `batches` step. A state is a row of `has`, with an entry for each rank, and a time in
     * `state`. */
    struct ranked *ranked;
    bool *has;
    int64_t ranked_room, has_room;
};

/* ---- Failure, memory and arithmetic ---- */

__attribute__((format(printf, 3, 4))) static _Noreturn void fail(struct checker *c, int status,
                                                                 const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(c->log, "kiln-verify: %s:%" PRId64 ": ", c->name, c->line_read);
    vfprintf(c->log, format, arguments);
    fputc('\n', c->log);
    va_end(arguments);
    c->status = status;
    longjmp(c->give_up, 1);
}

/* Returns items with room for `wanted` of them. The checker owns the old block on failure. */
static void *grow(struct checker *c, void *items, int64_t *room, int64_t wanted, size_t size) {
    if (wanted <= *room)
        return items;
    items = realloc(items, (2 * (size_t)wanted + 1) * size);
    if (!items)
        fail(c, SYSTEM_FAILED, "out of memory");
    *room = 2 * wanted;
    return items;
}

static int64_t add(struct checker *c, int64_t a, int64_t b) {
    int64_t sum;
    if (__builtin_add_overflow(a, b, &sum))
        fail(c, c->malformed, "a sum overflows 64 bits");
    return sum;
}

static int64_t multiply(struct checker *c, int64_t a, int64_t b) {
    int64_t product;
    if (__builtin_mul_overflow(a, b, &product))
        fail(c, c->malformed, "a product overflows 64 bits");
    return product;
}

static int64_t subtract(struct checker *c, int64_t a, int64_t b) {
    return add(c, a, multiply(c, -1, b));
}

static int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

/* ---- Words ---- */

static bool is_blank(int byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Moves on to the next word. Blanks part words, and # starts a comment. */
static void advance(struct checker *c) {
    c->line_read = c->word_line;
    int byte = getc_unlocked(c->file);
    for (bool comment = false; byte != EOF && (comment || byte == '#' || is_blank(byte));
         byte = getc_unlocked(c->file)) {
        comment = byte == '#' || (comment && byte != '\n' && byte != '\r');
        c->line += byte == '\n';
    }
    int length = 0;
    if (byte != EOF)
        c->word_line = c->line;
    for (; byte != EOF && byte != '#' && !is_blank(byte); byte = getc_unlocked(c->file)) {
        if (length == MAX_WORD || byte < '!' || byte > '~') {
            c->line_read = c->line;
            fail(c, c->malformed, "a word is too long or is not plain ASCII");
        }
        c->word[length++] = (char)byte;
    }
    c->word[length] = '\0';
    if (byte != EOF)
        ungetc(byte, c->file);
    else if (ferror(c->file))
        fail(c, SYSTEM_FAILED, "cannot read: %s", strerror(errno));
}

static void start_file(struct checker *c, FILE *file, const char *name, int malformed) {
    c->file = file;
    c->name = name;
    c->malformed = malformed;
    c->line = c->word_line = c->line_read = 1;
    char mark[2]; /* the rest of UTF-8's byte-order mark */
    int byte = getc(file);
    if (byte != 0xEF)
        ungetc(byte, file);
    else if (fread(mark, 1, 2, file) != 2 || memcmp(mark, "\xBB\xBF", 2) != 0)
        fail(c, malformed, "this is not plain ASCII");
    advance(c);
}

static _Noreturn void unexpected(struct checker *c, const char *wanted) {
    c->line_read = c->word_line;
    fail(c, c->malformed, "expected %s, found %s", wanted,
         c->word[0] ? c->word : "the end of the file");
}

static bool accept(struct checker *c, const char *word) {
    if (strcmp(c->word, word) != 0)
        return false;
    advance(c);
    return true;
}

static void expect(struct checker *c, const char *word) {
    if (!accept(c, word))
        unexpected(c, word);
}

static int64_t number(struct checker *c, const char *what, int64_t low, int64_t high) {
    bool negative = c->word[0] == '-';
    const char *digit = c->word + (negative || c->word[0] == '+');
    int64_t value = 0;
    do {
        if (*digit < '0' || *digit > '9' || value > (INT64_MAX - 9) / 10)
            unexpected(c, what);
        value = 10 * value + (*digit - '0');
    } while (*++digit);
    value = negative ? -value : value;
    if (value < low || value > high)
        unexpected(c, what);
    advance(c);
    return value;
}

static int64_t any_number(struct checker *c, const char *what) {
    return number(c, what, -INT64_MAX, INT64_MAX);
}

/* ---- The instance ---- */

static int by_due_date(const void *left, const void *right) {
    const struct job *a = left, *b = right;
    if (a->due != b->due)
        return a->due < b->due ? -1 : 1;
    if (a->duration != b->duration)
        return a->duration > b->duration ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

static int by_duration(const void *left, const void *right) {
    const struct entry *a = left, *b = right;
    return (a->duration > b->duration) - (a->duration < b->duration);
}

static void read_instance(struct checker *c) {
    c->all_jobs = number(c, "the number of jobs", 1, MAX_JOBS);
    c->capacity = number(c, "a positive capacity", 1, INT64_MAX / 2);
    for (int64_t j = 0, room = 0; j < c->all_jobs; j++) {
        c->job = grow(c, c->job, &room, j + 1, sizeof *c->job);
        c->job[j] = (struct job){.place = j};
        c->job[j].duration = number(c, "a duration of 0 or more", 0, INT64_MAX);
        c->job[j].size = number(c, "a size within the capacity", 0, c->capacity);
        any_number(c, "a weight");
        c->job[j].due = any_number(c, "a due date");
    }
    if (c->word[0])
        unexpected(c, "the end of the file");
    qsort(c->job, (size_t)c->all_jobs, sizeof *c->job, by_due_date);
}

/* ---- A knapsack that takes one item at a time ----
 *
 * For a small capacity, table[load] is the best profit within that load. Otherwise front lists the
 * packings that no other beats, by rising load and rising profit. The caller has checked that all
 * positive profits together fit in 64 bits. */

static void knapsack_clear(struct checker *c) {
    memset(c->table, 0, sizeof c->table);
    c->front = grow(c, c->front, &c->front_room, 1, sizeof *c->front);
    c->front[0] = (struct packing){0, 0};
    c->packings = 1;
}

static int64_t knapsack_best(const struct checker *c, int64_t room) {
    if (c->capacity <= SMALL_CAPACITY)
        return c->table[room];
    int64_t at = c->packings - 1;
    while (c->front[at].load > room)
        at--;
    return c->front[at].profit;
}

static void knapsack_add(struct checker *c, int64_t size, int64_t profit, int64_t room) {
    if (c->capacity <= SMALL_CAPACITY) {
        for (int64_t load = room; load >= size; load--)
            c->table[load] = larger(c->table[load], c->table[load - size] + profit);
        return;
    }
    if (c->packings > MAX_PACKINGS)
        fail(c, SYSTEM_FAILED, "a knapsack has over %d packings", MAX_PACKINGS);
    c->merged = grow(c, c->merged, &c->merged_room, 2 * c->packings, sizeof *c->merged);
    int64_t kept = 0, without = 0, with = 0;
    for (;;) {
        bool more = with < c->packings && c->front[with].load + size <= room;
        struct packing next;
        if (without < c->packings &&
            (!more || c->front[without].load <= c->front[with].load + size)) {
            next = c->front[without++];
        } else if (more) {
            next = (struct packing){c->front[with].load + size, c->front[with].profit + profit};
            with++;
        } else {
            break;
        }
        if (kept > 0 && next.profit <= c->merged[kept - 1].profit)
            continue;
        if (kept > 0 && next.load == c->merged[kept - 1].load)
            kept--;
        c->merged[kept++] = next;
    }
    c->front = grow(c, c->front, &c->front_room, kept, sizeof *c->front);
    memcpy(c->front, c->merged, (size_t)kept * sizeof *c->front);
    c->packings = kept;
}

/* ---- Certificates ---- */

/* The largest of 0 and, over the batches B that job i may lead,
 *     pi(B) + mu(the counts that B is in) - duration(B) * weight.
 * Jobs come shortest first, so that each is tried as the longest of B with the knapsack holding
 * those before it. Until i itself has come, no job can be the longest. */
static int64_t gain(struct checker *c, int64_t i, int64_t weight) {
    const struct job *leader = &c->job[i];
    if (leader->first > i || leader->last < i)
        return 0;
    int64_t room = c->capacity - leader->size, best = 0, mu = 0, counted = 0;
    bool leader_came = false;
    knapsack_clear(c);
    for (int64_t place = 0; place < c->jobs; place++) {
        int64_t j = c->shortest_first[place].job;
        const struct job *job = &c->job[j];
        bool joins = j > i && job->first <= i && i <= job->last && job->size <= room;
        leader_came |= j == i;
        if (j == i || (joins && leader_came)) {
            for (; counted < c->counts && c->count[counted].duration <= job->duration; counted++)
                if (i <= c->count[counted].job)
                    mu = add(c, mu, c->count[counted].mu);
            int64_t others = joins ? add(c, job->pi, knapsack_best(c, room - job->size))
                                   : knapsack_best(c, room);
            int64_t profit = add(c, add(c, leader->pi, others), mu);
            best = larger(best, subtract(c, profit, multiply(c, job->duration, weight)));
        }
        if (joins && job->pi > 0)
            knapsack_add(c, job->size, job->pi, room);
    }
    return best;
}

/* Marks the path from a node up to the root, and applies its leader decisions. */
static void walk_path(struct checker *c, int64_t at) {
    c->certificates++;
    for (int64_t j = 0; j < c->jobs; j++) {
        c->job[j].first = 0;
        c->job[j].last = j;
    }
    for (; at != 0; at = c->node[at].parent) {
        struct node *node = &c->node[at];
        struct job *job = &c->job[node->job];
        node->visit = c->certificates;
        if (!node->is_count && node->above)
            job->first = larger(job->first, node->limit + 1);
        else if (!node->is_count)
            job->last = smaller(job->last, node->limit);
    }
}

/* Reads the multipliers, and returns sum pi + sum mu * count - sum lambda * due. */
static int64_t read_multipliers(struct checker *c) {
    int64_t total = 0, positive = 0;
    expect(c, "pi");
    for (int64_t j = 0; j < c->jobs; j++) {
        c->job[j].pi = any_number(c, "a value of pi");
        c->job[j].lambda = 0;
        total = add(c, total, c->job[j].pi);
        positive = add(c, positive, larger(c->job[j].pi, 0)); /* so no knapsack overflows */
    }
    while (accept(c, "lambda")) {
        struct job *job = &c->job[number(c, "a job", 1, c->jobs) - 1];
        int64_t lambda = number(c, "a lambda of 0 or more", 0, INT64_MAX);
        job->lambda = add(c, job->lambda, lambda);
        total = subtract(c, total, multiply(c, lambda, job->due));
    }
    c->counts = 0;
    while (accept(c, "mu")) {
        const struct node *node = &c->node[number(c, "a node", 1, c->nodes - 1)];
        if (node->visit != c->certificates || !node->is_count)
            fail(c, INVALID, "mu names a node that is no count decision on the path");
        int64_t mu = node->above ? number(c, "a mu of 0 or more", 0, INT64_MAX)
                                 : number(c, "a mu of 0 or less", -INT64_MAX, 0);
        total = add(c, total, multiply(c, mu, node->limit + node->above));
        c->count = grow(c, c->count, &c->count_room, c->counts + 1, sizeof *c->count);
        c->count[c->counts++] = (struct entry){node->duration, node->job, mu};
    }
    if (c->counts > 0)
        qsort(c->count, (size_t)c->counts, sizeof *c->count, by_duration);
    return total;
}

/* Every schedule of the node has L_max * (sum of lambda) >= total - sum of gains. */
static void read_bound(struct checker *c) {
    int64_t at = number(c, "a node", 0, c->nodes - 1);
    walk_path(c, at);
    int64_t total = read_multipliers(c), weight = 0;
    for (int64_t i = c->jobs - 1; i >= 0; i--) {
        weight = add(c, weight, c->job[i].lambda);
        total = subtract(c, total, gain(c, i, weight));
    }
    int64_t bound = total > 0 ? NO_SCHEDULE : NO_BOUND;
    if (weight > 0)
        bound = total / weight + (total % weight > 0);
    c->node[at].bound = larger(c->node[at].bound, bound);
}

/* ---- Durations ----
 *
 * Time is mirrored here: job j is released at -due[j], and all work has to end by the target. */

/* Reads sizes under which every batch still fits, and makes state 0, which has all the work. */
static void read_sizes(struct checker *c) {
    expect(c, "sizes");
    c->room = number(c, "a capacity", 1, MAX_SHARE);
    knapsack_clear(c);
    for (struct job *job = c->job; job < c->job + c->prefix; job++) {
        job->share = number(c, "a size", 0, job->duration > 0 ? c->room : 0);
        knapsack_add(c, job->size, job->share, c->capacity);
        if (knapsack_best(c, c->capacity) > c->room)
            fail(c, INVALID, "a batch exceeds the stated capacity");
    }
    c->level = grow(c, c->level, &c->level_room, c->prefix, sizeof *c->level);
    c->state = grow(c, c->state, &c->state_room, c->prefix + 1, sizeof *c->state);
    c->levels = 0;
    for (const struct entry *next = c->shortest_first; next < c->shortest_first + c->jobs; next++) {
        if (next->job >= c->prefix)
            continue;
        if (c->levels == 0 || next->duration > c->level[c->levels - 1].duration) {
            c->state[c->levels] = 0;
            c->level[c->levels++].duration = next->duration;
        }
        c->job[next->job].level = c->levels - 1;
        c->state[c->levels - 1] += c->job[next->job].share;
    }
    c->state[c->levels] = -c->job[c->prefix - 1].due;
}

static int64_t *state_at(const struct checker *c, int64_t state) {
    return &c->state[state * (c->levels + 1)];
}

/* Finds a state's pending work at a time, and returns how many jobs are still to be released. */
static int64_t find_pending(struct checker *c, const int64_t *state, int64_t time) {
    int64_t unreleased = 0;
    for (int64_t l = 0; l < c->levels; l++)
        c->level[l].pending = state[l];
    for (; unreleased < c->prefix && -c->job[unreleased].due > time; unreleased++)
        c->level[c->job[unreleased].level].pending -= c->job[unreleased].share;
    return unreleased;
}

/* A batch takes the longest pending work from its level down. */
static void run_batch(struct checker *c, const int64_t *before, int64_t start, int64_t top,
                      int64_t *after) {
    for (int64_t l = c->levels - 1, room = c->room; l >= 0; l--) {
        int64_t taken = l <= top ? smaller(c->level[l].pending, room) : 0;
        after[l] = before[l] - taken;
        room -= taken;
    }
    after[c->levels] = add(c, start, c->level[top].duration);
}

/* It leaves room for one more, as scratch. */
static void read_states(struct checker *c) {
    expect(c, "states");
    int64_t more = number(c, "a number of states", 0, INT32_MAX);
    for (c->states = 1;; c->states++) {
        c->state =
            grow(c, c->state, &c->state_room, (c->states + 1) * (c->levels + 1), sizeof *c->state);
        if (c->states > more)
            return;
        const int64_t *parent = state_at(c, number(c, "an earlier state", 0, c->states - 1));
        int64_t start = number(c, "a start after that state", parent[c->levels], INT64_MAX);
        find_pending(c, parent, start);
        run_batch(c, parent, start, number(c, "a level", 1, c->levels) - 1, state_at(c, c->states));
    }
}

static int64_t step_of(const struct checker *c, int64_t l) {
    return c->level[l].duration - (l > 0 ? c->level[l - 1].duration : 0);
}

/* Unless this batch misses the target by the level bound, or could have started sooner, the next
 * number names a state that is no later than its end and has no more work left at any level. The
 * batch saves a level's step unless it takes less than that level's last batch holds. */
static void check_batch(struct checker *c, const int64_t *state, int64_t start, int64_t top,
                        int64_t slack) {
    bool had_to_wait = false;
    for (int64_t l = top, taken = 0; l >= 0 && taken < c->room && slack >= 0; l--) {
        const struct level *level = &c->level[l];
        int64_t more = smaller(level->pending, c->room - taken);
        had_to_wait |= more > level->pending - level->fresh;
        taken += more;
        slack -= taken < level->last_batch ? step_of(c, l) : 0;
    }
    if (slack < 0 || !had_to_wait)
        return;
    int64_t *child = state_at(c, c->states), excess = 0;
    const int64_t *cover = state_at(c, number(c, "a state that covers", 0, c->states - 1));
    run_batch(c, state, start, top, child);
    bool covers = cover[c->levels] <= child[c->levels];
    for (int64_t l = c->levels - 1; l >= 0; l--)
        covers &= (excess += cover[l] - child[l]) <= 0;
    if (!covers)
        fail(c, INVALID, "a state does not cover the batch that it is named for");
}

/* Goes through every batch that starts before some job could have ended. */
static void check_state(struct checker *c, const int64_t *state) {
    int64_t start = state[c->levels], first_end = INT64_MAX, work = 0, level_bound = 0;
    int64_t unreleased = find_pending(c, state, start);
    for (int64_t l = c->levels - 1; l >= 0; l--) {
        struct level *level = &c->level[l];
        if ((level->fresh = level->pending) > 0)
            first_end = add(c, start, level->duration);
        work += state[l];
        level->last_batch = (work - 1) % c->room + 1;
        level_bound =
            add(c, level_bound, multiply(c, step_of(c, l), (work + c->room - 1) / c->room));
    }
    if (work == 0)
        fail(c, INVALID, "a state has no work left");
    for (int64_t slack; (slack = subtract(c, c->target, add(c, start, level_bound))) >= 0;) {
        for (int64_t top = 0; top < c->levels; top++)
            if (c->level[top].pending > 0)
                check_batch(c, state, start, top, slack);
        if (unreleased == 0 || (start = -c->job[unreleased - 1].due) >= first_end)
            return;
        for (int64_t l = 0; l < c->levels; l++)
            c->level[l].fresh = 0;
        while (unreleased > 0 && -c->job[unreleased - 1].due == start) {
            const struct job *job = &c->job[--unreleased];
            c->level[job->level].pending += job->share;
            c->level[job->level].fresh += job->share;
            if (job->share > 0)
                first_end = smaller(first_end, add(c, start, job->duration));
        }
    }
}

static void read_durations(struct checker *c) {
    read_sizes(c);
    read_states(c);
    expect(c, "covers");
    for (int64_t state = 0; state < c->states; state++)
        check_state(c, state_at(c, state));
}

/* ---- Batches ----
 *
 * The same with whole jobs. They go by rank: longest first, and then largest first. */

static int by_rank(const void *left, const void *right) {
    const struct ranked *a = left, *b = right;
    if (a->duration != b->duration)
        return a->duration > b->duration ? -1 : 1;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return (a->job > b->job) - (a->job < b->job);
}

/* One more follows the last, as its end. */
static void rank_jobs(struct checker *c) {
    c->ranked = grow(c, c->ranked, &c->ranked_room, c->prefix + 1, sizeof *c->ranked);
    for (int64_t j = 0; j < c->prefix; j++) {
        const struct job *job = &c->job[j];
        c->ranked[j] = (struct ranked){
            .duration = job->duration, .size = job->size, .release = -job->due, .job = j};
        if (job->size == 0)
            fail(c, INVALID, "a job of a batches step has no size");
    }
    c->ranked[c->prefix] = (struct ranked){0};
    qsort(c->ranked, (size_t)c->prefix, sizeof *c->ranked, by_rank);
    for (int64_t r = 0; r < c->prefix; r++)
        c->job[c->ranked[r].job].rank = r;
}

/* State 0 has all the jobs. Each other is an earlier one, at some time and without some jobs. */
static void read_sets(struct checker *c) {
    expect(c, "states");
    int64_t more = number(c, "a number of states", 0, INT32_MAX), k = c->prefix;
    for (c->states = 0; c->states <= more; c->states++) {
        c->state = grow(c, c->state, &c->state_room, c->states + 1, sizeof *c->state);
        c->has = grow(c, c->has, &c->has_room, (c->states + 1) * k, sizeof *c->has);
        bool *has = &c->has[c->states * k];
        if (c->states == 0) {
            memset(has, true, (size_t)k);
            c->state[0] = -c->job[k - 1].due;
            continue;
        }
        memcpy(has, &c->has[k * number(c, "an earlier state", 0, c->states - 1)], (size_t)k);
        c->state[c->states] = any_number(c, "a time");
        for (int64_t jobs = number(c, "a number of jobs", 0, k); jobs > 0; jobs--)
            has[c->job[number(c, "a job", 1, k) - 1].rank] = false;
    }
}

/* The next number names a state that is no later than the batch's end. Each job that it alone has
 * is released by then, and takes the tightest place of those that the batch alone leaves and that
 * are long enough. */
static void check_cover(struct checker *c, const bool *has, int64_t end) {
    int64_t cover = number(c, "a state that covers", 0, c->states - 1);
    struct ranked *ranked = c->ranked;
    bool covers = c->state[cover] <= end;
    for (int64_t r = 0; r < c->prefix; r++)
        ranked[r].place = (has[r] && ranked[r].fate != TAKEN) - c->has[cover * c->prefix + r];
    for (int64_t r = 0; r < c->prefix; r++)
        ranked[r].place *= ranked[r].size;
    for (struct ranked *job = ranked; job < ranked + c->prefix && covers; job++) {
        struct ranked *best = NULL;
        if (job->place >= 0)
            continue;
        for (struct ranked *p = ranked; p < ranked + c->prefix && p->duration >= job->duration; p++)
            if (p->place >= job->size && (!best || p->place < best->place))
                best = p;
        if ((covers = best && job->release <= end))
            best->place -= job->size;
    }
    if (!covers)
        fail(c, INVALID, "a state does not cover the batch that it is named for");
}

/* Gives the job of a rank a fate, and works out the batch as the next one finds it. False if that
 * can lead to no child. */
static bool decide(struct checker *c, int64_t top, int64_t r, enum fate fate) {
    struct ranked *job = &c->ranked[r], *next = job + 1;
    job->fate = fate;
    next->room = job->room - (fate == TAKEN ? job->size : 0);
    next->too_much = fate == LEFT_OUT ? smaller(job->too_much, job->size) : job->too_much;
    for (const struct ranked *other = &c->ranked[top]; fate == TAKEN && other < job; other++)
        if (other->fate == LEFT_OUT && other->size >= job->size)
            next->too_much = smaller(next->too_much, other->size - job->size);
    int64_t step = job->duration - next->duration, taken = c->capacity - next->room;
    next->slack = job->slack - (taken < job->last_batch ? step : 0);
    return next->room >= 0 && next->too_much > 0 && next->slack >= 0 && (taken > 0 || step == 0);
}

/* Goes through the batches that start then and last as long as the job at `top`, which is the first
 * waiting one of that duration. Each job is first taken, and then left out. */
static void check_fills(struct checker *c, const bool *has, int64_t time, int64_t start,
                        int64_t top) {
    struct ranked *ranked = c->ranked;
    for (int64_t r = top;;) {
        bool alive = true, had_to_wait = false;
        for (; alive && r < c->prefix; r++)
            alive = decide(c, top, r, has[r] && ranked[r].release <= start ? TAKEN : ABSENT);
        alive = alive && ranked[r].room < ranked[r].too_much;
        for (int64_t other = top; alive && other < r; other++)
            had_to_wait |=
                ranked[other].fate == TAKEN && larger(ranked[other].release, time) == start;
        if (had_to_wait)
            check_cover(c, has, add(c, start, ranked[top].duration));
        do {
            if (--r < top)
                return;
        } while (ranked[r].fate != TAKEN || !decide(c, top, r, LEFT_OUT));
        r++;
    }
}

/* Goes through every start before some job could have ended, and every duration. */
static void check_set(struct checker *c, const bool *has, int64_t time) {
    struct ranked *ranked = c->ranked;
    int64_t work = 0, level_bound = 0, first_end = INT64_MAX;
    for (int64_t r = 0; r < c->prefix; r++) {
        work = add(c, work, has[r] ? ranked[r].size : 0);
        ranked[r].last_batch = (work - 1) % c->capacity + 1;
        int64_t batches = work / c->capacity + (work % c->capacity > 0);
        level_bound =
            add(c, level_bound, multiply(c, ranked[r].duration - ranked[r + 1].duration, batches));
    }
    if (work == 0)
        fail(c, INVALID, "a state has no work left");
    for (int64_t start = time, next, slack;
         (start == time || start < first_end) &&
         (slack = subtract(c, c->target, add(c, start, level_bound))) >= 0;
         start = next) {
        next = INT64_MAX;
        for (int64_t r = 0, tried = -1; r < c->prefix; r++) {
            if (has[r] && ranked[r].release > start) {
                next = smaller(next, ranked[r].release);
            } else if (has[r]) {
                first_end =
                    smaller(first_end, add(c, larger(time, ranked[r].release), ranked[r].duration));
                ranked[r].room = c->capacity;
                ranked[r].slack = slack;
                ranked[r].too_much = INT64_MAX;
                if (ranked[r].duration != tried && (tried < 0 || time < -c->job[0].due))
                    check_fills(c, has, time, start, r);
                tried = ranked[r].duration;
            }
            ranked[r].fate = ABSENT;
        }
        if (next == INT64_MAX)
            return;
    }
}

static void read_batches(struct checker *c) {
    rank_jobs(c);
    read_sets(c);
    expect(c, "covers");
    for (int64_t state = 0; state < c->states; state++)
        check_set(c, &c->has[state * c->prefix], c->state[state]);
}

/* No state can finish its work by the target, state 0 included. */
static void read_sweep(struct checker *c, void (*read_rest)(struct checker *)) {
    c->prefix = number(c, "a number of jobs", 1, c->jobs);
    c->target = any_number(c, "a target");
    read_rest(c);
    c->node[0].bound = larger(c->node[0].bound, add(c, c->target, 1));
    c->certificates++;
}

/* ---- The tree ---- */

/* Both children are made here, from one decision, so together they cover their parent. */
static void read_split(struct checker *c, bool is_count) {
    struct node child = {.bound = NO_BOUND, .is_count = is_count};
    child.parent = number(c, "a node", 0, c->nodes - 1);
    if (c->node[child.parent].child)
        fail(c, INVALID, "node %" PRId64 " is split twice", child.parent);
    child.job = number(c, "a job", 1, c->jobs) - 1;
    if (is_count) {
        child.duration = any_number(c, "a duration");
        child.limit = number(c, "a number of batches", 0, c->jobs);
    } else {
        child.limit = number(c, "a job", 1, c->jobs) - 1;
    }
    c->node = grow(c, c->node, &c->node_room, c->nodes + 2, sizeof *c->node);
    c->node[child.parent].child = c->nodes;
    c->node[c->nodes++] = child;
    child.above = true;
    c->node[c->nodes++] = child;
}

/* Reads the tree, and returns the bound that it proves. */
static int64_t read_tree(struct checker *c) {
    expect(c, "jobs");
    c->jobs = number(c, "a number of jobs that the instance has", 1, c->all_jobs);
    int64_t room = 0;
    c->shortest_first = grow(c, NULL, &room, c->jobs, sizeof *c->shortest_first);
    for (int64_t j = 0; j < c->jobs; j++)
        c->shortest_first[j] = (struct entry){c->job[j].duration, j, 0};
    qsort(c->shortest_first, (size_t)c->jobs, sizeof *c->shortest_first, by_duration);

    c->node = grow(c, NULL, &c->node_room, 1, sizeof *c->node);
    c->node[c->nodes++] = (struct node){.bound = NO_BOUND};
    for (;;) {
        if (accept(c, "bound"))
            read_bound(c);
        else if (accept(c, "count"))
            read_split(c, true);
        else if (accept(c, "leader"))
            read_split(c, false);
        else if (c->version >= 2 && accept(c, "durations"))
            read_sweep(c, read_durations);
        else if (c->version >= 2 && accept(c, "batches"))
            read_sweep(c, read_batches);
        else
            break;
    }
    /* Children come after their parent, so they are settled first. */
    for (int64_t at = c->nodes - 1; at >= 0; at--) {
        struct node *node = &c->node[at];
        if (node->child)
            node->bound = larger(
                node->bound, smaller(c->node[node->child].bound, c->node[node->child + 1].bound));
    }
    return c->node[0].bound;
}

/* ---- The schedule and the claim ---- */

/* Reads each job's batch, runs the batches in the order of their numbers, and returns L_max. */
static int64_t read_schedule(struct checker *c) {
    int64_t jobs = c->all_jobs, lmax = INT64_MIN;
    /* The tree is done with these two lists. They now hold the jobs' batches, and the batches. */
    c->count = grow(c, c->count, &c->count_room, jobs, sizeof *c->count);
    c->front = grow(c, c->front, &c->front_room, jobs, sizeof *c->front);
    struct entry *placed = c->count;
    struct packing *batch = c->front; /* profit is its duration, and later its end */
    expect(c, "schedule");
    for (int64_t place = 0; place < jobs; place++) {
        placed[place].job = number(c, "a batch number", 1, jobs) - 1;
        batch[place] = (struct packing){0, 0};
    }
    for (int64_t j = 0; j < jobs; j++) {
        int64_t b = placed[c->job[j].place].job;
        batch[b].load = add(c, batch[b].load, c->job[j].size);
        batch[b].profit = larger(batch[b].profit, c->job[j].duration);
        if (batch[b].load > c->capacity)
            fail(c, INVALID, "batch %" PRId64 " is over the capacity", b + 1);
    }
    for (int64_t b = 1; b < jobs; b++)
        batch[b].profit = add(c, batch[b].profit, batch[b - 1].profit);
    for (int64_t j = 0; j < jobs; j++)
        lmax = larger(lmax, subtract(c, batch[placed[c->job[j].place].job].profit, c->job[j].due));
    return lmax;
}

static void read_proof(struct checker *c, FILE *out) {
    c->version = accept(c, "kiln-proof/1") ? 1 : 2;
    if (c->version == 2)
        expect(c, "kiln-proof/2");
    int64_t proved = read_tree(c), lmax = read_schedule(c);
    expect(c, "claim");
    int64_t bound = any_number(c, "the claimed bound");
    if (any_number(c, "the claimed L_max") != lmax)
        fail(c, INVALID, "the schedule has L_max %" PRId64 ", not what is claimed", lmax);
    if (bound > proved || bound > lmax)
        fail(c, INVALID, "the tree does not prove the claimed bound %" PRId64, bound);
    expect(c, "end");
    if (c->word[0])
        unexpected(c, "the end of the file");
    fprintf(out, "%" PRId64 " jobs, %" PRId64 " nodes, %" PRId64 " certificates\n", c->all_jobs,
            c->nodes, c->certificates);
    fprintf(out, "the schedule is feasible, with L_max %" PRId64 "\n", lmax);
    fprintf(out, "verified %s %" PRId64 "\n", bound == lmax ? "optimal" : "bound", bound);
}

/* Returns the exit code. Tests and fuzzers call this in place of main. */
int verify(FILE *const file[2], const char *const name[2], FILE *out, FILE *log);

int verify(FILE *const file[2], const char *const name[2], FILE *out, FILE *log) {
    struct checker *const c = calloc(1, sizeof *c);
    if (!c)
        return SYSTEM_FAILED;
    c->log = log;
    if (setjmp(c->give_up) == 0) {
        start_file(c, file[0], name[0], BAD_INPUT);
        read_instance(c);
        start_file(c, file[1], name[1], INVALID);
        read_proof(c, out);
    }
    int status = c->status;
    free(c->job);
    free(c->shortest_first);
    free(c->count);
    free(c->node);
    free(c->front);
    free(c->merged);
    free(c->level);
    free(c->state);
    free(c->ranked);
    free(c->has);
    free(c);
    return status;
}

#ifndef VERIFY_WITHOUT_MAIN
int main(int argc, char **argv) {
    if (argc != 3) {
        bool help = argc == 2 && (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h"));
        fputs("usage: kiln-verify INSTANCE PROOF\n"
              "Checks a proof from `kiln solve --proof` against an instance in benchmark text.\n"
              "Exits 0 only if the proof is complete and valid.\n",
              help ? stdout : stderr);
        return help ? EXIT_SUCCESS : BAD_INPUT;
    }
    const char *name[2] = {argv[1], argv[2]};
    FILE *file[2];
    for (int i = 0; i < 2; i++)
        if (!(file[i] = fopen(name[i], "rb"))) {
            int error = errno;
            fprintf(stderr, "kiln-verify: %s: %s\n", name[i], strerror(error));
            return error == ENOENT ? BAD_INPUT : SYSTEM_FAILED;
        }
    int status = verify(file, name, stdout, stderr);
    fclose(file[0]);
    fclose(file[1]);
    if (status != VALID)
        puts("not verified");
    return fflush(stdout) == 0 ? status : SYSTEM_FAILED;
}
#endif
