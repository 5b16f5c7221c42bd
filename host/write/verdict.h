/* The verdict of a check, as kiln-check/1 and in words. */
#ifndef KILN_HOST_WRITE_VERDICT_H
#define KILN_HOST_WRITE_VERDICT_H

#include "host/check/verdict.h"

#include <stdio.h>

void write_verdict_json(FILE *out, const kiln_verdict *verdict);
void write_verdict_text(FILE *out, const kiln_verdict *verdict);

#endif
