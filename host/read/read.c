#include "host/read/formats.h"

#define AT(field) offsetof(struct reading, field)

const struct setting reading_settings[] = {
    {"capacity", SET_TEXT, AT(capacity), "X",
     .help = "the oven's capacity, for files that do not state it"},
    {"encoding", SET_TEXT, AT(encoding), "NAME",
     .help = "for text that is not UTF-8, UTF-16 or Windows-1252"},
    {0}};

kiln_code begin_instance(const struct reading *reading, const struct fraction *stated,
                         kiln_instance **instance) {
    struct fraction given;
    if (!reading->capacity)
        return stated ? instance_new(*stated, instance)
                      : BAD_INPUT(
                            "the file does not state the oven's capacity: give it with --capacity");
    TRY(number_parse(reading->capacity, "--capacity", &given));
    if (stated &&
        (wide)stated->numerator * given.denominator != (wide)given.numerator * stated->denominator)
        return BAD_INPUT(
            "the file states the capacity %s, but --capacity is %.40s: drop one of them",
            number_show(stated->numerator, stated->denominator).text, reading->capacity);
    return instance_new(given, instance);
}

kiln_code parse_instance(struct source *source, const struct reading *reading,
                         kiln_instance **instance) {
    *instance = NULL;
    TRY(source_decode(source, reading->encoding));
    kiln_code code = parse_benchmark(source, reading, instance);
    if (code != KILN_OK) {
        kiln_instance_free(*instance);
        *instance = NULL;
    }
    return code;
}

kiln_code read_instance(const char *path, const struct reading *reading, kiln_instance **instance) {
    struct source source;
    *instance = NULL;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = parse_instance(&source, reading, instance);
    free(source.text);
    return code;
}

kiln_code parse_schedule(struct source *source, const struct reading *reading,
                         struct proposal *proposal) {
    TRY(source_decode(source, reading->encoding));
    return parse_json_schedule(source, proposal);
}

kiln_code read_schedule(const char *path, const struct reading *reading,
                        struct proposal *proposal) {
    struct source source;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        code = parse_schedule(&source, reading, proposal);
    free(source.text);
    return code;
}
