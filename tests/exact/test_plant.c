/* Plants against brute force, which tries every whole start time and follows the stocks tick by
 * tick. */
#include "exact/plant/network.h"
#include "host/api/files.h"
#include "host/model/plant.h"
#include "tests/support/proofs.h"

#include <criterion/criterion.h>
#include <stdio.h>

enum { TASKS = 4, STATES = 5, MOST_BATCHES = 6, TICKS = 32 };

struct tiny {
    int tasks, unit[TASKS], duration[TASKS], takes[TASKS][STATES], gives[TASKS][STATES],
        after[TASKS][STATES];
    int stock[STATES], zero_wait[STATES], orders;
    struct {
        int is_demand, state, amount, time;
    } order[5];
    int batches, task[MOST_BATCHES], start[MOST_BATCHES], horizon;
};

static int draw(uint64_t *random, int low, int high) {
    return (int)random_between(random, low, high);
}

/* Mostly from lower states to higher ones, with shared states, recycles and zero-wait. */
static void make_tiny(struct tiny *tiny, uint64_t seed) {
    uint64_t *random = &seed;
    *tiny = (struct tiny){.tasks = draw(random, 2, TASKS),
                          .stock = {draw(random, 0, 9)},
                          .orders = draw(random, 2, 5)};
    for (int s = 1; s < STATES; s++)
        if (!(tiny->zero_wait[s] = s < 3 && draw(random, 0, 3) == 0))
            tiny->stock[s] = draw(random, 0, 3) ? 0 : draw(random, 1, 2);
    for (int t = 0; t < tiny->tasks; t++) {
        tiny->unit[t] = draw(random, 0, 2);
        tiny->duration[t] = draw(random, 1, 3);
        for (int portion = draw(random, 0, 2) == 0; portion >= 0; portion--) {
            int from = portion ? draw(random, 0, STATES - 1) : draw(random, 0, MIN(t, 2));
            int to = portion ? draw(random, 1, STATES - 1)
                             : MIN(t + 1 + (t + 1 == tiny->tasks), draw(random, 3, 4));
            tiny->takes[t][from] = draw(random, 1, 3) == 3 ? 2 : 1;
            tiny->gives[t][to] = draw(random, 1, 3) == 3 ? 2 : 1;
            tiny->after[t][to] = draw(random, 0, 4) ? tiny->duration[t] : 1;
        }
    }
    for (int o = 0; o < tiny->orders; o++) {
        int state = o == 0 ? 3 : o == 1 ? 0 : draw(random, 0, STATES - 1);
        tiny->order[o].is_demand = o == 0 || (o > 1 && draw(random, 0, 2));
        tiny->order[o].state = tiny->zero_wait[state] ? 3 : state;
        tiny->order[o].amount = draw(random, 1, tiny->order[o].is_demand ? 2 : 5);
        tiny->order[o].time =
            draw(random, tiny->order[o].is_demand ? -3 : 0, tiny->order[o].is_demand ? 9 : 4);
    }
}

static void write_portions(FILE *out, const int *amount, const int *after) {
    for (int s = 0, written = 0; s < STATES; s++)
        if (amount[s] && after)
            fprintf(out, "%s\"s%d\": {\"share\": %g, \"after\": %d}", written++ ? "," : "", s,
                    amount[s] / 2.0, after[s]);
        else if (amount[s])
            fprintf(out, "%s\"s%d\": %g", written++ ? "," : "", s, amount[s] / 2.0);
}

/* Takes over the text. */
static kiln_instance *read_plant(struct source source) {
    kiln_instance *instance;
    cr_assert_eq(parse_instance(&source, &(struct reading){.kind = 1 + KIND_PLANT}, &instance),
                 KILN_OK, "%s", kiln_error());
    free(source.text);
    return instance;
}

static kiln_instance *to_plant(const struct tiny *tiny) {
    struct source source = {.name = "tiny"};
    FILE *out = open_memstream(&source.text, &source.length);
    for (int s = 0; s < STATES; s++)
        fprintf(out, "%s{\"name\": \"s%d\", \"stock\": %d, \"storage\": \"%s\"}",
                s ? "," : "{\"states\": [", s, tiny->stock[s],
                tiny->zero_wait[s] ? "zero-wait" : "unlimited");
    for (int t = 0; t < tiny->tasks; t++) {
        fprintf(out,
                "%s{\"name\": %d, \"unit\": %d, \"batch_size\": 2, \"duration\": %d, \"inputs\": {",
                t ? "," : "], \"tasks\": [", t, tiny->unit[t], tiny->duration[t]);
        write_portions(out, tiny->takes[t], NULL);
        fputs("}, \"outputs\": {", out);
        write_portions(out, tiny->gives[t], tiny->after[t]);
        fputs("}}", out);
    }
    for (int demands = 0; demands < 2; demands++) {
        fprintf(out, "], \"%s\": [", demands ? "demands" : "deliveries");
        for (int o = 0, written = 0; o < tiny->orders; o++)
            if (tiny->order[o].is_demand == demands)
                fprintf(out, "%s{\"state\": \"s%d\", \"amount\": %d, \"%s\": %d}",
                        written++ ? "," : "", tiny->order[o].state, tiny->order[o].amount,
                        demands ? "due" : "time", tiny->order[o].time);
    }
    fputs("]}", out);
    fclose(out);
    return read_plant(source);
}

/* Whether the stocks hold if every demand is taken out exactly this late. */
static bool stocks_hold(const struct tiny *tiny, int lateness) {
    for (int s = 0; s < STATES; s++) {
        int change[TICKS] = {tiny->stock[s]};
        for (int o = 0; o < tiny->orders; o++) {
            int time = tiny->order[o].time + tiny->order[o].is_demand * lateness;
            if (time < 0)
                return false;
            change[MIN(time, TICKS - 1)] += tiny->order[o].state != s  ? 0
                                            : tiny->order[o].is_demand ? -tiny->order[o].amount
                                                                       : tiny->order[o].amount;
        }
        for (int b = 0; b < tiny->batches; b++) {
            change[tiny->start[b]] -= tiny->takes[tiny->task[b]][s];
            change[tiny->start[b] + tiny->after[tiny->task[b]][s]] += tiny->gives[tiny->task[b]][s];
        }
        for (int time = 0, level = 0; time < TICKS; time++)
            if ((level += change[time]) < 0 || (level > 0 && tiny->zero_wait[s]))
                return false;
    }
    return true;
}

/* Lowers *best with every way to start the batches from this one on. */
static void try_starts(struct tiny *tiny, int b, int *best) {
    while (b == tiny->batches && stocks_hold(tiny, *best - 1))
        --*best;
    if (b == tiny->batches)
        return;
    int task = tiny->task[b];
    for (int start = b > 0 && tiny->task[b - 1] == task ? tiny->start[b - 1] : 0;
         start + tiny->duration[task] <= tiny->horizon; start++) {
        bool free = true;
        for (int other = 0; other < b; other++)
            free &= tiny->unit[tiny->task[other]] != tiny->unit[task] ||
                    start >= tiny->start[other] + tiny->duration[tiny->task[other]] ||
                    start + tiny->duration[task] <= tiny->start[other];
        tiny->start[b] = start;
        if (free)
            try_starts(tiny, b + 1, best);
    }
}

static int64_t brute_force(struct tiny *tiny, const struct plant_problem *problem) {
    int best = 2 * TICKS;
    tiny->batches = problem->batches;
    tiny->horizon = 5;
    for (int b = 0; b < tiny->batches; b++)
        tiny->horizon += tiny->duration[tiny->task[b] = problem->task_of[b]];
    try_starts(tiny, 0, &best);
    return best < 2 * TICKS ? best : ENDLESS;
}

/* Whether some more batches, one after another, leave each state at what is wanted of it. */
static bool some_batches_do(const struct tiny *tiny, int *level, const int *wanted, int more) {
    bool done = true;
    for (int s = 0; s < STATES; s++)
        done &= tiny->zero_wait[s] ? level[s] == 0 : level[s] >= wanted[s];
    for (int t = 0; t < tiny->tasks && more > 0 && !done; t++) {
        int next[STATES];
        bool starts = true;
        for (int s = 0; s < STATES; s++) {
            starts &= level[s] >= tiny->takes[t][s];
            next[s] = level[s] - tiny->takes[t][s] + tiny->gives[t][s];
        }
        done = starts && some_batches_do(tiny, next, wanted, more - 1);
    }
    return done;
}

static void check_impossible(const struct tiny *tiny, int seed) {
    int level[STATES], wanted[STATES] = {0};
    COPY(level, tiny->stock, STATES);
    for (int o = 0; o < tiny->orders; o++)
        (tiny->order[o].is_demand ? wanted : level)[tiny->order[o].state] += tiny->order[o].amount;
    cr_assert(!some_batches_do(tiny, level, wanted, 8), "seed %d", seed);
}

static void solve_variants(const kiln_instance *instance, int64_t optimum, int seed) {
    static const char *const variants[] = {
        "threads=2",
        "pair=demand backtrack=newest",
        "pair=cruciality",
        "backtrack=newest",
        "pair=demand",
        "pair=cruciality backtrack=newest without=integrity,edge-finding,not-first"};
    for (int v = 0; v < COUNT_OF(variants); v++) {
        kiln_result *result = solve_with(instance, variants[v], NULL);
        cr_assert(result->lmax == optimum && result->lower_bound == optimum,
                  "seed %d, %s: %ld..%ld, not %ld", seed, variants[v], result->lower_bound,
                  result->lmax, optimum);
        kiln_result_free(result);
    }
}

/* Whether some batches compete for a state, so that arcs alone do not say who gets it. */
static bool is_contested(const struct plant_problem *problem) {
    struct arena arena = {0};
    struct network network;
    cr_assert(network_build(&network, problem, &arena));
    arena_free(&arena);
    return network.reservoirs > 0;
}

Test(plant, equals_brute_force) {
    int solved = 0, contested = 0, waiting = 0, stuck = 0, impossible = 0;
    for (int seed = 0; solved < 1500; seed++) {
        struct tiny tiny;
        make_tiny(&tiny, seed);
        kiln_instance *instance = to_plant(&tiny);
        const struct plant_problem *problem = instance->core.plant;
        int batches = problem->batches;
        if (problem->finding == BATCHES_IMPOSSIBLE) {
            check_impossible(&tiny, seed);
            impossible++;
        } else if (problem->finding == BATCHES_FOUND && batches <= (seed % 20 ? 5 : MOST_BATCHES) &&
                   (batches > 2 || seed % 10 == 0)) {
            int64_t optimum = brute_force(&tiny, problem);
            solve_variants(instance, optimum, seed);
            solved++;
            stuck += optimum == ENDLESS;
            contested += is_contested(problem);
            for (int b = 0; b < batches && optimum < ENDLESS; b++)
                waiting += tiny.zero_wait[1] && tiny.gives[tiny.task[b]][1];
        }
        kiln_instance_free(instance);
    }
    cr_expect(MIN(contested, impossible) > 500 && MIN(waiting, stuck) > 50, "%d %d %d %d",
              contested, impossible, waiting, stuck);
}

enum { JOBS = 4, MACHINES = 3 };

struct shop {
    int machine[JOBS][MACHINES], duration[JOBS][MACHINES], step[JOBS], job_free[JOBS],
        machine_free[MACHINES];
};

/* Every order of all the steps. */
static void least_makespan(const struct shop *shop, int left, int makespan, int *best) {
    *best = left == 0 ? MIN(*best, makespan) : *best;
    for (int j = 0; j < JOBS && makespan < *best; j++) {
        if (shop->step[j] == MACHINES)
            continue;
        struct shop next = *shop;
        int step = next.step[j]++, machine = shop->machine[j][step];
        int end = MAX(shop->job_free[j], shop->machine_free[machine]) + shop->duration[j][step];
        next.job_free[j] = next.machine_free[machine] = end;
        least_makespan(&next, left - 1, MAX(makespan, end), best);
    }
}

Test(plant, job_shops_equal_brute_force) {
    for (uint64_t seed = 0; seed < 250; seed++) {
        uint64_t random = seed;
        struct shop shop = {0};
        struct source source = {.name = "shop"};
        FILE *out = open_memstream(&source.text, &source.length);
        fprintf(out, "%d %d", JOBS, MACHINES);
        for (int j = 0; j < JOBS; j++)
            for (int s = 0; s < MACHINES; s++) {
                shop.machine[j][s] = draw(&random, 0, MACHINES - 1);
                shop.duration[j][s] = draw(&random, seed % 3 ? 1 : 0, seed % 2 ? 3 : 30);
                fprintf(out, "%c%d %d", s ? ' ' : '\n', shop.machine[j][s], shop.duration[j][s]);
            }
        fclose(out);
        int best = 1000;
        least_makespan(&shop, JOBS * MACHINES, 0, &best);
        kiln_instance *instance = read_plant(source);
        solve_variants(instance, best, (int)seed);
        kiln_instance_free(instance);
    }
}
