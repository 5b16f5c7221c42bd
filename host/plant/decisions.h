/* A planner's decisions in a file, kiln-decisions/1. */
#ifndef KILN_HOST_PLANT_DECISIONS_H
#define KILN_HOST_PLANT_DECISIONS_H

#include "host/plant/campaign.h"

/* Adds the file's to the campaign's. Its times have to be in the plant's steps. */
kiln_code decisions_load(struct campaign *campaign, const char *path);
kiln_code decisions_save(const struct campaign *campaign, const char *path);

#endif
