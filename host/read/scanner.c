#include "host/read/scanner.h"

#include <string.h>

bool scan(struct scanner *scanner) {
    const char *at = scanner->at;
    long line = scanner->line;
    for (; *at == '#' || *at == ' ' || (*at >= '\t' && *at <= '\r'); at++) {
        if (*at == '#')
            at += strcspn(at, "\n") - 1;
        line += *at == '\n';
    }
    size_t length = 0;
    for (; *at && *at != '#' && *at != ' ' && (*at < '\t' || *at > '\r'); at++, length++)
        if (length < LONGEST_WORD)
            scanner->word[length] = *at;
    if (length > LONGEST_WORD)
        memset(scanner->word + LONGEST_WORD - 3, '.', 3);
    scanner->word[MIN(length, LONGEST_WORD)] = '\0';
    scanner->at = at;
    scanner->line = length ? line : scanner->line;
    return length > 0;
}

kiln_code scan_number(struct scanner *scanner, const char *what, struct fraction *number) {
    scan(scanner);
    TRY(number_parse(scanner->word, what, number));
    if (scanner->word[strspn(scanner->word, "+-0123456789")])
        return BAD_INPUT("the %s %s is not written as a whole number, which this format needs; "
                         "JSON takes decimals",
                         what, scanner->word);
    return KILN_OK;
}
