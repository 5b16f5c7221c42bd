/* The tables beside that of the jobs, from files of their own or from sheets of its workbook. */
#include "host/read/formats.h"
#include "host/read/syntax.h"
#include "host/read/table/header.h"

#include <stdio.h>

const char *const side_options[SIDES] = {"ovens", "setups", "setup-costs", "closed"};

kiln_code parse_side(struct source *source, const struct reading *reading, enum side side,
                     kiln_instance *instance) {
    static const struct {
        unsigned needed;
        side_parser *parse;
    } sides[SIDES] = {{1U << FIELD_CAPACITY, parse_ovens},
                      {0, parse_setups},
                      {0, parse_setup_costs},
                      {1U << FIELD_FROM, parse_closed}};
    struct reading own = reading_beside(source, reading);
    enum syntax syntax;
    struct grid grid;
    own.decimal = reading->decimal;
    own.date_order = reading->date_order;
    own.column_units = reading->column_units;
    own.visible_rows = reading->visible_rows;
    own.sheet_of = 1 + (int)side;
    TRY(recognise(source, &own, &syntax));
    kiln_code code = fill_grid(&grid, source, syntax, &own, sides[side].needed);
    if (code == KILN_OK)
        code = sides[side].parse(&grid, &own, instance);
    grid_free(&grid);
    return code;
}

kiln_code add_side_file(const struct reading *reading, enum side side, kiln_instance *instance) {
    struct source source;
    kiln_code code = source_load(&source, reading->side[side]);
    if (code == KILN_OK)
        code = parse_side(&source, reading, side, instance);
    free(source.text);
    return code;
}

kiln_code add_side_sheet(const struct grid *jobs, const struct reading *reading, enum side side,
                         kiln_instance *instance) {
    char name[300];
    struct source sheet = *jobs->source;
    snprintf(name, sizeof name, "%.250s, sheet of %s", jobs->name, side_options[side]);
    sheet.name = name;
    return parse_side(&sheet, reading, side, instance);
}
