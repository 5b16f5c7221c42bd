"""Every kind of instance through the one portfolio, on one thread and on several."""

from pathlib import Path

import pytest

from commands import DATA, EXAMPLE, kiln, make_hard, read_json, run, solved, verified, write
from plants import make_hard_job_shop
from workbooks import HEADER, JOBS, save

HARD = {
    "plain": "-n 120 --capacity 20 --min-size 4 --max-size 9 --alpha 0.8",
    "plain, on Clp and in windows": "-n 400 --capacity 20 --alpha 0.8",
    "plain, beyond the LP": "-n 5000 --alpha 0.8",
    "ordered": "-n 100 --distribution full",
    "ordered, beyond a tree": "-n 2500 --distribution full",
    "plant": None,
}


def hard(kind):
    """Writes the file `in`, and returns the command that solves it."""
    if HARD[kind] is None:
        make_hard_job_shop("in")
        return "plant"
    kiln(f"generate {HARD[kind]} -o in")
    return "solve"


def without_times(result):
    history = [
        (event["lmax"], event["lower_bound"], event["engine"]) for event in result["history"]
    ]
    return result | {"seconds": 0, "peak_megabytes": 0, "history": history}


@pytest.mark.parametrize("kind", HARD)
def test_one_thread_with_a_work_limit_always_does_the_same(kind):
    verb = hard(kind)
    device = "--device cpu" if verb == "solve" else ""
    first, second = (
        solved(f"in --threads 1 --work-limit 250 {device}", verb=verb) for _ in range(2)
    )
    assert first["stop_reason"] == "work_limit"
    assert without_times(first) == without_times(second)


@pytest.mark.threads
@pytest.mark.parametrize("threads", [2, 8])
@pytest.mark.parametrize("kind", HARD)
def test_several_workers_give_a_plan_that_checks(kind, threads):
    result = solved(f"in --threads {threads} --work-limit 300 -o plan.json", verb=hard(kind))
    assert result["stop_reason"] == "work_limit"
    assert kiln("check in plan.json --json").json["lmax"] == result["lmax"] > result["lower_bound"]


@pytest.mark.threads
@pytest.mark.parametrize("options", ["", "--without dense-lp", "--without price"])
def test_several_workers_close_an_instance(options):
    kiln("generate -n 36 --alpha 0.8 --seed 3 -o jobs.txt")
    lmax = solved("jobs.txt --threads 4 --proof p")["lmax"]
    assert verified("jobs.txt", "p") == f"verified optimal {lmax}"
    assert solved(f"jobs.txt --threads 4 {options}")["lower_bound"] == lmax


@pytest.mark.threads
def test_dives_work_beside_the_search_and_the_tree():
    kiln("generate -n 400 --alpha 0.8 -o jobs.txt")
    result = solved("jobs.txt --threads 4 --work-limit 200 -o plan.json")
    assert kiln("check jobs.txt plan.json --json").json["lmax"] == result["lmax"]


def test_the_filters_at_nodes_are_off_unless_asked_for():
    kiln("generate --distribution vilim -n 200 --families 7 --seed 4 -o in")
    usual, filtered = (
        solved(f"in --method sequence --threads 1 --without subsets,backward {options}")
        for options in ("", "--with windows-at-nodes")
    )
    assert usual["lmax"] == filtered["lmax"]
    assert filtered["work"]["backtracks"] < usual["work"]["backtracks"]


def test_a_work_limit_does_not_stop_the_polish():
    make_hard(jobs=200)
    raw, polished = (
        solved(f"hard.txt --threads 1 --work-limit 1 --without {off}") for off in ("polish", "af")
    )
    assert polished["lmax"] <= raw["lmax"]
    assert polished["late_jobs"] < raw["late_jobs"]


def call_the_library(env):
    save("jobs.xlsx", {"Jobs": [HEADER, *JOBS]})
    kiln("generate --distribution full -n 12 -o timed.json")
    write("shop", "2 3\n0 1 1 10 2 1\n0 10 1 1 2 1\n")
    optima = {
        EXAMPLE: 279,
        DATA / "plant.json": -4,
        "jobs.xlsx": 50,
        "shop": 13,
        "timed.json": solved("timed.json")["lmax"],
    }
    out = run("callers", *(word for pair in optima.items() for word in pair), env=env).out
    assert read_json("a.json")["status"] == "optimal"
    return out


@pytest.mark.threads
def test_several_threads_call_the_library_at_once():
    assert call_the_library({"LC_ALL": "C"}) == "a half is 0.5\n"


def test_the_library_neither_follows_nor_changes_a_programs_locale():
    run("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8")
    assert call_the_library({"LOCPATH": Path.cwd(), "LC_ALL": "de_DE.UTF-8"}) == "a half is 0,5\n"


@pytest.mark.parametrize(
    "options", ["levels,search,price,whole-jobs", "levels,whole-jobs --method durations"]
)
def test_a_run_with_no_time_limit_ends_once_its_engines_can_do_no_more(options):
    write("jobs.txt", "7\n10\n" + "10 3 1 0\n" * 6 + "10 2 1 0\n")
    result = solved(f"jobs.txt --proof p --without {options}")
    assert (result["lower_bound"], result["lmax"]) == (20, 30)
    assert result["stop_reason"] == "method_limit"
    assert verified("jobs.txt", "p") == "verified bound 20"
