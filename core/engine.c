#include "core/engine.h"

static void ignore_notice(void *listener, const char *text) {
    (void)listener;
    (void)text;
}

void engine_context_init(struct engine_context *context, const struct instance *instance,
                         struct evaluator *evaluator, struct arena *arena) {
    *context = (struct engine_context){.instance = instance,
                                       .rules = DEFAULT_RULES,
                                       .finish_by = INFINITY,
                                       .notice = ignore_notice,
                                       .contributor.name = "start",
                                       .threads = 1};
    if (TAKE(arena, context->incumbent, 1))
        incumbent_init(context->incumbent, evaluator, arena);
    if (TAKE(arena, context->hints, 1))
        hints_init(context->hints, instance->jobs, arena);
}

struct engine_step engine_finish(struct engine_context *context, struct arena *arena, bool ok) {
    if (!ok || arena->failed)
        incumbent_stop(context->incumbent, STOP_MEMORY);
    arena_free(arena);
    return (struct engine_step){STEP_DONE, 0};
}

size_t engine_memory(const struct engine_context *context, double share, int usual_megabytes) {
    int64_t limit = context->options.memory_limit;
    return (size_t)(0x1p20 * (limit ? share * (double)limit : usual_megabytes));
}

bool engine_applies(const struct engine *engine, const struct engine_context *context) {
    return (engine->methods & METHOD_BIT(context->options.method)) &&
           (context->rules & engine->rule) == engine->rule &&
           !(context->proving && engine->proof == BOUNDS_WITHOUT_PROOF) &&
           engine->supports(context->instance);
}
