/* kiln-plant-result/1, and the table kiln-plant-plan/1. */
#include "host/read/json.h"
#include "host/read/plant.h"
#include "host/read/syntax.h"

#include <strings.h>

bool is_plant_plan(const struct source *source) {
    static const char *const marks[] = {"\"kiln-plant-result/", "kiln-plant-plan/"};
    for (int m = 0; m < COUNT_OF(marks); m++)
        if (memmem(source->text, source->length, marks[m], strlen(marks[m])))
            return true;
    return false;
}

static kiln_code read_batch(const json_t *batch, struct stated_timetable *stated) {
    struct json_name task, unit;
    struct fraction start, end;
    bool ends = json_is_given(json_object_get(batch, "end"));
    TRY(json_name(batch, "task", &task));
    TRY(json_name(batch, "unit", &unit));
    if (!task.text)
        return BAD_INPUT("a batch needs a \"task\" and a \"start\"");
    TRY(json_number(batch, "start", "start", &start));
    if (ends)
        TRY(json_number(batch, "end", "end", &end));
    return stated_timetable_add(stated, task.text, unit.text, start, ends ? &end : NULL);
}

static kiln_code parse_json(const struct source *source, struct stated_timetable *stated) {
    json_t *root;
    kiln_code code = json_open(source, "kiln-plant-result/1", &root);
    const json_t *batches = json_object_get(root, "batches");
    if (code == KILN_OK && !json_is_array(batches))
        code = error_at(BAD_INPUT("a schedule needs a list \"batches\""), source->name, 1);
    for (size_t b = 0; code == KILN_OK && b < json_array_size(batches); b++)
        if ((code = read_batch(json_array_get(batches, b), stated)) != KILN_OK)
            error_at(code, source->name, json_line(source, "batches", (long)b));
    json_decref(root);
    return code;
}

static int column_named(const struct grid *grid, const char *name) {
    for (int c = 0; grid->rows > 0 && c < grid->row[0].cells; c++)
        if (strcasecmp(cell_text(grid, &grid->cell[c]), name) == 0)
            return grid->cell[c].column;
    return -1;
}

static kiln_code read_row(const struct grid *grid, int row, struct stated_timetable *stated) {
    const struct cell *cell = grid_cell(grid, row, column_named(grid, "start"));
    const char *format = cell_text(grid, grid_cell(grid, row, column_named(grid, "format")));
    struct fraction start;
    if (strncmp(format, "kiln-", 5) == 0 && strcmp(format, "kiln-plant-plan/1") != 0)
        return BAD_INPUT("the format is \"%.40s\", but kiln-plant-plan/1 is needed here", format);
    bool commas = grid->separator != ',' && strchr(cell_text(grid, cell), ',');
    TRY(cell_number(grid, cell, commas ? MARK_COMMA : MARK_POINT, "start", &start));
    return stated_timetable_add(stated,
                                cell_name(grid, grid_cell(grid, row, column_named(grid, "task"))),
                                NULL, start, NULL);
}

/* The tasks and the starts alone decide, as an edit leaves the rest stale. */
static kiln_code parse_rows(const struct grid *grid, struct stated_timetable *stated) {
    if (column_named(grid, "task") < 0 || column_named(grid, "start") < 0)
        return error_at(
            BAD_INPUT("a plant's plan needs a header with the columns \"task\" and \"start\""),
            grid->name, 1);
    for (int row = 1; row < grid->rows; row++)
        TRY(error_at(read_row(grid, row, stated), grid->name, grid->row[row].line));
    return KILN_OK;
}

kiln_code parse_plant_plan(struct source *source, struct stated_timetable *stated) {
    enum syntax syntax;
    TRY(recognise(source, &(struct reading){0}, &syntax));
    if (syntax == JSON)
        return parse_json(source, stated);
    struct grid grid;
    kiln_code code = fill_grid(&grid, source, syntax, &(struct reading){0}, 0);
    if (code == KILN_OK)
        code = parse_rows(&grid, stated);
    grid_free(&grid);
    return code;
}
