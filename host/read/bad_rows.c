#include "host/read/bad_rows.h"

#include <stdio.h>
#include <string.h>

kiln_code bad_rows_add(struct bad_rows *rows, kiln_code code, const char *file) {
    if (code != KILN_BAD_INPUT)
        return code;
    const char *message = kiln_error(), *advice = strstr(message, " --");
    /* One option settles all the rows that ask for it, unless it only drops their column. */
    bool is_repeat = advice && strncmp(advice, " --ignore", 9) != 0 && strstr(rows->text, advice);
    if (is_repeat || rows->shown == SHOWN_BAD_ROWS ||
        (rows->shown > 0 && rows->used + strlen(message) + 2 > sizeof rows->text)) {
        rows->others++;
    } else {
        snprintf(rows->text + rows->used, sizeof rows->text - rows->used, "%s%s",
                 rows->shown++ ? "\n" : "", message);
        rows->used = strlen(rows->text);
    }
    return rows->others < MOST_BAD_ROWS ? KILN_OK : bad_rows_end(rows, file);
}

kiln_code bad_rows_end(const struct bad_rows *rows, const char *file) {
    if (rows->shown == 0)
        return KILN_OK;
    if (rows->others == 0)
        error_set("%s", "");
    else
        error_set("%.200s: %s%d more %s a fault", file,
                  rows->others < MOST_BAD_ROWS ? "" : "at least ", rows->others,
                  rows->others == 1 ? "row has" : "rows have");
    error_put_lines_first(rows->text);
    return KILN_BAD_INPUT;
}
