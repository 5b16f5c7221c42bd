/* kiln runs more threads than OpenMP's, and several teams at once, so OMP_PROC_BIND and OMP_PLACES
 * can say which processors it has, but not which thread runs where. */
#include "kernels/backend.h"

#include <omp.h>

int usable_processors(cpu_set_t *set) {
    int places = omp_get_num_places(), ids[CPU_SETSIZE];
    CPU_ZERO(set);
    for (int place = 0; omp_get_proc_bind() != omp_proc_bind_false && place < places; place++) {
        int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            continue;
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count; i++)
            CPU_SET((size_t)ids[i], set);
    }
    /* This fails on a machine with more processors than a set holds. */
    if (CPU_COUNT(set) == 0 && sched_getaffinity(0, sizeof *set, set) != 0)
        return omp_get_num_procs();
    return CPU_COUNT(set);
}

void unbind_thread(void) {
    cpu_set_t set;
    if (omp_get_proc_bind() != omp_proc_bind_false && usable_processors(&set) > 0)
        sched_setaffinity(0, sizeof set, &set);
}
