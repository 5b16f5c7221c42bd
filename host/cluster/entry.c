/* Solves one instance of a batch, and keeps its files up to date. */
#include "host/api/files.h"
#include "host/cluster/folder.h"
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

    int64_t saved_value;
    double next_save;
};

static kiln_code write_result(const struct attempt *attempt, const kiln_result *result,
                              const char *path) {
    const struct entry *entry = attempt->entry;
    struct origin origin = {entry->input->path, entry->instance_digest, entry->options_digest};
    struct report report = report_of(attempt->instance, result);
    report.origin = &origin;
    return write_report(path, model_of(attempt->instance)->write[AS_JSON], &report);
}

/* A visitor. A save that fails costs only what a kill would then lose. */
static void save_progress(struct incumbent *incumbent, bool last, void *context) {
    struct attempt *attempt = context;
    double start = clock_now();
    if (last || start < attempt->next_save || incumbent->best >= attempt->saved_value)
        return;
    kiln_result partial = {.stop = STOP_CANCELLED, .lower_bound = -ENDLESS};
    for (int g = 0; g < MOST_GOALS; g++)
        partial.goal_bound[g] = -ENDLESS;
    if (resolve(&partial.resolved, attempt->instance, NULL, &partial.arena) == KILN_OK &&
        take_result(&partial, attempt->instance, incumbent) == KILN_OK &&
        write_result(attempt, &partial, attempt->entry->saved) == KILN_OK)
        attempt->saved_value = partial.value;
    arena_free(&partial.arena);
    attempt->next_save = start + MAX(SAVE_SECONDS, (clock_now() - start) / SAVING_SHARE);
}

/* Any saved schedule that fits the instance as it is now will do. A run with an iteration or work
 * limit starts afresh, as its result must not depend on where it was stopped. */
static void resume(struct attempt *attempt, kiln_options *options) {
    if (!options->engine.iterations && !options->work_limit &&
        access(attempt->entry->saved, F_OK) == 0)
        start_from_file(options, attempt->instance, false, attempt->entry->saved);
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
    TRY(instance_from_source(&entry->source, &folder->options, &attempt->instance));
    resume(attempt, options);
    if (folder->proofs) {
        TRY(output_open(&attempt->proof, entry->proof));
        kiln_options_set_proof(options, output_write, &attempt->proof);
    }
    options->watcher.visitor = save_progress;
    options->watcher.visitor_context = attempt;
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
    entry->lmax = in_user_units(attempt->instance, result->lmax);
    entry->lower_bound = in_user_units(attempt->instance, result->lower_bound);
    entry->objective = kiln_result_objective(result);
    entry->objective_bound = kiln_result_objective_bound(result);
    entry->seconds = result->seconds;
    return KILN_OK;
}

kiln_code entry_solve(struct entry *entry, const struct folder *folder, kiln_options options) {
    struct attempt attempt = {
        .entry = entry, .saved_value = ENDLESS, .next_save = clock_now() + SAVE_SECONDS};
    kiln_code code = attempt_solve(&attempt, folder, &options);
    output_abandon(&attempt.proof);
    kiln_result_free(attempt.result);
    kiln_instance_free(attempt.instance);
    options_start_from(&options, (struct initial){0});
    return code;
}
