/* Files as people save them. Each is read and written again as CSV, which shows what kiln made of
 * it. */
#include "shared/base.h"
#include "tests/support/shell.h"

TestSuite(formats, .init = enter_scratch, .fini = leave_scratch);

#define AS_ROWS " --format csv | tail -n +2 | tr -d '\\r'"
#define JOBS "wing,1.5,6,2,10\nFlügel,0.3,4,1250,10\n7,2,0.5,-3,10\n"

struct example {
    const char *text, *options, *expected;
};

static void expect_all(const struct example *examples, int count, int code) {
    for (int e = 0; e < count; e++) {
        put_file("in", examples[e].text);
        struct ran ran = sh("kiln convert in --capacity 10 %s" AS_ROWS, examples[e].options);
        bool right = code ? strstr(ran.err, examples[e].expected) != NULL
                          : !strcmp(ran.out, examples[e].expected);
        cr_expect(ran.code == code && right, "%s\nshould give\n%s\nbut gave\n%s%s",
                  examples[e].text, examples[e].expected, ran.out, ran.err);
    }
}

Test(formats, every_way_of_saving_gives_the_clean_result) {
    static const struct example examples[] = {
        {"job,duration,size,due\nwing,1.5,6,2\nFlügel,0.3,4,1250\n7,2,0.5,-3\n", "", JOBS},
        {"\xEF\xBB\xBFJob;Processing time;SIZE;Due "
         "date\r\nwing;1,5;6;2\r\nFlügel;0,30;4;1.250\r\n7;2;,5;\u22123",
         "", JOBS},
        {"Week 9\r\r\t\t\r d_j "
         "\ts_j\tNote\tp_j\tID\r2\t6\thi\t1.5\twing\r\r1,250\t4\t\t3e-1\tFlügel\r-3\t0.5\t\t+"
         "2\t7\r",
         "", JOBS},
        {"sep=|\n\"job\"|\"p\"|\"s\"|\"d\"|\n \"wing\" |1.5|6\u00A0|2|\nFl\xC3\xBCgel|0.3|4|1 "
         "250|\n# a note\n7|2|0.5|-3|\nTotal|3.8|10.5||\n",
         "", JOBS},
        {"job,p,s,d,note\nwing,\"1,5\",6,2,\"two\nlines\"\njob,p,s,d,note\nFl\xFCgel,\"0,3\",4,"
         "1250,12\" pipe\n7,2,\"0,5\",-3\n\x1A",
         "", JOBS},
        {"job,p,s,due,Due date,family\nwing,1.5,6,0,2,a\nFlügel,0.3,4,0,1250,b\n7,2,0.5,0,-3,c\n",
         "--due-column 'due date' --ignore-column family", JOBS},
        {"{\"jobs\": [{\"id\": \"wing\", \"duration\": 1.5, \"size\": 6, \"due\": 2, \"release\": "
         "0}, {\"id\": \"Fl\\u00fcgel\", "
         "\"duration\": 0.3, \"size\": 4, \"due\": 1.25e3}, {\"id\": 7, \"duration\": 2, \"size\": "
         "0.5, \"due\": -3}]}",
         "", JOBS},
        {"/* ours */ JobData = [<5, 6, 1, 7>, // first\n <1 2 3 -4>];\nMachineCapacity=20; "
         "NbJobs=2;",
         "", "1,5,6,7,20\n2,1,2,-4,20\n"},
        {"p,s,d\n\"1,250\",1,1\n", "--decimal comma", "1,1.25,1,1,10\n"},
        {"p,s,d\n\"1,250\",1,1.125\n", "--decimal point", "1,1250,1,1.125,10\n"},
        {"Duration (h),Size [m2],Due in minutes\n1.5,1,45\n0:15,1,120\n", "",
         "1,1.5,1,0.75,10\n2,0.25,1,2,10\n"},
        {"Duration (h),size,due\n1.5,1,45\n", "--unit min", "1,90,1,45,10\n"},
        {"job,p,s,d\n\xB9,1,1,1\n", "--encoding windows-1250", "ą,1,1,1,10\n"}};
    expect_all(examples, COUNT_OF(examples), 0);
    put_file("clean", examples[0].text);
    const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "WINDOWS-1252"};
    for (int e = 0; e < COUNT_OF(encodings); e++)
        EXPECT_RUN(0, JOBS, "iconv -f UTF-8 -t %s clean | kiln convert - --capacity 10" AS_ROWS,
                   encodings[e]);
}

Test(formats, dates_are_read_as_they_are_written) {
    const char *const dates[] = {"2027-03-04 20:30",      "2027-03-04T20:30:00Z",
                                 "2027/3/4 8:30 PM",      "04.03.2027 20:30",
                                 "4-Mar-27 20:30:00.000", "Thu 4 March 2027 20:30",
                                 "\"Mar 4, 2027 8:30pm\""};
    for (int d = 0; d < COUNT_OF(dates); d++)
        EXPECT_RUN(0, "1 1 1 870\n",
                   "printf 'p,s,d\\n1,1,%s' | kiln convert - --capacity 1 --start '2027-03-04 "
                   "06:00' --unit min",
                   dates[d]);
#define CLOCK "--start 2027-03-01 --unit d"
    static const struct example examples[] = {
        {"p,s,d\n1,1,03/04/2027\n", CLOCK " --date-order dmy", "1,1,1,2027-04-03 00:00,10\n"},
        {"p,s,d\n1,1,03/04/2027\n", CLOCK " --date-order mdy", "1,1,1,2027-03-04 00:00,10\n"},
        {"p,s,d\n1,1,03/04/2027\n1,1,03/25/2027 00:20\n", CLOCK,
         "1,1,1,2027-03-04 00:00,10\n2,1,1,2027-03-25 00:20,10\n"}};
    expect_all(examples, COUNT_OF(examples), 0);
}

Test(formats, what_is_wrong_or_ambiguous_is_named_with_its_cure) {
    static const struct example examples[] = {
        {"p;s;d\n1;1;1\n1,250;1;1\n", "",
         "in:3: the duration 1,250 could have decimals or thousands: say which mark is the decimal "
         "one with --decimal"},
        {"p;s;d\n1.250;1;1\n", "", "in:2: the duration 1.250 could have decimals or thousands"},
        {"p;s;d\n1,5;1;1\n1.5;1;1\n", "",
         "in:3: the duration \"1.5\" is not a number with a decimal comma"},
        {"p,s,d\n1,5,1,1\n", "", "in:2: this row has more cells than the header"},
        {"p,s,d\n1,1,03/04/2027\n", CLOCK,
         "in:2: the date 03/04/2027 could have the day or the month first: say which with "
         "--date-order"},
        {"p,s,d\n1,1,25/03/2027\n1,1,03/25/2027\n", CLOCK,
         "in:3: there is no such date as 03/25/2027, with the day first"},
        {"p,s,d\n1,1,2027-02-30\n", CLOCK, "in:2: there is no such date"},
        {"p,s,d\n1,1,2027-03-04 08:00+02:00\n", CLOCK, "with no time zone"},
        {"p,s,d\n1,1,2027-03-04\n", "",
         "in:2: the date 2027-03-04 is on the calendar: say when the oven starts with --start"},
        {"p,s,d\n1,1,2027-03-04\n", "--start 2027-03-01", "give --unit"},
        {"p,s,d\n1:30,1,1\n", "", "in:2: the duration 1:30 is in hours and minutes"},
        {"title\np,s,due,Due date\n1,1,1,1\n", "",
         "in:2: both \"due\" (column 3) and \"Due date\" (column 4) could be the due column: "
         "choose one with --due-column"},
        {"p,s,when\n1,1,1\n", "",
         "in:1: the header has no \"due\" column, only \"p\", \"s\", \"when\": add one, or name it "
         "with --due-column"},
        {"job,p,s,d\n\"a\nb\",1,1,1\nc,1,,1\n", "", "in:4: the size is missing"},
        {"job,p,s,d\na,1,1,1\na,1,1,1\n", "", "in:3: two jobs are named \"a\""},
        {"job,p,s,d\na,1,1,1\n\"b,1,1,1\nc,1,1,1\n", "",
         "in:3: a quote opens here and is never closed"},
        {"p,s,d\n0.3333333333,1,1\n", "",
         "in:2: the duration 0.3333333333 has more than 9 decimals"},
        {"p,s,d,release\n1,1,1,soon\n", "", "in:2: the release date \"soon\" is not a number"},
        {"p,s,d,capacity\n1,1,1,10\n1,1,1,12\n", "", "in:3: the capacity 12 differs"},
        {"p,s,d\n", "", "in:1: there are no jobs"},
        {"{\"jobs\": [\n{\"duration\": 1, \"size\": 1, \"due\": 1},\n{\"duration\": 1, \"size\": "
         "11, \"due\": 1}]}",
         "", "in:3: job 2: the size 11 is over"},
        {"{\"jobs\": [\n{\"duration\": 1, \"due\": 1}]}", "", "in:2: \"size\" is missing"},
        {"{\"jobs\": [\n{\"duration\": 1,]}", "", "in:2: not JSON"},
        {"{\"jobs\": [{\"duration\": 1, \"size\": 1, \"due\": 1}],\n\"setups\": [{}]}", "",
         "in:2: a setup needs"},
        {"{\"format\": \"kiln-instance/2\"}", "", "a newer kiln may read it"},
        {"NbJobs=2;\nMachineCapacity=10;\nJobData=[<1,1,1,1>];", "",
         "in:3: NbJobs is 2, but JobData has 1"},
        {"MachineCapacity=10;\nJobData=[\n<1,1,1>];", "", "in:3: the due date is missing"},
        {"\xD0\xCF\x11\xE0", "", "an old .xls workbook"}};
    expect_all(examples, COUNT_OF(examples), 2);
    EXPECT_RUN(2, "give it with --capacity", "echo 'p,s,d\n1,1,1' | kiln solve -");
}

Test(formats, workbooks_from_openpyxl) {
    cr_assert_eq(sh("/usr/bin/python3 $SOURCE/tests/host/workbooks.py").code, 0);
    EXPECT_RUN(0, JOBS, "kiln convert - --capacity 10 <jobs.xlsx" AS_ROWS);
    EXPECT_RUN(0, JOBS, "kiln convert titled.xlsx" AS_ROWS);
    EXPECT_RUN(2,
               "both \"March\" and \"April\" could be the sheet to read: choose one with --sheet",
               "kiln solve two.xlsx");
    EXPECT_RUN(0, JOBS, "kiln convert two.xlsx --capacity 10 --sheet april" AS_ROWS);
    EXPECT_RUN(0, JOBS, "kiln convert two.xlsx --capacity 10 --sheet 2" AS_ROWS);
    EXPECT_RUN(2, "no sheet \"May\", only \"March\", \"April\"", "kiln solve two.xlsx --sheet May");
    for (int mac = 0; mac < 2; mac++)
        EXPECT_RUN(0, "wing,1.5,6,2027-03-04 08:20,10\nspar,0.75,4,2027-03-05 00:00,10\n",
                   "kiln convert %s.xlsx --capacity 10 --start 2027-03-04 --unit h" AS_ROWS,
                   mac ? "mac" : "dated");
    EXPECT_RUN(2, "formula.xlsx:2: the duration \"a formula with no saved value\"",
               "kiln solve formula.xlsx --capacity 10");
    EXPECT_RUN(2, "document type", "kiln solve entity.xlsx");
    EXPECT_RUN(2, "nested over 64 deep", "kiln solve deep.xlsx");
    EXPECT_RUN(2, "damaged", "head -c 2000 jobs.xlsx | kiln solve -");
}

Test(formats, decimals_stay_exact_and_results_come_in_the_user_s_units) {
    /* In doubles 0.1 + 0.2 would not fit 0.3. */
    put_file("in.csv", "job,p,s,d\na,0.7,0.1,0.1\nb,0.25,0.2,0.1\n");
    EXPECT_RUN(0, "{\"start\": 0, \"end\": 0.7, \"jobs\": [\"a\", \"b\"]}",
               "kiln solve in.csv --capacity 0.3 --json --proof p");
    EXPECT_RUN(0, "verified optimal 60",
               "kiln convert in.csv --capacity 0.3 -o in.txt && grep 'by 100 and' in.txt && "
               "kiln-verify in.txt p");
    EXPECT_RUN(0, "a,1,2027-03-04 06:00,2027-03-04 06:42,0.7,0.1,2027-03-04 06:06,0.6,",
               "kiln solve in.csv --capacity 0.3 --unit h --start '2027-03-04 06:00' -o plan.csv "
               "&& cat plan.csv");
}

Test(formats, convert_goes_round_without_loss) {
#define OVEN "--capacity 10 --start '2027-03-01 06:00'"
    EXPECT_RUN(
        0, "same",
        "kiln convert $DATA/autoclave.csv " OVEN " -o a.json && kiln convert a.json -o b.csv && "
        "kiln convert b.csv --unit min " OVEN " -o c.json && cmp a.json c.json && echo same");
    EXPECT_RUN(0, "same",
               "kiln convert $DATA/example.txt --format json | kiln convert - --format csv | "
               "kiln convert - | cmp - $DATA/example.txt && echo same");
}
