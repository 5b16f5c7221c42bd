#include "host/read/json.h"

#include <pthread.h>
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

/* Jansson reports some failed allocations as bad syntax, and after others drops a character. */
static _Thread_local bool starved;

static void *watched_malloc(size_t size) {
    void *block = malloc(size);
    starved |= !block;
    return block;
}

static void watch_allocations(void) {
    json_set_alloc_funcs(watched_malloc, free);
}

kiln_code json_open(const struct source *source, const char *format, json_t **root) {
    *root = NULL;
    TRY(check_size(source));
    json_error_t error;
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_allocations);
    starved = false;
    *root = json_loadb(source->text, source->length, JSON_REJECT_DUPLICATES, &error);
    if (starved)
        return error_at(OUT_OF_MEMORY(), source->name, 0);
    if (!*root)
        return error_at(BAD_INPUT("not JSON: %s", error.text), source->name, error.line);
    if (!json_is_object(*root))
        return error_at(BAD_INPUT("expected a JSON object of format %s", format), source->name, 1);
    const json_t *stated = json_object_get(*root, "format");
    const char *text = json_is_string(stated) ? json_string_value(stated) : "";
    if (!stated || strcmp(text, format) == 0)
        return KILN_OK;
    bool newer = strncmp(text, format, strcspn(format, "/") + 1) == 0;
    return error_at(BAD_INPUT("the format is \"%.40s\", but %s is needed here%s", text, format,
                              newer                               ? "; a newer kiln may read it"
                              : strcmp(text, "kiln-plant/1") == 0 ? "; use kiln plant"
                                                                  : ""),
                    source->name, json_line(source, "format", -1));
}

long json_line(const struct source *source, const char *key, long index) {
    size_t length = strlen(key);
    long depth = 0, element = 0;
    bool inside = false;
    for (const char *at = source->text; *at; at = token_end(at) + 1) {
        if (strchr(" \t\n", *at))
            continue;
        if (inside && (index < 0 || (depth == 2 && element == index)))
            return source_line(source, at);
        element += inside && depth == 2 && *at == ',';
        if (depth == 1 && *at == '"' && strncmp(at + 1, key, length) == 0 && at[length + 1] == '"')
            inside = at[length + 2 + strspn(at + length + 2, " \t\n")] == ':';
        depth += depth_change(*at);
    }
    return 1;
}

kiln_code json_number(const json_t *object, const char *key, const char *what,
                      struct fraction *number) {
    const json_t *value = json_object_get(object, key);
    if (json_is_integer(value)) {
        *number = whole_number(MAX(json_integer_value(value), -INT64_MAX));
        return KILN_OK;
    }
    if (json_is_real(value))
        return number_from_double(json_real_value(value), what, number);
    return BAD_INPUT(value ? "\"%s\" is not a number" : "\"%s\" is missing", key);
}

kiln_code json_name(const json_t *object, const char *key, struct json_name *name) {
    const json_t *value = json_object_get(object, key);
    name->text = json_string_value(value);
    if (json_is_integer(value) && json_integer_value(value) >= 0) {
        name->digits = number_show(json_integer_value(value), 1);
        name->text = name->digits.text;
    }
    return name->text || !json_is_given(value) ? KILN_OK : BAD_INPUT("\"%s\" is not a string", key);
}
