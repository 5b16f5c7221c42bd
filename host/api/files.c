/* The public functions that read and write files. */
#include "host/api/files.h"

#include "host/read/plant.h"
#include "host/write/verdict.h"

#include <locale.h>

/* A host program may have a locale with decimal commas, which no format of ours follows. This
 * switches the calling thread alone, and leave_c_locale passes a code on. */
static locale_t enter_c_locale(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static kiln_code leave_c_locale(locale_t before, kiln_code code) {
    if (before)
        freelocale(uselocale(before));
    return code;
}

static void pass_notice(const void *context, const char *text) {
    const struct watcher *watcher = context;
    if (watcher->callback)
        watcher->callback(
            &(kiln_progress){0, ENDLESS, -ENDLESS, NULL, text, ENDLESS, -ENDLESS, {1, 1}},
            watcher->user);
}

static struct reading reading_of(const kiln_options *options) {
    struct reading reading = options ? options->reading : (struct reading){0};
    reading.notice = options ? pass_notice : NULL;
    reading.listener = options ? &options->watcher : NULL;
    return reading;
}

kiln_code instance_from_source(struct source *source, const kiln_options *options,
                               kiln_instance **instance) {
    struct reading reading = reading_of(options);
    locale_t locale = enter_c_locale();
    return leave_c_locale(locale, parse_instance(source, &reading, instance));
}

kiln_code kiln_instance_read(const char *path, const kiln_options *options,
                             kiln_instance **instance) {
    if (!path || !instance)
        return NULL_POINTER(__func__);
    struct source source;
    *instance = NULL;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = instance_from_source(&source, options, instance);
    free(source.text);
    return code;
}

kiln_code kiln_instance_parse(const char *bytes, size_t length, const char *name,
                              const kiln_options *options, kiln_instance **instance) {
    if (!bytes || !name || !instance)
        return NULL_POINTER(__func__);
    *instance = NULL;
    if (length > (size_t)MAX_FILE_MEGABYTES << 20)
        return BAD_INPUT("%s: it is over %d MB, which is the limit", name, MAX_FILE_MEGABYTES);
    struct source source = {name, calloc(length + 1, 1), length, false};
    if (!source.text)
        return OUT_OF_MEMORY();
    memcpy(source.text, bytes, length);
    kiln_code code = instance_from_source(&source, options, instance);
    free(source.text);
    return code;
}

kiln_code kiln_instance_read_decisions(kiln_instance *instance, const char *path) {
    if (!instance || !path)
        return NULL_POINTER(__func__);
    if (!instance->plant)
        return BAD_INPUT("%s: decisions are for a plant", path);
    struct source source;
    locale_t locale = enter_c_locale();
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = parse_decisions(&source, instance);
    free(source.text);
    return leave_c_locale(locale, code);
}

kiln_code start_from_file(kiln_options *options, kiln_instance *instance, bool may_change,
                          const char *path) {
    struct source source;
    struct reading reading = reading_of(options);
    locale_t locale = enter_c_locale();
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = model_of(instance)->start_from(instance, may_change, &source, &reading, options);
    free(source.text);
    return leave_c_locale(locale, code);
}

kiln_code kiln_options_read_initial(kiln_options *options, kiln_instance *instance,
                                    const char *path) {
    return options && instance && path ? start_from_file(options, instance, true, path)
                                       : NULL_POINTER(__func__);
}

kiln_code verdict_from_source(const kiln_instance *instance, struct source *source,
                              const kiln_options *options, kiln_verdict **verdict,
                              struct drawing *drawing) {
    struct reading reading = reading_of(options);
    if (!(*verdict = calloc(1, sizeof **verdict)))
        return OUT_OF_MEMORY();
    locale_t locale = enter_c_locale();
    kiln_code code = model_of(instance)->check(instance, source, &reading, *verdict, drawing);
    if (code != KILN_OK) {
        kiln_verdict_free(*verdict);
        *verdict = NULL;
    }
    return leave_c_locale(locale, code);
}

kiln_code kiln_check(const kiln_instance *instance, const char *path, const kiln_options *options,
                     kiln_verdict **verdict) {
    if (!instance || !path || !verdict)
        return NULL_POINTER(__func__);
    struct source source;
    *verdict = NULL;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = verdict_from_source(instance, &source, options, verdict, NULL);
    free(source.text);
    return code;
}

kiln_code kiln_instance_write(const kiln_instance *instance, const char *path,
                              const kiln_options *options) {
    if (!instance || !path)
        return NULL_POINTER(__func__);
    locale_t locale = enter_c_locale();
    return leave_c_locale(
        locale,
        export_instance(instance, path, NULL, options ? &options->export : &(struct export){0}));
}

static kiln_code check_pair(const kiln_result *result, const kiln_instance *instance) {
    return result->instance_stamp == instance->stamp
               ? KILN_OK
               : BAD_INPUT("the result is not of this instance, or the instance has changed since");
}

kiln_code kiln_result_write(const kiln_result *result, const kiln_instance *instance,
                            const char *path) {
    enum result_format format;
    if (!result || !instance || !path)
        return NULL_POINTER(__func__);
    TRY(check_pair(result, instance));
    TRY(result_format_of(path, &format));
    struct report report = report_of(instance, result);
    locale_t locale = enter_c_locale();
    return leave_c_locale(locale, write_report(path, model_of(instance)->write[format], &report));
}

kiln_code kiln_result_text(const kiln_result *result, const kiln_instance *instance,
                           const char *format, kiln_writer *writer, void *user) {
    enum result_format named;
    if (!result || !instance || !format || !writer)
        return NULL_POINTER(__func__);
    TRY(check_pair(result, instance));
    TRY(result_format_named(format, &named));
    struct report report = report_of(instance, result);
    struct writer_stream stream;
    TRY(writer_stream_open(&stream, writer, user));
    locale_t locale = enter_c_locale();
    model_of(instance)->write[named](stream.file, &report);
    return leave_c_locale(locale, writer_stream_close(&stream));
}

kiln_code kiln_verdict_text(const kiln_verdict *verdict, const char *format, kiln_writer *writer,
                            void *user) {
    if (!verdict || !format || !writer)
        return NULL_POINTER(__func__);
    bool json = strcmp(format, "json") == 0;
    if (!json && strcmp(format, "text") != 0)
        return BAD_INPUT("a verdict's format is json or text, not \"%.40s\"", format);
    struct writer_stream stream;
    TRY(writer_stream_open(&stream, writer, user));
    locale_t locale = enter_c_locale();
    (json ? write_verdict_json : write_verdict_text)(stream.file, verdict);
    return leave_c_locale(locale, writer_stream_close(&stream));
}
