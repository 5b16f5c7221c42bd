#include "host/write/markup.h"

#include "host/model/text.h"

enum { LETTER = 7 }; /* about, in pixels */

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

struct shown pixels(double value) {
    return number_show(llround(10 * value), 10);
}

void open_box(FILE *out, const char *class, double x, double y, double width, double height) {
    fprintf(out, "<rect class=\"%s\" x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\">", class,
            pixels(x).text, pixels(y).text, pixels(MAX(width, 1.5)).text,
            pixels(MAX(height, 1.5)).text);
}

void mark_fault(FILE *out, double x, double y, double width, double height) {
    open_box(out, "fault", x, y, width, height);
    fputs("</rect>", out);
}

void label(FILE *out, const char *class, double x, double y, double width, const char *text,
           bool may_cut) {
    char shown[160];
    text_harmless(shown, sizeof shown, text);
    size_t length = strlen(shown), cut = 0;
    int room = (int)(width / LETTER), letters = 0;
    uint32_t character;
    for (size_t at = 0; at < length; letters += character >= 0x2E80 ? 2 : 1) {
        cut = letters < room ? at : cut;
        at += (size_t)text_decode(shown + at, length - at, &character);
    }
    if (letters > room && (!may_cut || room < 4))
        return;
    shown[letters > room ? cut : length] = '\0';
    fprintf(out, "<text class=\"%s\" x=\"%s\" y=\"%s\">", class, pixels(x).text, pixels(y).text);
    write_markup(out, shown);
    fputs(letters > room ? "\u2026</text>" : "</text>", out);
}

static const char style[] =
    "<style>.plan .setup{fill:#8d77b8}.plan .batch{stroke:#39424e;stroke-width:.6}"
    ".plan .fault{fill:#d100a8;fill-opacity:.12;stroke:#d100a8;stroke-width:3;pointer-events:none}"
    ".plan .closed{fill:#c9ced6}.plan .lane{fill:none;stroke:#dde1e7}"
    ".plan .curve{fill:#9cc7ea;stroke:#1b6ca8;stroke-width:.8}"
    ".plan text{font:11px "
    "system-ui,sans-serif;fill:#1d2430;pointer-events:none}"
    ".plan .title{font-size:17px;font-weight:600}.plan .line{font-size:13px}.plan "
    ".dim{fill:#5a6472}"
    ".plan .oven{fill:#f1f3f6;stroke:#8a93a0;stroke-width:.6}.plan .tick{stroke:#8a93a0}.plan "
    ".grid{stroke:#dde1e7}.plan .day{font-weight:600}.plan "
    ".door{stroke:#39424e;pointer-events:none}"
    ".plan .ok,.plan .late,.plan .worst{stroke:#fff;stroke-width:.7}"
    ".plan .ok{fill:#9cc7ea}.plan .late{fill:#f6bf6b}.plan .worst{fill:#b3261e}"
    ".plan text.on{fill:#fff}.plan text.over{fill:#b3261e}.plan "
    "g:hover>rect{stroke:#000}</style>\n";

void open_picture(FILE *out, const char *description, int height) {
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"plan\" data-format=\"kiln-chart/1\" "
            "role=\"img\" "
            "aria-label=\"%s\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\">\n%s"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            description, PICTURE_WIDTH, height, PICTURE_WIDTH, height, style);
}

void draw_heading(FILE *out, const char *title, const struct summary *summary) {
    label(out, "title", MARGIN, 28, PICTURE_WIDTH * 0.55, title, true);
    label(out, "line", MARGIN, 50, PICTURE_WIDTH, summary->quality, true);
    label(out, "line", MARGIN, 68, PICTURE_WIDTH,
          *summary->lateness ? summary->lateness : summary->worst, true);
}
