"""kiln batch, alone, in shards and over MPI ranks."""

import csv
import os
import random
import re
import shutil
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from commands import (
    EXAMPLE,
    kiln,
    make_hard,
    needs_mpi,
    read,
    read_json,
    refusal,
    run,
    started,
    unsanitized,
    verified,
    wait_until,
    write,
)
from plants import NONE, loop, make_hard_job_shop

ALL_SIX = "6 instances: 6 optimal, 0 feasible, 0 failed, 0 pending"
ON_GPUS = (
    "--device cuda --method search --walkers 1 --iterations 2 --without levels --time-limit 0 -q"
)
MPIRUN = (
    "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader "
    "--mca oob_tcp_if_include lo -n"
)
OPEN_MPI_LEAKS = {"ASAN_OPTIONS": "detect_leaks=0:exitcode=99"}


def make_set(count=6, jobs="-n 15"):
    Path("set").mkdir()
    for seed in range(1, count + 1):
        kiln(f"generate {jobs} --seed {seed} -o set/i{seed}.txt")


def batch(arguments, **options):
    return kiln(f"batch --time-limit 0 {arguments}", **options)


def mpirun(arguments, env=None, **options):
    return run(f"{MPIRUN} {arguments}", env=OPEN_MPI_LEAKS | (env or {}), **options)


def summary(folder="out"):
    return {
        row["instance"]: row for row in csv.DictReader(read(f"{folder}/summary.csv").splitlines())
    }


def gpus_used():
    return {read_json(path)["gpu"] for path in Path("out").glob("*.json")}


@pytest.mark.threads
def test_it_writes_a_result_a_proof_and_a_row_for_each():
    make_set()
    write("set/README", "notes")
    assert ALL_SIX in batch("set set/i1.txt --out deep/out --proof --threads 4 --at-once 3").out
    assert len(summary("deep/out")) == 6
    for name, row in summary("deep/out").items():
        kiln(f"check set/{name}.txt deep/out/{name}.json")
        assert (
            verified(f"set/{name}.txt", f"deep/out/{name}.proof")
            == f"verified {row['status']} {row['lmax']}"
        )
    assert "cannot write a proof" in refusal("batch set --out other --proof --method cp")
    assert "a folder apart" in refusal("batch set --out set")


def test_one_bad_file_does_not_stop_the_rest():
    make_set()
    write("set/=bad.txt", "1\n10\n1 11 1 1")
    assert (
        "8 instances: 6 optimal, 0 feasible, 2 failed"
        in batch("set absent.txt --out out", code=2).out
    )
    assert summary()["'=bad"]["status"] == "error"
    assert "bad.txt:3: job 1: the size 11" in summary()["'=bad"]["error"]
    write("set/=bad.txt", "1\n10\n1 1 1 1")
    assert "7 optimal, 0 feasible, 0 failed" in batch("set --out out").out


def test_a_reference_is_compared_both_ways():
    make_set()
    batch("set --out out")
    write(
        "known.csv",
        "instance,optimum\n"
        + "".join(f"{name},{row['lmax']}\n" for name, row in summary().items()),
    )
    assert "0 of them contradict" in batch("set --out out --reference known.csv").out
    assert [row["reference"] for row in summary().values()] == 6 * ["agrees"]
    write("wrong.csv", "instance,lb,ub\ni1,9999,\ni2,,-9999\ni3,-9999,9999\n")
    assert "2 of them contradict" in batch("set --out out --reference wrong.csv", code=1).out
    assert summary()["i3"]["reference"] == "improves"
    write("empty.csv", "instance,best\ni1,3\n")
    assert "needs values" in refusal("batch set --out out --reference empty.csv")


def test_finished_work_is_kept_and_changes_are_noticed():
    make_set()
    batch("set --out out")
    assert "kept 6 results" in batch("set --out out --threads 1").err
    kiln("generate -n 9 -o set/i2.txt")
    assert "kept 5 results" in batch("set --out out").err
    kiln("check set/i2.txt out/i2.json")
    write("out/i3.json", read("out/i3.json")[:100])
    assert "kept 5 results" in batch("set --out out").err
    kiln("check set/i3.txt out/i3.json")
    Path("set").rename("moved")
    assert "kept 6 results" in batch("moved --out out").err
    for changed in ("--seed 2", "--seed 2 --proof"):
        ran = batch(f"moved --out out {changed}")
        assert ALL_SIX in ran.out
        assert ran.err.count("L_max") == 6


def test_files_of_one_name_do_not_collide():
    for jobs, path in enumerate(["a/x.txt", "b/x.txt", "b/x.csv", "c/x.txt"], 5):
        Path(path).parent.mkdir(exist_ok=True)
        kiln(f"generate -n {jobs} -o {path}")
    assert "3 optimal" in batch("a b --out out").out
    assert len(list(Path("out").glob("x-*.json"))) == 3
    batch("a --out turns")
    batch("c --out turns")
    assert "5 jobs" in kiln("check a/x.txt turns/x.json").out
    assert "8 jobs" in kiln("check c/x.txt", *Path("turns").glob("x-*.json")).out


@pytest.mark.threads
@pytest.mark.parametrize(("sent", "code"), [(signal.SIGTERM, 1), (signal.SIGKILL, -signal.SIGKILL)])
def test_an_unfinished_instance_goes_on_from_its_saved_schedule(sent, code):
    make_hard("set/hard.txt")
    with started("kiln batch set --out out --time-limit 0") as process:
        wait_until(process, Path("out/.kiln/hard.json").exists)
        process.send_signal(sent)
        assert process.wait() == code
    assert ("0 failed, 1 pending" in read("stdout")) == (sent == signal.SIGTERM)
    saved = kiln("check set/hard.txt out/.kiln/hard.json --json").json["lmax"]
    assert "1 feasible" in kiln("batch set --out out --time-limit 0.000001").out
    assert read_json("out/hard.json")["lmax"] <= saved


def check_all_results():
    for result in Path("out").glob("*.json"):
        kiln(f"check set/{result.stem}.txt", result)
        assert "optimal" in verified(f"set/{result.stem}.txt", result.with_suffix(".proof"))


def finished_files():
    results = list(Path("out").glob("*.json"))
    proofs = [path.with_suffix(".proof") for path in results]
    return {path: path.read_bytes() for path in results + proofs}


@pytest.mark.long
@pytest.mark.slow
def test_a_hundred_kills_lose_and_corrupt_nothing():
    """Each kill comes a random moment after a new result. A complete batch starts afresh."""
    make_set(60, "-n 40 --alpha 0.8")
    command, draw, kept = (
        "kiln batch set --out out --proof --quiet --time-limit 0",
        random.Random(1),
        {},
    )
    for _ in range(100):
        sent = signal.SIGKILL if draw.random() < 0.75 else signal.SIGTERM
        with started(command) as process:
            while process.poll() is None and 2 * len(list(Path("out").glob("*.json"))) == len(kept):
                time.sleep(0.001)
            time.sleep(draw.uniform(0, 0.01))
            process.send_signal(sent)
            assert process.wait() in ((0, 1) if sent == signal.SIGTERM else (0, -sent))
        assert kept.items() <= finished_files().items()
        kept = finished_files()
        if len(kept) == 120:
            check_all_results()
            shutil.rmtree("out")
            kept = {}
    assert "60 optimal" in run(command).out
    assert kept.items() <= finished_files().items()
    check_all_results()


def test_shards_share_a_folder_and_one_summary():
    make_set()
    assert "2 optimal, 0 feasible, 0 failed, 4 pending" in batch("set --out out --shard 1/3").out
    batch("set --out out --shard 2/3")
    assert ALL_SIX in batch("set --out out --shard 3/3").out
    assert "--shard takes I/N" in refusal("batch set --out out --shard 4/3")


def array_task(**numbers):
    return {f"SLURM_ARRAY_TASK_{name}": number for name, number in numbers.items()}


def test_the_tasks_of_a_job_array_run_side_by_side():
    make_set()
    tasks = [array_task(ID=task, MIN=3, MAX=9, STEP=2, COUNT=4) for task in (3, 5, 7, 9)]
    for folder in map(str, range(10)):
        with ThreadPoolExecutor(len(tasks)) as pool:
            runs = [pool.submit(batch, f"set --out {folder}", env=task) for task in tasks]
        assert sum(one.result().err.count("L_max") for one in runs) == 6
        assert [row["status"] for row in summary(folder).values()] == 6 * ["optimal"]


def solved_by(folder, **numbers):
    ran = batch(f"set --out {folder}", env=array_task(**numbers))
    assert re.search(r"this run's share is \d of the 6 instances", ran.err)
    return sorted(re.findall(r"\] (i\d): ", ran.err))


@pytest.mark.parametrize("tasks", [(0, 1, 2), (0, 2, 4), (1, 2, 9)])
def test_any_array_shares_the_set_and_a_task_can_be_submitted_again(tasks):
    make_set()
    array = {"MIN": tasks[0], "MAX": tasks[-1], "COUNT": 3, "STEP": 1}
    shares = [solved_by("out", ID=task, **array) for task in tasks[:2]]
    for result in Path("out").glob("*.json"):
        result.unlink()
    again = [solved_by("out", ID=task, MIN=task, MAX=task, COUNT=1) for task in tasks[::-1]]
    assert again[:0:-1] == shares and len({*shares[0], *shares[1], *again[0]}) == 6


def test_tasks_without_mpi_share_by_their_numbers_and_stand_in_for_the_absent():
    make_set()
    step = {"SLURM_STEP_NUM_TASKS": 3, "SLURM_JOB_ID": 7, "SLURM_STEP_ID": 0}
    write("out/.kiln/present-7.0.2-of-3", "")
    ran = batch("set --out out", env=step | {"SLURM_PROCID": 0})
    assert "4 optimal, 0 feasible, 0 failed, 2 pending" in ran.out and "stood in" in ran.err
    assert ALL_SIX in batch("set --out out", env=step | {"SLURM_PROCID": 2}).out
    assert not list(Path("out/.kiln").glob("present*"))
    assert "no MPI between them" in refusal("solve set/i1.txt", env=step | {"SLURM_PROCID": 1})


def test_a_launchers_own_variables_win_over_slurms():
    inside = {"SLURM_PROCID": 1, "SLURM_STEP_NUM_TASKS": 2, "PMI_RANK": 0, "PMI_SIZE": 1}
    assert kiln("solve --json", EXAMPLE, env=inside).json["status"] == "optimal"


@needs_mpi
def test_ranks_of_another_mpi_do_not_each_run_alone():
    other = {"PMI_RANK": 0, "PMI_SIZE": 2, "OMPI_MCA_btl": "self", "OMPI_MCA_pml": "ob1"}
    other |= {"OMPI_MCA_ess_singleton_isolated": 1} | OPEN_MPI_LEAKS
    message = refusal("solve", EXAMPLE, env=other)
    assert "started 2 ranks, but kiln's MPI sees 1" in message and "no MPI between" in message


def test_slurms_grant_limits_the_threads():
    for grant in ("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"):
        assert kiln("solve --json", EXAMPLE, env={grant: 1}).json["threads"] == 1
    assert kiln("solve --json --threads 3", EXAMPLE, env={grant: 1}).json["threads"] == 3


@needs_mpi
@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="it needs two processors")
def test_ranks_that_are_bound_to_the_same_processors_share_them():
    two = ",".join(map(str, sorted(os.sched_getaffinity(0))[:2]))
    assert mpirun(f"2 taskset -c {two} kiln solve {EXAMPLE} --json").json["threads"] == 1


@unsanitized
@pytest.mark.parametrize("binding", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "threads"}])
def test_an_openmp_binding_does_not_tie_the_threads_to_one_processor(binding):
    make_hard()
    command = "kiln solve hard.txt --time-limit 0 --threads 3 --method search --without beam,dive"
    with started(command, env=binding) as process:
        wait_until(process, lambda: "search" in read("stderr"))
        threads = [int(task.name) for task in Path(f"/proc/{process.pid}/task").iterdir()]
        assert len(threads) >= 4
        wait_until(
            process,
            lambda: all(
                os.sched_getaffinity(thread) == os.sched_getaffinity(0) for thread in threads
            ),
        )


def test_it_fills_every_visible_gpu():
    make_set(20)
    two = {"KILN_EMULATED_GPUS": 4, "CUDA_VISIBLE_DEVICES": "3,1"}
    run(f"kiln-emulated batch set --out out --threads 1 {ON_GPUS}", env=two)
    assert gpus_used() == {"emulated GPU 1", "emulated GPU 3"}


@needs_mpi
@pytest.mark.threads
@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_ranks_take_instances_as_they_come_free(ranks):
    make_set()
    ran = mpirun(f"{ranks} kiln batch set --out out --proof --time-limit 0 --at-once 2")
    assert ALL_SIX in ran.out
    assert ran.err.count("L_max") == 6


@needs_mpi
def test_a_bad_file_on_one_rank_does_not_stop_the_others():
    make_set()
    write("set/z.txt", "1\n")
    assert (
        "6 optimal, 0 feasible, 1 failed"
        in mpirun("4 kiln batch set --out out --time-limit 0", code=2).out
    )


@needs_mpi
@pytest.mark.threads
@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_ranks_write_one_result_and_one_proof(ranks):
    write("out.json", mpirun(f"{ranks} kiln solve {EXAMPLE} --time-limit 0 --proof p --json").out)
    kiln("check", EXAMPLE, "out.json")
    assert verified(EXAMPLE, "p") == "verified optimal 279"


@needs_mpi
def test_ranks_exchange_schedules():
    """Rank 0 has no search of its own here, so the other's schedules are sure to beat its own."""
    make_hard()
    command = f"{MPIRUN} 2 kiln solve hard.txt --method cp --time-limit 0 -o plan.json"
    with started(command, env=OPEN_MPI_LEAKS) as process:
        wait_until(process, lambda: "  rank\n" in read("stderr"))
        process.send_signal(signal.SIGUSR1)  # which mpirun passes on
        assert process.wait() == 0
    assert "rank" in {event["engine"] for event in read_json("plan.json")["history"]}
    kiln("check hard.txt plan.json")


@needs_mpi
def test_ranks_need_the_same_instance():
    make_hard()
    assert (
        "given different work"
        in mpirun(f"1 kiln solve hard.txt : -n 1 kiln solve {EXAMPLE}", code=2).err
    )
    assert (
        "no such file" in mpirun("1 kiln solve hard.txt : -n 1 kiln solve absent.txt", code=2).err
    )


@needs_mpi
def test_each_rank_picks_its_own_gpu():
    make_set(20)
    three = {"KILN_EMULATED_GPUS": 4, "CUDA_VISIBLE_DEVICES": "2,0,1"}
    mpirun(f"2 kiln-emulated batch set --out out --at-once 1 {ON_GPUS}", env=three)
    assert gpus_used() == {"emulated GPU 0", "emulated GPU 2"}


def test_plants_and_ovens_share_a_batch():
    write("set/oven.txt", read(EXAMPLE))
    write("set/network.json", loop())
    write("set/unmarked.json", loop().replace('"format": "kiln-plant/1",', ""))
    write("set/short.json", loop(feed=NONE))
    write("set/shop", "2 3\n0 1 1 10 2 1\n0 10 1 1 2 1\n")
    assert "5 instances: 4 optimal, 0 feasible, 0 failed" in batch("set --out out", code=1).out
    lmax = {name: row["lmax"] for name, row in summary().items()}
    assert lmax == {"oven": "279", "network": "-2.5", "unmarked": "-2.5", "short": "", "shop": "13"}
    assert read_json("out/shop.json")["format"] == "kiln-plant-result/1"
    assert "L_max 13" in kiln("check set/shop out/shop.json").out
    assert "kept 5 results" in batch("set --out out", code=1).err
    assert "kept" not in batch("set --out out --pair demand", code=1).err
    assert "1 optimal, 0 feasible, 4 failed" in batch("set --out out --proof", code=2).out
    assert "cannot write a proof" in summary()["shop"]["error"]


def test_text_that_is_an_oven_or_a_job_shop_is_not_read_in_silence():
    write("both", "2 2\n0 1 1 2\n1 2 0 1\n")
    assert (
        "if it is a job shop with 2 machines, give --kind plant" in batch("both --out out -q").err
    )
    assert summary()["both"]["lmax"] == "0"
    for kind, lmax in (("plant", "4"), ("oven", "0")):
        assert batch(f"both --out out -q --kind {kind}").err == ""
        assert summary()["both"]["lmax"] == lmax


def test_an_unfinished_plant_goes_on_from_its_saved_schedule():
    make_hard_job_shop("set/shop")
    with started("kiln batch set --out out --time-limit 0") as process:
        wait_until(process, Path("out/.kiln/shop.json").exists)
    saved = kiln("check set/shop out/.kiln/shop.json --json").json["lmax"]
    assert "1 feasible" in kiln("batch set --out out --time-limit 0.000001").out
    assert read_json("out/shop.json")["lmax"] == saved


def test_a_changed_plant_does_not_keep_the_batches_of_its_old_plan():
    for amount, batches in ((20, 6), (8, 2)):
        write("set/loop.json", loop().replace('"amount": 20', f'"amount": {amount}'))
        batch("set --out out")
        assert len(read_json("out/loop.json")["batches"]) == batches
