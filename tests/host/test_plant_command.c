/* kiln plant as its users run it. */
#include "shared/base.h"
#include "tests/support/shell.h"

#include <stdio.h>

TestSuite(plant_command, .init = enter_scratch, .fini = leave_scratch);

/* Mix turns feed and a catalyst into half; Split gives the catalyst back. */
static void put_loop(const char *feed, const char *catalyst, const char *half) {
    char text[900];
    snprintf(text, sizeof text,
             "{\"format\": \"kiln-plant/1\",\n\"states\": [{\"name\": \"feed\", %s},\n{\"name\": "
             "\"catalyst\", %s},\n{\"name\": \"half\", %s}, {\"name\": \"<b>\"}],\n"
             "\"tasks\": [{\"name\": \"=Mix\", \"unit\": \"A\", \"batch_size\": 10, \"duration\": "
             "1.5, \"inputs\": {\"feed\": 0.8, \"catalyst\": 0.2}, \"outputs\": {\"half\": 1}},\n"
             "{\"name\": \"Split\", \"unit\": \"B\", \"batch_size\": 10, \"duration\": 2, "
             "\"inputs\": {\"half\": 1}, \"outputs\": {\"<b>\": 0.8, \"catalyst\": 0.2}}],\n"
             "\"demands\": [{\"state\": \"<b>\", \"amount\": 20, \"due\": 10}]}",
             feed, catalyst, half);
    put_file("loop.json", text);
}

#define PLENTY "\"stock\": 100"
#define NONE "\"stock\": 0"

Test(plant_command, the_example_is_solved_and_each_output_checks) {
    EXPECT_RUN(0, "L_max        -4",
               "kiln plant $DATA/plant.json --time-limit 0 -o p.json -o p.csv -o p.svg -o p.html");
    EXPECT_RUN(0, "feasible: 7 demands in 77 batches, 0 late\nL_max -4",
               "kiln check $DATA/plant.json p.json");
    EXPECT_RUN(0, "\"lmax\": -4, \"late_demands\": 0", "kiln check $DATA/plant.json p.csv --json");
    EXPECT_RUN(0, "\"lmax\": -4",
               "kiln plant $DATA/plant.json --initial p.csv --time-limit 0.000001 --json");
    EXPECT_RUN(0, "77 77 5",
               "echo $(grep -c 'class=\"batch\"' p.svg) $(grep -c 'tick window' p.html) $(grep -c "
               "'<svg' p.html)");
    EXPECT_RUN(
        0, "svg",
        "python3 -c 'import xml.etree.ElementTree as x; print(x.parse(\"p.svg\").getroot().tag)'");
    for (int way = 0; way < 6; way++)
        EXPECT_RUN(0, "\"lmax\": -4, \"lower_bound\": -4",
                   "kiln plant $DATA/plant.json --json --time-limit 0 --pair %s --backtrack %s",
                   (const char *[]){"slack", "demand", "cruciality"}[way % 3],
                   way < 3 ? "fewest" : "newest --threads 1");
}

Test(plant_command, a_recycle_runs_as_fast_as_its_catalyst_comes_back) {
    put_loop(PLENTY, "\"stock\": 2", NONE);
    EXPECT_RUN(0, "\"lmax\": 0.5, \"lower_bound\": 0.5",
               "kiln plant loop.json --json -o p.html -o p.csv");
    cr_expect(!strstr(file_text("p.html"), "<b><") && strstr(file_text("p.html"), "&#60;b&#62;") &&
              strstr(file_text("p.csv"), "\"'=Mix\""));
    EXPECT_RUN(0, "L_max 0.5", "kiln check loop.json p.csv");
    put_loop(PLENTY, "\"stock\": 4", "\"storage\": \"zero-wait\"");
    EXPECT_RUN(0, "\"lmax\": -2.5, \"lower_bound\": -2.5", "kiln plant loop.json --json");
}

Test(plant_command, a_demand_that_cannot_be_met_is_explained) {
    put_loop("\"stock\": 20", PLENTY, NONE);
    EXPECT_RUN(1,
               "The demand for 20 of <b>, due at 10, cannot be met: it takes more feed than the 20 "
               "in stock",
               "kiln plant loop.json -o p.json -o p.html -o p.svg -o p.csv");
    cr_expect(strstr(file_text("p.json"), "\"status\": \"infeasible\"") &&
              strstr(file_text("p.html"), "more feed"));
    put_loop(NONE, PLENTY, NONE);
    EXPECT_RUN(1, "more feed than the 0", "kiln plant loop.json");
    put_loop(PLENTY, "\"stock\": 1", NONE);
    EXPECT_RUN(1, "is made only in a loop that needs it first", "kiln plant loop.json");
    put_loop(PLENTY, PLENTY, "\"storage\": \"zero-wait\"");
    EXPECT_RUN(1, "cannot keep to zero-wait",
               "sed '/Split/s/\"batch_size\": 10/\"batch_size\": 5/' loop.json | kiln plant -");
}

Test(plant_command, check_finds_each_kind_of_fault) {
    static const char *const cases[][2] = {
        {"=Mix,0\n=Mix,1\n", "=Mix#2 starts at 1, but A runs =Mix#1 until 1.5"},
        {"Split,3\n", "at 3, half is short by 10"},
        {"=Mix,0\nSplit,2\n", "at 1.5, 10 of half has to wait"},
        {"=Mix,-1\n", "before time 0"},
        {"Boil,0\n", "no task \"Boil\""},
        {"=Mix,0\nSplit,1.5\n", "the demand for 20 of <b>, due at 10, is never met"},
        {"=Mix,0\nSplit,1.5\n=Mix,3.4\nSplit,4.9\n", "catalyst is short by 2"}};
    put_loop(PLENTY, "\"stock\": 2", "\"storage\": \"zero-wait\"");
    for (int c = 0; c < COUNT_OF(cases); c++)
        EXPECT_RUN(1, cases[c][1], "printf 'task,start\\n%s' | kiln check loop.json -",
                   cases[c][0]);
    put_file("p.json",
             "{\"batches\": [{\"task\": \"Split\", \"unit\": \"A\", \"start\": 0, \"end\": 1}]}");
    EXPECT_RUN(1, "Split runs on B, not on A\n  Split runs from 0 to 1, but takes 2",
               "kiln check loop.json p.json");
    EXPECT_RUN(2, "p.json: Split runs on B", "kiln plant loop.json --initial p.json");
}

Test(plant_command, bad_input_names_file_line_and_cause) {
    static const char *const edits[][2] = {
        {"3s/stock/stok/", "in:3: a state has no key \"stok\""},
        {"3s/100/-1/", "in:3: the stock -1 is negative"},
        {"6s/\"half\"/\"whole\"/", "in:6: there is no state \"whole\""},
        {"5s/0.8/80/", "in:5: the share of feed"},
        {"5s/1.5/0/", "in:5: the duration is 0"},
        {"6s/Split/=Mix/", "in:6: two tasks are named"},
        {"7s/20/1e7/; s/100/1e8/", "over 2000 batches"},
        {"1s,/1,/2,", "in:1: the format is \"kiln-plant/2\""},
        {"1,$d", "in:1: the number of jobs is missing"}};
    put_loop(PLENTY, PLENTY, NONE);
    for (int e = 0; e < COUNT_OF(edits); e++)
        EXPECT_RUN(2, edits[e][1], "sed '%s' loop.json >in; kiln plant in", edits[e][0]);
    EXPECT_RUN(2, "in:3: job 2 has 1 steps", "printf '2 2\\n0 1 1 1\\n1 1\\n' >in; kiln plant in");
    EXPECT_RUN(2, "in:2: the machine is 7", "printf '1 2\\n0 1 7 1\\n' >in; kiln plant in");
    EXPECT_RUN(2, "cut short", "printf '2 1\\n0 1\\n' >in; kiln plant in");
    EXPECT_RUN(2, "use kiln solve", "kiln plant $DATA/example.txt");
    EXPECT_RUN(2, "use kiln plant", "kiln solve loop.json");
    EXPECT_RUN(2, "cannot write a proof", "kiln plant loop.json --proof p");
    EXPECT_RUN(2, "would replace", "kiln plant loop.json -o loop.json");
}

Test(plant_command, it_stops_with_the_best_so_far) {
    sh("python3 -c 'import random; random.seed(1); print(30, 15); [print(*(f\"{m} "
       "{random.randint(1, 99)}\" for m in random.sample(range(15), 15))) for _ in range(30)]' "
       ">shop");
    EXPECT_RUN(0, "time_limit",
               "kiln plant shop --time-limit 1.5 -o p.json >/dev/null && kiln check shop p.json && "
               "head -1 p.json");
    EXPECT_RUN(0, "interrupted",
               "kiln plant shop --time-limit 0 -o p.json >/dev/null 2>log & until grep -qs search "
               "log; do sleep 0.05; done; "
               "kill -TERM $!; wait $! && kiln check shop p.json && head -1 p.json");
    EXPECT_RUN(0, "memory_limit",
               "kiln plant shop --time-limit 0 --memory-limit 1 --initial p.json --json");
}

Test(plant_command, a_bad_decision_is_never_called_optimal) {
    put_file("shop", "2 2\n0 1 1 10\n0 10 1 1\n");
    put_file("d.json", "{\"format\": \"kiln-decisions/1\", \"decisions\": [{\"first\": \"J2.1#1\", "
                       "\"then\": \"J1.1#1\"}]}");
    EXPECT_RUN(0,
               "\"status\": \"feasible\", \"stop_reason\": \"method_limit\",\n \"lmax\": 21, "
               "\"lower_bound\": 12",
               "kiln plant shop --decisions d.json --json");
    EXPECT_RUN(0, "the best under your decisions",
               "echo auto | kiln plant shop --decisions d.json --manual");
    EXPECT_RUN(2, "d.json:1: the plant has no batch \"J2.1#1\"",
               "kiln plant $DATA/plant.json --decisions d.json");
    EXPECT_RUN(1, "No plan keeps to all the decisions",
               "echo 'pick 1 3' | kiln plant shop --decisions d.json --manual --target 30");
}

Test(plant_command, the_manual_mode_works_through_a_terminal) {
    EXPECT_RUN(0, "all as expected",
               "python3 $SOURCE/tests/host/terminal.py $DATA/plant.json && kiln check "
               "$DATA/plant.json accepted.json");
}

Test(plant_command, public_job_shops_reach_their_optima) {
    need_shared();
    EXPECT_RUN(0, "19",
               "cd $SHARED/benchmarks/job-shop; grep -E '^(ft06|la0|la1[0-8])' reference.csv | tr "
               "-d '\\r' | while IFS=, read -r name optimum; do "
               "kiln plant $name --time-limit 0 -q --json | grep \"lmax\\\": $optimum, "
               ".lower_bound.: $optimum, .gap\"; done | wc -l");
}

/* Reactor 1 runs 3 + 4 batches of two hours, and the last feeds the reaction and the still. */
Test(plant_command, kondili_s_network) {
    need_shared();
#define KONDILI "python3 $SOURCE/tests/host/kondili.py $SHARED/benchmarks/plant/kondili.json "
    EXPECT_RUN(
        0, "status       optimal",
        KONDILI
        "100 150 >k.json; kiln plant k.json --time-limit 0 -o p.json && kiln check k.json p.json");
    cr_expect_eq(json_field(file_text("p.json"), "lmax"), 6);
    EXPECT_RUN(1, "status       infeasible", KONDILI "100 400 >k.json; kiln plant k.json");
}
