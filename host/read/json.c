#include "host/read/json.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The last character of the token that starts here. */
static const char *token_end(const char *at) {
    if (*at != '"')
        return at;
    for (at++; *at && *at != '"'; at++)
        at += *at == '\\' && at[1];
    return *at ? at : at - 1;
}

static int depth_change(char c) {
    return (c == '{' || c == '[') - (c == '}' || c == ']');
}

/* Jansson takes some hundred bytes for a value, and recurses. */
static kiln_code check_size(const struct source *source) {
    long depth = 0, values = 0;
    for (const char *at = source->text; *at; at = token_end(at) + 1) {
        depth += depth_change(*at);
        values += *at == ',' || depth_change(*at) > 0;
        if (depth > MAX_JSON_DEPTH)
            return error_at(
                BAD_INPUT("JSON nested over %d deep, which is the limit", MAX_JSON_DEPTH),
                source->name, source_line(source, at));
        if (values > MAX_JSON_VALUES)
            return error_at(BAD_INPUT("over %d JSON values, which is the limit", MAX_JSON_VALUES),
                            source->name, source_line(source, at));
    }
    return KILN_OK;
}

/* Jansson reports some failed allocations as bad syntax, and after others drops a character without
 * a word. Its allocator belongs to the whole process and is not ours to replace, so errno has to
 * tell. But Jansson clears errno after each number that it reads. It therefore gets the text in
 * pieces that end with their numbers, and errno is looked at before it gets the next. */
struct feed {
    const char *at, *end;
    bool lacked_memory;
};

static size_t next_piece(void *buffer, size_t room, void *context) {
    struct feed *feed = context;
    feed->lacked_memory |= errno == ENOMEM;
    size_t length = 0, most = MIN(room, (size_t)(feed->end - feed->at));
    while (length < most && !(length > 0 && isdigit((unsigned char)feed->at[length - 1]) &&
                              !isdigit((unsigned char)feed->at[length])))
        length++;
    memcpy(buffer, feed->at, length);
    feed->at += length;
    return length;
}

/* False if memory ran out. An allocation that succeeds at its second attempt may set errno too, so
 * one such report is not believed. */
static bool load(const struct source *source, json_t **root, json_error_t *error) {
    for (int attempt = 0; attempt < 2; attempt++) {
        struct feed feed = {source->text, source->text + source->length, false};
        errno = 0;
        *root = json_load_callback(next_piece, &feed, JSON_REJECT_DUPLICATES, error);
        if (!feed.lacked_memory && errno != ENOMEM)
            return true;
        json_decref(*root);
    }
    *root = NULL;
    return false;
}

kiln_code json_open(const struct source *source, const char *format, json_t **root) {
    *root = NULL;
    TRY(check_size(source));
    json_error_t error;
    if (!load(source, root, &error))
        return error_at(OUT_OF_MEMORY(), source->name, 0);
    if (!*root)
        return error_at(BAD_INPUT("not JSON: %s", error.text), source->name, error.line);
    if (!json_is_object(*root))
        return error_at(BAD_INPUT("expected a JSON object of format %s", format), source->name, 1);
    const json_t *stated = json_object_get(*root, "format");
    const char *text = json_is_string(stated) ? json_string_value(stated) : "";
    size_t stem = strcspn(format, "/") + 1;
    bool newer = strncmp(text, format, stem) == 0;
    if (!stated || (newer && text[stem] >= '1' && text[stem] <= format[stem] && !text[stem + 1]))
        return KILN_OK;
    return error_at(BAD_INPUT("the format is \"%.40s\", but %s is needed here%s", text, format,
                              newer                               ? "; a newer kiln may read it"
                              : strcmp(text, "kiln-plant/1") == 0 ? "; use kiln plant"
                                                                  : ""),
                    source->name, json_line(source, "format", -1));
}

const char *json_value_text(const struct source *source, const char *key, long index) {
    size_t length = strlen(key);
    long depth = 0, element = 0;
    bool inside = false;
    for (const char *at = source->text; *at; at = token_end(at) + 1) {
        if (strchr(" \t\n:", *at))
            continue;
        if (inside && (index < 0 || (depth == 2 && element == index)))
            return at;
        element += inside && depth == 2 && *at == ',';
        if (depth == 1 && *at == '"' && strncmp(at + 1, key, length) == 0 && at[length + 1] == '"')
            inside = at[length + 2 + strspn(at + length + 2, " \t\n")] == ':';
        depth += depth_change(*at);
    }
    return NULL;
}

long json_line(const struct source *source, const char *key, long index) {
    const char *value = json_value_text(source, key, index);
    return value ? source_line(source, value) : 1;
}

kiln_code json_number(const json_t *object, const char *key, const char *what,
                      struct fraction *number) {
    return json_value_number(json_object_get(object, key), key, what, number);
}

kiln_code json_value_number(const json_t *value, const char *key, const char *what,
                            struct fraction *number) {
    if (json_is_integer(value)) {
        *number = whole_number(MAX(json_integer_value(value), -INT64_MAX));
        return KILN_OK;
    }
    if (json_is_real(value))
        return number_from_double(json_real_value(value), what, number);
    return BAD_INPUT(value ? "\"%s\" is not a number" : "\"%s\" is missing", key);
}

kiln_code json_name(const json_t *object, const char *key, struct json_name *name) {
    return json_value_name(json_object_get(object, key), key, name);
}

kiln_code json_value_name(const json_t *value, const char *key, struct json_name *name) {
    name->text = json_string_value(value);
    if (json_is_integer(value) && json_integer_value(value) >= 0) {
        name->digits = number_show(json_integer_value(value), 1);
        name->text = name->digits.text;
    }
    return name->text || !json_is_given(value) ? KILN_OK : BAD_INPUT("\"%s\" is not a string", key);
}
