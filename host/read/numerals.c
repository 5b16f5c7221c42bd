#include "host/read/numerals.h"

#include "host/model/text.h"

#include <string.h>

enum { LONGEST_NUMERAL = 60 };
#define DIGITS "0123456789"

/* Whether the mark at this place could part thousands. */
static bool parts_thousands(const char *text, const char *mark, size_t bytes) {
    const char *first = mark;
    while (first > text && first[-1] >= '0' && first[-1] <= '9')
        first--;
    bool leading = !strpbrk(text, DIGITS) || strpbrk(text, DIGITS) == first;
    return strspn(mark + bytes, DIGITS) == 3 && (mark[bytes + 3] | 0x20) != 'e' &&
           (leading ? mark > first && mark - first <= 3 && *first != '0' : mark - first == 3);
}

enum decimal_mark numeral_evidence(const char *text) {
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    if (!point && !comma)
        return MARK_UNKNOWN;
    bool comma_last = !point || (comma && comma > point);
    const char *last = comma_last ? comma : point;
    if (strchr(text, *last) < last) /* only thousands repeat */
        return comma_last ? MARK_POINT : MARK_COMMA;
    if (!(point && comma) && parts_thousands(text, last, 1))
        return MARK_UNKNOWN;
    return comma_last ? MARK_COMMA : MARK_POINT;
}

kiln_code numeral_parse(const char *text, const char *what, enum decimal_mark mark,
                        bool doubt_points, struct fraction *number) {
    size_t length = strlen(text), used = 0;
    if (length > LONGEST_NUMERAL || strspn(text, DIGITS) == length)
        return number_parse(text, what, number);
    if (mark == MARK_UNKNOWN && numeral_evidence(text) == MARK_UNKNOWN &&
        !text[strspn(text, DIGITS "+-,.")] &&
        (strchr(text, ',') || (doubt_points && strchr(text, '.'))))
        return BAD_INPUT(
            "the %s %s could have decimals or thousands: say which mark is the decimal "
            "one with --decimal point or --decimal comma",
            what, text);
    char plain[LONGEST_NUMERAL + 1], decimal = mark == MARK_COMMA ? ',' : '.';
    bool fraction = false;
    for (const char *at = text; *at;) {
        size_t gap = *at == '\'' || (strchr(".,", *at) && *at != decimal)
                         ? 1
                         : text_blank(at, text + length);
        gap = strncmp(at, "\u2019", 3) == 0 ? 3 : gap;
        if (gap && (fraction || !parts_thousands(text, at, gap)))
            return BAD_INPUT(
                "the %s \"%s\" is not a number with a decimal %s, as the rest are; see --decimal",
                what, text, mark == MARK_COMMA ? "comma" : "point");
        bool minus = strncmp(at, "\u2212", 3) == 0;
        fraction |= *at == decimal;
        if (!gap)
            plain[used++] = (char)(minus ? '-' : *at == decimal ? '.' : *at);
        at += gap ? gap : minus ? 3 : 1;
    }
    plain[used] = '\0';
    return number_parse(plain, what, number);
}
