#include "host/cli/command.h"
#include "host/cluster/folder.h"
#include "host/cluster/ranks.h"
#include "host/cluster/reference.h"
#include "host/cluster/roll_call.h"
#include "host/cluster/shard.h"
#include "host/model/text.h"
#include "host/write/output.h"
#include "kernels/backend.h"

enum { MOST_WORKERS = 1024 };

/* A launcher starts its ranks within so long of each other. */
#define ROLL_CALL_SECONDS 2.0

struct batch {
    struct folder folder;
    const char *shard_text;
    int64_t at_once;
    bool quiet;

    struct shard shard;
    int own;          /* how many of the inputs are this shard's */
    int workers;      /* of this process */
    int first_ticket; /* of this shard */
    atomic_int started, running, kept, worst;
    atomic_bool noticed;
};

#define AT(field) offsetof(struct batch, field)

static const struct setting settings[] = {
    {"out", SET_TEXT, AT(folder.path), "DIR", "the folder for NAME.json and summary.csv; required",
     .letter = 'o'},
    {"proof", SET_FLAG, AT(folder.proofs), .help = "write NAME.proof too"},
    {"reference", SET_TEXT, AT(folder.reference), "FILE",
     .help = "known bounds, as CSV; a contradiction exits 1"},
    {"shard", SET_TEXT, AT(shard_text), "I/N",
     .help = "do the I-th of N shares; default: from Slurm's job array"},
    {"at-once", SET_INTEGER, AT(at_once), "N",
     "instances side by side; default: one a thread or GPU", .low = 1, .high = MOST_WORKERS},
    {"quiet", SET_FLAG, AT(quiet), .help = "show no progress", .letter = 'q'},
    {0}};

/* Passes on the first notice only, as every instance would repeat it. */
static int on_progress(const kiln_progress *progress, void *context) {
    struct batch *batch = context;
    const char *notice = kiln_progress_notice(progress);
    if (notice && !batch->quiet && !atomic_exchange(&batch->noticed, true))
        print_notice(notice);
    return signalled();
}

static void show_outcome(const struct batch *batch, int ticket, const struct entry *entry) {
    char name[2 * NAME_BYTES];
    text_harmless(name, sizeof name, entry->name);
    if (entry->finished && !isfinite(entry->objective))
        fprintf(stderr, "[%d/%d] %s: %s, %.3f s\n", ticket + 1, batch->own, name, entry->status,
                entry->seconds);
    else if (entry->finished)
        fprintf(stderr, "[%d/%d] %s: %s, %s %.15g, bound %.15g, %.3f s\n", ticket + 1, batch->own,
                name, entry->status, entry->objective == entry->lmax ? "L_max" : "objective",
                entry->objective, entry->objective_bound, entry->seconds);
    else
        fprintf(stderr, "[%d/%d] %s: interrupted, and saved\n", ticket + 1, batch->own, name);
}

static void do_ticket(struct batch *batch, int ticket, const kiln_options *options) {
    struct entry entry;
    kiln_code code =
        entry_open(&entry, &batch->folder, batch->shard.index + ticket * batch->shard.count);
    if (code == KILN_OK && entry.finished)
        batch->kept++;
    else if (code == KILN_OK && (code = entry_solve(&entry, &batch->folder, *options)) == KILN_OK &&
             !batch->quiet)
        show_outcome(batch, ticket, &entry);
    free(entry.source.text);
    if (code == KILN_OK)
        return;
    entry_record_error(&entry, code);
    print_notice(kiln_error());
    for (int worst = batch->worst;
         worst < code && !atomic_compare_exchange_weak(&batch->worst, &worst, code);)
        continue;
}

/* The ranks of a node take its GPUs in turn, and so do the workers of a rank. */
static void *work(void *context) {
    struct batch *batch = context;
    kiln_options options = batch->folder.options;
    int number = batch->started++, threads = options_threads(&options),
        locals = ranks_get()->locals;
    options.thread_share = MAX(1, (threads + number) / batch->workers);
    if (batch->workers > 1)
        options.engine.gpu_turn = MAX(options.engine.gpu_turn, 1) + number * locals;
    kiln_options_set_callback(&options, on_progress, batch);
    for (int ticket; !signalled() && (ticket = ranks_ticket() - batch->first_ticket) < batch->own;)
        do_ticket(batch, ticket, &options);
    batch->running--;
    return NULL;
}

static void run_workers(struct batch *batch) {
    const struct ranks *ranks = ranks_get();
    kiln_options *options = &batch->folder.options;
    char why[BACKEND_TEXT];
    /* Counting the GPUs waits for their driver. */
    int gpus = options->engine.device == DEVICE_CUDA ? cuda_devices(why) : 0;
    int fill = MAX(options_threads(options), gpus / ranks->locals);
    batch->own = MAX(batch->folder.inputs.count - batch->shard.index + batch->shard.count - 1, 0) /
                 batch->shard.count;
    batch->started = 0;
    int share = ranks->connected ? (batch->own + ranks->count - 1) / ranks->count : batch->own;
    batch->workers =
        MAX(1, MIN(batch->at_once ? (int)batch->at_once : MIN(fill, MOST_WORKERS), share));

    pthread_t thread[MOST_WORKERS];
    int threads = 0;
    batch->running = batch->workers;
    while (threads < batch->workers && pthread_create(&thread[threads], NULL, work, batch) == 0)
        threads++;
    batch->running -= batch->workers - threads;
    while (ranks->connected && ranks->rank == 0 && batch->running > 0) {
        ranks_serve();
        nanosleep(&(struct timespec){0, 500000}, NULL);
    }
    if (threads == 0)
        batch->worst = SYSTEM_ERROR("no thread could be started");
    while (threads > 0)
        pthread_join(thread[--threads], NULL);
}

static void say_share(const struct batch *batch, const char *whose) {
    if (batch->shard.count > 1)
        fprintf(stderr, "kiln: %s share is %d of the %d instances, as with --shard %d/%d\n", whose,
                batch->own, batch->folder.inputs.count, batch->shard.index, batch->shard.count);
}

/* Each does its part of the shard, and then those of the absent ranks that follow it. */
static void run_without_mpi(struct batch *batch) {
    const struct ranks *ranks = ranks_get();
    const struct shard all = batch->shard;
    answer_roll_call(batch->folder.path);
    for (int turn = 0; turn < ranks->count && !signalled(); turn++) {
        int rank = (ranks->rank + turn) % ranks->count;
        if (turn > 0 &&
            rank_is_present(batch->folder.path, rank, program_start() + ROLL_CALL_SECONDS))
            break;
        batch->shard = (struct shard){all.index + all.count * rank, all.count * ranks->count};
        batch->first_ticket = ranks_ticket() + 1;
        run_workers(batch);
        say_share(batch, turn > 0 ? "a rank is not running, so this one has stood in: its"
                                  : "this rank's");
    }
}

static bool lacks_mpi(void) {
    return ranks_get()->count > 1 && !ranks_get()->connected;
}

static kiln_code prepare(struct batch *batch, int argc, char **argv) {
    struct folder *folder = &batch->folder;
    if (!folder->path)
        return BAD_INPUT("batch needs --out DIR");
    kiln_options with_proof = folder->options;
    with_proof.proof_writer = folder->proofs ? output_write : NULL;
    TRY(options_check(&with_proof));
    if (batch->shard_text)
        TRY(shard_choose(&batch->shard, batch->shard_text, NULL));
    struct reference reference;
    kiln_code code = reference_load(&reference, folder->reference);
    reference_free(&reference);
    TRY(code);

    TRY(inputs_collect(&folder->inputs, argv, argc, folder->path, folder->reference,
                       &folder->options.reading));
    TRY(folder_create(folder));
    TRY(shard_choose(&batch->shard, batch->shard_text, folder->path));
    return lacks_mpi() && (int64_t)batch->shard.count * ranks_get()->count > MOST_SHARDS
               ? BAD_INPUT("there are over %d shards, which is the limit", MOST_SHARDS)
               : KILN_OK;
}

static int report(struct batch *batch, kiln_code worst) {
    struct totals totals;
    TRY(summary_write(&batch->folder, &totals));
    if (!lacks_mpi())
        say_share(batch, "this run's");
    else if (totals.pending == 0)
        end_roll_call(batch->folder.path);
    if (batch->kept > 0 && !batch->quiet)
        fprintf(stderr, "kept %d results that were already there\n", batch->kept);
    printf("%d instances: %d optimal, %d feasible, %d failed, %d pending\n",
           batch->folder.inputs.count, totals.optimal, totals.feasible, totals.failed,
           totals.pending);
    if (totals.unscheduled > 0)
        printf("and %d with no schedule: infeasible, or unknown\n", totals.unscheduled);
    if (batch->folder.reference)
        printf("%d of them contradict the reference\n", totals.contradictions);
    if (totals.contradictions > 0)
        return EXIT_CHECK_FAILED;
    if (worst != KILN_OK) {
        error_set("some instances failed; %s/summary.csv says why", batch->folder.path);
        return worst;
    }
    if (signalled() && totals.pending > 0) {
        print_notice("interrupted: the same command goes on from here");
        return EXIT_CHECK_FAILED;
    }
    return totals.unscheduled > 0 ? EXIT_CHECK_FAILED : KILN_OK;
}

static int run(const struct command *command, int argc, char **argv) {
    struct batch batch = {0};
    options_init(&batch.folder.options);
    kiln_options_set_callback(&batch.folder.options, print_notices, NULL);
    const struct option_group groups[] = {
        {"Batch:", settings, &batch},
        {"Input:", reading_settings, &batch.folder.options.reading},
        {NULL, kind_settings, &batch.folder.options.reading},
        {"Shop:", shop_settings, &batch.folder.options.reading},
        {"Solver, for each instance; --threads is for all together:", solve_settings,
         &batch.folder.options},
        {"For plants:", plant_settings, &batch.folder.options},
        {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    catch_signals();
    code = prepare(&batch, argc, argv);
    uint64_t digest = 0;
    for (int i = 0; i < batch.folder.inputs.count; i++)
        digest = digest_bytes(digest, batch.folder.inputs.input[i].path,
                              strlen(batch.folder.inputs.input[i].path));
    if ((code = ranks_agree(code, digest)) == KILN_OK) {
        ranks_share_node(&batch.folder.options);
        (lacks_mpi() ? run_without_mpi : run_workers)(&batch);
        kiln_code worst = ranks_gather(batch.worst);
        code = ranks_get()->connected && ranks_get()->rank > 0 ? KILN_OK : report(&batch, worst);
    }
    inputs_free(&batch.folder.inputs);
    return code;
}

const struct command batch_command = {
    "batch",
    "PATH... --out DIR",
    "Solve files and folders, of ovens and plants. The same command resumes after an interruption.",
    "kiln batch daste/ --out results --proof --reference daste/reference.csv",
    1,
    INT_MAX,
    run};
