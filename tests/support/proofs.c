#include "tests/support/proofs.h"

#include "host/write/write.h"

#include <criterion/criterion.h>

int verify(FILE *const file[2], const char *const name[2], FILE *out, FILE *log);

kiln_options *options_from(const char *settings) {
    kiln_options *options;
    cr_assert_eq(kiln_options_new(&options), KILN_OK);
    char words[600], *rest;
    snprintf(words, sizeof words, "threads=1 time-limit=0 device=cpu %s", settings);
    for (char *name = strtok_r(words, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(name, '=');
        *value++ = '\0';
        cr_assert_eq(kiln_options_set(options, name, value), KILN_OK, "%s", kiln_error());
    }
    return options;
}

static int to_stream(const char *text, size_t length, void *stream) {
    return fwrite(text, 1, length, stream) != length;
}

kiln_result *solve_with(const kiln_instance *instance, const char *settings, char **proof) {
    kiln_options *options = options_from(settings);
    size_t length;
    FILE *stream = proof ? open_memstream(proof, &length) : NULL;
    if (stream)
        kiln_options_set_proof(options, to_stream, stream);
    kiln_result *result;
    cr_assert_eq(kiln_solve(instance, options, &result), KILN_OK, "%s", kiln_error());
    if (stream)
        fclose(stream);
    kiln_options_free(options);
    return result;
}

char *instance_text(const kiln_instance *instance) {
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    write_benchmark(stream, instance);
    fclose(stream);
    return text;
}

struct verdict verify_text(const char *instance, const char *proof) {
    struct verdict verdict = {0};
    char out[400] = "";
    FILE *file[2] = {fmemopen((void *)instance, strlen(instance), "r"),
                     fmemopen((void *)proof, strlen(proof), "r")};
    FILE *streams[2] = {fmemopen(out, sizeof out - 1, "w"),
                        fmemopen(verdict.log, sizeof verdict.log - 1, "w")};
    verdict.status = verify(file, (const char *[]){"instance", "proof"}, streams[0], streams[1]);
    for (int i = 0; i < 2; i++) {
        fclose(file[i]);
        fclose(streams[i]);
    }
    const char *last = strstr(out, "verified ");
    if ((verdict.status == 0) != (last != NULL))
        cr_assert_fail("the exit code and the last line disagree");
    if (last) {
        verdict.optimal = strstr(last, "optimal") != NULL;
        verdict.bound = strtoll(strrchr(last, ' '), NULL, 10);
    }
    return verdict;
}
