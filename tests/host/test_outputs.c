/* Job names stay text in every output, and the page works in a real browser. */
#include "tests/support/shell.h"

#include <stdio.h>

TestSuite(outputs, .init = enter_scratch, .fini = leave_scratch);

static void put_awkward_names(void) {
    static const char *const names[] = {"<script>document.title='owned'</script>",
                                        "</title><img src=x>",
                                        "=1+1",
                                        "@cmd",
                                        "-2",
                                        "'=a",
                                        "it's",
                                        "a\\\"b,c;d",
                                        "\\u001b[31mred",
                                        "two\\nlines",
                                        " padded ",
                                        "007",
                                        "3-4",
                                        "#1",
                                        "&amp;",
                                        "\\u202eevil",
                                        "窯 🔥"};
    FILE *file = fopen("names.json", "w");
    fputs("{\"capacity\": 10, \"jobs\": [", file);
    for (size_t n = 0; n < sizeof names / sizeof *names; n++)
        fprintf(file, "%s{\"id\": \"%s\", \"duration\": %zu, \"size\": 4, \"due\": 30}",
                n ? "," : "", names[n], 5 + n);
    fputs("]}", file);
    fclose(file);
}

Test(outputs, names_come_back_whole_from_json_and_csv) {
    put_awkward_names();
    struct ran ran = sh("kiln solve names.json -o plan.json -o plan.csv");
    cr_expect(ran.code == 0 && !strchr(ran.out, '\x1b') && strstr(ran.out, "\\x1b[31mred") &&
              !strstr(ran.out, "\xE2\x80\xAE"));
    EXPECT_RUN(0, "feasible: 17 jobs",
               "kiln check names.json plan.json && kiln check names.json plan.csv");
    EXPECT_RUN(
        0, "same",
        "cmp <(kiln convert names.json --format json) "
        "<(kiln convert names.json --format csv | kiln convert - --format json) && echo same");
}

Test(outputs, no_csv_cell_is_a_formula) {
    put_awkward_names();
    sh("kiln solve names.json -o plan.csv");
    cr_expect(strncmp(file_text("plan.csv"), "\xEF\xBB\xBFjob,batch,start,end,", 23) == 0);
    EXPECT_RUN(0, "17 rows, 0 formulas, '007",
               "/usr/bin/python3 -c \"import csv; names = [r['job'] for r in "
               "csv.DictReader(open('plan.csv', encoding='utf-8-sig', newline=''))]; "
               "print(len(names), 'rows,', sum(n[0] in '=+-@' for n in names), 'formulas,', *[n "
               "for n in names if '007' in n])\"");
}

Test(outputs, the_svg_is_well_formed_and_has_every_job) {
    put_awkward_names();
    EXPECT_RUN(
        0, "17 jobs, 0 scripts",
        "kiln solve names.json -o plan.svg >/dev/null && /usr/bin/python3 -c \""
        "import xml.etree.ElementTree as x; t = x.parse('plan.svg'); "
        "print(len(t.findall('.//{*}g')), 'jobs,', len(t.findall('.//{*}script')), 'scripts')\"");
}

/* The page forbids scripts, so one that measures it goes into a copy without that rule. */
static struct ran inspect_page(void) {
    return sh("(grep -v Content-Security-Policy plan.html; echo '<script>'; cat "
              "$SOURCE/tests/host/inspect_page.js; "
              "echo '</script>') > probe.html && chromium --headless --no-sandbox --disable-gpu "
              "--disable-background-networking "
              "--no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile "
              "--window-size=1280,900 "
              "--dump-dom file://$PWD/probe.html | grep -o '<output>{.*}</output>'");
}

Test(outputs, the_page_shows_names_as_text_in_chromium) {
    put_awkward_names();
    sh("cp names.json '<b>x.json' && kiln solve '<b>x.json' -o plan.html");
    struct ran ran = inspect_page();
    cr_expect(json_field(ran.out, "jobs") == 17 && json_field(ran.out, "listed") == 17, "%s",
              ran.out);
    cr_expect(json_field(ran.out, "foreign") == 0 && json_field(ran.out, "requests") == 0, "%s",
              ran.out);
    cr_expect(strstr(ran.out, "Oven plan: &lt;b&gt;x.json"), "%s", ran.out);
}

Test(outputs, the_page_is_readable_at_10_jobs_and_at_1000) {
    for (int jobs = 10; jobs <= 1000; jobs *= 100) {
        sh("kiln generate -n %d --alpha 0.8 | kiln solve - --time-limit 0.5 -o plan.html", jobs);
        struct ran ran = inspect_page();
        cr_expect(json_field(ran.out, "jobs") == jobs && json_field(ran.out, "listed") == jobs,
                  "%s", ran.out);
        cr_expect(json_field(ran.out, "hoverable") > 0.95 * jobs &&
                      json_field(ran.out, "labelled") > 0.6 * jobs,
                  "%s", ran.out);
        cr_expect(json_field(ran.out, "overlapping") == 0 && json_field(ran.out, "overflow") == 0,
                  "%s", ran.out);
        cr_expect_eq(json_field(ran.out, "lines"), 2);
    }
}
