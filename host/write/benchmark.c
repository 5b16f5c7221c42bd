#include "host/write/write.h"

#include <inttypes.h>

void write_benchmark(FILE *out, const kiln_instance *instance) {
    if (instance->time_scale > 1 || instance->size_scale > 1)
        fprintf(out,
                "# To make them whole, times are multiplied by %" PRId64 " and sizes by %" PRId64
                ".\n",
                instance->time_scale, instance->size_scale);
    fprintf(out, "# jobs, capacity, then: duration size weight due\n%d\n%" PRId64 "\n",
            instance->core.jobs, instance->core.capacity);
    int64_t distant = distant_due(&instance->core);
    for (const struct job *job = instance->core.job; job < instance->core.job + instance->core.jobs;
         job++)
        fprintf(out, "%" PRId64 " %" PRId64 " 1 %" PRId64 "\n", job->duration, job->size,
                MIN(job->due, distant));
}
