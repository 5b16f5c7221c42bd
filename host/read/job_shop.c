/* Job-shop text: the numbers of jobs and machines, then a row for each job with a machine and a
 * duration for each of its steps. Job 1's second step becomes the task J1.2, and the job a demand
 * due at 0. Taillard's layout has a matrix of the durations, and then one of the machines. */
#include "host/model/plant.h"
#include "host/read/formats.h"
#include "host/read/scanner.h"

#include <stdio.h>

static kiln_code scan_within(struct scanner *scanner, const char *what, int64_t low, int64_t high,
                             int64_t *value) {
    struct fraction number;
    TRY(scan_number(scanner, what, &number));
    *value = number.numerator;
    return *value >= low && *value <= high
               ? KILN_OK
               : BAD_INPUT("the %s is %s, but has to be from %lld to %lld", what, scanner->word,
                           (long long)low, (long long)high);
}

static bool row_goes_on(struct scanner scanner) {
    long line = scanner.line;
    return scan(&scanner) && scanner.line == line;
}

static kiln_code add_step(struct named_plant *plant, int job, int step, bool is_last,
                          int64_t machine, int64_t duration) {
    char name[40], unit[40], product[40];
    snprintf(name, sizeof name, "J%d.%d", job, step);
    snprintf(unit, sizeof unit, "M%lld", (long long)machine);
    snprintf(product, sizeof product, "J%d", job);
    TRY(plant_add_state(plant, is_last ? product : name, (struct material){0}));
    TRY(plant_add_task(plant, name, unit,
                       (struct task){.duration = duration * MILLION, .size = MILLION}));
    if (step > 1)
        TRY(plant_add_portion(plant, (struct portion){plant->states.count - 2, -MILLION, 0}));
    TRY(plant_add_portion(plant,
                          (struct portion){plant->states.count - 1, MILLION, duration * MILLION}));
    return is_last
               ? plant_add_order(plant, true, (struct order){plant->states.count - 1, MILLION, 0})
               : KILN_OK;
}

static kiln_code read_step(struct scanner *scanner, int job, int step, int64_t machines,
                           struct named_plant *plant) {
    int64_t machine, duration;
    TRY(scan_within(scanner, "machine", 0, machines, &machine));
    if (!row_goes_on(*scanner))
        return BAD_INPUT("job %d's last machine has no duration", job);
    TRY(scan_within(scanner, "duration", 0, MAX_PLANT_TIME, &duration));
    return add_step(plant, job, step, !row_goes_on(*scanner), machine, duration);
}

static kiln_code parse(struct scanner *scanner, struct named_plant *plant) {
    int64_t jobs, machines;
    TRY(scan_within(scanner, "number of jobs", 1, MAX_PLANT_ITEMS, &jobs));
    if (!row_goes_on(*scanner))
        return BAD_INPUT("job-shop text starts with a row of two numbers, the jobs and the "
                         "machines; for one oven, use kiln solve");
    TRY(scan_within(scanner, "number of machines", 1, MAX_PLANT_ITEMS, &machines));
    if (row_goes_on(*scanner))
        return BAD_INPUT("the first row has more than the numbers of jobs and machines");
    for (int job = 1; job <= jobs; job++) {
        int steps = 0;
        if (!scan(&(struct scanner){.at = scanner->at}))
            return BAD_INPUT("the file is cut short: it has %d of %lld jobs", job - 1,
                             (long long)jobs);
        do
            TRY(read_step(scanner, job, ++steps, machines, plant));
        while (row_goes_on(*scanner));
        if (steps != machines)
            return BAD_INPUT("job %d has %d steps, but there are %lld machines", job, steps,
                             (long long)machines);
    }
    return scan(scanner) ? BAD_INPUT("there are more rows than the %lld jobs", (long long)jobs)
                         : KILN_OK;
}

kiln_code parse_job_shop(const struct source *source, const struct reading *reading,
                         kiln_instance **instance) {
    (void)reading;
    struct scanner scanner = {.at = source->text, .line = 1};
    TRY(plant_new(instance));
    kiln_code code = parse(&scanner, (*instance)->plant);
    TRY(error_at(code, source->name, scanner.line));
    return plant_finish(*instance);
}

/* The next word as a whole number, or -1. */
static long next_count(struct scanner *scanner) {
    bool digits = scan(scanner) && !scanner->word[strspn(scanner->word, "0123456789")];
    return digits ? strtol(scanner->word, NULL, 10) : -1;
}

int job_shop_machines(const struct source *source) {
    struct scanner scanner = {.at = source->text, .line = 1};
    long jobs = next_count(&scanner), machines = row_goes_on(scanner) ? next_count(&scanner) : -1;
    if (MIN(jobs, machines) < 1 || MAX(jobs, machines) > MAX_PLANT_ITEMS)
        return 0;
    for (long step = 0; step < jobs * machines; step++) {
        long machine = row_goes_on(scanner) == (step % machines > 0) ? next_count(&scanner) : -1;
        if (machine < 0 || machine > machines || !row_goes_on(scanner) || next_count(&scanner) < 0)
            return 0;
    }
    return scan(&scanner) ? 0 : (int)machines;
}

/* Passes over lines of words, such as "Times". Returns how many. */
static int skip_captions(struct scanner *scanner) {
    int captions = 0;
    for (struct scanner next = *scanner;
         scan(&next) && (*next.word | 0x20) >= 'a' && (*next.word | 0x20) <= 'z'; captions++) {
        next.at += strcspn(next.at, "\n");
        *scanner = next;
    }
    return captions;
}

/* Moves past a matrix with a row for each job. With `of_machines`, each row has to add up as the
 * numbers of all machines do. */
static bool skip_matrix(struct scanner *scanner, long jobs, long machines, bool of_machines) {
    for (long job = 0; job < jobs; job++) {
        long sum = 0;
        for (long step = 0; step < machines; step++) {
            long number = row_goes_on(*scanner) == (step > 0) ? next_count(scanner) : -1;
            if (number < 0 || (of_machines && number > machines))
                return false;
            sum += of_machines ? number : 0;
        }
        if (of_machines && sum != machines * (machines + 1) / 2 &&
            sum != machines * (machines - 1) / 2)
            return false;
    }
    return true;
}

struct taillard {
    long jobs, machines;
    struct scanner times, order;
};

/* The first row may go on with seeds and bounds. Without captions, two machines look like other
 * formats. */
static bool find_matrices(const struct source *source, struct taillard *layout) {
    struct scanner scanner = {.at = source->text, .line = 1};
    int captions = skip_captions(&scanner);
    layout->jobs = next_count(&scanner);
    layout->machines = row_goes_on(scanner) ? next_count(&scanner) : -1;
    if (captions > 3 || MIN(layout->jobs, layout->machines) < 1 ||
        MAX(layout->jobs, layout->machines) > MAX_PLANT_ITEMS)
        return false;
    scanner.at += strcspn(scanner.at, "\n");
    captions += skip_captions(&scanner);
    layout->times = scanner;
    if (!skip_matrix(&scanner, layout->jobs, layout->machines, false))
        return false;
    captions += skip_captions(&scanner);
    layout->order = scanner;
    return captions >= 2 ||
           (layout->machines > 2 && skip_matrix(&scanner, layout->jobs, layout->machines, true));
}

bool is_taillard(const struct source *source) {
    return find_matrices(source, &(struct taillard){0});
}

static kiln_code read_matrices(struct taillard *layout, struct named_plant *plant) {
    for (int job = 1; job <= layout->jobs; job++)
        for (int step = 1; step <= layout->machines; step++) {
            int64_t machine, duration;
            TRY(scan_within(&layout->times, "duration", 0, MAX_PLANT_TIME, &duration));
            if (row_goes_on(layout->order) != (step > 1))
                return BAD_INPUT("in Taillard's layout, job %d needs a row of %ld machines", job,
                                 layout->machines);
            TRY(scan_within(&layout->order, "machine", 0, layout->machines, &machine));
            TRY(add_step(plant, job, step, step == layout->machines, machine, duration));
        }
    return scan(&layout->order) ? BAD_INPUT("more follows the first instance in Taillard's layout: "
                                            "save each in a file of its own")
                                : KILN_OK;
}

kiln_code parse_taillard(const struct source *source, const struct reading *reading,
                         kiln_instance **instance) {
    (void)reading;
    struct taillard layout = {0};
    find_matrices(source, &layout);
    TRY(plant_new(instance));
    kiln_code code = read_matrices(&layout, (*instance)->plant);
    TRY(error_at(code, source->name, layout.order.line));
    return plant_finish(*instance);
}
