#include "host/solve/link.h"

/* The jobs beyond the board's problem stay alone. */
void link_copy_best(const struct link *link, int *label) {
    board_copy(link->board, link->leader);
    for (int j = 0; j < link->jobs; j++)
        label[link->order[j]] = j < link->board->problem->jobs ? link->leader[j] : j;
}

void link_offer(const struct link *link, const int *label, enum engine engine) {
    for (int j = 0; j < link->jobs; j++)
        link->leader[j] = label[link->order[j]];
    if (!is_ordered(link->board->problem))
        schedule_from_labels(link->jobs, link->leader, link->scratch);
    board_offer(link->board, link->leader, engine);
}
