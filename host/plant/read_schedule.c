/* kiln-plant-result/1, and the table kiln-plant-plan/1. */
#include "host/plant/read.h"
#include "host/read/grid.h"
#include "host/read/json.h"

#include <strings.h>

#define LATEST_START (MAX_PLANT_BATCHES * MAX_PLANT_TIME)

bool is_of_a_plant(const struct source *source) {
    static const char *const marks[] = {"\"kiln-plant/", "\"kiln-plant-result/",
                                        "kiln-plant-plan/"};
    for (int m = 0; m < COUNT_OF(marks); m++)
        if (memmem(source->text, source->length, marks[m], strlen(marks[m])))
            return true;
    return false;
}

/* The unit and the end may be NULL. */
static kiln_code add_run(struct timetable *timetable, const char *name, const char *unit,
                         struct fraction start, const struct fraction *end) {
    const struct plant *plant = timetable->plant;
    int task = names_find(&plant->tasks, name);
    int64_t from, to;
    TRY(in_millionths(start, "start", LATEST_START, true, &from));
    if (task < 0) {
        fault(&timetable->faults, "the plant has no task \"%.60s\"", name);
        return KILN_OK;
    }
    const struct task *own = &plant->task[task];
    if (unit && strcmp(unit, name_of(&plant->units, own->unit)) != 0)
        fault(&timetable->faults, "%.60s runs on %.60s, not on %.60s", name,
              name_of(&plant->units, own->unit), unit);
    if (end)
        TRY(in_millionths(*end, "end", LATEST_START, true, &to));
    if (end && to - from != own->duration)
        fault(&timetable->faults, "%.60s runs from %s to %s, but takes %s", name,
              show_time(plant->clock, from).text, show_time(plant->clock, to).text,
              show_time(plant->clock, own->duration).text);
    return timetable_add(timetable, task, from);
}

static kiln_code read_batch(const json_t *batch, struct timetable *timetable) {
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
    return add_run(timetable, task.text, unit.text, start, ends ? &end : NULL);
}

static kiln_code parse_json(const struct source *source, struct timetable *timetable) {
    json_t *root;
    kiln_code code = json_open(source, "kiln-plant-result/1", &root);
    const json_t *batches = json_object_get(root, "batches");
    if (code == KILN_OK && !json_is_array(batches))
        code = error_at(BAD_INPUT("a schedule needs a list \"batches\""), source->name, 1);
    for (size_t b = 0; code == KILN_OK && b < json_array_size(batches); b++)
        if ((code = read_batch(json_array_get(batches, b), timetable)) != KILN_OK)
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

static kiln_code read_row(const struct grid *grid, int row, struct timetable *timetable) {
    const struct cell *cell = grid_cell(grid, row, column_named(grid, "start"));
    const char *format = cell_text(grid, grid_cell(grid, row, column_named(grid, "format")));
    struct fraction start;
    if (strncmp(format, "kiln-", 5) == 0 && strcmp(format, "kiln-plant-plan/1") != 0)
        return BAD_INPUT("the format is \"%.40s\", but kiln-plant-plan/1 is needed here", format);
    bool commas = grid->separator != ',' && strchr(cell_text(grid, cell), ',');
    TRY(cell_number(grid, cell, commas ? MARK_COMMA : MARK_POINT, "start", &start));
    return add_run(timetable, cell_name(grid, grid_cell(grid, row, column_named(grid, "task"))),
                   NULL, start, NULL);
}

/* The tasks and the starts alone decide, as an edit leaves the rest stale. */
static kiln_code parse_rows(const struct grid *grid, struct timetable *timetable) {
    if (column_named(grid, "task") < 0 || column_named(grid, "start") < 0)
        return error_at(
            BAD_INPUT("a plant's plan needs a header with the columns \"task\" and \"start\""),
            grid->name, 1);
    for (int row = 1; row < grid->rows; row++)
        TRY(error_at(read_row(grid, row, timetable), grid->name, grid->row[row].line));
    return KILN_OK;
}

kiln_code parse_plant_schedule(struct source *source, struct timetable *timetable) {
    TRY(source_decode(source, NULL));
    if (source->text[strspn(source->text, " \t\n")] == '{')
        return parse_json(source, timetable);
    struct grid grid = {.name = source->name};
    kiln_code code = grid_from_csv(&grid, source, &(struct reading){0}, 0);
    if (code == KILN_OK)
        code = parse_rows(&grid, timetable);
    grid_free(&grid);
    return code;
}
