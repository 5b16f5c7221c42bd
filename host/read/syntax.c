#include "host/read/syntax.h"

#include "host/model/text.h"
#include "host/read/formats.h"

#include <strings.h>

static bool assigns(const char *text, const char *name) {
    const char *after = strstr(text, name);
    after = after ? after + strlen(name) : "";
    return after[strspn(after, " \t\n")] == '=';
}

static enum syntax syntax_of_text(const char *text) {
    text += strspn(text, " \t\n");
    if (*text == '{' || (*text == '[' && strchr("{[]", text[1 + strspn(text + 1, " \t\n")])))
        return JSON;
    if (assigns(text, "JobData") || strncmp(text, "NbJobs", 6) == 0)
        return OPL;
    if (assigns(text, "eligible_machine") || assigns(text, "setup_costs"))
        return MINIZINC;
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    size_t numbers = strspn(text, "0123456789+-. \t");
    return *text && numbers == strcspn(text, "#\n") ? NUMBERS : SEPARATED;
}

/* Many programs export these under the ending .xls. */
static const char *markup_name(const char *text) {
    text += strspn(text, " \t\n");
    if (strncasecmp(text, "MIME-Version:", 13) == 0)
        return "an HTML web archive";
    if (*text != '<' || !(strstr(text, "</") || strcasestr(text, "<table")))
        return NULL;
    return strstr(text, "schemas-microsoft-com:office:spreadsheet") && !strcasestr(text, "<html")
               ? "an XML Spreadsheet 2003"
           : strcasestr(text, "<table") || strcasestr(text, "<html") ? "an HTML page"
                                                                     : "XML";
}

kiln_code recognise(struct source *source, const struct reading *reading, enum syntax *syntax) {
    *syntax = WORKBOOK;
    if (source->length >= 4 && memcmp(source->text, "PK\3\4", 4) == 0)
        return KILN_OK;
    if (source->length >= 4 && memcmp(source->text, "\xD0\xCF\x11\xE0", 4) == 0)
        return error_at(
            BAD_INPUT(
                "this is an old .xls workbook, or one with a password: save it as .xlsx or CSV"),
            source->name, 0);
    TRY(source_decode(source, reading->encoding));
    if (markup_name(source->text))
        return error_at(BAD_INPUT("this is %s, whatever its name ends in: open it in a spreadsheet "
                                  "program, and save it as .xlsx or CSV",
                                  markup_name(source->text)),
                        source->name, 1);
    *syntax = syntax_of_text(source->text);
    if (source->guessed && *syntax >= JSON)
        reading_notice(
            reading,
            "%s is not UTF-8, so it is read as Windows-1252; if names look wrong, give --encoding",
            source->name);
    return KILN_OK;
}

kiln_code fill_grid(struct grid *grid, const struct source *source, enum syntax syntax,
                    const struct reading *reading, unsigned needed) {
    *grid = (struct grid){.name = source->name, .source = source};
    return (syntax == WORKBOOK ? grid_from_xlsx : grid_from_csv)(grid, source, reading, needed);
}

struct reading reading_beside(const struct source *source, const struct reading *reading) {
    bool is_utf8 = text_valid(source->text, source->length) == source->length;
    return (struct reading){.encoding = is_utf8 ? NULL : reading->encoding,
                            .notice = reading->notice,
                            .listener = reading->listener,
                            .account = reading->account};
}
