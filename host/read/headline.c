/* The first line of a file's account, and the names in it that were taken for one. */
#include "host/model/calendar.h"
#include "host/model/plant.h"
#include "host/read/formats.h"

#include <stdio.h>

static void count(FILE *out, int number, int fewest, const char *one, const char *several) {
    if (number >= fewest)
        fprintf(out, "%s%d %s", ftell(out) > 0 ? ", " : "", number, number == 1 ? one : several);
}

static void describe(FILE *out, const kiln_instance *instance) {
    const struct named_plant *plant = instance->plant;
    if (plant) {
        count(out, plant->tasks.count, 0, "task", "tasks");
        count(out, plant->units.count, 0, "unit", "units");
        count(out, plant->states.count, 0, "state", "states");
    } else {
        count(out, instance->ids.count, 0, "job", "jobs");
        count(out, instance->core.jobs, instance->ids.count + 1, "piece", "pieces");
        count(out, instance->families.count, 1, "family", "families");
        count(out, instance->core.ovens, 2, "oven", "ovens");
        fprintf(out, "; capacity %s%s%s%s", instance->core.ovens > 1 ? "up to " : "",
                show_size(instance, instance->core.capacity).text,
                *instance->size_unit.name ? " " : "", instance->size_unit.name);
    }
    if (instance->unit_seconds)
        fprintf(out, "; times in %s", unit_symbol(instance->unit_seconds));
    if (instance->on_clock)
        fprintf(out, " from %s", calendar_show(instance->start).text);
}

static void tell_of_respelling(const char *file, const struct reading *reading,
                               const struct names *names, const char *what) {
    if (*names->respelling)
        reading_notice(reading,
                       "%s: \"%.60s\" and \"%.60s\" are one %s, as are any others that differ only "
                       "in case or blanks; --exact-names keeps them apart",
                       file, name_of(names, names->respelt), names->respelling, what);
}

void tell_of_instance(const char *file, const char *format, const struct reading *reading,
                      const kiln_instance *instance) {
    char text[300] = "";
    FILE *out = fmemopen(text, sizeof text - 1, "w");
    if (out) {
        describe(out, instance);
        fclose(out);
    }
    reading_headline(reading, "%s, read as %s: %s", file, format, text);
    tell_of_respelling(file, reading,
                       instance->plant ? &instance->plant->units : &instance->families,
                       instance->plant ? "unit" : "family");
}
