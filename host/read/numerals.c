#include "host/read/numerals.h"

#include "host/model/fold.h"
#include "host/model/text.h"

#include <stdio.h>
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

size_t numeral_length(const char *text) {
    const char *end = text + strlen(text), *last = text;
    for (const char *at = text; *at;) {
        size_t bytes = strchr(DIGITS "+-.,'", *at)     ? 1
                       : strncmp(at, "\u2019", 3) == 0 ? 3
                                                       : text_blank(at, end);
        if (bytes == 0)
            break;
        last = strchr(DIGITS, *at) ? at + 1 : last;
        at += bytes;
    }
    return (size_t)(last - text);
}

enum decimal_mark numeral_evidence(const char *text) {
    char number[LONGEST_NUMERAL + 1];
    if (!strpbrk(text, ".,") || strchr(text, ':'))
        return MARK_UNKNOWN;
    /* Leaves out the dots of "2 Std. 30 Min.". */
    size_t length = 0;
    for (const char *at = text; *at && length < LONGEST_NUMERAL; at++)
        if (!strchr(".,", *at) || (at[1] >= '0' && at[1] <= '9'))
            number[length++] = *at;
    number[length] = '\0';
    if (*number == '=')
        number[strcspn(number, "*/")] = '\0';
    const char *point = strrchr(number, '.'), *comma = strrchr(number, ',');
    if (!point && !comma)
        return MARK_UNKNOWN;
    bool comma_last = !point || (comma && comma > point);
    const char *last = comma_last ? comma : point;
    if (strchr(number, *last) < last) /* only thousands repeat */
        return comma_last ? MARK_POINT : MARK_COMMA;
    if (!(point && comma) && parts_thousands(number, last, 1))
        return MARK_UNKNOWN;
    return comma_last ? MARK_COMMA : MARK_POINT;
}

static kiln_code parse_plain(const char *text, const char *what, enum decimal_mark mark,
                             bool doubt_points, struct fraction *number) {
    size_t length = strlen(text), used = 0;
    if (length > LONGEST_NUMERAL || !strpbrk(text, DIGITS))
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
        bool minus = strncmp(at, "\u2212", 3) == 0 || strncmp(at, "\u2013", 3) == 0;
        fraction |= *at == decimal;
        if (!gap)
            plain[used++] = (char)(minus ? '-' : *at == decimal ? '.' : *at);
        at += gap ? gap : minus ? 3 : 1;
    }
    plain[used] = '\0';
    return number_parse(plain, what, number);
}

static kiln_code work_out(const char *formula, const char *what, enum decimal_mark mark,
                          bool doubt_points, struct fraction *number) {
    *number = whole_number(1);
    for (const char *at = formula; *at;) {
        char text[LONGEST_NUMERAL + 1];
        struct fraction factor;
        size_t length = strcspn(at + 1, "*/");
        snprintf(text, sizeof text, "%.*s", (int)length, at + 1);
        if (parse_plain(text, what, mark ? mark : numeral_evidence(text), doubt_points, &factor) !=
                KILN_OK ||
            !(*at == '/' ? fraction_times(number, factor.denominator, factor.numerator)
                         : fraction_times(number, factor.numerator, factor.denominator)))
            return BAD_INPUT("the %s \"%s\" is a formula that kiln cannot work out: save its value",
                             what, formula);
        at += 1 + length;
    }
    return KILN_OK;
}

kiln_code numeral_parse(const char *text, const char *what, enum decimal_mark mark,
                        bool doubt_points, struct fraction *number) {
    char signed_text[LONGEST_NUMERAL + 1], narrow[LONGEST_NUMERAL + 1];
    if (is_digits(text))
        return number_parse(text, what, number);
    /* The full-width digits of East Asian keyboards. */
    text = strstr(text, "\xEF\xBC") && fold_name(narrow, sizeof narrow, text) ? narrow : text;
    size_t length = strlen(text);
    if (length < 2 || length > LONGEST_NUMERAL)
        return parse_plain(text, what, mark, doubt_points, number);
    if (*text == '=')
        return work_out(text, what, mark, doubt_points, number);
    bool brackets = *text == '(' && text[length - 1] == ')';
    if (!strchr(DIGITS, text[brackets]) || (!brackets && text[length - 1] != '-'))
        return parse_plain(text, what, mark, doubt_points, number);
    snprintf(signed_text, sizeof signed_text, "-%.*s",
             (int)text_trimmed(text + brackets, length - 1 - brackets), text + brackets);
    return parse_plain(signed_text, what, mark, doubt_points, number);
}
