#include "host/write/markup.h"

#include "host/model/text.h"

void write_markup(FILE *out, const char *text) {
    char harmless[4 * MAX_ID_BYTES + 16];
    text_harmless(harmless, sizeof harmless, text);
    for (const char *at = harmless; *at; at++)
        if (strchr("&<>\"'", *at))
            fprintf(out, "&#%d;", *at);
        else
            putc_unlocked(*at, out);
}

double round_step(double span, int steps) {
    double least = span / steps, power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}
