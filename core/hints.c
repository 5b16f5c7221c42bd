#include "core/hints.h"

void hint_take(struct hint *hint, int jobs, struct arena *arena) {
    TAKE(arena, hint->leader, jobs);
    TAKE(arena, hint->weight, jobs);
}

void hints_init(struct hints *hints, int jobs, struct arena *arena) {
    *hints = (struct hints){.lock = PTHREAD_MUTEX_INITIALIZER};
    hint_take(&hints->latest, jobs, arena);
}

static void copy_hint(struct hint *to, const struct hint *from, int jobs) {
    COPY(to->leader, from->leader, jobs);
    COPY(to->weight, from->weight, jobs);
    to->dived = from->dived;
}

void hints_post(struct hints *hints, const struct hint *hint, int jobs) {
    pthread_mutex_lock(&hints->lock);
    if (hint->dived || !hints->latest.dived) {
        copy_hint(&hints->latest, hint, jobs);
        hints->posted++;
    }
    pthread_mutex_unlock(&hints->lock);
}

bool hints_read(struct hints *hints, int *seen, struct hint *hint, int jobs) {
    if (hints->posted == *seen)
        return false;
    pthread_mutex_lock(&hints->lock);
    copy_hint(hint, &hints->latest, jobs);
    hints->latest.dived = false;
    *seen = hints->posted;
    pthread_mutex_unlock(&hints->lock);
    return true;
}
