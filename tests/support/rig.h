/* One engine at a time on an instance, with no portfolio around it. */
#ifndef KILN_TESTS_SUPPORT_RIG_H
#define KILN_TESTS_SUPPORT_RIG_H

#include "core/problem.h"
#include "exact/proof/proof.h"

/* How many seeded instances to try. A sanitizer needs fewer to see all the code, and is slow. */
#ifdef __SANITIZE_ADDRESS__
#define SEEDS(count) ((count) / 4)
#else
#define SEEDS(count) (count)
#endif

/* It stays where it is. */
struct rig {
    struct arena arena;
    struct instance instance;
    struct engine_context context;
    struct incumbent *incumbent;
    struct proof proof;
    struct engine_report report;
};

/* It copies the instance's jobs, but not its setups. The incumbent has a bound that is far too low,
 * and no schedule. */
void rig_init(struct rig *rig, const struct instance *instance, uint64_t rules);
void rig_offer_each_alone(struct rig *rig);
/* Steps an engine until it is done or the incumbent stops. */
void rig_run(struct rig *rig, const struct engine *engine);
void rig_free(struct rig *rig);

#endif
