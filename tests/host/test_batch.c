#include "tests/support/shell.h"

#include <stdlib.h>

TestSuite(batch, .init = enter_scratch, .fini = leave_scratch);

#define SIX                                                                                        \
    "mkdir set && for s in 1 2 3 4 5 6; do kiln generate -n 15 --seed $s -o set/i$s.txt; done && "
#define ALL_SIX "6 instances: 6 optimal, 0 feasible, 0 failed, 0 pending"
#define HARD "mkdir set; kiln generate -n 700 --capacity 40 --alpha 0.8 -o set/hard.txt; "
#define UNTIL_SAVED " & until test -e out/.kiln/hard.json; do sleep 0.02; done; "

Test(batch, writes_a_result_a_proof_and_a_row_for_each) {
    EXPECT_RUN(0, ALL_SIX,
               SIX "echo notes > set/README && kiln batch set set/i1.txt --out deep/out --proof");
    EXPECT_RUN(0, "6 verified",
               "for s in 1 2 3 4 5 6; do kiln check set/i$s.txt deep/out/i$s.json >/dev/null && "
               "grep -q \"^i$s,optimal,$(kiln-verify set/i$s.txt deep/out/i$s.proof | sed -n "
               "'s/verified optimal //p'),\" "
               "deep/out/summary.csv && echo verified; done | uniq -c");
    EXPECT_RUN(2, "cannot write a proof", "kiln batch set --out other --proof --method cp");
    EXPECT_RUN(2, "a folder apart", "kiln batch set --out set");
}

Test(batch, one_bad_file_does_not_stop_the_rest) {
    EXPECT_RUN(2, "8 instances: 6 optimal, 0 feasible, 2 failed",
               SIX
               "printf '1\\n10\\n1 11 1 1' > set/=bad.txt && kiln batch set absent.txt --out out");
    cr_expect(strstr(file_text("out/summary.csv"), "\"'=bad\",error,") &&
              strstr(file_text("out/summary.csv"), "bad.txt:3: job 1: the size 11"));
    EXPECT_RUN(0, "7 optimal, 0 feasible, 0 failed",
               "sed -i 's/ 11 / 1 /' set/=bad.txt && kiln batch set --out out");
}

Test(batch, a_reference_is_compared_both_ways) {
    sh(SIX "kiln batch set --out out && (echo instance,optimum; tail -n +2 out/summary.csv | cut "
           "-d, -f1,3) > known.csv");
    EXPECT_RUN(0, "0 of them contradict",
               "kiln batch set --out out --reference known.csv && grep -c agrees out/summary.csv | "
               "grep 6");
    put_file("wrong.csv", "instance,lb,ub\ni1,9999,\ni2,,-9999\ni3,-9999,9999\n");
    EXPECT_RUN(1, "2 of them contradict", "kiln batch set --out out --reference wrong.csv");
    cr_expect(strstr(file_text("out/summary.csv"), "-9999,9999,improves"));
    EXPECT_RUN(
        2, "needs values",
        "echo 'instance,best\ni1,3' > empty.csv && kiln batch set --out out --reference empty.csv");
}

Test(batch, finished_work_is_kept_and_changes_are_noticed) {
    sh(SIX "kiln batch set --out out");
    EXPECT_RUN(0, "kept 6 results", "kiln batch set --out out --threads 1");
    EXPECT_RUN(0, "kept 5 results",
               "kiln generate -n 9 -o set/i2.txt && kiln batch set --out out && kiln check "
               "set/i2.txt out/i2.json");
    EXPECT_RUN(0, "kept 5 results",
               "truncate -s 100 out/i3.json && kiln batch set --out out && kiln check set/i3.txt "
               "out/i3.json");
    EXPECT_RUN(0, "kept 6 results", "mv set moved && kiln batch moved --out out");
    cr_expect_null(strstr(sh("kiln batch moved --out out --seed 2").err, "kept"));
    cr_expect_null(strstr(sh("kiln batch moved --out out --seed 2 --proof").err, "kept"));
}

Test(batch, files_of_one_name_do_not_collide) {
    sh("mkdir a b c; kiln generate -n 5 -o a/x.txt; kiln generate -n 6 -o b/x.txt; kiln generate "
       "-n 7 -o b/x.csv; kiln generate -n 8 -o c/x.txt");
    EXPECT_RUN(0, "3 optimal", "kiln batch a b --out out && test $(ls out/x-*.json | wc -l) = 3");
    EXPECT_RUN(0, "5 jobs",
               "kiln batch a --out turns && kiln batch c --out turns && kiln check c/x.txt "
               "turns/x-*.json && kiln check a/x.txt turns/x.json");
}

Test(batch, an_unfinished_instance_goes_on_from_its_saved_schedule) {
    EXPECT_RUN(1, "0 failed, 1 pending",
               HARD "kiln batch set --out out --time-limit 0" UNTIL_SAVED "kill -TERM $!; wait $!");
    EXPECT_RUN(0, "feasible",
               "rm -r out; kiln batch set --out out --time-limit 0" UNTIL_SAVED
               "kill -KILL $!; wait $!; kiln check set/hard.txt out/.kiln/hard.json");
    double saved = json_field(file_text("out/.kiln/hard.json"), "lmax");
    EXPECT_RUN(0, "1 feasible", "kiln batch set --out out --time-limit 0.000001");
    cr_expect_leq(json_field(file_text("out/hard.json"), "lmax"), saved);
}

Test(batch, a_hundred_kills_lose_and_corrupt_nothing) {
    EXPECT_RUN(0, "100 kills survived", "$SOURCE/tests/host/kills.sh");
}

Test(batch, shards_share_a_folder_and_one_summary) {
    EXPECT_RUN(0, "2 optimal, 0 feasible, 0 failed, 4 pending",
               SIX "kiln batch set --out out --shard 1/3");
    EXPECT_RUN(0, ALL_SIX,
               "kiln batch set --out out --shard 2/3 && kiln batch set --out out --shard 3/3");
    for (int round = 0; round < 10; round++)
        EXPECT_RUN(0, "6 solved 6 listed",
                   "for i in 3 5 7 9; do SLURM_ARRAY_TASK_ID=$i SLURM_ARRAY_TASK_MIN=3 "
                   "SLURM_ARRAY_TASK_MAX=9 "
                   "SLURM_ARRAY_TASK_STEP=2 SLURM_ARRAY_TASK_COUNT=4 kiln batch set --out o%d & "
                   "done 2>&1 | grep -c L_max | "
                   "xargs -I{} sh -c 'echo {} solved $(grep -c optimal o%d/summary.csv) listed'",
                   round, round);
    EXPECT_RUN(2, "not evenly spaced",
               "SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=9 "
               "SLURM_ARRAY_TASK_COUNT=3 kiln batch set --out out");
    EXPECT_RUN(2, "--shard takes I/N", "kiln batch set --out out --shard 4/3");
}

Test(batch, tasks_without_mpi_share_by_their_numbers) {
    EXPECT_RUN(0, "3 optimal, 0 feasible, 0 failed, 3 pending",
               SIX "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 kiln batch set --out out");
    EXPECT_RUN(2, "no MPI between them",
               "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2 kiln solve set/i1.txt");
}

#define ON_GPUS                                                                                    \
    " --device cuda --method search --walkers 1 --iterations 2 --without levels --time-limit 0 -q"
#define GPUS_USED " && grep -ho 'emulated GPU .' out/*.json | sort -u | xargs"

Test(batch, fills_every_visible_gpu) {
    EXPECT_RUN(0, "\nemulated GPU 1 emulated GPU 3\n",
               SIX "KILN_EMULATED_GPUS=4 CUDA_VISIBLE_DEVICES=3,1 kiln-emulated "
                   "batch set --out out --threads 1" ON_GPUS GPUS_USED);
}

#define MPIRUN                                                                                     \
    "timeout 120 mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca "   \
    "btl self,vader "                                                                              \
    "--mca oob_tcp_if_include lo -n "

static void need_mpi(void) {
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1); /* Open MPI's own */
    if (sh("command -v kiln-mpi").code != 0)
        cr_skip_test("kiln was built without MPI");
}

Test(batch, ranks_take_instances_as_they_come_free) {
    need_mpi();
    sh(SIX "true");
    for (int ranks = 1; ranks <= 4; ranks *= 2) {
        EXPECT_RUN(0, ALL_SIX, MPIRUN "%d kiln batch set --out o%d --proof 2>log", ranks, ranks);
        EXPECT_RUN(0, "6\n", "grep -c L_max log");
    }
    EXPECT_RUN(2, "6 optimal, 0 feasible, 1 failed",
               "echo 1 > set/z.txt && " MPIRUN "4 kiln batch set --out bad");
}

Test(batch, ranks_trade_schedules_for_one_instance) {
    need_mpi();
    for (int ranks = 1; ranks <= 4; ranks *= 2)
        EXPECT_RUN(0, "verified optimal",
                   MPIRUN
                   "%d kiln solve $DATA/example.txt --time-limit 0 --proof p --json > out && "
                   "test $(grep -c format out) = 1 && kiln check $DATA/example.txt out && "
                   "kiln-verify $DATA/example.txt p",
                   ranks);
    /* Rank 0 has no search of its own here, so the other's schedules are sure to reach it first. */
    EXPECT_RUN(0, "\"engine\": \"rank\"",
               HARD MPIRUN "2 kiln solve set/hard.txt --method cp --time-limit 3 --json");
    EXPECT_RUN(2, "given different work",
               MPIRUN "1 kiln solve set/hard.txt : -n 1 kiln solve $DATA/example.txt");
    EXPECT_RUN(2, "no such file", MPIRUN "1 kiln solve set/hard.txt : -n 1 kiln solve absent.txt");
}

Test(batch, each_rank_picks_its_own_gpu) {
    need_mpi();
    EXPECT_RUN(
        0, "\nemulated GPU 0 emulated GPU 2\n",
        "mkdir set && for s in $(seq 20); do kiln generate -n 15 --seed $s -o set/$s.txt; done && "
        "KILN_EMULATED_GPUS=4 CUDA_VISIBLE_DEVICES=2,0,1 " MPIRUN
        "2 kiln-emulated batch set --out out --at-once 1" ON_GPUS GPUS_USED);
}
