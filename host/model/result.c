#include "host/model/result.h"

#include <fcntl.h>
#include <unistd.h>

double process_megabytes(const char *field) {
    char text[4096] = "";
    int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    const char *found = read(file, text, sizeof text - 1) > 0 ? strstr(text, field) : NULL;
    close(file);
    return found ? (double)strtol(found + strlen(field), NULL, 10) / 1024 : 0;
}

const char *result_status(const kiln_result *result) {
    if (result->review)
        return result->review->faults.count ? "broken" : "feasible";
    if (!has_schedule(result))
        return result->value_bound == ENDLESS ? "infeasible" : "unknown";
    return result->value_bound == result->value ? "optimal" : "feasible";
}

const char *result_stop_reason(const kiln_result *result) {
    static const char *const names[] = {
        [STOP_PROVED] = "proved",          [STOP_TIME] = "time_limit",
        [STOP_WORK] = "work_limit",        [STOP_ITERATIONS] = "iteration_limit",
        [STOP_CANCELLED] = "interrupted",  [STOP_MEMORY] = "memory_limit",
        [STOP_EXHAUSTED] = "method_limit", [STOP_FAILED] = "device_failed"};
    assert(result->stop != STOP_NONE || result->review);
    return result->review ? "not_solved" : names[result->stop];
}
