#include "host/read/header.h"

#include "host/read/dates.h"

#include <stdio.h>

enum { HEADER_ROWS = 200, NAME_BYTES = 80 };

const char *const field_names[FIELDS] = {"job",
                                         "duration",
                                         "size",
                                         "due",
                                         "capacity",
                                         "release",
                                         "deadline",
                                         "family",
                                         "batch",
                                         "format",
                                         "oven",
                                         "weight",
                                         "quantity",
                                         "second-size",
                                         "max-duration",
                                         "oven",
                                         "second capacity",
                                         "family",
                                         "shifts",
                                         "available",
                                         "from",
                                         "to",
                                         "objective",
                                         "unit",
                                         "unattended"};

/* Without case, blanks, marks and units. A name after the / counts only if none before it is there.
 */
static const char *const usual[FIELDS] = {
    [FIELD_JOB] =
        " job jobs jobid jobname jobno jobnr jobnumber / id name j part partid partno partnumber "
        "partname order orderid orderno ordernumber lot lotid item task ",
    [FIELD_DURATION] =
        " duration dur p pj pi processingtime processtime proctime processing curetime "
        "curingtime baketime runtime cycletime jobduration / time ",
    [FIELD_SIZE] = " size s sj si jobsize / volume area space ",
    [FIELD_DUE] = " due d dj di duedate duetime dueat dueby dueon datedue duedatetime jobduedate "
                  "deliverydate ",
    [FIELD_CAPACITY] = " capacity ovencapacity machinecapacity ",
    [FIELD_RELEASE] = " release r rj releasedate releasetime readytime readydate released "
                      "availablefrom / arrival arrivaldate arrivaltime ",
    [FIELD_DEADLINE] = " deadline harddeadline ",
    [FIELD_FAMILY] = " family recipe recipefamily jobfamily ",
    [FIELD_BATCH] = " batch batchno batchnumber batchid / load run ",
    [FIELD_FORMAT] = " format ",
    [FIELD_OVENS] = " oven ovens allowedovens eligibleovens / machine machines furnace furnaces "
                    "autoclave autoclaves ",
    [FIELD_WEIGHT] = " weight w wj tardinessweight lateweight penalty ",
    [FIELD_QUANTITY] = " quantity qty pieces pcs ",
    [FIELD_SECOND_SIZE] = " secondsize size2 / mass ",
    [FIELD_STAY] = " maxduration maximumduration longeststay maxstay maxtime maximumtime ",
    [FIELD_OVEN] = " oven ovens ovenid ovenname / id name machine furnace autoclave ",
    [FIELD_SECOND_CAPACITY] =
        " secondcapacity capacity2 / maxweight maximumweight maxmass weightlimit weightcapacity ",
    [FIELD_LAST_FAMILY] =
        " lastfamily lastrecipe currentfamily currentrecipe lastran / family recipe ",
    [FIELD_SHIFTS] = " shifts shift openinghours hours ",
    [FIELD_AVAILABLE] = " available openings ",
    [FIELD_FROM] = " from start begin closedfrom firstday / date day holiday ",
    [FIELD_TO] = " to end until through closeduntil lastday ",
    [FIELD_OBJECTIVE] = " objective ",
    [FIELD_UNIT] = " unit timeunit ",
    [FIELD_UNATTENDED] = " unattended "};

/* The words of a heading, run together between blanks. */
struct heading {
    char all[NAME_BYTES + 3];
    char bare[NAME_BYTES + 3]; /* without a unit at the end, or anything in brackets */
    int64_t unit;
};

static bool is_word_byte(char c) {
    return (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

static struct heading heading_of(const char *text) {
    struct heading heading = {" ", " ", 0};
    size_t all = 1, bare = 1;
    for (bool bracketed = false; *text && all < NAME_BYTES;) {
        char word[NAME_BYTES + 1];
        size_t length = 0;
        for (; is_word_byte(*text) && all + length < NAME_BYTES; text++)
            word[length++] = (char)(*text | 0x20);
        word[length] = '\0';
        memcpy(heading.all + all, word, length);
        all += length;
        /* A lone s or d is a unit only in brackets: elsewhere it names the size or the due date. */
        int64_t unit =
            bare > 1 && (bracketed || length > 1 || *word == 'h') ? unit_seconds(word) : 0;
        heading.unit = unit ? unit : heading.unit;
        if (!unit && !bracketed && (bare == 1 || strcmp(word, "in") != 0)) {
            memcpy(heading.bare + bare, word, length);
            bare += length;
        }
        bracketed |= *text == '(' || *text == '[';
        text += *text && !is_word_byte(*text);
    }
    heading.all[all] = heading.bare[bare] = ' ';
    return heading;
}

/* 2 for a usual name of the field, 1 for a vague one, else 0. */
static int usual_rank(const struct heading *heading, enum field field) {
    const char *found = heading->bare[1] == ' ' ? NULL : strstr(usual[field], heading->bare);
    return !found ? 0 : memchr(usual[field], '/', (size_t)(found - usual[field])) ? 1 : 2;
}

bool heading_is(const char *text, enum field field) {
    struct heading heading = heading_of(text);
    return usual_rank(&heading, field) > 0;
}

bool heading_among(const char *text, const char *words) {
    struct heading heading = heading_of(text);
    return heading.all[1] != ' ' && strstr(words, heading.all);
}

/* An option names a column by its heading, or by its number from 1. */
static bool names(const char *option, const char *text, int column) {
    if (!option)
        return false;
    if (*option && !option[strspn(option, "0123456789")])
        return strtol(option, NULL, 10) == column + 1;
    struct heading wanted = heading_of(option);
    return strcmp(option, text) == 0 ||
           (wanted.all[1] != ' ' && strcmp(wanted.all, heading_of(text).all) == 0);
}

static int rank(const struct reading *reading, const char *text, int column, enum field field) {
    if (reading->column[field])
        return names(reading->column[field], text, column) ? 2 : 0;
    for (int i = 0; i < reading->ignored.count; i++)
        if (names(reading->ignored.text[i], text, column))
            return 0;
    for (int other = 0; other < FIELDS; other++)
        if (names(reading->column[other], text, column))
            return 0;
    struct heading heading = heading_of(text);
    /* A weight in kilograms says nothing of a job's importance. */
    if (heading_among(text, " weightkg weightt weightg weightlb weightlbs weightinkg "))
        return field == FIELD_SECOND_SIZE;
    return usual_rank(&heading, field);
}

int header_search(const struct grid *grid, const struct reading *reading, unsigned needed,
                  int *row) {
    int most = 0;
    *row = 0;
    for (int r = 0; r < MIN(grid->rows, HEADER_ROWS) && most < __builtin_popcount(needed); r++) {
        unsigned found = 0;
        const struct cell *cell = grid->cell + grid->row[r].first;
        for (int c = 0; c < grid->row[r].cells; c++)
            for (enum field field = 0; field < FIELDS; field++)
                if (needed >> field & 1 &&
                    rank(reading, cell_text(grid, &cell[c]), cell[c].column, field))
                    found |= 1U << field;
        if (__builtin_popcount(found) > most) {
            most = __builtin_popcount(found);
            *row = r;
        }
    }
    return most;
}

static kiln_code missing(const struct header *header, const struct grid *grid,
                         const struct reading *reading, enum field field) {
    char list[300] = "";
    const struct grid_row *row = &grid->row[header->row];
    for (int c = 0, used = 0; c < row->cells && used < (int)sizeof list - 50; c++)
        used += snprintf(list + used, sizeof list - (size_t)used, "%s\"%.40s\"", c ? ", " : "",
                         cell_text(grid, &grid->cell[row->first + c]));
    if (reading->column[field])
        return BAD_INPUT("--%s-column names \"%.60s\", but the header has %s", field_names[field],
                         reading->column[field], list);
    if (field == FIELD_BATCH || field == FIELD_JOB || field == FIELD_OVENS)
        return BAD_INPUT("a plan needs a header with a \"%s\" column, and this has %s",
                         field_names[field], list);
    if (field > FIELD_DUE)
        return BAD_INPUT("the header has no \"%s\" column, only %s", field_names[field], list);
    return BAD_INPUT(
        "the header has no \"%s\" column, only %s: add one, or name it with --%s-column",
        field_names[field], list, field_names[field]);
}

static kiln_code find_column(struct header *header, const struct grid *grid,
                             const struct reading *reading, enum field field) {
    const struct grid_row *row = &grid->row[header->row];
    const struct cell *best = NULL, *rival = NULL;
    int highest = 1;
    for (const struct cell *cell = grid->cell + row->first;
         cell < grid->cell + row->first + row->cells; cell++) {
        int own = rank(reading, cell_text(grid, cell), cell->column, field);
        if (own > highest || (own == highest && !best)) {
            highest = own;
            best = cell;
            rival = NULL;
        } else if (own == highest) {
            rival = cell;
        }
    }
    header->column[field] = best ? best->column : -1;
    header->unit[field] = heading_of(cell_text(grid, best)).unit;
    if (!rival)
        return KILN_OK;
    char option[40] = "drop one with --ignore-column";
    if ((field <= FIELD_FAMILY && field != FIELD_CAPACITY) ||
        (field >= FIELD_OVENS && field <= FIELD_STAY))
        snprintf(option, sizeof option, "choose one with --%s-column", field_names[field]);
    return BAD_INPUT(
        "both \"%.40s\" (column %d) and \"%.40s\" (column %d) could be the %s column: %s",
        cell_text(grid, best), best->column + 1, cell_text(grid, rival), rival->column + 1,
        field_names[field], option);
}

kiln_code header_find(struct header *header, const struct grid *grid, const struct reading *reading,
                      unsigned needed, unsigned optional) {
    for (enum field field = 0; field < FIELDS; field++) {
        if (!((needed | optional) >> field & 1))
            continue;
        TRY(find_column(header, grid, reading, field));
        if (header->column[field] < 0 && (needed >> field & 1 || reading->column[field]))
            return missing(header, grid, reading, field);
    }
    return KILN_OK;
}

const char *header_suggests(const struct header *header, const struct grid *grid,
                            const struct reading *reading, enum field field) {
    const struct grid_row *row = &grid->row[header->row];
    for (const struct cell *cell = grid->cell + row->first;
         cell < grid->cell + row->first + row->cells; cell++) {
        bool used = false;
        for (int other = 0; other < FIELDS; other++)
            used |= header->column[other] == cell->column;
        if (!used && rank(reading, cell_text(grid, cell), cell->column, field))
            return cell_text(grid, cell);
    }
    return NULL;
}

kiln_code header_read(struct header *header, const struct grid *grid, const struct reading *reading,
                      unsigned needed) {
    if (grid->rows == 0)
        return error_at(BAD_INPUT("the file is empty"), grid->name, 1);
    *header = (struct header){0};
    header_search(grid, reading, needed, &header->row);
    const struct grid_row *row = &grid->row[header->row];
    header->width = grid->cell[row->first + row->cells - 1].column + 1;
    for (int field = 0; field < FIELDS; field++)
        header->column[field] = -1;
    return KILN_OK;
}

bool header_skips(const struct header *header, const struct grid *grid, int row) {
    const struct grid_row *own = &grid->row[row], *head = &grid->row[header->row];
    const char *first = cell_text(grid, &grid->cell[own->first]);
    if (*first == '#' &&
        (own->cells == 1 || !strpbrk(cell_text(grid, &grid->cell[own->first + 1]), "0123456789")))
        return true;
    bool same = own->cells == head->cells;
    for (int c = 0; same && c < own->cells; c++)
        same = strcmp(cell_text(grid, &grid->cell[own->first + c]),
                      cell_text(grid, &grid->cell[head->first + c])) == 0;
    return same;
}
