#include "host/read/xlsx/package.h"

#include "core/memory.h"

#include <expat.h>
#include <stdio.h>

enum { CHUNK = 1 << 16 };
#define MAX_UNZIPPED ((size_t)MAX_UNZIPPED_MEGABYTES << 20)

static kiln_code zip_failure(zip_error_t *error) {
    return zip_error_code_zip(error) == ZIP_ER_MEMORY
               ? OUT_OF_MEMORY()
               : BAD_INPUT("the workbook is damaged: %s", zip_error_strerror(error));
}

kiln_code package_open(struct package *package, const struct source *source) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *bytes = zip_source_buffer_create(source->text, source->length, 0, &error);
    *package =
        (struct package){.zip = bytes ? zip_open_from_source(bytes, ZIP_RDONLY, &error) : NULL};
    kiln_code code = package->zip ? KILN_OK : zip_failure(&error);
    if (!package->zip)
        zip_source_free(bytes);
    zip_error_fini(&error);
    return code;
}

void package_close(struct package *package) {
    if (package->zip)
        zip_discard(package->zip);
}

bool package_has(const struct package *package, const char *part) {
    return zip_name_locate(package->zip, part, ZIP_FL_NOCASE) >= 0;
}

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(local_name(*attributes), name) == 0)
            return attributes[1];
    return "";
}

bool xml_is_true(const char **attributes, const char *name) {
    const char *value = xml_attribute(attributes, name);
    return *value == '1' || *value == 't';
}

static int folder_length(const char *part) {
    return strrchr(part, '/') ? (int)(strrchr(part, '/') + 1 - part) : 0;
}

void part_resolve(char part[PART_BYTES], const char *from, const char *target) {
    bool absolute = *target == '/' || *target == '\\';
    snprintf(part, PART_BYTES, "%.*s", absolute ? 0 : folder_length(from), from);
    while (*target) {
        size_t length = strcspn(target, "/\\"), used = strlen(part);
        if (length == 2 && strncmp(target, "..", 2) == 0) {
            part[used - (used > 0)] = '\0';
            part[folder_length(part)] = '\0';
        } else if (length > (*target == '.')) {
            snprintf(part + used, PART_BYTES - used, "%.*s%s", (int)MIN(length, PART_BYTES), target,
                     target[length] ? "/" : "");
        }
        target += length + (target[length] != '\0');
    }
}

void part_of_relationships(char part[PART_BYTES], const char *of) {
    snprintf(part, PART_BYTES, "%.*s_rels/%s.rels", folder_length(of), of, of + folder_length(of));
}

struct parsing {
    XML_Parser parser;
    const struct xml_handler *handler;
    void *context;
    kiln_code code;
    int depth;
    char *text;
    size_t length, room;
    size_t quiet; /* bytes since Expat last reported anything, which it has had to keep */
};

static void proceed(struct parsing *parsing, kiln_code code) {
    parsing->quiet = 0;
    if ((parsing->code = code) != KILN_OK)
        XML_StopParser(parsing->parser, XML_FALSE);
}

static kiln_code too_long(void) {
    return BAD_INPUT("the workbook has a text or a tag of over %d bytes, which is the limit",
                     MAX_XML_TEXT);
}

static void on_open(void *data, const char *name, const char **attributes) {
    struct parsing *parsing = data;
    parsing->length = 0;
    if (parsing->code == KILN_OK)
        proceed(parsing,
                ++parsing->depth > MAX_XML_DEPTH
                    ? BAD_INPUT("the workbook's XML is nested over %d deep, which is the limit",
                                MAX_XML_DEPTH)
                    : parsing->handler->open(parsing->context, local_name(name), attributes));
}

static void on_close(void *data, const char *name) {
    struct parsing *parsing = data;
    parsing->depth--;
    if (parsing->code == KILN_OK && parsing->handler->close)
        proceed(parsing, parsing->handler->close(parsing->context, local_name(name),
                                                 parsing->length ? parsing->text : ""));
    parsing->length = 0;
}

static void on_text(void *data, const char *text, int length) {
    struct parsing *parsing = data;
    size_t total = parsing->length + (size_t)length;
    if (parsing->code != KILN_OK)
        return;
    proceed(parsing, total > MAX_XML_TEXT                               ? too_long()
                     : RESERVE(parsing->text, parsing->room, total + 1) ? KILN_OK
                                                                        : OUT_OF_MEMORY());
    if (parsing->code != KILN_OK)
        return;
    memcpy(parsing->text + parsing->length, text, (size_t)length);
    parsing->text[parsing->length = total] = '\0';
}

/* No workbook has one, and its entities could expand without bound. */
static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int subset) {
    (void)name, (void)system, (void)public, (void)subset;
    proceed(data, BAD_INPUT("the workbook's XML has a document type, which kiln does not read"));
}

static kiln_code too_large(void) {
    return BAD_INPUT("the workbook unzips to over %d MB, which is the limit",
                     MAX_UNZIPPED_MEGABYTES);
}

static kiln_code feed(struct package *package, zip_file_t *file, struct parsing *parsing) {
    for (zip_int64_t got = 1; got > 0;) {
        void *buffer = XML_GetBuffer(parsing->parser, CHUNK);
        if (!buffer)
            return OUT_OF_MEMORY();
        if ((got = zip_fread(file, buffer, CHUNK)) < 0)
            return zip_failure(zip_file_get_error(file));
        if ((package->unzipped += (size_t)got) > MAX_UNZIPPED)
            return too_large();
        if ((parsing->quiet += (size_t)got) > MAX_XML_TEXT)
            return too_long();
        if (XML_ParseBuffer(parsing->parser, (int)got, got == 0) == XML_STATUS_OK)
            continue;
        TRY(parsing->code);
        enum XML_Error error = XML_GetErrorCode(parsing->parser);
        return error == XML_ERROR_NO_MEMORY
                   ? OUT_OF_MEMORY()
                   : BAD_INPUT("the workbook is damaged: %s", XML_ErrorString(error));
    }
    return KILN_OK;
}

kiln_code package_parse(struct package *package, const char *part,
                        const struct xml_handler *handler, void *context) {
    zip_stat_t status;
    if (zip_stat(package->zip, part, ZIP_FL_NOCASE, &status) == 0 && status.size > MAX_UNZIPPED)
        return too_large();
    zip_file_t *file = zip_fopen(package->zip, part, ZIP_FL_NOCASE);
    if (!file)
        return zip_failure(zip_get_error(package->zip));
    struct parsing parsing = {
        .parser = XML_ParserCreate(NULL), .handler = handler, .context = context};
    kiln_code code = parsing.parser ? KILN_OK : OUT_OF_MEMORY();
    if (parsing.parser) {
        XML_SetUserData(parsing.parser, &parsing);
        XML_SetElementHandler(parsing.parser, on_open, on_close);
        XML_SetCharacterDataHandler(parsing.parser, on_text);
        XML_SetStartDoctypeDeclHandler(parsing.parser, on_doctype);
        code = feed(package, file, &parsing);
        XML_ParserFree(parsing.parser);
    }
    free(parsing.text);
    zip_fclose(file);
    return code;
}
