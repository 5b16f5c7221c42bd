"""What users of other solvers complain of, and what a failing system does to a run."""

import os
import resource
import signal
import stat
import sys
from pathlib import Path

import pytest

from commands import (
    BUILD,
    EXAMPLE,
    kiln,
    make_hard,
    read,
    read_json,
    refusal,
    run,
    solved,
    started,
    unsanitized,
    verified,
    wait_until,
    write,
)
from workbooks import save_with_sheet

ENDLESS_SOLVE = "kiln solve hard.txt --time-limit 0 -o plan.json --proof proof"


def checked_stop_reason():
    kiln("check hard.txt plan.json")
    result = read_json("plan.json")
    assert verified("hard.txt", "proof") == f"verified bound {result['lower_bound']}"
    return result["stop_reason"]


def limited(which, amount):
    return {"preexec_fn": lambda: resource.setrlimit(which, (amount, amount))}


@pytest.mark.parametrize(
    ("jobs", "method"),
    [
        *((jobs, method) for jobs in (250, 3000, 100000) for method in ("auto", "search", "cp")),
        *(
            (jobs, method)
            for jobs in (250, 3000)
            for method in ("price", "price --without dense-lp", "bound")
        ),
    ],
)
def test_every_method_heeds_the_time_limit(jobs, method):
    """How closely is a benchmark's matter. Only `bound` could end by itself."""
    make_hard(jobs=jobs)
    reason = solved(f"hard.txt --method {method} --time-limit 0.2 -o plan.json")["stop_reason"]
    assert reason == "time_limit" or (method, reason) == ("bound", "method_limit")
    kiln("check hard.txt plan.json")


@pytest.mark.threads
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1])
def test_a_signal_writes_the_best_schedule_and_its_proof(sent):
    make_hard()
    with started(ENDLESS_SOLVE) as process:
        wait_until(process, lambda: "start" in read("stderr"))
        process.send_signal(sent)
        assert process.wait() == 0
    assert checked_stop_reason() == "interrupted"


def test_a_kill_leaves_the_old_files_as_they_were():
    make_hard()
    write("plan.json", "old")
    write("proof", "old")
    with started(ENDLESS_SOLVE) as process:
        wait_until(process, lambda: "start" in read("stderr"))
    assert read("plan.json") == read("proof") == "old"


@pytest.mark.threads
@pytest.mark.parametrize("jobs", [90, 450])
def test_the_same_seed_gives_the_same_answer(jobs):
    kiln(f"generate -n {jobs} --alpha 0.8 -o jobs.txt")
    first, same, other = (
        solved(f"jobs.txt --method search --iterations 200 {options}")["batches"]
        for options in ("--threads 1", "--threads 3 --device scalar", "--seed 2")
    )
    assert first == same != other


def test_threads_follow_the_allocation(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    one_core = {"preexec_fn": lambda: os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})}
    assert solved(EXAMPLE, **one_core)["threads"] == 1
    assert solved(EXAMPLE, env={"OMP_NUM_THREADS": 8}, **one_core)["threads"] == 1
    assert solved(EXAMPLE, env={"OMP_NUM_THREADS": 1})["threads"] == 1
    assert solved(EXAMPLE, "--threads=3", env={"OMP_NUM_THREADS": 1})["threads"] == 3


def test_the_largest_values_do_not_overflow():
    far, long = 10**15, 10**14
    write(
        "big.txt",
        f"3 1000000000\n{4 * long} 600000000 1 {-far}\n{3 * long} 600000000 1 {-far}\n"
        f"{3 * long} 400000000 1 {far}\n",
    )
    solved("big.txt --proof p -o p.html")
    assert verified("big.txt", "p") == f"verified optimal {7 * long + far}"


def test_a_warm_start_is_never_lost():
    make_hard()
    good = solved("hard.txt --method search --iterations 300 -o good.csv")["lmax"]
    assert solved("hard.txt --time-limit 0.000001")["lmax"] > good
    for method in ("auto", "search", "cp", "price", "sequence"):
        assert (
            solved(f"hard.txt --method {method} --time-limit 0.000001 --initial good.csv")["lmax"]
            <= good
        )


def test_a_proof_covers_the_jobs_that_preprocessing_drops():
    write("loose.txt", "4 10\n5 6 1 5\n5 6 1 5\n9 1 1 100\n9 1 1 200\n")
    solved("loose.txt --proof p")
    assert "jobs 2" in read("p").splitlines()
    assert verified("loose.txt", "p") == "verified optimal 5"


def test_the_memory_limit_stops_a_run_with_what_it_has():
    make_hard()
    run(f"{ENDLESS_SOLVE} --memory-limit 5")
    assert checked_stop_reason() == "memory_limit"


def test_a_file_that_cannot_be_finished_exits_3_and_loses_nothing():
    write("plan.html", "old")
    ran = kiln(
        "solve -q -o plan.html -o plan.csv", EXAMPLE, code=3, **limited(resource.RLIMIT_FSIZE, 8192)
    )
    assert "plan.html: cannot write: File too large" in ran.err
    assert read("plan.html") == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["plan.csv", "plan.html"]
    kiln("check", EXAMPLE, "plan.csv")


def test_a_full_disk_exits_3():
    with Path("/dev/full").open("wb") as full:
        assert (
            "standard output: cannot write: No space left"
            in kiln("solve", EXAMPLE, code=3, stdout=full).err
        )
    kiln("generate -n 9000 --alpha 0.8 -o large.txt")
    for instance in (EXAMPLE, "large.txt"):
        ran = kiln("solve --time-limit 0 --proof /dev/full", instance, code=3)
        assert "/dev/full: cannot write: No space left" in ran.err


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("-o absent/plan.json", "absent/plan.json: cannot write"),
        ("-o folder.csv", "folder.csv: cannot write: Is a directory"),
        ("--proof hard.txt/proof", "hard.txt/proof: cannot write"),
    ],
)
def test_an_unwritable_output_is_found_before_the_solve(option, message):
    make_hard()
    Path("folder.csv").mkdir()
    assert message in kiln(f"solve hard.txt --time-limit 0 {option}", code=3).err


def test_a_closed_pipe_exits_3_after_the_files_are_written():
    reading, writing = os.pipe()
    os.close(reading)
    assert "Broken pipe" in kiln("solve --json -o plan.json", EXAMPLE, code=3, stdout=writing).err
    os.close(writing)
    kiln("check", EXAMPLE, "plan.json")


@unsanitized
def test_the_peak_memory_is_not_that_of_the_program_before():
    large = "import os, sys; held = b'x' * 400_000_000; os.execvp('kiln', sys.argv[1:])"
    result = run(sys.executable, "-c", large, "kiln", "solve", "--json", EXAMPLE).json
    assert 1 < result["peak_megabytes"] < 300


def test_an_output_keeps_its_mode_and_its_link():
    Path("real.json").touch(0o640)
    Path("plan.json").symlink_to("real.json")
    assert solved(EXAMPLE, "-o", "plan.json")["lmax"] == read_json("real.json")["lmax"]
    assert stat.S_IMODE(Path("real.json").stat().st_mode) == 0o640
    assert Path("plan.json").is_symlink()


@pytest.mark.long
@unsanitized
@pytest.mark.parametrize(
    ("verb", "instance", "options", "step"),
    [
        ("solve", "jobs.txt", "--threads 2 --proof proof", 1),
        ("solve", "jobs.json", "--method price --threads 1 --without dense-lp --proof proof", 7),
        ("solve", "jobs.csv", "--method cp --initial start.csv", 5),
        ("solve", "timed.csv --setups setups.csv", "--threads 2", 5),
        ("plant", "shop", "--threads 1 -o plan.html", 5),
    ],
)
def test_failed_allocations_never_crash_or_mislead(verb, instance, options, step):
    """Fails the n-th allocation, alone or with all later ones. The run exits 3, or is right."""
    write("jobs.txt", read(EXAMPLE))
    kiln("convert jobs.txt -o jobs.json")
    kiln("convert jobs.txt -o jobs.csv")
    solved("jobs.csv -o start.csv")
    kiln("generate --distribution full -n 12 -o timed.csv --setups-output setups.csv")
    write("shop", "2 2\n0 1 1 9\n0 8 1 1\n")
    command = f"{verb} {instance} -q --time-limit 0 -o plan.json {options}"
    preload = {"LD_PRELOAD": BUILD / "tests/libstarve.so"}
    kiln(command, env=preload | {"STARVE_COUNT": "count"})
    optimum, allocations, refused, turn = read_json("plan.json")["lmax"], int(read("count")), 0, 2
    assert allocations > 20
    while turn // 2 <= allocations:
        Path("plan.json").unlink(missing_ok=True)
        which = {"STARVE_FROM" if turn % 2 else "STARVE_AT": turn // 2}
        ran = kiln(command, code=(0, 3), env=preload | which)
        if ran.code == 3:
            assert "memory" in ran.err, which
            refused += 1
        else:
            lmax, bound = (
                kiln(f"check {instance} plan.json --json").json["lmax"],
                read_json("plan.json")["lower_bound"],
            )
            assert bound <= optimum <= lmax, which
            assert "--proof" not in options or verified("jobs.txt", "proof").endswith(f" {bound}")
        turn += step if turn < 400 else max(step, allocations // 40) | 1
    assert refused > 5


def refusal_in_400_mb(path, **options):
    return refusal(
        "solve --capacity 10", path, **limited(resource.RLIMIT_AS, 400_000 << 10), **options
    )


@unsanitized
@pytest.mark.parametrize(
    ("head", "piece", "times", "tail", "message"),
    [
        ("", "[", 5_000_000, "", "nested over 32 deep"),
        ("p,s,d\n", "1,1,1\n", 1_000_001, "", "over 1000000 jobs"),
        ("p,s,d\n", ",", 20_000, "1\n", "over 16384 columns"),
        ("job,p,s,d\n", "7", 2000, ",1,1,1", "over 1000 bytes"),
    ],
)
def test_limits_are_refused_under_a_memory_cap(head, piece, times, tail, message):
    write("in", head + piece * times + tail)
    assert message in refusal_in_400_mb("in")


@unsanitized
@pytest.mark.slow
def test_huge_files_are_refused_under_a_memory_cap():
    with Path("huge.csv").open("wb") as sparse:
        sparse.truncate(20 << 30)
    assert "over 128 MB" in refusal_in_400_mb("huge.csv")
    with Path("/dev/zero").open("rb") as endless:
        assert "over 128 MB" in refusal_in_400_mb("-", stdin=endless)
    save_with_sheet("bomb.xlsx", [b"<a>", *[b"<b/>" * (1 << 18)] * 520, b"</a>"])
    assert "unzips to over 512 MB" in refusal_in_400_mb("bomb.xlsx")
