#include "host/read/table/label.h"

#include "host/model/fold.h"
#include "host/read/words.h"

#include <stdio.h>

static const char remarks[] = " a the of at in en per each from to and or p pj pi s sj si dj di r "
                              "rj j i x plan planned est estimated approx "
                              "approximate ca circa actual expected nominal standard total net "
                              "gross min max avg required optional latest "
                              "earliest customer confirmed requested promised internal new old "
                              "calc calculated rounded hard soft relative "
                              "rel abs absolute decimal number numeric local utc start end job "
                              "part pc pcs piece oven cure due size soll ist "
                              "geplant gesamt netto brutto von nach de rows columns none time "
                              "times next previous row column zeile zeilen spalte spalten ";

static const char prose[] = " incl including excl excluding with without for by if see as at after "
                            "before inkl ohne mit avec sans con sin ";

/* The letter that a part of a date's pattern repeats, as in "TT" or "aaaa", or 0. */
static char pattern_letter(const char *word) {
    if (word_among(word, " дд мм гг гггг "))
        return word_among(word, " дд ") ? 'd' : word_among(word, " мм ") ? 'm' : 'y';
    return (char)(strchr("dmytjagr", *word) && !word[strspn(word, (char[]){*word, '\0'})] ? *word
                                                                                          : 0);
}

/* J is the day in French and the year in German. */
static enum date_order pattern_order(const char *folded) {
    char word[WORD_BYTES], letter[3];
    int letters = 0;
    for (const char *at = folded; letters < 3 && next_word(&at, word);) {
        if (word_among(word, " ymd yymmdd yyyymmdd jjmmtt jjjjmmtt aaaammjj aaaammdd "))
            return YEAR_FIRST;
        if (word_among(word, " dmy ddmmyyyy ttmmjjjj mdy mmddyyyy "))
            return *word == 'm' ? MONTH_FIRST : DAY_FIRST;
        letter[letters] = pattern_letter(word);
        letters =
            letter[letters] && (letters == 2 || (*at && strchr("./-", *at))) ? letters + 1 : 0;
    }
    if (letters < 3 || (letter[0] != 'm' && letter[1] != 'm'))
        return ORDER_UNKNOWN;
    return letter[0] == 'm'                                                            ? MONTH_FIRST
           : strchr("yar", letter[0]) || (letter[0] == 'j' && strchr("td", letter[2])) ? YEAR_FIRST
                                                                                       : DAY_FIRST;
}

static int64_t colon_part(const char *word) {
    static const char *const parts[] = {" ss сс ", " mm mmm мм ", " hh hhh чч ", " dd tt jj "};
    static const int64_t seconds[] = {1, MINUTE, HOUR, DAY};
    for (int p = 0; p < COUNT_OF(parts); p++)
        if (word_among(word, parts[p]))
            return seconds[p];
    return unit_named(word, true).factor;
}

static int64_t pattern_colon(const char *folded) {
    char word[WORD_BYTES];
    int64_t before = 0;
    for (const char *at = folded; next_word(&at, word);) {
        int64_t own = strcmp(word, "hhmm") ? colon_part(word) : HOUR;
        if (own && (own < before || strcmp(word, "hhmm") == 0))
            return MAX(before, own);
        before = *at && strchr(":.,/'] ", *at) && (*at != ' ' || at[1] == ':') ? own : 0;
    }
    return 0;
}

/* A number scales a unit, as in "1000 kg", and a working day has no known length. */
static struct unit unit_among_words(const char *folded, bool of_time, bool *is_remark) {
    char word[WORD_BYTES];
    struct unit strong = {0}, weak = {0};
    int words = 0, strange = 0;
    bool is_altered = false;
    for (const char *at = folded; next_word(&at, word); words++) {
        bool is_subscript = word_among(word, " i j in ") || (at[0] == '_' && at[1] == 'j');
        struct unit own = is_subscript ? (struct unit){0} : unit_named(word, of_time);
        is_altered |=
            (*word >= '0' && *word <= '9') ||
            word_among(word,
                       " working work business ouvres habiles week wk woche semaine semana ") ||
            (own.measure && strong.measure && !is_weak_unit(word) && !same_unit(&own, &strong));
        if (own.measure)
            *(is_weak_unit(word) ? &weak : &strong) = own;
        strange += !own.measure && !word_among(word, remarks);
    }
    struct unit found = strong.measure || strange ? strong : weak;
    *is_remark = !found.measure &&
                 (strange == 0 || words > 3 || (words > 1 && has_word_among(folded, prose)));
    return is_altered ? (struct unit){0} : found;
}

struct label label_of(const char *text, bool of_time) {
    char folded[WORD_BYTES], name[WORD_BYTES];
    struct label label = {0};
    bool is_remark;
    fold_words(folded, sizeof folded, text);
    label.order = of_time ? pattern_order(folded) : ORDER_UNKNOWN;
    label.is_date =
        label.order || (of_time && text_among(folded, " date datetime datum fecha data "));
    if (label.is_date || (of_time && (label.colon = pattern_colon(folded))))
        return label;
    label.unit = unit_among_words(folded, of_time, &is_remark);
    struct unit whole = unit_named(folded, of_time);
    label.unit = whole.measure && whole.factor != 7 * DAY ? whole : label.unit;
    text += strspn(text, "([{ ");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, ")]}"), text);
    if (!label.unit.measure && (!is_remark || strchr(folded, '%')))
        label.unit = unknown_unit(name);
    return label;
}

const char *trailing_unit(const char *folded) {
    char word[WORD_BYTES];
    const char *at = folded, *end = folded + strlen(folded);
    for (next_word(&at, word); *at; next_word(&at, word)) {
        const char *rest = at;
        if (!next_word(&rest, word) || !word_among(word, " in en em ") || !*rest)
            rest = at;
        /* The j of p_j is no French day. */
        int64_t seconds =
            rest == at && text_among(rest, " j u ") ? 0 : unit_named(rest, true).factor;
        if (end - at < 30 &&
            ((seconds && seconds <= DAY) || unit_named(rest, false).measure ||
             (strpbrk(rest, ":./-") && (pattern_order(rest) || pattern_colon(rest)))))
            return at;
    }
    return end;
}

/* Outside brackets, a word that is no known unit is part of the name. */
struct label label_of_heading(const char *heading, bool of_time) {
    char folded[WORD_BYTES], word[WORD_BYTES];
    fold_words(folded, sizeof folded, heading);
    size_t outside = strcspn(folded, "([{");
    struct label inside =
        label_of(strpbrk(heading, "([{") ? strpbrk(heading, "([{") : folded + outside, of_time);
    folded[outside] = '\0';
    if (label_is_known(&inside))
        return inside;
    struct label last = label_of(trailing_unit(folded), of_time);
    if (label_is_known(&last))
        return last;
    const char *at = folded;
    for (int place = 0; next_word(&at, word); place++) {
        struct unit unit = unit_named(word, of_time);
        bool is_name =
            place == 0 && *at && (of_time ? unit.factor >= DAY || strcmp(word, "min") == 0 : true);
        if (unit.measure && unit.factor != 7 * DAY && !is_name && !is_weak_unit(word) &&
            !word_among(word, " s d second sec ") &&
            !has_word_among(folded, " working work business "))
            return (struct label){.unit = unit};
    }
    return inside;
}
