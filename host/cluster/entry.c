/* Solves one instance of a batch, and keeps its files up to date. */
#include "host/cluster/folder.h"
#include "host/solve/link.h"
#include "host/write/output.h"
#include "host/write/write.h"

#include <unistd.h>

/* A better schedule is saved after this long, and later as rarely as keeps the cost small. */
#define SAVE_SECONDS 0.25
#define SAVING_SHARE 0.02

struct attempt {
    struct entry *entry;
    kiln_instance *instance;
    kiln_result *result;
    struct output proof;
    int *label;
    int64_t saved_lmax;
    double next_save;
};

static kiln_code write_result(const struct attempt *attempt, const kiln_result *result,
                              const char *path) {
    const struct entry *entry = attempt->entry;
    struct origin origin = {entry->input->path, entry->instance_digest, entry->options_digest};
    return write_report(path, write_result_json,
                        &(struct report){entry->name, attempt->instance, result, &origin, NULL});
}

/* A visitor. A save that fails costs only what a kill would then lose. */
static void save_progress(const struct link *link, void *context) {
    struct attempt *attempt = context;
    double start = clock_now();
    if (link->last || start < attempt->next_save || link->incumbent->best >= attempt->saved_lmax)
        return;
    kiln_result partial = {
        .lower_bound = link->incumbent->bound, .stop = STOP_CANCELLED, .device = "cpu"};
    link_copy_best(link, attempt->label);
    if (plan_make(&partial.plan, attempt->instance, attempt->label) == KILN_OK &&
        write_result(attempt, &partial, attempt->entry->saved) == KILN_OK)
        attempt->saved_lmax = partial.plan.lmax;
    plan_free(&partial.plan);
    attempt->next_save = start + MAX(SAVE_SECONDS, (clock_now() - start) / SAVING_SHARE);
}

/* Any saved schedule that fits the instance as it is now will do. A search with an iteration limit
 * starts afresh, as its result must not depend on where it was stopped. */
static void resume(struct attempt *attempt, kiln_options *options) {
    struct proposal proposal;
    if (options->iterations || access(attempt->entry->saved, F_OK) != 0)
        return;
    if (proposal_init(&proposal, attempt->instance) == KILN_OK &&
        read_schedule(attempt->entry->saved, &(struct reading){0}, &proposal) == KILN_OK &&
        proposal_check(&proposal, false) == KILN_OK && proposal.faults.count == 0)
        kiln_options_set_initial(options, proposal.label, attempt->instance->jobs);
    proposal_free(&proposal);
}

static double in_user_units(const kiln_instance *instance, int64_t time) {
    return time < ENDLESS ? (double)time / (double)instance->time_scale : (double)INFINITY;
}

static kiln_code attempt_solve(struct attempt *attempt, const struct folder *folder,
                               kiln_options *options) {
    struct entry *entry = attempt->entry;
    double start = clock_now();
    /* A result of another instance or other options is no result, but may be a good start. */
    rename(entry->result, entry->saved);
    unlink(entry->proof);
    unlink(entry->error);
    TRY(parse_instance(&entry->source, &folder->reading, &attempt->instance));
    if (!(attempt->label = malloc((size_t)attempt->instance->jobs * sizeof(int))))
        return OUT_OF_MEMORY();
    resume(attempt, options);
    if (folder->proofs) {
        TRY(output_open(&attempt->proof, entry->proof));
        kiln_options_set_proof(options, output_write, &attempt->proof);
    }
    options->visitor = save_progress;
    options->visitor_context = attempt;
    options->spent = clock_now() - start;
    TRY(error_at(kiln_solve(attempt->instance, options, &attempt->result), entry->input->path, 0));

    const kiln_result *result = attempt->result;
    if (result->stop == STOP_CANCELLED || result->stop == STOP_FAILED) {
        if (has_schedule(result))
            TRY(write_result(attempt, result, entry->saved));
        return result->stop == STOP_FAILED ? SYSTEM_ERROR("%s: the GPU failed", entry->input->path)
                                           : KILN_OK;
    }
    if (folder->proofs)
        TRY(output_commit(&attempt->proof));
    TRY(write_result(attempt, result, entry->result));
    unlink(entry->saved);
    entry->finished = true;
    snprintf(entry->status, sizeof entry->status, "%s", kiln_result_status(result));
    entry->lmax = in_user_units(attempt->instance, result->plan.lmax);
    entry->lower_bound = in_user_units(attempt->instance, result->lower_bound);
    entry->seconds = result->seconds;
    return KILN_OK;
}

kiln_code entry_solve(struct entry *entry, const struct folder *folder, kiln_options options) {
    struct attempt attempt = {
        .entry = entry, .saved_lmax = ENDLESS, .next_save = clock_now() + SAVE_SECONDS};
    kiln_code code = attempt_solve(&attempt, folder, &options);
    output_abandon(&attempt.proof);
    kiln_result_free(attempt.result);
    kiln_instance_free(attempt.instance);
    free(attempt.label);
    free(options.initial);
    return code;
}
