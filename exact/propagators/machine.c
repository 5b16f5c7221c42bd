#include "exact/propagators/machine.h"

#include "core/sort.h"

/* A family with more durations than this has them rounded down. */
enum { MOST_LEVELS = 100 };

struct machine machine_unary(void) {
    static const int no_levels[2] = {0};
    return (struct machine){.capacity = 1, .families = 1, .first_level = (int *)no_levels};
}

void job_set_take(struct job_set *job_set, const struct machine *machine, struct arena *arena) {
    *job_set = (struct job_set){.machine = machine};
    TAKE(arena, job_set->level, arena->failed ? 0 : machine->first_level[machine->families] + 1);
    TAKE(arena, job_set->has, machine->families);
    TAKE(arena, job_set->present, machine->families);
}

/* `member` lists one family's jobs, shortest first. Returns the number of its levels. */
static int set_levels(const struct problem *problem, const int *member, int count, int64_t *step,
                      struct window *window) {
    int64_t smallest = ENDLESS, second = ENDLESS, height = 0;
    int durations = 1, levels = 0;
    for (int m = 0; m < count; m++) {
        int64_t size = problem->size[member[m]];
        second = MIN(second, MAX(smallest, size));
        smallest = MIN(smallest, size);
        durations += m > 0 && problem->duration[member[m]] > problem->duration[member[m - 1]];
    }
    for (int m = 0; m < count; m++) {
        struct window *own = &window[member[m]];
        if (own->size + (own->size == smallest ? second : smallest) > problem->capacity)
            continue;
        bool due = durations <= MOST_LEVELS || (int64_t)m * MOST_LEVELS >= (int64_t)levels * count;
        if (levels == 0 || (own->duration > height && due)) {
            step[levels++] = own->duration - height;
            height = own->duration;
        }
        own->level = levels - 1;
    }
    return levels;
}

static bool find_levels(struct machine *machine, const struct problem *problem,
                        struct window *window) {
    struct arena arena = {0};
    int *shortest_first, *member, *end;
    TAKE(&arena, shortest_first, problem->jobs);
    TAKE(&arena, member, problem->jobs);
    TAKE(&arena, end, problem->families + 1);
    bool ok = !arena.failed && order_by(shortest_first, problem->duration, problem->jobs, 1);
    for (int j = 0; ok && j < problem->jobs; j++)
        end[problem->family[j] + 1]++;
    for (int f = 1; ok && f < problem->families; f++)
        end[f] += end[f - 1];
    for (int j = 0; ok && j < problem->jobs; j++)
        member[end[problem->family[shortest_first[j]]]++] = shortest_first[j];
    for (int f = 0, first = 0, *level = machine->first_level; ok && f < problem->families;
         first = end[f++])
        level[f + 1] = level[f] + set_levels(problem, member + first, end[f] - first,
                                             machine->step + level[f], window);
    arena_free(&arena);
    return ok;
}

static void find_entries(struct machine *machine, const struct problem *problem) {
    int families = machine->families;
    for (int f = 0; f < families; f++)
        machine->entry[FORWARD][f] = machine->entry[BACKWARD][f] = families > 1 ? ENDLESS : 0;
    for (int from = 0; from < families; from++)
        for (int to = 0; to < families; to++) {
            int64_t setup = from == to ? ENDLESS : setup_between(problem, from, to);
            machine->entry[FORWARD][to] = MIN(machine->entry[FORWARD][to], setup);
            machine->entry[BACKWARD][from] = MIN(machine->entry[BACKWARD][from], setup);
        }
}

/* Shortest paths. With too many families for that, a setup counts as the shortest into its family.
 */
static void close_setups(struct machine *machine, const struct problem *problem) {
    int families = machine->families;
    bool closes = families <= CLOSED_FAMILIES;
    int64_t *least = machine->least;
    for (int from = 0; from <= families; from++)
        for (int to = 0; to < families; to++) {
            int64_t setup = from == to ? 0 : setup_between(problem, from, to);
            least[from * families + to] = closes ? setup : MIN(setup, machine->entry[FORWARD][to]);
        }
    for (int via = 0; closes && via < families; via++)
        for (int64_t *row = least; row <= least + families * families; row += families)
            for (int to = 0; to < families; to++)
                row[to] = MIN(row[to], row[via] + least[via * families + to]);
}

/* The paper's recursion over sets, for the families that are dearest to enter. */
static void fill_tables(struct machine *machine) {
    int tabled = machine->tabled, family[TABLED_FAMILIES];
    const int64_t *entry = machine->entry[FORWARD];
    for (int f = 0; f < machine->families; f++)
        machine->bit[f] = -1;
    for (int bit = 0; bit < tabled; bit++) {
        int dearest = -1;
        for (int f = 0; f < machine->families; f++)
            dearest =
                machine->bit[f] < 0 && (dearest < 0 || entry[f] > entry[dearest]) ? f : dearest;
        machine->bit[family[bit] = dearest] = bit;
    }
    for (enum side side = FORWARD; side <= BACKWARD; side++)
        for (unsigned set = 1; set < 1U << tabled; set++) {
            machine->any[set] = ENDLESS;
            for (unsigned firsts = set; firsts; firsts &= firsts - 1) {
                int first = __builtin_ctz(firsts), rest = (int)set - (1 << first);
                int64_t least = rest ? ENDLESS : 0;
                for (int nexts = rest; nexts; nexts &= nexts - 1) {
                    int next = __builtin_ctz((unsigned)nexts);
                    least = MIN(least, least_setup(machine, side, family[first], family[next]) +
                                           machine->from[side][rest * tabled + next]);
                }
                machine->from[side][(int)set * tabled + first] = least;
                machine->any[set] = MIN(machine->any[set], least);
            }
        }
}

static void consolidate_setups(struct machine *machine, const struct problem *problem,
                               struct arena *arena) {
    int families = machine->families;
    machine->tabled = MIN(families, TABLED_FAMILIES);
    TAKE(arena, machine->least, (families + 1) * families);
    TAKE(arena, machine->bit, families);
    TAKE(arena, machine->any, 1 << machine->tabled);
    for (int side = 0; side < 2; side++) {
        TAKE(arena, machine->entry[side], families);
        TAKE(arena, machine->from[side], machine->tabled << machine->tabled);
    }
    if (arena->failed)
        return;
    find_entries(machine, problem);
    close_setups(machine, problem);
    fill_tables(machine);
}

void machine_init(struct machine *machine, const struct problem *problem, struct arena *arena,
                  struct window *window) {
    *machine = (struct machine){.capacity = problem->capacity, .families = problem->families};
    TAKE(arena, machine->first_level, problem->families + 1);
    TAKE(arena, machine->step, problem->jobs);
    if (problem->setup)
        consolidate_setups(machine, problem, arena);
    if (arena->failed)
        return;
    for (int j = 0; j < problem->jobs; j++) {
        int64_t warm = least_setup(machine, FORWARD, problem->families, problem->family[j]);
        window[j] = (struct window){MAX(problem->release[j], warm),
                                    problem->deadline[j],
                                    problem->duration[j],
                                    problem->size[j],
                                    problem->family[j],
                                    SOLO};
    }
    arena->failed = !find_levels(machine, problem, window);
}
