#include "host/model/objective.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

const char *const term_names[TERMS] = {"lmax",      "makespan", "tardiness",  "late-jobs",
                                       "oven-time", "batches",  "setup-time", "setup-cost"};

enum term term_named(const char *name, size_t length) {
    for (enum term term = 0; term < TERMS; term++) {
        bool same = strlen(term_names[term]) == length;
        for (size_t i = 0; same && i < length; i++)
            same = term_names[term][i] == (name[i] == '_' ? '-' : tolower((unsigned char)name[i]));
        if (same)
            return term;
    }
    return TERMS;
}

/* Reads "term", "factor*term" or "term*factor", up to the next plus or comma. */
static kiln_code parse_product(const char **text, struct fraction *factors) {
    struct fraction factor = NO_NUMBER;
    enum term term = TERMS;
    for (bool more = true; more; *text += more) {
        char word[41];
        *text += strspn(*text, " ");
        size_t length = strcspn(*text, " *+,");
        snprintf(word, sizeof word, "%.*s", (int)MIN(length, 40), *text);
        if (term == TERMS && term_named(*text, length) < TERMS)
            term = term_named(*text, length);
        else if (!factor.denominator && length < sizeof word && *word &&
                 strchr("0123456789.-", *word))
            TRY(number_parse(word, "objective's factor", &factor));
        else
            return BAD_INPUT("the objective has \"%s\" where a term should be: lmax, makespan, "
                             "tardiness, late-jobs, oven-time, batches, setup-time or setup-cost",
                             word);
        *text += length + strspn(*text + length, " ");
        more = **text == '*';
    }
    if (term == TERMS || !strchr("+,", **text))
        return BAD_INPUT("an objective reads like 3000*late-jobs+24*oven-time,makespan");
    if (factor.numerator < 0)
        return BAD_INPUT("the objective's factor %s is negative", show_fraction(factor).text);
    if (factors[term].denominator)
        return BAD_INPUT("the objective has %s twice in one sum", term_names[term]);
    factors[term] = factor.denominator ? factor : whole_number(1);
    return KILN_OK;
}

kiln_code objective_parse(const char *text, struct stated_objective *objective) {
    struct stated_objective read = {0};
    do {
        if (read.goals == MOST_GOALS)
            return BAD_INPUT("the objective has over %d priorities, which is the limit",
                             MOST_GOALS);
        struct fraction *factors = read.factor[read.goals++];
        bool any = false;
        do
            TRY(parse_product(&text, factors));
        while (*text == '+' && *text++);
        for (int t = 0; t < TERMS; t++)
            any |= factors[t].numerator > 0;
        if (!any)
            return BAD_INPUT("the objective has a sum whose factors are all 0");
    } while (*text++ == ',');
    *objective = read;
    return KILN_OK;
}

struct objective_text objective_show(const struct stated_objective *objective, int first, int end) {
    struct objective_text shown = {""};
    char *at = shown.text;
    for (int g = first; g < end; g++) {
        const char *before = g > first ? "," : "";
        for (int t = 0; t < TERMS; t++) {
            struct fraction factor = objective->factor[g][t];
            if (factor.numerator == 0)
                continue;
            at = stpcpy(at, before);
            if (factor.numerator != factor.denominator)
                at = stpcpy(stpcpy(at, show_fraction(factor).text), "*");
            at = stpcpy(at, term_names[t]);
            before = "+";
        }
    }
    return shown;
}

bool objective_has(const struct stated_objective *objective, enum term term) {
    bool has = false;
    for (int g = 0; g < objective->goals; g++)
        has |= objective->factor[g][term].numerator > 0;
    return has;
}

bool is_lmax(const struct stated_objective *objective, int goal) {
    const struct fraction *factor = objective->factor[goal];
    bool is = factor[TERM_LMAX].numerator == 1 && factor[TERM_LMAX].denominator == 1;
    for (int t = TERM_LMAX + 1; t < TERMS; t++)
        is &= factor[t].numerator == 0;
    return is;
}
