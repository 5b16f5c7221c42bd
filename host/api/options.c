#include "host/api/options.h"

#include "host/portfolio/engines.h"
#include "host/portfolio/portfolio.h"

#include "kernels/backend.h"

#include <omp.h>

#define AT(field) offsetof(kiln_options, field)

const struct setting solve_settings[] = {
    {"time-limit", SET_REAL, AT(time_limit), "S", "wall seconds in all; 0 for no limit", "10",
     .high = 1e9},
    {"work-limit", SET_INTEGER, AT(work_limit), "N",
     "stop after so much counted work; 1 is about a millisecond", .low = 1, .high = 1e12},
    {"method", SET_CHOICE, AT(engine.method), "auto|search|cp|price|bound|sequence|durations",
     "all engines together, or one alone; bound only finds destructive bounds", .initial = "auto"},
    {"device", SET_CHOICE, AT(engine.device), "auto|cpu|cuda|scalar",
     "where the search runs; scalar is the CPU without AVX2", .initial = "auto"},
    {"gpu", SET_INTEGER, AT(engine.gpu), "N", "which of the visible GPUs", "0", .high = 1023},
    {"threads", SET_INTEGER, AT(threads), "N",
     "default: what the affinity mask, OMP_NUM_THREADS and Slurm allow", .low = 1,
     .high = MOST_THREADS},
    {"deterministic", SET_FLAG, AT(engine.deterministic),
     .help = "the same plan each time, on several threads too"},
    {"seed", SET_INTEGER, AT(engine.seed), "N", "seed of the search", "1", .high = 0x1p63},
    {"iterations", SET_INTEGER, AT(engine.iterations), "N",
     "steps of each walker; fixes the result of --method search", .low = 1, .high = 1e15},
    {"walkers", SET_INTEGER, AT(engine.walkers), "N",
     "default: enough for the device, or 8 with --iterations", .low = 1, .high = 65536},
    {"memory-limit", SET_INTEGER, AT(engine.memory_limit), "MB",
     "stop with the best so far before using more", .low = 1, .high = 1e9},
    {"fit", SET_CHOICE, AT(engine.fit), "batch|first|best", "the batch that the CP tries first",
     .initial = "batch"},
    {"without", SET_WORDS, AT(without), "RULE,...", "switch rules off, for ablation",
     .words = rule_names},
    {"with", SET_WORDS, AT(with), "RULE,...", "switch on rules that are off by default",
     .words = rule_names},
    {0}};

const struct setting plant_settings[] = {
    {"pair", SET_CHOICE, AT(engine.pair), "slack|demand|cruciality",
     "order the pair with the least slack, or that at the peak of a unit's load",
     .initial = "slack"},
    {"backtrack", SET_CHOICE, AT(engine.backtrack), "fewest|newest",
     "to the open node with the fewest disjunctions, or depth first", .initial = "fewest"},
    {0}};

const struct setting replan_settings[] = {
    {"now", SET_TEXT, AT(now), "TIME",
     .help = "with --initial: what started before this stays, and nothing else starts before it"},
    {0}};

void options_init(kiln_options *options) {
    *options = (kiln_options){.known_bound = -ENDLESS};
    settings_reset(solve_settings, options);
    settings_reset(plant_settings, options);
}

void options_release(kiln_options *options) {
    options_start_from(options, (struct initial){0});
    arena_free(&options->texts);
}

void options_start_from(kiln_options *options, struct initial initial) {
    free(options->initial.schedule);
    old_plan_free(options->initial.old);
    options->initial = initial;
}

kiln_code options_check(const kiln_options *options) {
    if (options->reading.objective)
        TRY(objective_parse(options->reading.objective, &(struct stated_objective){0}));
    if (options->now && options->proof_writer)
        return BAD_INPUT("kiln cannot write a proof with --now: leave out --proof");
    return engines_admit(NULL, (enum method)options->engine.method, options->proof_writer != NULL);
}

int count_in_environment(const char *name, int otherwise) {
    const char *text = getenv(name);
    long value = text && *text ? strtol(text, NULL, 10) : otherwise;
    return value >= 0 && value < 1 << 24 ? (int)value : otherwise;
}

/* Slurm binds a task to its processors only if the site has set that up. */
int options_threads(const kiln_options *options) {
    cpu_set_t set;
    int allowed = options->thread_share ? options->thread_share : (int)options->threads;
    if (allowed == 0) {
        int granted = count_in_environment("SLURM_CPUS_PER_TASK",
                                           count_in_environment("SLURM_CPUS_ON_NODE", 0));
        allowed = MIN(omp_get_max_threads(), usable_processors(&set));
        allowed = granted > 0 ? MIN(allowed, granted) : allowed;
    }
    return MIN(allowed, MOST_THREADS);
}

kiln_code kiln_options_new(kiln_options **options) {
    if (!options)
        return NULL_POINTER(__func__);
    if (!(*options = malloc(sizeof **options)))
        return OUT_OF_MEMORY();
    options_init(*options);
    return KILN_OK;
}

/* The command's texts are its arguments, which last. A caller's may not. */
static kiln_code set(kiln_options *options, const struct setting *setting, void *values,
                     const char *value) {
    if (setting->type == SET_TEXT || setting->type == SET_TEXTS) {
        char *copy = arena_take(&options->texts, strlen(value) + 1, 1);
        options->texts.failed = false;
        if (!copy)
            return OUT_OF_MEMORY();
        value = memcpy(copy, value, strlen(value) + 1);
    }
    return setting_parse(setting, values, value);
}

kiln_code kiln_options_set(kiln_options *options, const char *name, const char *value) {
    if (!options || !name || !value)
        return NULL_POINTER(__func__);
    const struct {
        const struct setting *table;
        void *values;
    } groups[] = {{solve_settings, options},          {plant_settings, options},
                  {replan_settings, options},         {reading_settings, &options->reading},
                  {shop_settings, &options->reading}, {kind_settings, &options->reading},
                  {export_settings, &options->export}};
    for (int g = 0; g < COUNT_OF(groups); g++) {
        const struct setting *setting = settings_find(groups[g].table, name, strlen(name));
        if (setting)
            return set(options, setting, groups[g].values, value);
    }
    return BAD_INPUT("there is no option \"%.40s\"", name);
}

void kiln_options_set_callback(kiln_options *options, kiln_callback *callback, void *user) {
    options->watcher.callback = callback;
    options->watcher.user = user;
}

void kiln_options_set_proof(kiln_options *options, kiln_writer *writer, void *user) {
    options->proof_writer = writer;
    options->proof_user = user;
}

kiln_code kiln_options_set_initial(kiln_options *options, const int *batch, int jobs) {
    if (!options || !batch)
        return NULL_POINTER(__func__);
    if (jobs < 1)
        return BAD_INPUT("the initial schedule has no jobs");
    size_t bytes = (size_t)jobs * sizeof *batch;
    void *copy = malloc(bytes);
    if (!copy)
        return OUT_OF_MEMORY();
    options_start_from(options, (struct initial){memcpy(copy, batch, bytes), bytes,
                                                 .kind = KIND_OVEN, .jobs = jobs});
    return KILN_OK;
}

kiln_code kiln_options_set_initial_ovens(kiln_options *options, const int *oven, int jobs) {
    if (!options || !oven)
        return NULL_POINTER(__func__);
    struct initial *initial = &options->initial;
    if (!initial->schedule || initial->jobs != jobs || jobs < 1)
        return BAD_INPUT("%s: first give the batches of as many jobs", __func__);
    int *schedule = realloc(initial->schedule, 2 * (size_t)jobs * sizeof *oven);
    if (!schedule)
        return OUT_OF_MEMORY();
    COPY(schedule + jobs, oven, jobs);
    initial->schedule = schedule;
    initial->bytes = 2 * (size_t)jobs * sizeof *oven;
    return KILN_OK;
}

void kiln_options_free(kiln_options *options) {
    if (options)
        options_release(options);
    free(options);
}
