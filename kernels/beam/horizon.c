#include "kernels/beam/horizon.h"

#include "core/sort.h"

enum { STRETCH_JOBS = 300, STRETCH_BATCHES = 40 };

bool horizon_init(struct horizon *horizon, const struct problem *problem, struct backend *backend,
                  struct arena *arena) {
    int jobs = problem->jobs;
    *horizon = (struct horizon){.problem = problem, .backend = backend};
    double batches = 1;
    for (int j = 0; j < jobs; j++)
        batches += (double)problem->size[j] / (double)problem->capacity;
    horizon->stretch_jobs =
        (int)MIN(MAX(STRETCH_JOBS, STRETCH_BATCHES * jobs / batches), BEAM_JOBS);
    TAKE(arena, horizon->release_order, jobs);
    TAKE(arena, horizon->label, jobs);
    TAKE(arena, horizon->leader, jobs);
    TAKE(arena, horizon->job, BEAM_JOBS);
    TAKE(arena, horizon->part.duration, BEAM_JOBS);
    TAKE(arena, horizon->part.size, BEAM_JOBS);
    TAKE(arena, horizon->part.due, BEAM_JOBS);
    horizon->part.capacity = problem->capacity;
    for (int end = jobs, placed = 0, first; end > 0 && !arena->failed; end = first) {
        for (first = end - 1; first > 0 && problem->due[first - 1] == problem->due[first];)
            first--;
        for (int j = first; j < end; j++)
            horizon->release_order[placed++] = j;
    }
    return !arena->failed;
}

void horizon_release(struct horizon *horizon) {
    beam_release(&horizon->beam);
    arena_free(&horizon->arena);
    horizon->beam = (struct beam){0};
    horizon->in_stretch = false;
}

void horizon_begin(struct horizon *horizon, struct beam_settings settings) {
    horizon_release(horizon);
    horizon->settings = settings;
    horizon->released = horizon->jobs = horizon->batches = 0;
    horizon->time = -ENDLESS;
}

static bool is_last_stretch(const struct horizon *horizon) {
    return horizon->released == horizon->problem->jobs;
}

/* No job is released before the batches that stay have ended. False if memory ran out. */
static bool begin_stretch(struct horizon *horizon) {
    const struct problem *problem = horizon->problem;
    int left = horizon->jobs + problem->jobs - horizon->released;
    int wanted = left <= MIN(2 * horizon->stretch_jobs, BEAM_JOBS) ? left : horizon->stretch_jobs;
    while (horizon->jobs < wanted)
        horizon->job[horizon->jobs++] = horizon->release_order[horizon->released++];
    qsort(horizon->job, (size_t)horizon->jobs, sizeof *horizon->job, by_number);
    horizon->part.jobs = horizon->jobs;
    for (int w = 0; w < horizon->jobs; w++) {
        int job = horizon->job[w];
        horizon->part.duration[w] = problem->duration[job];
        horizon->part.size[w] = problem->size[job];
        horizon->part.due[w] = MIN(problem->due[job], -horizon->time);
    }
    if (!split_problem_init(&horizon->split, &horizon->part, &horizon->arena) ||
        !beam_init(&horizon->beam, &horizon->split, horizon->backend, &horizon->arena))
        return false;
    beam_begin(&horizon->beam, horizon->settings, problem->incumbent->best);
    horizon->work += 200 * horizon->jobs + beam_work(&horizon->beam);
    return horizon->in_stretch = true;
}

/* Labels the jobs of the stretch's first batches, and moves the time past those. */
static void keep_batches(struct horizon *horizon, int batches) {
    const int *batch = horizon->beam.batch;
    for (int b = 0; b < batches; b++) {
        int64_t duration = 0;
        for (int w = 0; w < horizon->jobs; w++)
            if (batch[w] == b) {
                horizon->time = MAX(horizon->time, -horizon->part.due[w]);
                duration = MAX(duration, horizon->part.duration[w]);
            }
        horizon->time += duration;
    }
    int left = 0;
    for (int w = 0; w < horizon->jobs; w++)
        if (batch[w] < batches)
            horizon->label[horizon->job[w]] = horizon->batches + batch[w];
        else
            horizon->job[left++] = horizon->job[w];
    horizon->work += batches * horizon->jobs;
    horizon->jobs = left;
    horizon->batches += batches;
}

static void offer(struct horizon *horizon) {
    const struct problem *problem = horizon->problem;
    for (int w = 0; w < horizon->jobs; w++)
        horizon->label[horizon->job[w]] = horizon->batches + horizon->beam.batch[w];
    COPY(horizon->leader, horizon->label, problem->jobs);
    schedule_from_labels(problem->jobs, horizon->leader, problem->first_job);
    offer_leaders(problem, horizon->leader);
    horizon->beam.batches = 0;
}

enum horizon_status horizon_run(struct horizon *horizon, int64_t work, size_t bytes) {
    struct beam *beam = &horizon->beam;
    if (!horizon->in_stretch && !begin_stretch(horizon))
        return HORIZON_NO_MEMORY;
    int64_t before = beam_work(beam), best = horizon->problem->incumbent->best;
    beam->to_beat = MIN(beam->to_beat, best);
    bool through = beam_run(beam, before + work);
    horizon->work += beam_work(beam) - before;
    if (beam->batches > 0 && is_last_stretch(horizon))
        offer(horizon);
    if (beam->failed || beam->device_failed)
        return beam->failed ? HORIZON_NO_MEMORY : HORIZON_DEVICE_FAILED;
    if (!through)
        return beam_bytes(beam) > bytes ? HORIZON_TOO_WIDE : HORIZON_GOES_ON;
    if (beam->batches == 0)
        return HORIZON_THROUGH;
    keep_batches(horizon, (2 * beam->batches + 2) / 3);
    horizon_release(horizon);
    return HORIZON_GOES_ON;
}
