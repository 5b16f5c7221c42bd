/* Scores the beam's children, and sorts them into layers.
 *
 * A score estimates the L_max that a child will end with. It is the child's time, plus a blend of
 * the value of the jobs that it leaves and of their level bound. */
#include "core/heap.h"
#include "kernels/beam/beam.h"

/* A layer holds this many children for each state that it will keep, as many are covered. */
enum { CHILDREN_A_STATE = 2 };

static int worst_first(const void *left, const void *right) {
    return COMPARE(((const struct beam_child *)right)->score,
                   ((const struct beam_child *)left)->score);
}

static struct layer *layer_of(struct beam *beam, int64_t end) {
    int64_t number =
        (int64_t)((double)(end - beam->states.state[0].time) / (double)beam->layer_time);
    number = MIN(MAX(number, beam->turn + 1), beam->turn + BEAM_LAYERS - 1);
    return &beam->layer[(uint64_t)number % BEAM_LAYERS];
}

static bool is_full(const struct beam *beam, const struct layer *layer) {
    return layer->count >= (size_t)CHILDREN_A_STATE * (size_t)beam->settings.width;
}

/* That of an empty batch with no rounding lost. It counts from the first due date, to keep its
 * precision. */
static double base_score(const struct beam *beam, const struct origin *origin, int64_t duration) {
    int64_t first_due = beam->split->problem->due[0];
    double rounding = beam->settings.rounding, end = (double)(origin->time + duration + first_due);
    return rounding * (double)(origin->bound + first_due) + (1 - rounding) * (end + origin->value) -
           beam->settings.drift * end;
}

int32_t value_needed(struct beam *beam, const struct origin *origin, int64_t duration) {
    const struct layer *layer = layer_of(beam, origin->time + duration);
    if (!is_full(beam, layer))
        return -1;
    double needed = (base_score(beam, origin, duration) - layer->child[0].score) /
                    ((1 - beam->settings.rounding) * beam->value_unit);
    return (int32_t)MIN(MAX(needed, -1), 8 * FILL_SCALE);
}

struct fill_start *brood_add_start(struct beam *beam, struct origin origin, int jobs,
                                   int requests) {
    struct brood *brood = &beam->brood;
    struct fill_launch *launch = &brood->launch;
    size_t *room = brood->room;
    if (!RESERVE(brood->start, room[0], launch->starts + 1) ||
        !RESERVE(brood->origin, room[1], launch->starts + 1) ||
        !RESERVE(brood->job, room[2], launch->jobs + jobs) ||
        !RESERVE(brood->rank, room[3], launch->jobs + jobs) ||
        !RESERVE(brood->request, room[4], launch->requests + requests)) {
        beam->failed = true;
        return NULL;
    }
    brood->origin[launch->starts] = origin;
    brood->start[launch->starts] =
        (struct fill_start){.first_job = launch->jobs,
                            .jobs = jobs,
                            .first_request = launch->requests,
                            .first_level = launch->levels - beam->split->levels};
    return &brood->start[launch->starts++];
}

static void add_child(struct beam *beam, const struct fill_start *start,
                      const struct origin *origin, int request) {
    const struct brood *brood = &beam->brood;
    const struct fill_result *result = &brood->result[start->first_request + request];
    const int16_t *member = &brood->member[start->first_member + request * start->most_members];
    int64_t duration = beam->split->duration[brood->job[start->first_job + member[0]].level];
    double rounding = beam->settings.rounding, loss = result->loss * beam->value_unit;
    struct layer *layer = layer_of(beam, origin->time + duration);
    struct beam_child child = {base_score(beam, origin, duration) + rounding * loss -
                                   (1 - rounding) * result->value * beam->value_unit,
                               origin->time + duration,
                               origin->state,
                               (int)layer->members,
                               (int16_t)result->members,
                               (int16_t)origin->unreleased};
    beam->work += 50 + 8 * result->members;
    /* Steps were rounded down, so the loss is no more than the true one. */
    if (loss >= (double)(beam->to_beat - origin->bound) ||
        (is_full(beam, layer) && child.score >= layer->child[0].score))
        return;
    if (is_full(beam, layer))
        heap_remove_least(layer->child, sizeof child, layer->count--, worst_first);
    if (!RESERVE(layer->child, layer->room, layer->count + 1) ||
        !RESERVE(layer->member, layer->member_room, layer->members + (size_t)result->members)) {
        beam->failed = true;
        return;
    }
    for (int m = 0; m < result->members; m++)
        layer->member[layer->members++] = brood->rank[start->first_job + member[m]];
    heap_insert(layer->child, sizeof child, layer->count++, &child, worst_first);
    beam->work += 100;
}

static void launch_brood(struct beam *beam) {
    struct brood *brood = &beam->brood;
    struct fill_launch *launch = &brood->launch;
    if (!RESERVE(brood->result, brood->room[5], launch->requests) ||
        !RESERVE(brood->member, brood->room[6], launch->members)) {
        beam->failed = true;
        return;
    }
    launch->start = brood->start;
    launch->job = brood->job;
    launch->request = brood->request;
    launch->level = brood->level;
    launch->result = brood->result;
    launch->member = brood->member;
    if ((beam->device_failed = !beam->backend->fill(beam->backend, launch)))
        return;
    beam->backend->candidates += launch->requests;
    beam->work += launch->entries / 6 + 6 * launch->jobs + 10 * launch->requests;
    for (int s = 0; s < launch->starts; s++)
        for (int r = 0; r < brood->start[s].requests; r++)
            if (brood->result[brood->start[s].first_request + r].members > 0)
                add_child(beam, &brood->start[s], &brood->origin[s], r);
}

void brood_score(struct beam *beam) {
    struct brood *brood = &beam->brood;
    if (brood->launch.starts > 0 && !beam->failed && !beam->device_failed)
        launch_brood(beam);
    brood->states = 0;
    brood->launch =
        (struct fill_launch){beam->capacity, beam->split->capacity, .levels = beam->split->levels};
}

void brood_release(struct brood *brood) {
    void *blocks[] = {brood->start,   brood->origin, brood->job,    brood->rank,
                      brood->request, brood->result, brood->member, brood->level};
    for (int i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}
