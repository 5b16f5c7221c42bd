#include "host/write/mip.h"

#include "core/problem.h"
#include "core/sort.h"

struct builder {
    struct mip *mip;
    struct instance instance;
    struct engine_context context; /* with no rule, so that no job is left out */
    struct problem problem;
    int *x; /* job * jobs + batch: its variable, or 0 */
    int *longest_first, *list;
    int64_t horizon, longest;
};

static int variable(struct builder *builder, const char *stem, int first, int second, int64_t low,
                    int64_t high) {
    struct mip *mip = builder->mip;
    if (mip->failed ||
        (mip->failed = !RESERVE(mip->variable, mip->variable_room, mip->variables + 1)))
        return 0;
    struct mip_variable *made = &mip->variable[mip->variables];
    *made = (struct mip_variable){.low = low, .high = high, .whole = strchr("Lxye", *stem) != NULL};
    if (first < 0)
        snprintf(made->name, sizeof made->name, "%s", stem);
    else if (second < 0)
        snprintf(made->name, sizeof made->name, "%s_%d", stem, first + 1);
    else
        snprintf(made->name, sizeof made->name, "%s_%d_%d", stem, first + 1, second + 1);
    return mip->variables++;
}

static void row(struct builder *builder, char sense, int64_t rhs) {
    struct mip *mip = builder->mip;
    if (!mip->failed && !(mip->failed = !RESERVE(mip->row, mip->row_room, mip->rows + 1)))
        mip->row[mip->rows++] = (struct mip_row){sense, rhs, mip->terms};
}

static void term(struct builder *builder, int64_t factor, int which) {
    struct mip *mip = builder->mip;
    mip->failed = mip->failed || mip->terms == MIP_MOST_TERMS ||
                  !RESERVE(mip->term, mip->term_room, mip->terms + 1);
    if (!mip->failed && factor != 0)
        mip->term[mip->terms++] = (struct mip_term){mip->rows - 1, which, factor};
}

static int *x(const struct builder *builder, int job, int batch) {
    return &builder->x[job * builder->problem.jobs + batch];
}

/* Makes the x that a model has, and the rows that put each job in one batch. */
static void assign_jobs(struct builder *builder, enum mip_model model) {
    const struct problem *problem = &builder->problem;
    for (int j = 0; j < problem->jobs; j++) {
        row(builder, 'E', 1);
        /* Kosch's (3.14), with its indices put right: no job goes to a batch after its own. */
        for (int k = 0;
             k < (model == MIP_MALAPERT || model == MIP_SEQUENCE ? problem->jobs : j + 1); k++)
            if (model >= MIP_MALAPERT || k == j ||
                problem->size[j] + problem->size[k] <= problem->capacity)
                term(builder, 1,
                     *x(builder, j, k) = variable(builder, "x", original_job(problem, j), k, 0, 1));
    }
}

/* A batch's duration, as a variable that is no shorter than any of its jobs: (8). */
static int duration_of(struct builder *builder, int k) {
    int duration = variable(builder, "P", k, -1, 0, builder->longest);
    for (int j = 0; j < builder->problem.jobs; j++)
        if (*x(builder, j, k)) {
            row(builder, 'G', 0);
            term(builder, 1, duration);
            term(builder, -builder->problem.duration[j], *x(builder, j, k));
        }
    return duration;
}

/* Opens the row C_k - C_(k-1) - ... = 0, for the caller to add the duration to: (9). */
static int completion_of(struct builder *builder, int k, int before) {
    int completion = variable(builder, "C", k, -1, 0, builder->horizon);
    row(builder, 'E', 0);
    term(builder, 1, completion);
    term(builder, k > 0 ? -1 : 0, before);
    return completion;
}

/* Malapert's (6) to (12). A batch's due date starts at the earliest, which may be negative. */
static void malapert(struct builder *builder) {
    const struct problem *problem = &builder->problem;
    int64_t latest = problem->due[problem->jobs - 1];
    for (int k = 0, completion = 0, due = 0; k < problem->jobs; k++) {
        row(builder, 'L', problem->capacity);
        for (int j = 0; j < problem->jobs; j++)
            term(builder, *x(builder, j, k) ? problem->size[j] : 0, *x(builder, j, k));
        int duration = duration_of(builder, k), before = due;
        completion = completion_of(builder, k, completion);
        term(builder, -1, duration);
        due = variable(builder, "D", k, -1, problem->due[0], latest);
        for (int j = 0; j < problem->jobs; j++)
            if (*x(builder, j, k)) {
                row(builder, 'L', latest);
                term(builder, 1, due);
                term(builder, latest - problem->due[j], *x(builder, j, k));
            }
        if (k > 0) {
            row(builder, 'L', 0);
            term(builder, 1, before);
            term(builder, -1, due);
        }
        row(builder, 'G', 0);
        term(builder, 1, 0);
        term(builder, -1, completion);
        term(builder, 1, due);
    }
}

/* Kosch's additions: empty batches come last, (3.11) to (3.13), and the area bound, (3.15). */
static void kosch(struct builder *builder) {
    const struct problem *problem = &builder->problem;
    wide area = 0;
    int64_t bound = -ENDLESS;
    for (int k = 0, empty = 0; k < problem->jobs; k++) {
        int before = empty;
        empty = variable(builder, "e", k, -1, 0, 1);
        for (int side = 0; side < 2; side++) {
            row(builder, side ? 'L' : 'G', side ? problem->jobs : 1);
            term(builder, side ? problem->jobs : 1, empty);
            for (int j = k; j < problem->jobs; j++)
                term(builder, 1, *x(builder, j, k));
        }
        if (k > 0) {
            row(builder, 'G', 0);
            term(builder, 1, empty);
            term(builder, -1, before);
        }
        area += (wide)problem->size[k] * problem->duration[k];
        bound = MAX(bound, (int64_t)((area + problem->capacity - 1) / problem->capacity) -
                               problem->due[k]);
    }
    row(builder, 'G', bound);
    term(builder, 1, 0);
}

/* The jobs from this duration up fit the room beside leader k, if `open` is 1. */
static void share_room(struct builder *builder, int k, int64_t level, int open) {
    const struct problem *problem = &builder->problem;
    row(builder, 'L', 0);
    term(builder, problem->size[k] - problem->capacity, open);
    for (int j = k + 1; j < problem->jobs; j++)
        if (*x(builder, j, k) && problem->duration[j] >= level)
            term(builder, problem->size[j], *x(builder, j, k));
}

static void implies(struct builder *builder, int premise, int conclusion) {
    row(builder, 'L', 0);
    term(builder, 1, premise);
    term(builder, -1, conclusion);
}

/* y_K_J is 1 if batch K lasts as long as job J. Returns the new completion variable. */
static int levels_of(struct builder *builder, int k, int before) {
    const struct problem *problem = &builder->problem;
    int *level = builder->list, open = *x(builder, k, k);
    int64_t reached = problem->duration[k];
    for (int place = problem->jobs - 1; place >= 0; place--) {
        int j = builder->longest_first[place];
        level[j] = 0;
        if (j == k || !*x(builder, j, k))
            continue;
        if (problem->duration[j] > reached) {
            level[j] = variable(builder, "y", k, original_job(problem, j), 0, 1);
            implies(builder, level[j], open);
            share_room(builder, k, reached = problem->duration[j], open = level[j]);
        }
        implies(builder, *x(builder, j, k), open);
    }
    int completion = completion_of(builder, k, before);
    term(builder, -(reached = problem->duration[k]), *x(builder, k, k));
    for (int place = problem->jobs - 1; place >= 0; place--) {
        int j = builder->longest_first[place];
        if (level[j]) {
            term(builder, reached - problem->duration[j], level[j]);
            reached = problem->duration[j];
        }
    }
    return completion;
}

/* Batch k is the one that job k leads, so its due date is known. */
static void leaders(struct builder *builder, bool levels) {
    const struct problem *problem = &builder->problem;
    for (int k = 0, completion = 0; k < problem->jobs; k++) {
        share_room(builder, k, 0, *x(builder, k, k));
        if (levels) {
            completion = levels_of(builder, k, completion);
        } else {
            int duration = variable(builder, "P", k, -1, 0, builder->longest);
            for (int j = k; j < problem->jobs; j++) {
                if (j > k && *x(builder, j, k))
                    implies(builder, *x(builder, j, k), *x(builder, k, k));
                if (j == k || (*x(builder, j, k) && problem->duration[j] > problem->duration[k])) {
                    row(builder, 'G', 0);
                    term(builder, 1, duration);
                    term(builder, -problem->duration[k], *x(builder, k, k));
                    term(builder, problem->duration[k] - problem->duration[j], *x(builder, j, k));
                }
            }
            completion = completion_of(builder, k, completion);
            term(builder, -1, duration);
        }
        row(builder, 'L', problem->due[k]);
        term(builder, 1, completion);
        term(builder, -1, 0);
    }
}

/* A batch that is in use has one family, y, and follows one that is in use. Returns its first y. */
static int families_of(struct builder *builder, int k, int before) {
    const struct problem *problem = &builder->problem;
    int first = builder->mip->variables;
    for (int f = 0; f < problem->families; f++)
        variable(builder, "y", f, k, 0, 1);
    row(builder, 'L', k == 0);
    for (int f = 0; f < problem->families; f++) {
        term(builder, 1, first + f);
        term(builder, k > 0 ? -1 : 0, before + f);
    }
    for (int f = 0; f < problem->families; f++) {
        row(builder, 'G', 0);
        term(builder, -1, first + f);
        for (int j = 0; j < problem->jobs; j++)
            term(builder, problem->family[j] == f, *x(builder, j, k));
    }
    row(builder, 'L', problem->capacity);
    for (int j = 0; j < problem->jobs; j++)
        term(builder, problem->size[j], *x(builder, j, k));
    return first;
}

/* Rows that hold only for the batch that a job is in. */
static void tie_job(struct builder *builder, int j, int k, int family, int start, int duration) {
    const struct problem *problem = &builder->problem;
    int in = *x(builder, j, k);
    row(builder, 'L', 0);
    term(builder, 1, in);
    term(builder, -1, family + problem->family[j]);
    row(builder, 'G', 0);
    term(builder, 1, start);
    term(builder, -problem->release[j], in);
    for (int hard = 0; hard <= (problem->deadline[j] < builder->horizon); hard++) {
        int64_t slack = builder->horizon - (hard ? problem->deadline[j] : 0);
        row(builder, 'L', (hard ? problem->deadline[j] : problem->due[j]) + slack);
        term(builder, 1, start);
        term(builder, 1, duration);
        term(builder, hard ? 0 : -1, 0);
        term(builder, slack, in);
    }
}

/* For an ordered problem: batch K is the K-th to run, from S_K on. */
static void sequence(struct builder *builder) {
    const struct problem *problem = &builder->problem;
    int64_t longest = longest_setup(problem);
    for (int k = 0, start = 0, duration = 0, family = 0; k < problem->jobs; k++) {
        int last_start = start, last_duration = duration, before = family;
        family = families_of(builder, k, before);
        duration = duration_of(builder, k);
        start = variable(builder, "S", k, -1, 0, builder->horizon);
        for (int from = 0; from < (k > 0 ? problem->families : 1); from++) {
            row(builder, 'G', k > 0 ? -longest : 0);
            term(builder, 1, start);
            term(builder, k > 0 ? -1 : 0, last_start);
            term(builder, k > 0 ? -1 : 0, last_duration);
            term(builder, k > 0 ? -longest : 0, before + from);
            for (int to = 0; to < problem->families; to++)
                term(builder, -setup_between(problem, k > 0 ? from : problem->families, to),
                     family + to);
        }
        for (int j = 0; j < problem->jobs; j++)
            tie_job(builder, j, k, family, start, duration);
    }
}

static kiln_code build(struct builder *builder, struct arena *arena, const kiln_instance *instance,
                       enum mip_model model) {
    const struct problem *problem = &builder->problem;
    builder->instance = instance->core;
    builder->context.instance = &builder->instance;
    instance_prepare(&builder->instance, arena);
    if (arena->failed || !(model == MIP_SEQUENCE ? ordered_problem : plain_problem)(
                             &builder->problem, &builder->context, arena))
        return OUT_OF_MEMORY();
    TAKE(arena, builder->x, problem->jobs * problem->jobs);
    TAKE(arena, builder->longest_first, problem->jobs);
    TAKE(arena, builder->list, problem->jobs);
    if (arena->failed || !order_by(builder->longest_first, problem->duration, problem->jobs, -1))
        return OUT_OF_MEMORY();
    builder->horizon = model == MIP_SEQUENCE ? loosest_target(problem) + problem->due[0]
                                             : instance->total_duration;
    builder->longest = problem_longest(problem);
    variable(builder, "L", -1, -1, -problem->due[0], builder->horizon - problem->due[0]);
    assign_jobs(builder, model);
    if (model == MIP_SEQUENCE)
        sequence(builder);
    else if (model >= MIP_MALAPERT)
        malapert(builder);
    else
        leaders(builder, model == MIP_LEVELS);
    if (model == MIP_KOSCH)
        kosch(builder);
    if (builder->mip->terms == MIP_MOST_TERMS)
        return BAD_INPUT("the model has over %d terms, which is the limit%s", MIP_MOST_TERMS,
                         model == MIP_SEQUENCE ? "" : "; --model leader is the smallest");
    return builder->mip->failed ? OUT_OF_MEMORY() : KILN_OK;
}

kiln_code mip_build(struct mip *mip, const kiln_instance *instance, enum mip_model model) {
    *mip = (struct mip){0};
    if (instance->core.jobs > MIP_MOST_JOBS)
        return BAD_INPUT("a MIP model takes %d jobs at most", MIP_MOST_JOBS);
    unsigned features = instance_features(&instance->core);
    model = model != MIP_AUTO ? model : features ? MIP_SEQUENCE : MIP_LEADER;
    if (features && model != MIP_SEQUENCE)
        return BAD_INPUT("this model cannot keep to %s: use --model sequence",
                         list_features(features).text);
    struct arena arena = {0};
    kiln_code code = build(&(struct builder){.mip = mip}, &arena, instance, model);
    arena_free(&arena);
    return code;
}

void mip_free(struct mip *mip) {
    free(mip->variable);
    free(mip->row);
    free(mip->term);
}
