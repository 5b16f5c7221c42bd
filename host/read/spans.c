#include "host/read/spans.h"

#include "host/model/fold.h"
#include "host/read/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* The parts that have been added up, whose units have to fall. */
struct sum {
    struct fraction seconds;
    int64_t last_unit;
    int parts;
};

static bool add(struct sum *sum, struct fraction count, int64_t unit) {
    bool falls = unit > 0 && (sum->parts == 0 || unit < sum->last_unit);
    sum->last_unit = unit;
    sum->parts++;
    return falls && fraction_times(&count, unit, 1) && fraction_add(&sum->seconds, count);
}

static bool read_number(const char **at, enum decimal_mark mark, struct fraction *number) {
    char text[WORD_BYTES];
    size_t length = strspn(*at, DIGITS ".,");
    snprintf(text, sizeof text, "%.*s", (int)length, *at);
    *at += length;
    return length > 0 &&
           numeral_parse(text, "", mark ? mark : numeral_evidence(text), false, number) == KILN_OK;
}

static int64_t next_smaller(int64_t unit) {
    return unit == DAY ? HOUR : unit > DAY ? DAY : unit / 60;
}

/* Three parts are hours, minutes and seconds, unless the first is said to be days. */
static bool read_clock(const char *at, int64_t colon, struct sum *sum) {
    const char *second = strchr(at, ':') + 1;
    int64_t unit = colon == DAY || (colon && !strchr(second, ':')) ? colon : HOUR;
    for (bool first = true;; first = false, at++, unit = next_smaller(unit)) {
        size_t digits = strspn(at, DIGITS);
        struct fraction count;
        if (digits == 0 || (!first && (digits != 2 || *at > '5')) ||
            (unit > 1 && strchr(".,", at[digits]) && at[digits]) ||
            !read_number(&at, at[digits] == ',' ? MARK_COMMA : MARK_POINT, &count) ||
            !add(sum, count, unit))
            return false;
        if (*at != ':')
            return !*at;
    }
}

/* Years and months have no fixed length. */
static bool read_iso(const char *at, struct sum *sum) {
    for (bool in_day = false; *at; at++) {
        struct fraction count;
        in_day |= *at == 't';
        at += *at == 't';
        if (!read_number(&at, at[strspn(at, DIGITS)] == ',' ? MARK_COMMA : MARK_POINT, &count))
            return false;
        int64_t unit = in_day ? (*at == 'h'   ? HOUR
                                 : *at == 'm' ? MINUTE
                                              : *at == 's')
                              : (*at == 'w'   ? 7 * DAY
                                 : *at == 'd' ? DAY
                                              : 0);
        bool none = !in_day && count.numerator == 0 && (*at == 'y' || *at == 'm');
        if (!none && !add(sum, count, unit))
            return false;
    }
    return sum->parts > 0;
}

/* The last number may go without its unit after hours, as in 2h30. */
static bool read_parts(const char *at, enum decimal_mark mark, int64_t colon, struct sum *sum) {
    while (*at) {
        char word[WORD_BYTES];
        struct fraction count;
        size_t digits = strspn(at, DIGITS);
        if (at[digits] == ':')
            return read_clock(at, sum->parts ? HOUR : colon, sum);
        if (!read_number(&at, mark, &count))
            return false;
        if (!*at)
            return sum->last_unit == HOUR && digits == 2 && count.numerator < 60 &&
                   add(sum, count, MINUTE);
        at += strspn(at, " ");
        size_t length = strcspn(at, DIGITS " .,:+-/");
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        if (!add(sum, count, unit_named(word, true).factor))
            return false;
        at += length + strspn(at + length, " .,");
        length = strcspn(at, " ");
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        at += at[length] && word_among(word, " and und et y e en + ") ? length + 1 : 0;
    }
    return sum->parts > 0;
}

/* In "1:30 h" and "13:30 min", the unit is that of the first part. */
static int64_t cut_clock_unit(char *text) {
    size_t length = strspn(text, DIGITS ":");
    int64_t unit = memchr(text, ':', length) && text[length] && !strpbrk(text + length, DIGITS)
                       ? unit_named(text + length, true).factor
                       : 0;
    text[unit ? length : strlen(text)] = '\0';
    return unit;
}

bool span_parse(const char *text, enum decimal_mark mark, int64_t colon, struct span_text *span) {
    char folded[WORD_BYTES];
    struct sum sum = {.seconds = {0, 1}};
    if (is_digits(text) || !text[strspn(text, DIGITS ".,-")] || strlen(text) >= sizeof folded / 2)
        return false;
    fold_words(folded, sizeof folded, text);
    size_t length = strlen(folded);
    bool minus_last = length > 1 && folded[length - 1] == '-' && *folded != '-';
    folded[length - minus_last] = '\0';
    char *at = folded + (*folded == '-' || *folded == '+');
    int64_t own_colon = cut_clock_unit(at);
    if (!(*at == 'p' ? read_iso(at + 1, &sum)
                     : read_parts(at, mark, own_colon ? own_colon : colon, &sum)))
        return false;
    sum.seconds.numerator *= *folded == '-' || minus_last ? -1 : 1;
    *span = (struct span_text){sum.seconds, sum.parts == 1 && *at != 'p' ? sum.last_unit : 0,
                               !own_colon && !at[strspn(at, DIGITS ":.,")]};
    return true;
}
