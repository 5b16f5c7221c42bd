/* Runs the programs as a user would, each test in a scratch folder of its own. `kiln`,
 * `kiln-verify` and `kiln-emulated` are on the PATH; $DATA is data/ and $SHARED the shared folder.
 */
#ifndef KILN_TESTS_SHELL_H
#define KILN_TESTS_SHELL_H

#include "host/model/error.h"

#include <criterion/criterion.h>
#include <string.h>

/* The texts last until the next command. */
struct ran {
    int code;
    const char *command, *out, *err;
};

/* A suite's .init and .fini. */
void enter_scratch(void);
void leave_scratch(void);

PRINTF_LIKE(1) struct ran sh(const char *format, ...);
void put_file(const char *name, const char *text);
/* Lasts until the next call. */
const char *file_text(const char *name);
/* The number after "key": in JSON text. */
double json_field(const char *text, const char *key);
/* Skips the test if the public benchmark sets are not beside the checkout. */
void need_shared(void);

/* Expects an exit code, and some text on either stream. */
#define EXPECT_RUN(expected, text, ...)                                                            \
    do {                                                                                           \
        struct ran ran_ = sh(__VA_ARGS__);                                                         \
        cr_expect(ran_.code == (expected) && (strstr(ran_.out, text) || strstr(ran_.err, text)),   \
                  "`%s` should exit %d with \"%s\", but exited %d:\n%.1500s\n%.1500s",             \
                  ran_.command, expected, text, ran_.code, ran_.out, ran_.err);                    \
    } while (0)

#endif
