#include "tests/support/shell.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static char scratch[] = "/tmp/kiln-test-XXXXXX";

void enter_scratch(void) {
    char path[4096];
    snprintf(path, sizeof path, "%s:%s/tests:%s", BUILD_FOLDER, BUILD_FOLDER, getenv("PATH"));
    setenv("PATH", path, 1);
    setenv("DATA", SOURCE_FOLDER "/data", 1);
    setenv("SOURCE", SOURCE_FOLDER, 1);
    setenv("BUILD", BUILD_FOLDER, 1);
    setenv("SHARED", SOURCE_FOLDER "/../shared", 1);
    /* Criterion would take a program that it finds this in for one of its own workers. */
    unsetenv("BXFI_MAP");
    cr_assert(mkdtemp(scratch) && chdir(scratch) == 0);
}

void leave_scratch(void) {
    char command[100];
    snprintf(command, sizeof command, "rm -rf %s", scratch);
    cr_expect_eq(system(command), 0);
}

static char *slurp(const char *name, char *old) {
    free(old);
    FILE *file = fopen(name, "rb");
    cr_assert_not_null(file, "there is no file %s", name);
    fseek(file, 0, SEEK_END);
    size_t length = (size_t)ftell(file);
    rewind(file);
    char *text = calloc(length + 1, 1);
    cr_assert_eq(fread(text, 1, length, file), length);
    fclose(file);
    return text;
}

struct ran sh(const char *format, ...) {
    static char command[8192], *out, *err;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    put_file(".command", command);
    int status = system("bash -o pipefail .command >.out 2>.err </dev/null");
    out = slurp(".out", out);
    err = slurp(".err", err);
    return (struct ran){WIFEXITED(status) ? WEXITSTATUS(status) : -1, command, out, err};
}

void put_file(const char *name, const char *text) {
    FILE *file = fopen(name, "wb");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

const char *file_text(const char *name) {
    static char *text;
    return text = slurp(name, text);
}

double json_field(const char *text, const char *key) {
    char quoted[64];
    int length = snprintf(quoted, sizeof quoted, "\"%s\":", key);
    const char *found = strstr(text, quoted);
    cr_assert_not_null(found, "no %s in %.300s", key, text);
    return strtod(found + length, NULL);
}

void need_shared(void) {
    if (access(SOURCE_FOLDER "/../shared/benchmarks", R_OK) != 0)
        cr_skip_test("the public benchmark sets are not in ../shared");
}
