#include "host/write/page.h"

#include "host/write/plain_times.h"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
    "<meta name=\"format\" content=\"kiln-page/1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n";

static const char style[] =
    "<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#1d2430;max-width:1100px;margin:24px "
    "auto;padding:0 16px}\n"
    "h1{font-size:24px;margin-bottom:0}h2{font-size:18px;margin:28px 0 "
    "8px}h3{font-size:16px;margin:20px 0 4px}\n"
    "p.fault,b.fault{color:#a80087}ul{margin:4px 0;padding-left:20px}"
    "h1,h3,p,li{overflow-wrap:anywhere}h2,h3{break-after:avoid}p{margin:4px "
    "0}.aside,summary{color:#5a6472}\n"
    ".lead{font-size:18px;font-weight:600;margin-top:14px}summary{cursor:pointer;margin:6px 0}\n"
    ".figure{overflow-x:auto}svg{display:block;width:100%;min-width:1000px;height:auto}\n"
    ".bounds text{font:11px system-ui,sans-serif;fill:#5a6472}\n"
    ".loads{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(460px,100%),1fr));gap:"
    "14px 24px;align-items:start}\n"
    "table{border-collapse:collapse;width:100%;font-size:13px}.loads table{break-inside:avoid}\n"
    "caption{text-align:left;padding:3px 0;border-bottom:2px solid "
    "#1d2430;overflow-wrap:anywhere}\n"
    "th,td{text-align:right;padding:2px 4px;border-bottom:1px solid #dde1e7;white-space:nowrap}\n"
    "th{font-weight:400;color:#5a6472}td.late{color:#b3261e;font-weight:600}\n"
    "tr>:first-child,.overdue "
    "tr>:last-child{text-align:left;white-space:normal;overflow-wrap:anywhere}\n"
    ".overdue{font-size:14px;table-layout:fixed}.overdue "
    "tr>:last-child{padding-left:20px;width:36%}\n"
    ".account p{font-size:13px;margin:0;white-space:pre-wrap}\n"
    ".account .notice{margin-top:4px;padding-left:8px;border-left:3px solid #e0a030}\n"
    ".changes{max-width:640px}\n"
    "@media screen and "
    "(max-width:640px){.wide{display:none}td{white-space:normal}tr>:first-child{min-width:5em}}\n"
    "@media print{body{margin:0;print-color-adjust:exact}.screen{display:none}svg{min-width:0}\n"
    ".sheet{break-before:page}.sheet .loads{display:block}.sheet table{margin-bottom:12px}\n"
    ".sheet td:first-child::before{content:\"\\2610  \"}}\n"
    "</style>\n";

void write_element(FILE *out, const char *open, const char *text, const char *close) {
    if (!*text)
        return;
    fputs(open, out);
    write_markup(out, text);
    fputs(close, out);
}

static void write_faults(FILE *out, const struct faults *faults, const struct summary *summary) {
    write_element(out, "<p class=\"lead fault\">", summary->quality, "</p>\n<ul>");
    for (int f = 0; f < MIN(faults->count, SHOWN_FAULTS); f++)
        write_element(out, "<li>", faults->text[f], "\n");
    if (faults->count > SHOWN_FAULTS)
        fprintf(out, "<li>and %d more\n", faults->count - SHOWN_FAULTS);
    fputs("</ul>\n", out);
}

void open_page(FILE *out, const char *kind, const struct report *report,
               const struct summary *summary) {
    const kiln_instance *instance = report->instance;
    int notices = 0;
    fprintf(out, "%s%s<title>%s: ", head, style, kind);
    write_markup(out, report->title);
    fprintf(out, "</title></head>\n<body><h1>%s: ", kind);
    write_markup(out, report->title);
    fputs("</h1>\n", out);
    if (instance->on_clock)
        fprintf(out, "<p class=\"aside\">From %s, %s</p>\n", say_day(instance->start, true).text,
                say_clock(instance->start).text);
    const struct review *review = report->result->review;
    bool has_faults = review && review->faults.count > 0;
    if (has_faults)
        write_faults(out, &review->faults, summary);
    write_element(out, "<p class=\"lead\">",
                  has_schedule(report->result) ? summary->lateness : summary->quality, "</p>\n");
    write_element(out, "<p>", has_schedule(report->result) ? summary->load : summary->worst,
                  "</p>\n");
    write_element(out, "<p>", has_schedule(report->result) && !has_faults ? summary->quality : "",
                  "</p>\n");
    for (int i = 0; i < instance->account.lines; i++)
        notices += instance->account.line[i].is_notice;
    if (notices)
        fprintf(out,
                "<p class=\"screen\"><a href=\"#account\">%d %s</a> on what was assumed or left "
                "out in reading the file.</p>\n",
                notices, notices == 1 ? "note" : "notes");
}

static void write_account(FILE *out, const kiln_instance *instance) {
    const struct account *account = &instance->account;
    if (account->lines == 0)
        return;
    fputs("<section id=\"account\" class=\"account screen\"><h2>What was read</h2>\n", out);
    for (int i = 0; i < account->lines; i++) {
        const char *text = account->line[i].text, *path = instance->file;
        size_t folder = strrchr(path, '/') ? (size_t)(strrchr(path, '/') + 1 - path) : 0;
        write_element(out, account->line[i].is_notice ? "<p class=\"notice\">" : "<p>",
                      text + (strncmp(text, path, strlen(path)) == 0 ? folder : 0), "</p>\n");
    }
    fputs("</section>\n", out);
}

void close_page(FILE *out, const struct report *report) {
    write_account(out, report->instance);
    if (has_schedule(report->result) && report->result->events > 0) {
        fputs("<section class=\"screen\"><h2>How the solver closed in</h2>\n" OPEN_FIGURE, out);
        draw_bounds(out, report);
        fputs(CLOSE_FIGURE "</section>\n", out);
    }
    fputs("</body></html>\n", out);
}
