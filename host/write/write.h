/* The writers. A failed write stays on the stream, for the caller to find. */
#ifndef KILN_HOST_WRITE_H
#define KILN_HOST_WRITE_H

#include "host/model/calendar.h"
#include "host/solve/result.h"

#include <stdio.h>

struct report {
    const char *title; /* the instance's file name */
    const kiln_instance *instance;
    const kiln_result *result;
};

typedef void report_writer(FILE *out, const struct report *report);
report_writer write_table, write_result_json, write_result_csv;

typedef void instance_writer(FILE *out, const kiln_instance *instance);
instance_writer write_benchmark, write_instance_csv, write_instance_json;

void write_csv_text(FILE *out, const char *text);
void write_json_string(FILE *out, const char *text);

#endif
