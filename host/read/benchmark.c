/* Benchmark text: n, the capacity, then n rows of `duration size weight due`. As in the program
 * that defined it, line ends count as blanks. They serve only to point at a miscounted row. */
#include "host/model/shop.h"
#include "host/read/formats.h"
#include "host/read/scanner.h"

#include <stdio.h>

enum { ROW = 4 };

/* Counts the numbers that are left. *odd_line is the first line that does not hold four, if most
 * do. */
static int64_t count_rest(struct scanner scanner, long *odd_line, long *last_line) {
    int64_t count = 0, on_line = 0, lines = 0, rows = 0;
    *odd_line = 0;
    for (bool more = true; more; count += more, on_line++) {
        long line = scanner.line;
        more = scan(&scanner);
        if (count > 0 && (!more || scanner.line != line)) {
            lines++;
            rows += on_line == ROW;
            *odd_line = on_line != ROW && !*odd_line ? line : *odd_line;
            on_line = 0;
        }
        on_line *= count > 0;
    }
    *odd_line = 2 * rows > lines ? *odd_line : 0;
    *last_line = scanner.line;
    return count;
}

static kiln_code check_count(const struct scanner *scanner, int64_t jobs, long *line) {
    long odd_line, last_line;
    long long count = count_rest(*scanner, &odd_line, &last_line), wanted = ROW * jobs;
    if (count == wanted)
        return KILN_OK;
    struct scanner extra = *scanner;
    for (int64_t i = 0; i <= wanted && scan(&extra);)
        i++;
    struct scanner next = *scanner;
    char aside[80] = "";
    if (count > wanted && scan(&next) && next.line == scanner->line)
        snprintf(aside, sizeof aside,
                 "; is %.20s, after the capacity on line %ld, meant to be there?", next.word,
                 next.line);
    *line = odd_line ? odd_line : extra.line;
    return BAD_INPUT("too %s numbers%s: %lld jobs need %lld after the capacity (duration, size, "
                     "weight and due date for each), and there are %lld%s",
                     count > wanted ? "many" : "few",
                     count < wanted && *line == last_line ? ", the file is cut short" : "",
                     (long long)jobs, wanted, count, aside);
}

static kiln_code parse(struct scanner *scanner, const char *file, const struct reading *reading,
                       kiln_instance **instance) {
    static const char *const names[ROW] = {"duration", "size", "weight", "due date"};
    struct fraction jobs, capacity, row[ROW];
    TRY(scan_number(scanner, "number of jobs", &jobs));
    if (jobs.numerator < 1 || jobs.numerator > MAX_JOBS)
        return BAD_INPUT("the number of jobs is %s, but has to be from 1 to %d", scanner->word,
                         MAX_JOBS);
    TRY(scan_number(scanner, "capacity", &capacity));
    TRY(begin_instance(file, reading, &(struct statement){.capacity = &capacity}, instance));
    TRY(check_count(scanner, jobs.numerator, &scanner->line));
    for (int j = 0; j < jobs.numerator; j++) {
        for (int i = 0; i < ROW; i++)
            TRY(scan_number(scanner, names[i], &row[i]));
        TRY(instance_add(*instance, NULL, row[0], row[1], row[3]));
        if (is_weighted(&(*instance)->objective))
            TRY(instance_set_weight(*instance, j, row[2]));
    }
    return KILN_OK;
}

kiln_code parse_benchmark(const struct source *source, const struct reading *reading,
                          kiln_instance **instance) {
    struct scanner scanner = {.at = source->text, .line = 1};
    kiln_code code = parse(&scanner, source->name, reading, instance);
    return error_at(code, source->name, scanner.line);
}
