#include "host/read/xlsx/workbook.h"

#include <stdio.h>

static bool is(const char *name, const char *wanted) {
    return strcmp(name, wanted) == 0;
}

static kiln_code open_book(void *context, const char *name, const char **attributes) {
    struct workbook *workbook = context;
    workbook->from_1904 |= is(name, "workbookPr") && xml_is_true(attributes, "date1904");
    if (is(name, "calcPr"))
        workbook->needs_calculating = xml_is_true(attributes, "fullCalcOnLoad") ||
                                      (*xml_attribute(attributes, "calcCompleted") &&
                                       !xml_is_true(attributes, "calcCompleted"));
    if (!is(name, "sheet"))
        return KILN_OK;
    if (workbook->sheets == MAX_SHEETS)
        return BAD_INPUT("there are over %d sheets, which is the limit", MAX_SHEETS);
    if (!RESERVE(workbook->sheet, workbook->sheet_room, workbook->sheets + 1))
        return OUT_OF_MEMORY();
    struct sheet *sheet = &workbook->sheet[workbook->sheets++];
    *sheet = (struct sheet){.hidden = strstr(xml_attribute(attributes, "state"), "idden") != NULL};
    snprintf(sheet->name, sizeof sheet->name, "%s", xml_attribute(attributes, "name"));
    snprintf(sheet->relation, sizeof sheet->relation, "%s", xml_attribute(attributes, "id"));
    return KILN_OK;
}

/* The types of transitional and of strict workbooks end alike. */
static bool has_type(const char **attributes, const char *ending) {
    const char *last = strrchr(xml_attribute(attributes, "Type"), '/');
    return last && is(last + 1, ending);
}

static kiln_code open_root_relation(void *context, const char *name, const char **attributes) {
    struct workbook *workbook = context;
    if (is(name, "Relationship") && has_type(attributes, "officeDocument"))
        part_resolve(workbook->book_part, "", xml_attribute(attributes, "Target"));
    return KILN_OK;
}

static kiln_code open_relation(void *context, const char *name, const char **attributes) {
    struct workbook *workbook = context;
    const char *target = xml_attribute(attributes, "Target"), *id = xml_attribute(attributes, "Id");
    if (!is(name, "Relationship"))
        return KILN_OK;
    if (has_type(attributes, "styles"))
        part_resolve(workbook->styles_part, workbook->book_part, target);
    if (has_type(attributes, "sharedStrings"))
        part_resolve(workbook->strings_part, workbook->book_part, target);
    for (int s = 0; s < workbook->sheets; s++)
        if (is(workbook->sheet[s].relation, id))
            part_resolve(workbook->sheet[s].part, workbook->book_part, target);
    return KILN_OK;
}

static kiln_code open_style(void *context, const char *name, const char **attributes) {
    struct workbook *workbook = context;
    unsigned long format = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10) % MAX_STYLES;
    if (is(name, "numFmt") && workbook->styles == 0)
        workbook->format[format] = format_of_code(xml_attribute(attributes, "formatCode"));
    else if (is(name, "xf") && workbook->in_cell_styles && workbook->styles < MAX_STYLES)
        workbook->style[workbook->styles++] = workbook->format[format];
    workbook->in_cell_styles |= is(name, "cellXfs");
    return KILN_OK;
}

kiln_code runs_add(struct runs *runs, const char *element, const char *text) {
    runs->phonetic &= !is(element, "rPh");
    if (!RESERVE(runs->text, runs->room, runs->length + strlen(text) + 2))
        return OUT_OF_MEMORY();
    for (const char *at = text; is(element, "t") && !runs->phonetic && *at; at++) {
        /* XML cannot hold a control character, so it comes as _x000D_, and _ itself as _x005F_. */
        bool escape = strncmp(at, "_x00", 4) == 0 &&
                      strspn(at + 4, "0123456789ABCDEFabcdef") == 2 && at[6] == '_';
        long code = escape ? strtol(at + 4, NULL, 16) : 0;
        escape = code > 0 && code < 0x80;
        runs->text[runs->length++] = (char)(escape ? code : *at);
        at += escape ? 6 : 0;
    }
    runs->text[runs->length] = '\0';
    return KILN_OK;
}

static kiln_code open_string(void *context, const char *name, const char **attributes) {
    (void)attributes;
    ((struct workbook *)context)->strings.phonetic |= is(name, "rPh");
    return KILN_OK;
}

static kiln_code close_string(void *context, const char *name, const char *text) {
    struct workbook *workbook = context;
    TRY(runs_add(&workbook->strings, name, text));
    if (!is(name, "si"))
        return KILN_OK;
    if (workbook->string_count == MAX_CELLS)
        return BAD_INPUT("there are over %d cells, which is the limit", MAX_CELLS);
    if (!RESERVE(workbook->string, workbook->string_room, workbook->string_count + 1))
        return OUT_OF_MEMORY();
    workbook->string[workbook->string_count++] = (uint32_t)++workbook->strings.length;
    return KILN_OK;
}

/* Careless writers leave out relationships, and keep to the usual names. */
static kiln_code find_book(struct workbook *workbook) {
    struct package *package = &workbook->package;
    part_resolve(workbook->book_part, "", "xl/workbook.xml");
    if (package_has(package, "_rels/.rels"))
        TRY(package_parse(package, "_rels/.rels", &(struct xml_handler){open_root_relation, NULL},
                          workbook));
    part_resolve(workbook->styles_part, workbook->book_part, "styles.xml");
    part_resolve(workbook->strings_part, workbook->book_part, "sharedStrings.xml");
    const char *other = package_has(package, "content.xml")   ? "an OpenDocument file"
                        : strstr(workbook->book_part, ".bin") ? "a binary .xlsb workbook"
                                                              : NULL;
    if (other)
        return BAD_INPUT("this is %s: save the sheet as .xlsx or CSV", other);
    if (package_has(package, workbook->book_part))
        TRY(package_parse(package, workbook->book_part, &(struct xml_handler){open_book, NULL},
                          workbook));
    return workbook->sheets
               ? KILN_OK
               : BAD_INPUT("this zip archive is no Excel workbook: save the sheet as .xlsx or CSV");
}

kiln_code xlsx_open(struct workbook *workbook, const struct source *source) {
    struct package *package = &workbook->package;
    char relationships[PART_BYTES];
    TRY(package_open(package, source));
    TRY(find_book(workbook));
    for (unsigned long format = 0; format < BUILT_IN_FORMATS; format++)
        workbook->format[format] = built_in_format(format);
    part_of_relationships(relationships, workbook->book_part);
    TRY(package_parse(package, relationships, &(struct xml_handler){open_relation, NULL},
                      workbook));
    if (package_has(package, workbook->styles_part))
        TRY(package_parse(package, workbook->styles_part, &(struct xml_handler){open_style, NULL},
                          workbook));
    if (package_has(package, workbook->strings_part))
        TRY(package_parse(package, workbook->strings_part,
                          &(struct xml_handler){open_string, close_string}, workbook));
    return KILN_OK;
}

void xlsx_close(struct workbook *workbook) {
    package_close(&workbook->package);
    free(workbook->sheet);
    free(workbook->strings.text);
    free(workbook->string);
}
