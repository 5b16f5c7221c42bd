/* The furnaces of Chiang, Cheng and Fu. Line 1 has the ovens, the jobs in each family and the most
 * jobs in a batch. Line 2 has the number of families and each one's duration. Then come the jobs,
 * family after family: release, due date, weight. The objective is weighted tardiness. */
#include "host/model/shop.h"
#include "host/read/formats.h"
#include "host/read/scanner.h"

/* Benchmark text may break its lines anywhere, so a file that could be that is left to it. */
bool is_wafer_fab(const struct source *source) {
    struct scanner scanner = {.at = source->text, .line = 1};
    int64_t count[2] = {0}, first[2] = {0}, words = 0;
    int lines = 0;
    for (long line = 0; scan(&scanner); words++, line = scanner.line) {
        lines += scanner.line != line && lines < 3;
        if (lines <= 2 && count[lines - 1]++ == 0)
            first[lines - 1] = MIN(MAX(strtoll(scanner.word, NULL, 10), 0), ENDLESS / 4);
        if (lines > 1 && count[0] != 3)
            return false;
    }
    return count[1] > 1 && count[1] == first[1] + 1 && words != 2 + 4 * first[0];
}

static kiln_code read_job(struct scanner *scanner, kiln_instance *instance,
                          struct fraction duration, const char *family) {
    struct fraction release, due, weight;
    int job = instance->core.jobs;
    TRY(scan_number(scanner, "release date", &release));
    TRY(scan_number(scanner, "due date", &due));
    scan(scanner);
    TRY(number_parse(scanner->word, "weight", &weight));
    TRY(instance_add(instance, NULL, duration, whole_number(1), due));
    TRY(instance_set_date(instance, job, RELEASE_DATE, release));
    TRY(instance_set_family(instance, job, family));
    return instance_set_weight(instance, job, weight);
}

static kiln_code parse(struct scanner *scanner, const char *file, const struct reading *reading,
                       kiln_instance **instance) {
    struct fraction ovens, jobs, capacity, families, duration;
    TRY(scan_number(scanner, "number of ovens", &ovens));
    TRY(scan_number(scanner, "number of jobs in a family", &jobs));
    TRY(scan_number(scanner, "capacity", &capacity));
    if (jobs.numerator < 1)
        return BAD_INPUT("there are no jobs");
    TRY(begin_instance(file, reading,
                       &(struct statement){.objective = "tardiness", .lists_ovens = true},
                       instance));
    TRY(add_like_ovens(*instance, ovens, capacity));
    TRY(scan_number(scanner, "number of families", &families));
    struct scanner durations = *scanner;
    for (int64_t f = 0; f < families.numerator; f++)
        TRY(scan_number(scanner, "duration", &duration));
    for (int64_t f = 1; f <= families.numerator; f++) {
        TRY(scan_number(&durations, "duration", &duration));
        for (int64_t j = 0; j < jobs.numerator; j++)
            TRY(read_job(scanner, *instance, duration, number_show(f, 1).text));
    }
    return scan(scanner) ? BAD_INPUT("there are more than the %d jobs that lines 1 and 2 announce",
                                     (*instance)->core.jobs)
                         : KILN_OK;
}

kiln_code parse_wafer_fab(const struct source *source, const struct reading *reading,
                          kiln_instance **instance) {
    struct scanner scanner = {.at = source->text, .line = 1};
    kiln_code code = parse(&scanner, source->name, reading, instance);
    return error_at(code, source->name, scanner.line);
}
