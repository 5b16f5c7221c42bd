#include "host/model/generate.h"

#include <math.h>
#include <stdio.h>

struct shown name_family(int64_t family) {
    struct shown name;
    snprintf(name.text, sizeof name.text, "F%lld", (long long)family + 1);
    return name;
}

static kiln_code add_job(kiln_instance *instance, const struct job *job) {
    int j = instance->core.jobs;
    TRY(instance_add(instance, NULL, whole_number(job->duration), whole_number(job->size),
                     whole_number(job->due)));
    TRY(instance_set_date(instance, j, RELEASE_DATE, whole_number(job->release)));
    if (job->deadline < ENDLESS)
        TRY(instance_set_date(instance, j, DEADLINE, whole_number(job->deadline)));
    return instance_set_family(instance, j, name_family(job->family).text);
}

static int64_t rounded(double time) {
    return llround(MIN(time, 1e18));
}

/* Schutten's depend on the next family alone. Vilim's need the triangle inequality, which holds if
 * none is under half the longest. Gives their mean. */
static kiln_code add_setups(const struct generator *generator, int64_t longest, uint64_t *random,
                            kiln_instance *instance, double *mean) {
    int64_t shortest = generator->distribution == VILIM ? (longest + 1) / 2 : MIN(1, longest);
    *mean = 0;
    for (int64_t to = 0; to < generator->families;
         to++) /* first, so that they are numbered in order */
        TRY(instance_set_setup(instance, name_family(to).text, name_family(to).text,
                               whole_number(0)));
    for (int64_t to = 0, time = 0; to < generator->families; to++)
        for (int64_t from = -1; from < generator->families; from++) {
            if (from == to)
                continue;
            time = from < 0 || generator->distribution != SCHUTTEN
                       ? random_between(random, shortest, longest)
                       : time;
            *mean += (double)time / (double)(generator->families * generator->families);
            TRY(instance_set_setup(instance, from < 0 ? NULL : name_family(from).text,
                                   name_family(to).text, whole_number(time)));
        }
    return KILN_OK;
}

/* Schutten et al. (4.2). With room for several jobs, they arrive as much faster as they share it.
 */
static kiln_code add_arrivals(const struct generator *generator, uint64_t *random,
                              kiln_instance *instance) {
    uint64_t again = random_next(random), first = again;
    double duration = 0, size = 0, setup, time = 0;
    for (int j = 0; j < generator->jobs; j++) {
        struct job job = draw_job(generator, &first);
        duration += (double)job.duration / (double)generator->jobs;
        size += (double)job.size / (double)generator->jobs;
    }
    TRY(add_setups(generator, rounded(generator->setup * duration), random, instance, &setup));
    double gap = (duration + generator->setup_share * setup) * size / (double)generator->capacity /
                 generator->load / oven_count(&instance->core);
    for (int j = 0; j < generator->jobs; j++) {
        struct job job = draw_job(generator, &again);
        job.release = rounded(time -= gap * log(1 - random_unit(random)));
        job.due = job.release + job.duration +
                  random_between(random, 0, rounded(generator->slack * duration));
        job.deadline = ENDLESS;
        job.family = random_between(random, 0, generator->families - 1);
        TRY(add_job(instance, &job));
    }
    return KILN_OK;
}

/* Vilim and Bartak: a random schedule, with each job's window widened at random. The jobs are
 * shuffled, so that their order gives nothing away. */
static kiln_code add_windows(const struct generator *generator, uint64_t *random,
                             kiln_instance *instance, struct job *job) {
    int64_t duration[MAX_SETUP_FAMILIES], family = COLD_OVEN, end = 0, load = 0;
    double setup, mean = (double)(generator->min_duration + generator->max_duration) / 2;
    TRY(add_setups(generator, rounded(generator->setup * mean), random, instance, &setup));
    for (int f = 0; f < generator->families; f++)
        duration[f] = draw_job(generator, random).duration;
    for (int j = 0; j < generator->jobs && end <= MAX_TIME; j++) {
        struct job own = draw_job(generator, random);
        if (j == 0 || (load += own.size) > generator->capacity) {
            int64_t next = random_between(random, 0, generator->families - 1);
            end += instance_setup(&instance->core, family, next) + duration[next];
            family = next;
            load = own.size;
        }
        own.duration = duration[own.family = family];
        own.release = end - own.duration - random_between(random, 0, generator->window - 1);
        own.release = MAX(own.release, 0);
        own.due = own.deadline = end + random_between(random, 0, generator->window - 1);
        int64_t at = random_between(random, 0, j);
        job[j] = job[at];
        job[at] = own;
    }
    if (end > MAX_TIME)
        return BAD_INPUT("the durations are too large");
    for (int j = 0; j < generator->jobs; j++)
        TRY(add_job(instance, &job[j]));
    return KILN_OK;
}

kiln_code generate_ordered(const struct generator *generator, kiln_instance *instance) {
    uint64_t random = ~(uint64_t)generator->seed;
    if (generator->distribution != VILIM)
        return add_arrivals(generator, &random, instance);
    struct job *job = calloc((size_t)generator->jobs, sizeof *job);
    kiln_code code = job ? add_windows(generator, &random, instance, job) : OUT_OF_MEMORY();
    free(job);
    return code;
}
