/* What a workbook's number formats say of a cell's value. */
#ifndef KILN_HOST_READ_XLSX_CELL_FORMATS_H
#define KILN_HOST_READ_XLSX_CELL_FORMATS_H

#include "host/model/number.h"

enum { BUILT_IN_FORMATS = 82 };

struct cell_format {
    /* A time with a date's value is a date. AS_CLOCK shows hours and minutes alone. */
    enum { AS_NUMBER, AS_DATE, AS_DATE_AND_TIME, AS_CLOCK, AS_TIME } showing;
    bool is_elapsed;
    char unit[10]; /* that it writes beside a number */
};

/* ECMA-376 part 1, 18.8.30. */
struct cell_format built_in_format(unsigned long number);
/* 18.8.31. */
struct cell_format format_of_code(const char *code);
/* The text that a CSV file would hold. *is_number says whether that has a decimal point. */
struct shown show_cell(const struct cell_format *format, double value, bool from_1904,
                       bool *is_number);
/* The value of a cell of the ISO date type, or NaN. */
double iso_value(const char *text, const struct cell_format *format, bool from_1904);

#endif
