/* What users of other solvers complain of, and what a failing system does to a run. */
#include "shared/base.h"
#include "tests/support/shell.h"

#include <stdlib.h>

TestSuite(reliability, .init = enter_scratch, .fini = leave_scratch);

/* No run closes this in the time that a test takes. */
#define HARD "kiln generate -n 700 --capacity 40 --alpha 0.8 -o hard.txt; "
#define CHECKED " && kiln check hard.txt plan.json && kiln-verify hard.txt proof && cat plan.json"
/* Waits until a solve in the background has logged a bound. */
#define UNDER_WAY " 2>log & until grep -qs start log; do sleep 0.01; done; "

#ifdef __SANITIZE_ADDRESS__ /* which has an allocator and an address space of its own */
#define PLAIN_BUILD_ONLY .disabled = true
#else
#define PLAIN_BUILD_ONLY .disabled = false
#endif

/* How closely the limit is kept is a benchmark's matter: here each phase only has to heed it. */
Test(reliability, every_method_stops_at_the_time_limit) {
    const char *const methods[] = {"auto",  "search", "cp",
                                   "price", "bound",  "price --without dense-lp"};
    const int sizes[] = {250, 3000, 100000};
    for (int s = 0; s < 3; s++) {
        sh("kiln generate -n %d --capacity 40 --alpha 0.8 -o hard.txt", sizes[s]);
        for (int m = 0; m < (sizes[s] > 4000 ? 3 : 6); m++)
            EXPECT_RUN(
                0, m == 4 ? "_limit" : "time_limit",
                "timeout -s KILL 60 kiln solve hard.txt --method %s --time-limit 0.2 -q "
                "-o plan.json >/dev/null && kiln check hard.txt plan.json && head -1 plan.json",
                methods[m]);
    }
}

Test(reliability, a_signal_writes_the_best_schedule_and_its_proof) {
    const char *const signals[] = {"INT", "TERM", "USR1"};
    for (int s = 0; s < 3; s++)
        EXPECT_RUN(0, "\"stop_reason\": \"interrupted\"",
                   HARD "rm -f log; kiln solve hard.txt --time-limit 0 -o plan.json --proof proof "
                        ">/dev/null" UNDER_WAY "kill -%s $!; wait $!" CHECKED,
                   signals[s]);
}

Test(reliability, a_kill_leaves_the_old_files_as_they_were) {
    EXPECT_RUN(0, "old\nold\n",
               HARD
               "echo old | tee plan.json > proof; kiln solve hard.txt --time-limit 0 -o plan.json "
               "--proof proof" UNDER_WAY "kill -KILL $!; wait $!; cat plan.json proof");
}

Test(reliability, the_same_seed_gives_the_same_answer) {
    for (int jobs = 90; jobs < 1000; jobs *= 5)
        EXPECT_RUN(0, "same",
                   "kiln generate -n %d --alpha 0.8 -o jobs.txt && run() { kiln solve jobs.txt -q "
                   "--json --method "
                   "search --time-limit 0 --iterations 200 \"$@\" | sed -n '/batches/,$p'; }; run "
                   "--threads 1 > a && "
                   "run --threads 3 --device scalar > b && run --seed 2 > c && cmp a b && ! cmp -s "
                   "a c && echo same",
                   jobs);
}

Test(reliability, threads_follow_the_allocation) {
    unsetenv("OMP_NUM_THREADS");
#define ONE_CORE "taskset -c $(taskset -cp $$ | sed 's/.*: //; s/[-,].*//') "
    EXPECT_RUN(0, "\"threads\": 1,", ONE_CORE "kiln solve $DATA/example.txt --json");
    EXPECT_RUN(0, "\"threads\": 1,",
               "OMP_NUM_THREADS=8 " ONE_CORE "kiln solve $DATA/example.txt --json");
    EXPECT_RUN(0, "\"threads\": 1,", "OMP_NUM_THREADS=1 kiln solve $DATA/example.txt --json");
    EXPECT_RUN(0, "\"threads\": 3,",
               "OMP_NUM_THREADS=1 kiln solve $DATA/example.txt --json --threads 3");
}

Test(reliability, the_largest_values_do_not_overflow) {
    put_file("big.txt", "3 1000000000\n400000000000000 600000000 1 -1000000000000000\n"
                        "300000000000000 600000000 1 -1000000000000000\n300000000000000 400000000 "
                        "1 1000000000000000\n");
    EXPECT_RUN(0, "verified optimal 1700000000000000",
               "kiln solve big.txt --proof p -o p.html && kiln-verify big.txt p");
}

Test(reliability, a_warm_start_is_never_lost) {
    double good = json_field(
        sh(HARD
           "kiln solve hard.txt --method search --iterations 300 --time-limit 0 --json -o good.csv")
            .out,
        "lmax");
    cr_expect_gt(json_field(sh("kiln solve hard.txt --time-limit 0.000001 --json").out, "lmax"),
                 good);
    const char *const methods[] = {"auto", "search", "cp", "price"};
    for (int m = 0; m < 4; m++)
        cr_expect_leq(json_field(sh("kiln solve hard.txt --method %s --time-limit 0.000001 "
                                    "--initial good.csv --json",
                                    methods[m])
                                     .out,
                                 "lmax"),
                      good);
}

Test(reliability, a_proof_covers_the_jobs_that_preprocessing_drops) {
    put_file("loose.txt", "4 10\n5 6 1 5\n5 6 1 5\n9 1 1 100\n9 1 1 200\n");
    EXPECT_RUN(0, "verified optimal 5",
               "kiln solve loose.txt --proof p && grep -x 'jobs 2' p && kiln-verify loose.txt p");
}

Test(reliability, the_memory_limit_stops_a_run_with_what_it_has) {
    EXPECT_RUN(0, "\"stop_reason\": \"memory_limit\"",
               HARD "kiln solve hard.txt --time-limit 0 --memory-limit 5 -o plan.json --proof "
                    "proof >/dev/null" CHECKED);
}

Test(reliability, a_full_disk_exits_3_and_loses_nothing) {
    EXPECT_RUN(3, "plan.html: cannot write: File too large",
               "echo old > plan.html; (ulimit -f 8; kiln solve $DATA/example.txt -q -o plan.html "
               "-o plan.csv >/dev/null)");
    cr_expect_str_eq(file_text("plan.html"), "old\n");
    EXPECT_RUN(0, "feasible",
               "test -z \"$(ls -A | grep tmp)\" && kiln check $DATA/example.txt plan.csv");
    EXPECT_RUN(3, "standard output: cannot write: No space left",
               "kiln solve $DATA/example.txt >/dev/full");
    EXPECT_RUN(3, "/dev/full: cannot write: No space left",
               "kiln solve $DATA/example.txt --proof /dev/full");
    EXPECT_RUN(3, "/dev/full: cannot write: No space left",
               "kiln generate -n 9000 --alpha 0.8 | kiln solve - --time-limit 0 --proof /dev/full");
}

Test(reliability, an_unwritable_output_is_found_before_the_solve) {
    EXPECT_RUN(3, "absent/plan.json: cannot write",
               HARD "timeout 60 kiln solve hard.txt --time-limit 0 -o absent/plan.json");
    EXPECT_RUN(3, "folder.csv: cannot write: Is a directory",
               "mkdir folder.csv && timeout 60 kiln solve hard.txt --time-limit 0 -o folder.csv");
    EXPECT_RUN(3, "hard.txt/proof: cannot write",
               "timeout 60 kiln solve hard.txt --time-limit 0 --proof hard.txt/proof");
}

Test(reliability, a_closed_pipe_exits_3_after_the_files_are_written) {
    EXPECT_RUN(3, "Broken pipe",
               "kiln generate -n 20000 -o jobs.txt && kiln solve jobs.txt --time-limit 0.1 --json "
               "-o plan.json | true");
    EXPECT_RUN(0, "feasible", "kiln check jobs.txt plan.json");
}

Test(reliability, the_peak_memory_is_not_the_parent_s, PLAIN_BUILD_ONLY) {
    const char *out =
        sh("python3 -c 'import os; held = b\"x\" * 400000000; os.execvp(\"kiln\", [\"kiln\", "
           "\"solve\", \"--json\", os.environ[\"DATA\"] + \"/example.txt\"])'")
            .out;
    cr_expect(json_field(out, "peak_megabytes") > 1 && json_field(out, "peak_megabytes") < 300);
}

Test(reliability, an_output_keeps_its_mode_and_its_link) {
    EXPECT_RUN(0, "640 symbolic link",
               "touch real.json && chmod 640 real.json && ln -s real.json plan.json && "
               "kiln solve $DATA/example.txt -o plan.json >/dev/null && test -s real.json && echo "
               "$(stat -c %%a real.json) $(stat -c %%F plan.json)");
}

/* Fails the n-th allocation and all after it, or that one alone. A run then either exits 3, or
 * gives a right result all the same. */
static void starve(const char *arguments, const char *check, int step) {
    int counted = (int)strtol(
        sh("LD_PRELOAD=$BUILD/tests/libstarve.so STARVE_COUNT=count kiln %s >/dev/null; cat count",
           arguments)
            .out,
        NULL, 10);
    cr_assert_gt(counted, 20);
    int refused = 0;
    for (int turn = 2; turn / 2 <= counted;
         turn += turn < 400 ? step : MAX(step, counted / 40) | 1) {
        int n = turn / 2;
        struct ran ran = sh(
            "rm -f plan.json; LD_PRELOAD=$BUILD/tests/libstarve.so STARVE_%s=%d timeout 60 kiln %s",
            turn % 2 ? "FROM" : "AT", n, arguments);
        refused += ran.code == 3;
        cr_assert(ran.code == 0 || (ran.code == 3 && strstr(ran.err, "memory")),
                  "`%s` exited %d: %s", ran.command, ran.code, ran.err);
        if (ran.code == 0)
            cr_assert_eq(sh("%s", check).code, 0, "allocation %d", n);
    }
    cr_expect_gt(refused, 5);
}

Test(reliability, failed_allocations_never_crash_or_mislead, PLAIN_BUILD_ONLY) {
    const char *check =
        "kiln check $DATA/example.txt plan.json && kiln-verify $DATA/example.txt proof";
    starve("solve $DATA/example.txt -q --threads 2 -o plan.json --proof proof", check, 1);
    sh("kiln convert $DATA/example.txt -o jobs.json; kiln convert jobs.json -o jobs.csv; kiln "
       "solve jobs.csv -o start.csv");
    starve("solve jobs.json -q --method price --threads 1 --without dense-lp -o plan.json --proof "
           "proof",
           check, 7);
    starve("solve jobs.csv -q --method cp --initial start.csv -o plan.json",
           "kiln check jobs.csv plan.json", 5);
    sh("kiln generate --distribution full -n 12 -o jobs.csv --setups-output setups.csv; printf '2 "
       "2\\n0 1 1 9\\n0 8 1 1\\n' >shop");
    starve("solve jobs.csv --setups setups.csv -q --threads 2 -o plan.json",
           "kiln check jobs.csv plan.json --setups setups.csv", 5);
    starve("plant shop -q --threads 1 -o plan.json -o plan.html", "kiln check shop plan.json", 5);
}

Test(reliability, limits_are_refused_quickly_under_a_memory_cap, PLAIN_BUILD_ONLY) {
#define CAPPED "ulimit -v 400000; timeout 60 kiln solve --capacity 10 "
    EXPECT_RUN(2, "over 128 MB", "truncate -s 20G huge.csv; " CAPPED "huge.csv");
    EXPECT_RUN(2, "over 128 MB", CAPPED "- </dev/zero");
    EXPECT_RUN(2, "nested over 32 deep",
               "head -c 5000000 /dev/zero | tr '\\0' '[' > deep.json; " CAPPED "deep.json");
    EXPECT_RUN(2, "over 1000000 jobs",
               "(echo p,s,d; yes 1,1,1 | head -n 1000001) > many.csv; " CAPPED "many.csv");
    EXPECT_RUN(2, "over 16384 columns",
               "(echo p,s,d; yes , | head -n 20000 | tr -d '\\n'; echo 1) > wide.csv; " CAPPED
               "wide.csv");
    EXPECT_RUN(2, "over 1000 bytes",
               "(echo job,p,s,d; printf '%%02000d,1,1,1' 7) > name.csv; " CAPPED "name.csv");
    EXPECT_RUN(2, "unzips to over 512 MB",
               "/usr/bin/python3 $SOURCE/tests/host/workbooks.py bomb; " CAPPED "bomb.xlsx");
}
