"""kiln plant."""

import csv
import signal
from xml.etree import ElementTree

import pytest

from commands import (
    DATA,
    EXAMPLE,
    SHARED,
    kiln,
    needs_shared,
    read,
    read_json,
    refusal,
    solved,
    started,
    wait_until,
    write,
    write_json,
)
from plants import NONE, PLENTY, ZERO_WAIT, kondili, loop, make_hard_job_shop

PLANT = DATA / "plant.json"


def planned(*arguments, **options):
    return solved(*arguments, verb="plant", **options)


def bounds(result):
    return result["lower_bound"], result["lmax"]


def test_the_example_is_solved_and_each_output_checks():
    assert (
        "L_max        -4"
        in kiln("plant --time-limit 0 -o p.json -o p.csv -o p.svg -o p.html", PLANT).out
    )
    assert (
        "feasible: 7 demands in 77 batches, 0 late\nL_max -4" in kiln("check", PLANT, "p.json").out
    )
    verdict = kiln("check --json", PLANT, "p.csv").json
    assert (verdict["lmax"], verdict["late_demands"]) == (-4, 0)
    assert planned("--initial p.csv --time-limit 0.000001", PLANT)["lmax"] == -4
    assert len(ElementTree.parse("p.svg").findall(".//*[@class='batch']")) == 77
    assert (read("p.html").count("tick window"), read("p.html").count("<svg")) == (77, 5)


@pytest.mark.threads
@pytest.mark.parametrize("pair", ["slack", "demand", "cruciality"])
@pytest.mark.parametrize("backtrack", ["fewest --threads 3", "newest --threads 1"])
def test_every_way_to_search_finds_the_optimum(pair, backtrack):
    assert bounds(planned(f"--pair {pair} --backtrack {backtrack}", PLANT)) == (-4, -4)


def test_a_recycle_runs_as_fast_as_its_catalyst_comes_back():
    write("loop.json", loop(catalyst='"stock": 2'))
    assert bounds(planned("loop.json -o p.html -o p.csv")) == (0.5, 0.5)
    assert "<b><" not in read("p.html")
    assert "&#60;b&#62;" in read("p.html")
    assert '"\'=Mix"' in read("p.csv")
    assert "L_max 0.5" in kiln("check loop.json p.csv").out
    assert bounds(planned("-", stdin=loop(catalyst='"stock": 4', half=ZERO_WAIT))) == (-2.5, -2.5)


def test_an_initial_plan_may_have_finer_times_than_the_plant():
    write("loop.json", loop())
    write("p.csv", "task,start\n=Mix,0.01\n=Mix,2\n=Mix,4\nSplit,2\nSplit,4\nSplit,6.125\n")
    assert "L_max -1.875" in kiln("check loop.json p.csv").out
    assert bounds(planned("loop.json --initial p.csv")) == (-2.5, -2.5)


@pytest.mark.parametrize(
    ("plant", "reason"),
    [
        (
            loop(feed='"stock": 20'),
            "The demand for 20 of <b>, due at 10, cannot be met: "
            "it takes more feed than the 20 in stock",
        ),
        (loop(feed=NONE), "more feed than the 0"),
        (loop(catalyst='"stock": 1'), "is made only in a loop that needs it first"),
        (
            loop(half=ZERO_WAIT).replace('"B", "batch_size": 10', '"B", "batch_size": 5'),
            "cannot keep to zero-wait",
        ),
    ],
    ids=["short", "none", "loop", "zero-wait"],
)
def test_a_demand_that_cannot_be_met_is_explained(plant, reason):
    command = "plant - --time-limit 0 -o p.json -o p.html -o p.svg -o p.csv"
    assert reason in kiln(command, stdin=plant, code=1).out
    assert read_json("p.json")["status"] == "infeasible"
    assert reason in read_json("p.json")["reason"]
    assert reason[-20:] in read("p.html")


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("=Mix,0\n=Mix,1\n", "=Mix#2 starts at 1, but A runs =Mix#1 until 1.5"),
        ("Split,3\n", "at 3, half is short by 10"),
        ("=Mix,0\nSplit,2\n", "at 1.5, 10 of half has to wait"),
        ("=Mix,-1\n", "before time 0"),
        ("Boil,0\n", 'no task "Boil"'),
        ("=Mix,0\nSplit,1.5\n", "the demand for 20 of <b>, due at 10, is never met"),
        ("=Mix,0\nSplit,1.5\n=Mix,3.4\nSplit,4.9\n", "catalyst is short by 2"),
    ],
)
def test_check_finds_each_kind_of_fault(rows, fault):
    write("loop.json", loop(PLENTY, '"stock": 2', ZERO_WAIT))
    assert fault in kiln("check loop.json -", stdin=f"task,start\n{rows}", code=1).out


def test_a_stated_unit_and_end_have_to_be_the_tasks():
    write("loop.json", loop())
    write_json("p.json", {"batches": [{"task": "Split", "unit": "A", "start": 0, "end": 1}]})
    faults = "Split runs on B, not on A\n  Split runs from 0 to 1, but takes 2"
    assert faults in kiln("check loop.json p.json", code=1).out
    assert "p.json: Split runs on B" in refusal("plant loop.json --initial p.json")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (loop(catalyst='"stok": 1'), 'in:3: a state has no key "stok"'),
        (loop(catalyst='"stock": -1'), "in:3: the stock -1 is negative"),
        (
            loop().replace('"inputs": {"half"', '"inputs": {"whole"'),
            'in:6: there is no state "whole"',
        ),
        (loop().replace('"feed": 0.8', '"feed": 80'), "in:5: the share of feed"),
        (loop().replace("1.5", "0"), "in:5: the duration is 0"),
        (loop().replace("Split", "=Mix"), "in:6: two tasks are named"),
        (loop().replace(": 20,", ": 1e7,").replace("100", "1e8"), "over 2000 batches"),
        (loop().replace("plant/1", "plant/2"), 'in:1: the format is "kiln-plant/2"'),
        ("", "in:1: the number of jobs is missing"),
        ("2 2\n0 1 1 1\n1 1\n", "in:3: job 2 has 1 steps"),
        ("1 2\n0 1 7 1\n", "in:2: the machine is 7"),
        ("2 1\n0 1\n", "cut short"),
    ],
    ids=lambda value: value[:40] if "\n" not in value else "",
)
def test_bad_input_names_file_line_and_cause(text, message):
    write("in", text)
    assert message in refusal("plant in")


def test_bad_usage_exits_2():
    write("loop.json", loop())
    assert "use kiln solve" in refusal("plant", EXAMPLE)
    assert "use kiln plant" in refusal("solve loop.json")
    assert "cannot write a proof" in refusal("plant loop.json --proof p")
    assert "would replace" in refusal("plant loop.json -o loop.json")


@pytest.mark.threads
def test_it_stops_with_the_best_so_far():
    make_hard_job_shop()
    with started("kiln plant shop --time-limit 0 -o p.json") as process:
        wait_until(process, lambda: "search" in read("stderr"))
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 0
    assert read_json("p.json")["stop_reason"] == "interrupted"
    kiln("check shop p.json")
    assert (
        planned("shop --initial p.json --time-limit 0.3 -o p.json")["stop_reason"] == "time_limit"
    )
    kiln("check shop p.json")
    assert planned("shop --initial p.json --memory-limit 1")["stop_reason"] == "memory_limit"


def test_a_bad_decision_is_never_called_optimal():
    write("shop", "2 2\n0 1 1 10\n0 10 1 1\n")
    write_json(
        "d.json",
        {"format": "kiln-decisions/1", "decisions": [{"first": "J2.1#1", "then": "J1.1#1"}]},
    )
    result = planned("shop --decisions d.json")
    assert (result["status"], result["stop_reason"], bounds(result)) == (
        "feasible",
        "method_limit",
        (12, 21),
    )
    manual = "plant shop --decisions d.json --manual --time-limit 0"
    assert "the best under your decisions" in kiln(manual, stdin="auto\n").out
    assert (
        "No plan keeps to all the decisions"
        in kiln(f"{manual} --target 30", stdin="pick 1 3\n", code=1).out
    )
    assert 'd.json:1: the plant has no batch "J2.1#1"' in refusal("plant --decisions d.json", PLANT)


@needs_shared
def test_public_job_shops_reach_their_optima():
    folder = SHARED / "benchmarks/job-shop"
    optimum = {
        row["instance"]: int(row["optimum"])
        for row in csv.DictReader(read(folder / "reference.csv").splitlines())
    }
    for name in ("ft06", *(f"la{number:02}" for number in range(1, 19))):
        assert bounds(planned(folder / name)) == (optimum[name], optimum[name])


@needs_shared
def test_kondilis_network():
    """Reactor 1 runs 3 + 4 batches of two hours, and the last feeds the reaction and the still."""
    network = read_json(SHARED / "benchmarks/plant/kondili.json")
    write_json("k.json", kondili(network, [100, 150]))
    assert bounds(planned("k.json -o p.json")) == (6, 6)
    kiln("check k.json p.json")
    write_json("k.json", kondili(network, [100, 400]))
    assert planned("k.json", code=1)["status"] == "infeasible"


def test_each_option_that_does_not_apply_is_named_and_no_other():
    assert "not apply" not in kiln("plant --objective lmax", PLANT).err
    options = "--objective makespan --shifts 'Mon 06:00-14:00' --ovens 2"
    notices = kiln(f"batch --out out {options}", PLANT).err
    for option in ("objective", "shifts", "ovens"):
        assert f"is a plant, so --{option} does not apply" in notices
