/* Reads a plant, as kiln-plant/1 or as job-shop text, and its schedules. */
#ifndef KILN_HOST_PLANT_READ_H
#define KILN_HOST_PLANT_READ_H

#include "host/plant/simulate.h"
#include "host/read/source.h"

/* Each fills a plant or a schedule that has been initialised. The parsers may change the bytes. */
kiln_code read_plant(const char *path, struct plant *plant);
kiln_code parse_plant(struct source *source, struct plant *plant);
kiln_code parse_job_shop(const struct source *source, struct plant *plant);
/* From JSON or CSV. What is wrong with a batch on its own is added to the schedule's faults. */
kiln_code parse_plant_schedule(struct source *source, struct timetable *timetable);

/* Whether the bytes are a plant's JSON, or one of the schedules that kiln plant writes. */
bool is_of_a_plant(const struct source *source);

#endif
