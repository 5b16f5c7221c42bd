/* Release dates, deadlines, families and setups, through every command. */
#include "shared/base.h"
#include "tests/support/shell.h"

TestSuite(ordered_command, .init = enter_scratch, .fini = leave_scratch);

#define RECIPES                                                                                    \
    "$DATA/recipes.csv --capacity 10 --start '2027-03-01 06:00' --setups $DATA/recipe-setups.csv"

/* a runs from 5 to 15; the setup of 7 is over before b's release; b runs from 30 to 40. */
static void put_two(void) {
    put_file("two.csv", "job,duration,size,due,release,deadline,family,capacity\na,10,1,10,,16,<x>,"
                        "5\nb,10,1,20,30,,=y,5\n");
    put_file("setups.csv", "from,<x>,=y\ncold,5,1\n<x>,0,7\n=y,9,0\n");
}

Test(ordered_command, a_setup_may_run_before_the_release) {
    put_two();
    EXPECT_RUN(0,
               "{\"start\": 30, \"end\": 40, \"family\": \"=y\", \"setup\": 7, \"jobs\": [\"b\"]}",
               "kiln solve two.csv --setups setups.csv --json -o p.csv -o p.html -o p.svg");
    cr_expect(strstr(file_text("p.csv"), "b,2,30,40,10,1,20,20,30,,\"'=y\",7,kiln-plan/1"));
    cr_expect(!strstr(file_text("p.html"), "<x>") &&
              strstr(file_text("p.html"), "after a setup of 7"));
    EXPECT_RUN(0, "3",
               "python3 -c 'import xml.etree.ElementTree as x; "
               "print(len(x.parse(\"p.svg\").findall(\".//*[@class=\\\"setup\\\"]\")))'");
}

Test(ordered_command, setups_are_read_as_people_save_them) {
    static const char *const same[] = {"\xEF\xBB\xBFSetups\r\n\r\n;<x>;=y;z\r\nCold "
                                       "oven;5,0;1;3\r\n<x>;-;7;3\r\n=y;9;;3\r\nz;1;1;0\r\n",
                                       "\t=y\t<x>\n=y\t0\t9\n<x>\t7\t0\nstart\t1\t5\n",
                                       "To,From,Time\n<x>,,5\n=y,<x>,7\n"};
    static const char *const bad[][2] = {
        {",<x>,=y\n<x>,0,7\n", "s:1: there is no setup from =y"},
        {",<x>,=y\n<x>,0,\n", "s:2: the setup from <x> to =y is empty"},
        {",<x>,=y\n<x>,0,-7\n", "s:2: the setup time -7 is negative"},
        {"from,to,time\n<x>,=y,1\n<x>,=y,2\n", "s:3: the setup from <x> to =y is given twice"},
        {",p,q\n", "s:1: no row names the jobs' families"},
        {",<x>,=y\n<x>,0,1e15\n", "s:2: a setup is too long"},
        {"from,to,time\n,<x>,1\n", "no setup names the jobs' family \"=y\""},
        {",<x>,=y\nkalt,1,1\n", "s:2: the row \"kalt\" has no column"}};
    put_two();
    for (int s = 0; s < COUNT_OF(same); s++) {
        put_file("s", same[s]);
        EXPECT_RUN(0,
                   "{\"start\": 5, \"end\": 15, \"family\": \"<x>\", \"setup\": 5, \"jobs\": "
                   "[\"a\"]},\n  {\"start\": 30, \"end\": 40, \"family\": \"=y\", \"setup\": 7",
                   "kiln solve two.csv --setups s --json");
    }
    for (int b = 0; b < COUNT_OF(bad); b++) {
        put_file("s", bad[b][0]);
        EXPECT_RUN(2, bad[b][1], "kiln solve two.csv --setups s");
    }
    EXPECT_RUN(2, "the jobs have none", "kiln solve $DATA/example.txt --setups setups.csv");
}

Test(ordered_command, check_finds_each_kind_of_fault) {
    static const char *const cases[][2] = {
        {"{\"jobs\": [\"a\", \"b\"]}", "batch 1 mixes families"},
        {"{\"jobs\": [\"b\"]}, {\"jobs\": [\"a\"]}", "job a ends at 59, after its deadline 16"},
        {"{\"start\": 4, \"jobs\": [\"a\"]}, {\"jobs\": [\"b\"]}", "not set up until 5"},
        {"{\"jobs\": [\"a\"]}, {\"start\": 29, \"jobs\": [\"b\"]}",
         "job b is not released until 30"}};
    put_two();
    for (int c = 0; c < COUNT_OF(cases); c++) {
        EXPECT_RUN(
            1, cases[c][1],
            "echo '{\"batches\": [%s]}' >p.json; kiln check two.csv p.json --setups setups.csv",
            cases[c][0]);
        EXPECT_RUN(c < 2 ? 2 : 0, c < 2 ? cases[c][1] : "optimal",
                   "kiln solve two.csv --initial p.json --setups setups.csv");
    }
}

Test(ordered_command, convert_keeps_every_field_or_refuses) {
    EXPECT_RUN(0, "same",
               "kiln convert " RECIPES
               " -o a.json && kiln convert a.json -o b.csv --setups-output s.csv && "
               "kiln convert b.csv --setups s.csv --unit min --start '2027-03-01 06:00' | cmp - "
               "a.json && echo same");
    EXPECT_RUN(0, "L_max        -65", "kiln solve a.json --time-limit 0");
    EXPECT_RUN(2, "--setups-output", "kiln convert a.json -o c.csv");
    EXPECT_RUN(2, "no place for release dates", "kiln convert a.json -o c.txt");
    EXPECT_RUN(2, "use --model sequence", "kiln convert a.json --model levels -o c.lp");
    for (int seed = 1; seed <= 6; seed++) {
        double lmax = json_field(sh("kiln generate --distribution %s -n 5 --families 2 --seed %d "
                                    "-o i.json && kiln solve i.json --json --time-limit 0",
                                    seed % 2 ? "full" : "vilim", seed)
                                     .out,
                                 "lmax");
        EXPECT_RUN(0, "agrees",
                   "kiln convert i.json -o m.%s && cbc m.%s solve | awk '/^Objective value/ && $3 "
                   "== %.0f { print \"agrees\" }'",
                   seed % 3 ? "lp" : "mps", seed % 3 ? "lp" : "mps", lmax);
    }
}

Test(ordered_command, an_engine_that_does_not_fit_says_so_before_it_starts) {
    EXPECT_RUN(2, "cannot write a proof for an instance with release dates",
               "kiln solve " RECIPES " --proof p; status=$?; test ! -e p && exit $status");
    EXPECT_RUN(2, "this method cannot keep to", "kiln solve " RECIPES " --method cp");
    EXPECT_RUN(2, "this method cannot keep to", "kiln solve " RECIPES " --method price");
    EXPECT_RUN(2, "cannot write a proof",
               "kiln solve $DATA/example.txt --method sequence --proof p");
    EXPECT_RUN(
        0, "optimal",
        "printf 'p,s,d,release,family\\n1,1,1,0,x\\n' | kiln solve - --capacity 1 --proof p");
}

Test(ordered_command, infeasible_deadlines_exit_1_with_the_jobs_to_blame) {
    put_file("jobs.csv",
             "job,p,s,d,deadline\nfine,1,1,0,50\nleft,5,2,0,9\nfree,9,2,0,\nright,5,2,0,9\n");
    EXPECT_RUN(
        1, "These jobs cannot all meet their deadlines: left, right.\n\nstatus       infeasible",
        "kiln solve jobs.csv --capacity 3 -o p.json -o p.csv -o p.svg -o p.html");
    cr_expect(strstr(file_text("p.json"), "\"lmax\": null, \"lower_bound\": null") &&
              strstr(file_text("p.json"), "\"conflict\": [\"left\", \"right\"]"));
    cr_expect(strstr(file_text("p.html"), "left, right") &&
              strstr(file_text("p.svg"), "left, right"));
    EXPECT_RUN(1, "status       unknown",
               "kiln solve jobs.csv --capacity 3 --method search --iterations 50");
    EXPECT_RUN(1, "jobs,infeasible,,,,",
               "kiln batch jobs.csv $DATA/example.txt --capacity 3 --out o; status=$?; cat "
               "o/summary.csv; exit $status");
    EXPECT_RUN(1, "This job cannot meet its deadline: 1.",
               "kiln generate --distribution vilim -n 3000 | "
               "sed '/\"id\": \"1\"/s/\"deadline\": [0-9]*/\"deadline\": 0/' | kiln solve - "
               "--time-limit 0");
}

Test(ordered_command, a_batch_notices_changed_setups) {
    put_two();
#define BATCH "kiln batch set --setups set/setups.csv --out o && cut -d, -f1-3 o/summary.csv"
    EXPECT_RUN(0, "two,optimal,20", "mkdir set; mv two.csv setups.csv set; " BATCH);
    EXPECT_RUN(0, "two,optimal,22", "sed -i s/,7/,17/ set/setups.csv; " BATCH);
}

Test(ordered_command, large_instances_keep_to_the_limit_and_the_seed) {
    for (int jobs = 300; jobs <= 30000; jobs *= 10)
        EXPECT_RUN(0, "time_limit",
                   "kiln generate --distribution full -n %d -o i.json && timeout -s KILL 60 kiln "
                   "solve i.json --time-limit 0.5 -o p.json "
                   ">/dev/null && kiln check i.json p.json && head -1 p.json",
                   jobs);
#define SEARCH "solve i.json --method search --iterations 200 --walkers 3 --time-limit 0 --json -q "
    EXPECT_RUN(0, "same",
               "kiln generate --distribution full -n 200 -o i.json; cmp <(kiln " SEARCH
               "--threads 2 | sed -n '/batches/,$p') "
               "<(kiln " SEARCH
               "--device scalar --threads 1 | sed -n '/batches/,$p') && echo same");
}

Test(ordered_command, the_public_release_date_instances_reach_their_optima) {
    need_shared();
    EXPECT_RUN(0, "9 instances: 9 optimal, 0 feasible, 0 failed, 0 pending\n0 of them contradict",
               "kiln batch $SHARED/benchmarks/release-dates --capacity 1 --time-limit 0 --out o "
               "--reference $SHARED/benchmarks/release-dates/reference.csv");
}
