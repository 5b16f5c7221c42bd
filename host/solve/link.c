#include "host/solve/link.h"

/* The jobs beyond the incumbent's problem stay alone. */
void link_copy_best(const struct link *link, int *label) {
    incumbent_copy(link->incumbent, link->leader);
    for (int j = 0; j < link->jobs; j++)
        label[link->order[j]] = j < link->incumbent->problem->jobs ? link->leader[j] : j;
}

void link_offer(const struct link *link, const int *label, enum engine engine) {
    for (int j = 0; j < link->jobs; j++)
        link->leader[j] = label[link->order[j]];
    if (!is_ordered(link->incumbent->problem))
        schedule_from_labels(link->jobs, link->leader, link->scratch);
    incumbent_offer(link->incumbent, link->leader, engine);
}
