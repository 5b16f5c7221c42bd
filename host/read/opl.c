/* OPL data: NbJobs = n; MachineCapacity = b; JobData = [<duration, size, weight, due>, ...]; */
#include "host/model/shop.h"
#include "host/read/formats.h"

#include <stdio.h>

struct lexer {
    const struct source *source;
    const char *at;
    char token[64]; /* a word, a number or one mark; empty at the end */
};

static void advance(struct lexer *lexer) {
    const char *at = lexer->at + strlen(lexer->token);
    for (;;) {
        at += strspn(at, " \t\n");
        const char *end = strncmp(at, "/*", 2) == 0 ? strstr(at + 2, "*/") : NULL;
        if (!end && strncmp(at, "//", 2) != 0)
            break;
        at = end ? end + 2 : at + strcspn(at, "\n");
    }
    size_t length = 0;
    while (length + 1 < sizeof lexer->token && at[length] && !strchr(" \t\n=;,<>[]{}/", at[length]))
        length++;
    snprintf(lexer->token, sizeof lexer->token, "%.*s", (int)MAX(length, 1), at);
    lexer->at = at;
}

static bool accept(struct lexer *lexer, const char *token) {
    if (strcmp(lexer->token, token) != 0)
        return false;
    advance(lexer);
    return true;
}

static kiln_code expect(struct lexer *lexer, const char *token) {
    return accept(lexer, token) ? KILN_OK
                                : BAD_INPUT("expected %s, found %s", token,
                                            *lexer->token ? lexer->token : "the end of the file");
}

static kiln_code number(struct lexer *lexer, const char *what, struct fraction *value) {
    TRY(number_parse(strchr(">];", *lexer->token) ? "" : lexer->token, what, value));
    advance(lexer);
    return KILN_OK;
}

static kiln_code read_jobs(struct lexer *lexer, kiln_instance *instance) {
    static const char *const names[] = {"duration", "size", "weight", "due date"};
    const char *close = accept(lexer, "{") ? "}" : "]";
    if (*close == ']')
        TRY(expect(lexer, "["));
    while (!accept(lexer, close)) {
        struct fraction value[COUNT_OF(names)];
        TRY(expect(lexer, "<"));
        for (int i = 0; i < COUNT_OF(names); i++) {
            TRY(number(lexer, names[i], &value[i]));
            accept(lexer, ",");
        }
        TRY(instance_add(instance, NULL, value[0], value[1], value[3]));
        if (is_weighted(&instance->objective))
            TRY(instance_set_weight(instance, instance->core.jobs - 1, value[2]));
        TRY(expect(lexer, ">"));
        accept(lexer, ",");
    }
    return KILN_OK;
}

/* The statements come in any order, so the jobs are read once the capacity is known. */
static kiln_code parse(struct lexer *lexer, const struct reading *reading,
                       kiln_instance **instance) {
    struct fraction jobs = {0}, capacity = {0};
    struct lexer data = {0};
    for (advance(lexer); *lexer->token;) {
        struct fraction *scalar = accept(lexer, "NbJobs")            ? &jobs
                                  : accept(lexer, "MachineCapacity") ? &capacity
                                                                     : NULL;
        if (!scalar && !accept(lexer, "JobData"))
            return BAD_INPUT("expected NbJobs, MachineCapacity or JobData, found %s", lexer->token);
        if (scalar ? scalar->denominator != 0 : data.at != NULL)
            return BAD_INPUT("this is given twice");
        TRY(expect(lexer, "="));
        if (scalar)
            TRY(number(lexer, scalar == &jobs ? "number of jobs" : "capacity", scalar));
        else
            for (data = *lexer; *lexer->token && *lexer->token != ';';)
                advance(lexer);
        accept(lexer, ";");
    }
    if (!data.at)
        return BAD_INPUT("there is no JobData");
    *lexer = data;
    struct statement stated = {.capacity = capacity.denominator ? &capacity : NULL};
    TRY(begin_instance(lexer->source->name, reading, &stated, instance));
    TRY(read_jobs(lexer, *instance));
    if (*lexer->token)
        TRY(expect(lexer, ";"));
    lexer->at = data.at;
    if (jobs.denominator && jobs.numerator != (*instance)->core.jobs * jobs.denominator)
        return BAD_INPUT("NbJobs is %s, but JobData has %d",
                         number_show(jobs.numerator, jobs.denominator).text,
                         (*instance)->core.jobs);
    return (*instance)->core.jobs ? KILN_OK : BAD_INPUT("there are no jobs");
}

kiln_code parse_opl(const struct source *source, const struct reading *reading,
                    kiln_instance **instance) {
    struct lexer lexer = {.source = source, .at = source->text};
    kiln_code code = parse(&lexer, reading, instance);
    return code == KILN_OK ? code : error_at(code, source->name, source_line(source, lexer.at));
}
