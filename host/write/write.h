/* The writers. A failed write stays on the stream, for the caller to find. */
#ifndef KILN_HOST_WRITE_WRITE_H
#define KILN_HOST_WRITE_WRITE_H

#include "host/model/calendar.h"
#include "host/model/result.h"

#include <stdio.h>

/* What a batch's result was made from, so that a later run can tell whether it still holds. */
struct origin {
    const char *file, *instance, *options; /* the last two are digests */
};

struct report {
    const char *title; /* the instance's file name */
    const kiln_instance *instance;
    const kiln_result *result;
    const struct origin *origin; /* or NULL */
    int *error; /* for the errno of a failure that is not the stream's; only a workbook needs it */
};

struct report report_of(const kiln_instance *instance, const kiln_result *result);

enum result_format { AS_JSON, AS_CSV, AS_SVG, AS_HTML, AS_XLSX, AS_TEXT, RESULT_FORMATS };

/* By a file's ending, and by name. */
kiln_code result_format_of(const char *path, enum result_format *format);
kiln_code result_format_named(const char *name, enum result_format *format);
/* About what to keep back from the time limit. */
double writing_seconds(enum result_format format, int jobs);

typedef void report_writer(FILE *out, const struct report *report);
report_writer write_table, write_result_json, write_result_csv, write_result_xlsx, write_result_svg,
    write_result_html;

/* Replaces a file with what a writer makes of the report. */
kiln_code write_report(const char *path, report_writer *write, const struct report *report);

typedef void instance_writer(FILE *out, const kiln_instance *instance);
instance_writer write_benchmark, write_instance_csv, write_instance_json;
/* The tables that go beside that of the jobs. */
instance_writer write_ovens_csv, write_setups_csv, write_closed_csv;
/* Whether kiln-instance/1 has no place for some of it. */
bool needs_version_2(const kiln_instance *instance);

/* A picture of more than so many jobs shows only the first SHOWN_OF_MANY. */
enum { MOST_SHOWN_JOBS = 20000, SHOWN_OF_MANY = 2000 };

/* The first batches of a plan, and its first members. */
struct extent {
    int batches, members;
};

struct extent shown_extent(const struct report *report);

/* How many of a batch's members from this one on are pieces of one order. */
int pieces_from(const struct report *report, int member);
/* A time that may be missing, as a number or on the clock. */
struct shown show_date(const kiln_instance *instance, int64_t date);

void write_csv_text(FILE *out, const char *text);
void write_json_string(FILE *out, const char *text);
/* The fields that put the times on a clock, each before a comma. */
void write_json_clock(FILE *out, const kiln_instance *instance);
/* The field "changes" and a comma, if there was an initial plan. */
void write_changes_json(FILE *out, const struct report *report);
/* The fields "terms" and "goals". The goals' bounds may be NULL. */
void write_json_score(FILE *out, const struct score *score, const int64_t *bound);
/* The fields of a result that a plant's has too. The object is left open, after a comma. */
void write_json_outcome(FILE *out, const char *format, const struct report *report);

/* The account of its reading, and at most so many of its jobs or tasks. */
void write_inspection(FILE *out, const kiln_instance *instance, int most);

#endif
