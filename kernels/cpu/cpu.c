/* The CPU back ends: OpenMP shares out the walkers. */
#include "core/memory.h"
#include "kernels/backend.h"
#include "kernels/cpu/steps.h"

#include <stdio.h>

/* Steps between two looks at the stop flag. */
enum { SLICE = 16, SHOP_SLICE = 32 };

struct cpu {
    struct backend backend;
    cpu_steps *steps;
    cpu_shop_steps *shop_steps;
    cpu_fill *fill;
    struct walker *walker;
    struct shop_walker *shop_walker;
    char *table;
    size_t room, table_room;
};

static int64_t run_walker(const struct cpu *cpu, const struct launch *launch, int w) {
    const struct walk_round *round = &launch->round;
    int64_t candidates = 0;
    *(launch->task ? &cpu->walker[w].best.score : &cpu->shop_walker[w].best.score) = INT64_MAX;
    for (int step = 0, last, t = w % round->tasks;
         step < round->steps && !launch->stopped(launch->context); step = last) {
        last = MIN(step + (launch->task ? SLICE : SHOP_SLICE), round->steps);
        candidates += launch->task
                          ? cpu->steps(&launch->task[t], &cpu->walker[w], round, w, step, last)
                          : cpu->shop_steps(&launch->shop_task[t], &cpu->shop_walker[w], round, w,
                                            step, last);
    }
    return candidates;
}

static void keep_if_best(const struct cpu *cpu, const struct launch *launch, int w) {
    int t = w % launch->round.tasks;
    if (launch->task && (w == t || cpu->walker[w].best.score < launch->result[t].score))
        launch->result[t] = cpu->walker[w].best;
    if (!launch->task && (w == t || cpu->shop_walker[w].best.score < launch->shop_result[t].score))
        launch->shop_result[t] = cpu->shop_walker[w].best;
}

static bool make_room(struct cpu *cpu, const struct launch *launch) {
    if (launch->task)
        return RESERVE(cpu->walker, cpu->room, launch->round.walkers);
    if (!cpu->shop_walker)
        cpu->shop_walker = calloc((size_t)launch->round.walkers, sizeof *cpu->shop_walker);
    return cpu->shop_walker != NULL;
}

static bool run(struct backend *backend, const struct launch *launch) {
    struct cpu *cpu = (struct cpu *)backend;
    const struct walk_round *round = &launch->round;
    if (!make_room(cpu, launch)) {
        snprintf(backend->text, BACKEND_TEXT, "out of memory");
        return false;
    }
    int64_t candidates = 0;
    if (launch->threads > 1) {
#pragma omp parallel num_threads(launch->threads) reduction(+ : candidates)
        {
            unbind_thread();
#pragma omp for schedule(dynamic) nowait
            for (int w = 0; w < round->walkers; w++)
                candidates += run_walker(cpu, launch, w);
        }
    } else { /* without OpenMP, which would end the process if it found no memory */
        for (int w = 0; w < round->walkers; w++)
            candidates += run_walker(cpu, launch, w);
    }
    backend->candidates += candidates;
    for (int w = 0; w < round->walkers; w++)
        keep_if_best(cpu, launch, w);
    return true;
}

static bool fill(struct backend *backend, const struct fill_launch *launch) {
    struct cpu *cpu = (struct cpu *)backend;
    if (!RESERVE(cpu->table, cpu->table_room,
                 sizeof(int32_t) * (size_t)launch->largest_table + 64)) {
        snprintf(backend->text, BACKEND_TEXT, "out of memory");
        return false;
    }
    cpu->fill(launch, (int32_t *)(cpu->table + 64 - (uintptr_t)cpu->table % 64));
    return true;
}

static void close_cpu(struct backend *backend) {
    free(((struct cpu *)backend)->table);
    free(((struct cpu *)backend)->walker);
    free(((struct cpu *)backend)->shop_walker);
    free(backend);
}

static struct backend *open_cpu(const char *name, const char *text, cpu_steps *steps,
                                cpu_shop_steps *shop_steps, cpu_fill *fill_starts, char *why) {
    struct cpu *cpu = calloc(1, sizeof *cpu);
    if (!cpu) {
        snprintf(why, BACKEND_TEXT, "out of memory");
        return NULL;
    }
    cpu->backend = (struct backend){.name = name,
                                    .walkers = 4,
                                    .shop_walkers = 1,
                                    .run = run,
                                    .fill = fill,
                                    .close = close_cpu};
    snprintf(cpu->backend.text, BACKEND_TEXT, "%s", text);
    cpu->steps = steps;
    cpu->fill = fill_starts;
    cpu->shop_steps = shop_steps;
    return &cpu->backend;
}

struct backend *backend_scalar(char *why) {
    return open_cpu("scalar", "plain C, for any processor", scalar_steps, scalar_shop_steps,
                    scalar_fill, why);
}

struct backend *backend_avx2(char *why) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return open_cpu("avx2", "AVX2 and OpenMP", avx2_steps, avx2_shop_steps, avx2_fill, why);
#endif
    snprintf(why, BACKEND_TEXT, "this processor has no AVX2");
    return NULL;
}

struct backend *backend_cpu(bool scalar, char *why) {
    struct backend *backend = scalar ? NULL : backend_avx2(why);
    return backend ? backend : backend_scalar(why);
}
