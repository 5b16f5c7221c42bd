/* The commands, as a user runs them. */
#include "tests/support/shell.h"

TestSuite(cli, .init = enter_scratch, .fini = leave_scratch);

#define FOUR "printf '4\\n10\\n90 6 1 100\\n80 4 1 150\\n30 4 1 40\\n35 5 1 60\\n' > jobs.txt && "

Test(cli, every_method_finds_the_optimum) {
    const char *const methods[] = {"auto", "cp", "price", "search --iterations 50"};
    for (int m = 0; m < 4; m++) {
        struct ran ran = sh(FOUR "kiln solve - --json --method %s < jobs.txt", methods[m]);
        cr_expect(ran.code == 0 && json_field(ran.out, "lmax") == 25, "%s%s", ran.out, ran.err);
        cr_expect(strstr(ran.out, "\"format\": \"kiln-result/1\"") && strstr(ran.err, "engine"));
        cr_expect(strstr(ran.out, "{\"start\": 35, \"end\": 125, \"jobs\": [\"1\", \"2\"]}"));
    }
    EXPECT_RUN(0, "1 of 4 jobs is late, by 25 at most.\nL_max is set by job 1 (batch 2).",
               "kiln solve jobs.txt");
    cr_expect_str_empty(sh("kiln solve jobs.txt --quiet").err);
}

Test(cli, a_proof_verifies_for_its_own_instance_only) {
    EXPECT_RUN(0, "verified optimal 25\n",
               FOUR "kiln solve -q jobs.txt --proof p && kiln-verify jobs.txt p");
    EXPECT_RUN(1, "not verified",
               "sed 's/^90 6/89 6/' jobs.txt > other.txt && kiln-verify other.txt p");
    EXPECT_RUN(2, "cannot write a proof", "kiln solve jobs.txt --method cp --proof q");
    EXPECT_RUN(2, "cannot write a proof", "kiln solve jobs.txt --method search --proof q");
    EXPECT_RUN(0, "only libc",
               "! readelf -d $BUILD/kiln-verify | grep NEEDED | grep -vE 'libc\\.|san\\.' && echo "
               "only libc");
}

Test(cli, bad_benchmark_text_names_file_line_and_cause) {
    static const char *const cases[][2] = {
        {"2\n10\n5 5 1 0\n5 5\n", "bad.txt:4: too few numbers, the file is cut short"},
        {"1\n10\n5 5 1 0\n\n7\n", "bad.txt:5: too many numbers"},
        {"3\n10\n5 5 1 0\n5 5 0\n5 5 1 0\n", "bad.txt:4: too few numbers"},
        {"2\n10\n5 5 1 0\n5 11 1 0\n", "bad.txt:4: job 2: the size 11 is over the capacity 10"},
        {"1\n10\n-5 5 1 0\n", "bad.txt:3: job 1: the duration -5 is negative"},
        {"1\n10\n5 -5 1 0\n", "bad.txt:3: job 1: the size -5 is negative"},
        {"1\n10\n99999999999999999999 5 1 0\n",
         "bad.txt:3: the duration 99999999999999999999 is too large"},
        {"2\n10\n900000000000000 5 1 0\n900000000000000 5 1 0\n",
         "bad.txt:4: job 2: the duration 900000000000000 is too large"},
        {"1\n10\n5 5 1 -9000000000000000\n",
         "bad.txt:3: job 1: the due date -9000000000000000 is too large"},
        {"1\n10\n5 five 1 0\n", "bad.txt:3: the size \"five\" is not a number"},
        {"1\n10\n5.5 5 1 0\n", "bad.txt:3: the duration 5.5 is not written as a whole number"},
        {"1\n0\n5 0 1 0\n", "bad.txt:2: the capacity 0 is not positive"},
        {"1\n1000000001\n5 0 1 0\n", "bad.txt:2: the capacity 1000000001 is too large"},
        {"2000000\n10\n", "bad.txt:1: the number of jobs is 2000000"},
        {"1\n", "bad.txt:1: the capacity is missing"},
        {"", "bad.txt:1: the file is empty"}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        put_file("bad.txt", cases[c][0]);
        EXPECT_RUN(2, cases[c][1], "kiln solve bad.txt");
    }
}

Test(cli, bad_usage_exits_2) {
    EXPECT_RUN(2, "usage:", FOUR "kiln");
    EXPECT_RUN(2, "no command \"bake\"", "kiln bake");
    EXPECT_RUN(2, "too few arguments", "kiln solve");
    EXPECT_RUN(2, "no such file", "kiln solve absent.txt");
    EXPECT_RUN(2, "a folder", "kiln solve .");
    EXPECT_RUN(2, "no option --fast", "kiln solve jobs.txt --fast");
    EXPECT_RUN(2, "--time-limit takes a number", "kiln solve jobs.txt --time-limit -1");
    EXPECT_RUN(2, "--threads needs a value", "kiln solve jobs.txt --threads");
    EXPECT_RUN(2, "does not know \"magic\"", "kiln solve jobs.txt --without af,magic");
    EXPECT_RUN(2, "has to end in", "kiln solve jobs.txt -o plan.doc");
    EXPECT_RUN(2, "would replace",
               "kiln convert jobs.txt -o jobs.csv && kiln solve jobs.csv -o ./jobs.csv");
    EXPECT_RUN(2, "would replace", "kiln solve jobs.txt --proof jobs.txt");
}

Test(cli, the_manual_has_every_command_and_option) {
    EXPECT_RUN(
        0, "complete",
        "for c in $(kiln --help | sed -n 's/^  \\([a-z]*\\) .*/\\1/p'); do"
        "  for word in $c $(kiln $c --help | grep -oE '^  (-., )?--[a-z-]+' | sed 's/.*--/--/'); do"
        "    sed 's/\\\\-/-/g' $SOURCE/packaging/kiln.1 | grep -e $word >/dev/null || { echo lacks "
        "$word; exit 1; };"
        "  done; done; test $word && echo complete");
}

Test(cli, check_lists_what_a_schedule_breaks) {
    static const char *const cases[][2] = {
        {"[{\"jobs\": [\"1\", \"2\", \"3\"]}, {\"jobs\": [\"4\"]}]",
         "batch 1 holds 14, which is over the capacity 10"},
        {"[{\"jobs\": [\"1\", \"2\"]}, {\"jobs\": [\"4\"]}]", "job 3 is in no batch"},
        {"[{\"jobs\": [\"1\", \"2\"]}, {\"jobs\": [\"3\", \"4\", \"1\"]}]",
         "job 1 is listed twice"},
        {"[{\"jobs\": [\"1\", \"2\"]}, {\"jobs\": [\"3\", \"4\", \"9\"]}]",
         "the instance has no job \"9\""},
        {"[{\"start\": 0, \"end\": 80, \"jobs\": [1, 2]}, {\"jobs\": [3, 4]}]",
         "batch 1 lasts 80, but its longest job takes 90"},
        {"[{\"jobs\": [1, 2]}, {\"start\": 60, \"jobs\": [3, 4]}]",
         "batch 2 starts at 60, but the oven is not free until 90"}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++)
        EXPECT_RUN(1, cases[c][1], FOUR "echo '{\"batches\": %s}' | kiln check jobs.txt -",
                   cases[c][0]);
    EXPECT_RUN(0, "L_max 95\n",
               "echo '{\"batches\": [{\"jobs\": [1, 2]}, {\"start\": 100, \"jobs\": [3, 4]}]}' | "
               "kiln check jobs.txt -");
    EXPECT_RUN(0, "\"lmax\", 3, does not hold",
               "echo '{\"lmax\": 3, \"batches\": [{\"jobs\": [1, 2]}, {\"jobs\": [3, 4]}]}' | kiln "
               "check jobs.txt -");
    EXPECT_RUN(2, "a newer kiln may read it",
               "echo '{\"format\": \"kiln-result/2\"}' | kiln check jobs.txt -");
    EXPECT_RUN(0, "\"feasible\": true, \"lmax\": 25",
               "kiln solve -q jobs.txt --json | kiln check jobs.txt - --json");
}

Test(cli, a_plan_edited_in_a_spreadsheet_is_checked_and_adopted) {
    /* Sorted otherwise, with a batch put in between, stale times, and a column of notes. */
    put_file("edited.csv",
             "Job;Batch;Start;Note\r\n2;1,5;35;moved up\r\n1;2;35;\r\n3;1;0;\r\n4;1;0;\r\n;;;\r\n");
    EXPECT_RUN(0, "4 jobs in 3 batches, 1 late\nL_max 105", FOUR "kiln check jobs.txt edited.csv");
    EXPECT_RUN(
        0, "L_max        25",
        "kiln solve jobs.txt --initial edited.csv -o edited.csv && kiln check jobs.txt edited.csv");
    EXPECT_RUN(2, "full.csv: batch 1 holds 19",
               "sed 's/^\\(.\\),2,/\\1,1,/' edited.csv > full.csv && kiln solve jobs.txt --initial "
               "full.csv");
}

Test(cli, generate_follows_its_parameters) {
    EXPECT_RUN(0, "same",
               "cmp <(kiln generate --seed 5) <(kiln generate --seed 5) && "
               "! cmp -s <(kiln generate --seed 5) <(kiln generate --seed 6) && echo same");
#define RANGES                                                                                     \
    " | awk 'NF == 4 && !/#/ { for (i = 1; i <= 4; i++) { if (!n || $i < a[i]) a[i] = $i; if ($i " \
    "> b[i]) b[i] = $i } n++ }"                                                                    \
    " END { print n, a[1], b[1], a[2], b[2], a[4], b[4] }'"
    EXPECT_RUN(0, "3000 1 99 1 10 1 99\n", "kiln generate -n 3000 --alpha 0 --beta 1" RANGES);
    EXPECT_RUN(0, "3000 1 20 1 20 ", "kiln generate -n 3000 --distribution kosch" RANGES);
    EXPECT_RUN(0, "3000 5 7 30 40 -9 9\n",
               "kiln generate -n 3000 --distribution kosch --min-duration 5 --max-duration 7 "
               "--capacity 50 --min-size 30 --max-size 40 --min-due -9 --max-due 9" RANGES);
    /* The makespan is 3000 * 10 * 5 / 10, and a job's own share 10. */
    EXPECT_RUN(
        0, "near",
        "kiln generate -n 3000 --min-duration 10 --max-duration 10 --min-size 5 --max-size 5 "
        "--alpha 0.8 --beta 1" RANGES " | awk '$7 > 11950 && $7 <= 12010 { print \"near\" }'");
    EXPECT_RUN(2, "--max-size is above --capacity", "kiln generate --max-size 11");
}

Test(cli, a_mip_solver_finds_our_optimum_from_every_model) {
    const char *const models[] = {"leader", "levels", "malapert", "kosch"};
    for (int seed = 1; seed <= 6; seed++) {
        double lmax = json_field(
            sh("kiln generate -n 7 --seed %d --distribution kosch --min-size 0 --min-duration 0 "
               "--min-due -20 --max-due %d -o jobs.txt && kiln solve jobs.txt --json",
               seed, 20 * seed - 39)
                .out,
            "lmax");
        for (int m = 0; m < 8; m++) {
            const char *ending = m % 2 ? "lp" : "mps";
            struct ran ran = sh("kiln convert jobs.txt --model %s -o m.%s && cbc m.%s solve | "
                                "sed -n 's/^Objective value/\"lmax\"/p'",
                                models[m / 2], ending, ending);
            cr_expect_float_eq(json_field(ran.out, "lmax"), lmax, 1e-6, "seed %d, %s as %s", seed,
                               models[m / 2], ending);
        }
    }
}

Test(cli, the_public_inputs_give_their_results) {
    need_shared();
    static const char *const cases[][2] = {
        {"bp04-01.txt", "12"},         {"bp06-01.txt", "11"},   {"bp10-01.csv", "71"},
        {"tabs-named-csv.csv", "102"}, {"no-extension", "496"}, {"N1P1S1W1D1_1-opl.dat", "165"}};
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++)
        EXPECT_RUN(0, "optimal",
                   "kiln solve $SHARED/inputs/%s --capacity 10 --json | grep -B1 '^ \"lmax\": %s,'",
                   cases[c][0], cases[c][1]);
    EXPECT_RUN(2, "bp03-W1.txt:9: too many numbers", "kiln solve $SHARED/inputs/bp03-W1.txt");
    EXPECT_RUN(2, "bp03-W2.txt:9: too few numbers", "kiln solve $SHARED/inputs/bp03-W2.txt");
}

Test(cli, daste_s_200_are_proved_and_verified_as_in_our_table) {
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("the plain build runs this, five times as fast");
#endif
    need_shared();
    EXPECT_RUN(0, "same",
               "PYTHONPATH=$SOURCE/tools python3 -B -m bench certify --build $BUILD | "
               "diff - $DATA/daste-optima.csv && echo same");
}
