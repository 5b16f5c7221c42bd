#include "host/read/workbook.h"

#include <stdio.h>

static bool is(const char *name, const char *wanted) {
    return strcmp(name, wanted) == 0;
}

static kiln_code open_book(void *context, const char *name, const char **attributes) {
    struct workbook *workbook = context;
    if (is(name, "workbookPr") && *xml_attribute(attributes, "date1904"))
        workbook->from_1904 = strchr("1t", *xml_attribute(attributes, "date1904")) != NULL;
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

static kiln_code open_relation(void *context, const char *name, const char **attributes) {
    struct workbook *workbook = context;
    const char *target = xml_attribute(attributes, "Target"), *id = xml_attribute(attributes, "Id");
    for (int s = 0; is(name, "Relationship") && s < workbook->sheets; s++)
        if (is(workbook->sheet[s].relation, id))
            snprintf(workbook->sheet[s].part, PART_BYTES, "%s%s", *target == '/' ? "" : "xl/",
                     target + (*target == '/'));
    return KILN_OK;
}

/* Quoted and escaped text says nothing, and of what is in brackets only elapsed time does. */
static enum showing showing_of(const char *code) {
    enum showing showing = AS_NUMBER;
    for (const char *at = code; *at; at++) {
        if (*at == '"' || (*at == '[' && !strchr("hHmMsS", at[1])))
            at += 1 + strcspn(at + 1, *at == '"' ? "\"" : "]");
        else if (strchr("\\_*", *at))
            at++;
        else if (strchr("dDyY", *at))
            return AS_DATE;
        else if (strchr("hHsS", *at))
            showing = AS_TIME;
        if (!*at)
            break;
    }
    return showing;
}

static kiln_code open_style(void *context, const char *name, const char **attributes) {
    struct workbook *workbook = context;
    unsigned long format = strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10) % MAX_STYLES;
    if (is(name, "numFmt") && workbook->styles == 0)
        workbook->format[format] =
            (unsigned char)showing_of(xml_attribute(attributes, "formatCode"));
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

kiln_code workbook_open(struct workbook *workbook, const struct source *source) {
    struct package *package = &workbook->package;
    TRY(package_open(package, source));
    if (!package_has(package, "xl/workbook.xml"))
        return BAD_INPUT("this zip archive is no Excel workbook: save the sheet as .xlsx or CSV");
    /* The formats that are built in. */
    for (int format = 14; format <= 58; format++) {
        bool time = (format >= 18 && format <= 21) || (format >= 45 && format <= 47);
        bool date = format <= 22 || (format >= 27 && format <= 36) || format >= 50;
        workbook->format[format] = time ? AS_TIME : date ? AS_DATE : AS_NUMBER;
    }
    TRY(package_parse(package, "xl/workbook.xml", &(struct xml_handler){open_book, NULL},
                      workbook));
    TRY(package_parse(package, "xl/_rels/workbook.xml.rels",
                      &(struct xml_handler){open_relation, NULL}, workbook));
    if (package_has(package, "xl/styles.xml"))
        TRY(package_parse(package, "xl/styles.xml", &(struct xml_handler){open_style, NULL},
                          workbook));
    if (package_has(package, "xl/sharedStrings.xml"))
        TRY(package_parse(package, "xl/sharedStrings.xml",
                          &(struct xml_handler){open_string, close_string}, workbook));
    return KILN_OK;
}

void workbook_close(struct workbook *workbook) {
    package_close(&workbook->package);
    free(workbook->sheet);
    free(workbook->strings.text);
    free(workbook->string);
}
