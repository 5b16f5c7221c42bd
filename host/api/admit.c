/* What kiln_solve settles before any engine runs. */
#include "host/api/run.h"
#include "host/portfolio/engines.h"
#include "host/read/dates.h"
#include "host/read/spans.h"

/* So long a run waits to hear whether there is a driver at all. */
#define DRIVER_SEARCH_SECONDS 0.02

kiln_code demand_gpu(struct run *run, enum gpu_state beyond, double until) {
    struct engine_report *report = &run->result->report;
    char text[BACKEND_TEXT];
    int device;
    if (run->options->engine.device != DEVICE_CUDA)
        return KILN_OK;
    enum gpu_state state = await_gpu(&run->options->engine, beyond, until, NULL, &device, text);
    if (state == GPU_READY)
        snprintf(report->gpu, sizeof report->gpu, "%.79s", text);
    return state == GPU_UNUSABLE ? SYSTEM_ERROR("--device cuda cannot be used: %s", text) : KILN_OK;
}

/* Every goal needs an engine, and a later one is a shop's. */
static kiln_code admit_method(const struct run *run) {
    const kiln_options *options = run->options;
    struct instance instance = run->first.prepared;
    bool proving = options->proof_writer != NULL;
    if (run->first.judged.objective.goals > 1 || (proving && !aims_at_lmax(&run->result->resolved)))
        instance.features |= FEATURE_OBJECTIVE;
    return engines_admit(&instance, (enum method)options->engine.method, proving);
}

static kiln_code parse_now(const kiln_instance *instance, const kiln_options *options,
                           struct fraction *now) {
    struct span_text span;
    if (is_date(options->now)) {
        enum date_order order = (enum date_order)options->reading.date_order;
        return time_from_date(instance, options->now, order ? order : date_evidence(options->now),
                              now, NULL);
    }
    if (!span_parse(options->now, MARK_UNKNOWN, 0, &span))
        return number_parse(options->now, "time", now);
    return span.is_clock && instance->on_clock
               ? BAD_INPUT("%.40s is a time of day: give its date too", options->now)
               : in_units(instance, span.seconds, now);
}

/* A batch has started if it did so before the time, so that is rounded up. */
static kiln_code read_now(struct run *run) {
    struct fraction now;
    run->planned_from = -ENDLESS;
    if (!run->options->now)
        return KILN_OK;
    if (!run->options->initial.old)
        return BAD_INPUT("--now needs the plan of an oven or a shop, read with --initial, to tell "
                         "what has started");
    if (parse_now(run->named, run->options, &now) != KILN_OK)
        return BAD_INPUT("--now: %s", kiln_error());
    wide scaled = (wide)now.numerator * run->named->time_scale;
    scaled = scaled / now.denominator + (scaled % now.denominator > 0);
    if (scaled < 0 || scaled > MAX_TIME)
        return BAD_INPUT("--now: %.40s is %s", run->options->now,
                         scaled < 0 ? "before the start" : "too far off");
    run->planned_from = (int64_t)scaled;
    return KILN_OK;
}

/* The times that are fixed count among the dates, when it comes to what could overflow. */
static kiln_code resolve_run(struct run *run) {
    const struct old_plan *old = run->options->initial.old;
    kiln_instance named = *run->named;
    named.furthest_date = MAX(named.furthest_date, run->planned_from);
    for (int b = 0; old && (old->pins > 0 || run->options->now) && b < old->batches; b++) {
        int64_t last = old->batch[b].end < ENDLESS ? old->batch[b].end : old->batch[b].start;
        if (last < ENDLESS)
            named.furthest_date =
                MAX(named.furthest_date, MAX(llabs(last), llabs(old->batch[b].start)));
    }
    if (named.furthest_date > MAX(MAX_TIME, run->named->furthest_date))
        return BAD_INPUT("the times of the initial plan are too far off");
    return resolve(&run->result->resolved, &named, run->options->reading.objective,
                   &run->result->arena);
}

kiln_code admit_run(struct run *run) {
    const kiln_options *options = run->options;
    const struct initial *initial = &options->initial;
    struct resolved *resolved = &run->result->resolved;
    if ((initial->schedule || initial->old) && initial->kind != run->named->kind)
        return BAD_INPUT("the initial schedule is for another kind of instance");
    TRY(read_now(run));
    TRY(resolve_run(run));
    TRY(model_of(run->named)->admit(run->named, resolved, initial));
    TRY(remainder_init(&run->remainder, run->named, resolved, initial->old, run->planned_from,
                       &run->first.arena));
    if (has_fixed(&run->remainder) && options->proof_writer)
        return BAD_INPUT("kiln cannot write a proof with --now or a pin: leave out --proof");
    run->first.prepared = run->first.judged = resolved->core = run->remainder.rest;
    instance_prepare(&run->first.prepared, &run->first.arena);
    if (run->first.arena.failed)
        return OUT_OF_MEMORY();
    TRY(admit_method(run));
    return demand_gpu(run, GPU_SOUGHT, clock_now() + DRIVER_SEARCH_SECONDS);
}
