/* A plan as a workbook, through libxlsxwriter. Names are text cells, and so never formulas. */
#include "host/model/text.h"
#include "host/write/cells.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xlsxwriter.h>

enum {
    DAY = 86400,
    DAYS_TO_1970 = 25569,
    FIRST_DAY = 61,
    LAST_DAY = 2958466,
    MOST_COLUMNS = 16,
    WIDEST = 40
};

struct sheet {
    struct cells cells;
    lxw_worksheet *worksheet;
    lxw_format *heading, *date;
    int width[MOST_COLUMNS];
    bool failed;
};

/* An apostrophe keeps blanks at the ends from being trimmed when the name is read back, and _x005F
 * keeps a name's own _x0041_ from becoming an A. */
static void escape(char *to, const char *text) {
    size_t length = strlen(text);
    if (text_needs_guard(text) &&
        (*text == '\'' || text_blank(text, text + length) || text_trimmed(text, length) < length))
        *to++ = '\'';
    for (; *text; text++)
        if (strncmp(text, "_x", 2) == 0 && strspn(text + 2, "0123456789ABCDEFabcdef") == 4 &&
            text[6] == '_')
            to = stpcpy(to, "_x005F_");
        else
            *to++ = *text;
    *to = '\0';
}

static void put(struct cells *cells, enum cell_kind kind, const char *text, double value) {
    struct sheet *sheet = (struct sheet *)cells;
    lxw_row_t row = (lxw_row_t)cells->row;
    lxw_col_t column = (lxw_col_t)cells->column;
    char escaped[3 * MAX_ID_BYTES];
    double day = value / DAY + DAYS_TO_1970;
    assert(cells->column < MOST_COLUMNS);
    sheet->width[column] = MAX(sheet->width[column], (int)strlen(text));
    if (kind == HOLDS_NUMBER || (kind == HOLDS_DATE && day >= FIRST_DAY && day < LAST_DAY)) {
        sheet->failed |=
            worksheet_write_number(sheet->worksheet, row, column, kind == HOLDS_DATE ? day : value,
                                   kind == HOLDS_DATE ? sheet->date : NULL) != LXW_NO_ERROR;
    } else if (*text) {
        escape(escaped, text);
        sheet->failed |= worksheet_write_string(sheet->worksheet, row, column, escaped,
                                                row == 0 ? sheet->heading : NULL) != LXW_NO_ERROR;
    }
}

static bool make_workbook(const char *path, const struct report *report, table_maker *make) {
    /* In constant memory, rows go to a temporary file as they come. */
    lxw_workbook_options options = {.constant_memory = LXW_TRUE, .tmpdir = getenv("TMPDIR")};
    lxw_workbook *workbook = workbook_new_opt(path, &options);
    if (!workbook)
        return false;
    struct sheet sheet = {{put, 0, 0},
                          workbook_add_worksheet(workbook, "Plan"),
                          workbook_add_format(workbook),
                          workbook_add_format(workbook),
                          {0},
                          false};
    if (!sheet.worksheet || !sheet.heading || !sheet.date) {
        lxw_workbook_free(workbook);
        return false;
    }
    format_set_bold(sheet.heading);
    format_set_num_format(sheet.date, "yyyy-mm-dd hh:mm");
    make(&sheet.cells, report);
    lxw_col_t columns = 0;
    for (; columns < MOST_COLUMNS && sheet.width[columns] > 0; columns++)
        worksheet_set_column(sheet.worksheet, columns, columns,
                             MIN(sheet.width[columns], WIDEST) + 3, NULL);
    worksheet_freeze_panes(sheet.worksheet, 1, 1);
    worksheet_autofilter(sheet.worksheet, 0, 0, (lxw_row_t)sheet.cells.row - 1,
                         (lxw_col_t)(columns - 1));
    return workbook_close(workbook) == LXW_NO_ERROR && !sheet.failed;
}

/* The library writes only to a file with a name, so it gets one in memory. */
void write_table_xlsx(FILE *out, const struct report *report, table_maker *make) {
    char path[40], block[1 << 16];
    int file = memfd_create("plan.xlsx", MFD_CLOEXEC);
    ssize_t got = -1;
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (file >= 0 && make_workbook(path, report, make))
        while ((got = read(file, block, sizeof block)) > 0)
            fwrite(block, 1, (size_t)got, out);
    if (got < 0)
        *report->error = errno ? errno : EIO;
    if (file >= 0)
        close(file);
}
