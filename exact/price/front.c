#include "exact/price/front.h"

bool front_clear(struct front *front, int64_t room) {
    if (!RESERVE(front->packing, front->packing_room, 1) ||
        !RESERVE(front->best, front->best_room, 1))
        return false;
    front->room = room;
    front->packings = front->width = 1;
    front->packing[0] = (struct packing){0, 0, -1, -1};
    front->best[0] = 0;
    return true;
}

bool front_add(struct front *front, int job, int64_t size, int64_t profit) {
    int width = front->width, kept = 0;
    if (!RESERVE(front->packing, front->packing_room, front->packings + width) ||
        !RESERVE(front->merged, front->merged_room, 2 * width) ||
        !RESERVE(front->best, front->best_room, 2 * width))
        return false;
    struct packing *packing = front->packing;
    int *best = front->best;
    int64_t last_profit = -1, last_load = -1;
    for (int without = 0, with = 0;;) {
        bool more = with < width && packing[best[with]].load + size <= front->room;
        int next = front->packings;
        if (without < width &&
            (!more || packing[best[without]].load <= packing[best[with]].load + size)) {
            next = best[without++];
        } else if (more) {
            const struct packing *rest = &packing[best[with]];
            packing[next] =
                (struct packing){rest->load + size, rest->profit + profit, job, best[with]};
            with++;
        } else {
            break;
        }
        if (packing[next].profit <= last_profit)
            continue;
        kept -= packing[next].load == last_load;
        front->merged[kept++] = next;
        front->packings += next == front->packings;
        last_profit = packing[next].profit;
        last_load = packing[next].load;
    }
    COPY(best, front->merged, kept);
    front->width = kept;
    return true;
}

int front_best(const struct front *front, int64_t load) {
    int low = 0;
    for (int high = front->width - 1; low < high;) {
        int middle = (low + high + 1) / 2;
        if (front->packing[front->best[middle]].load <= load)
            low = middle;
        else
            high = middle - 1;
    }
    return front->best[low];
}

void front_release(struct front *front) {
    free(front->packing);
    free(front->best);
    free(front->merged);
}
