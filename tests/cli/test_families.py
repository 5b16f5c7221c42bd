"""Release dates, deadlines, families and setups, through every command."""

import shlex
from pathlib import Path
from xml.etree import ElementTree

import pytest

from commands import (
    DATA,
    EXAMPLE,
    SHARED,
    kiln,
    mip_optimum,
    needs_shared,
    read,
    read_json,
    refusal,
    solved,
    write,
    write_json,
)

START = "--start '2027-03-01 06:00'"
RECIPES = (
    shlex.join([f"{DATA}/recipes.csv", "--capacity=10", f"--setups={DATA}/recipe-setups.csv"])
    + f" {START}"
)
# The setup of 7 is over before b's release.
BATCHES = [
    {"start": 5, "end": 15, "family": "<x>", "setup": 5, "oven": "1", "jobs": ["a"]},
    {"start": 30, "end": 40, "family": "=y", "setup": 7, "oven": "1", "jobs": ["b"]},
]


@pytest.fixture(autouse=True)
def two_jobs(in_scratch_folder):
    write(
        "two.csv",
        "job,duration,size,due,release,deadline,family,capacity\na,10,1,10,,16,<x>,5\nb,10,1,20,30,,=y,5\n",
    )
    write("setups.csv", "from,<x>,=y\ncold,5,1\n<x>,0,7\n=y,9,0\n")


def test_a_setup_may_run_before_the_release():
    assert solved("two.csv --setups setups.csv -o p.csv -o p.html -o p.svg")["batches"] == BATCHES
    assert 'b,2,30,40,10,1,20,20,30,,"\'=y",7,kiln-plan/1' in read("p.csv")
    assert "<x>" not in read("p.html")
    assert "after a setup of 7" in read("p.html")
    assert len(ElementTree.parse("p.svg").findall(".//*[@class='setup']")) == 3


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffSetups\r\n\r\n;<x>;=y;z\r\nCold oven;5,0;1;3\r\n<x>;-;7;3\r\n=y;9;;3\r\nz;1;1;0\r\n",
        "\t=y\t<x>\n=y\t0\t9\n<x>\t7\t0\nstart\t1\t5\n",
        "To,From,Time\n<x>,,5\n=y,<x>,7\n",
    ],
)
def test_setups_are_read_as_people_save_them(text):
    write("s", text)
    assert solved("two.csv --setups s")["batches"] == BATCHES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",<x>,=y\n<x>,0,7\n", "s:1: there is no setup from =y"),
        (",<x>,=y\n<x>,0,\n", "s:2: the setup from <x> to =y is empty"),
        (",<x>,=y\n<x>,0,-7\n", "s:2: the setup time -7 is negative"),
        ("from,to,time\n<x>,=y,1\n<x>,=y,2\n", "s:3: the setup from <x> to =y is given twice"),
        (",p,q\n", "s:1: no row names the jobs' families"),
        (",<x>,=y\n<x>,0,1e15\n", "s:2: a setup is too long"),
        ("from,to,time\n,<x>,1\n", 'no setup names the jobs\' family "=y"'),
        (",<x>,=y\nwarm,1,1\n", 's:2: the row "warm" has no column'),
    ],
)
def test_bad_setups_are_named(text, message):
    write("s", text)
    assert message in refusal("solve two.csv --setups s")


def test_setups_need_families():
    assert "the jobs have none" in refusal("solve --setups setups.csv", EXAMPLE)


@pytest.mark.parametrize(
    ("batches", "fault"),
    [
        ([{"jobs": ["a", "b"]}], "batch 1 mixes families"),
        ([{"jobs": ["b"]}, {"jobs": ["a"]}], "job a ends at 59, after its deadline 16"),
        ([{"start": 4, "jobs": ["a"]}, {"jobs": ["b"]}], "not set up until 5"),
        ([{"jobs": ["a"]}, {"start": 29, "jobs": ["b"]}], "job b is not released until 30"),
    ],
)
def test_check_finds_each_kind_of_fault(batches, fault):
    write_json("p.json", {"batches": batches})
    assert fault in kiln("check two.csv p.json --setups setups.csv", code=1).out
    assert solved("two.csv --initial p.json --setups setups.csv")["lmax"] == 20


def test_convert_keeps_every_field_or_refuses():
    kiln(f"convert {RECIPES} -o a.json")
    kiln("convert a.json -o b.csv --setups-output s.csv")
    assert kiln(f"convert b.csv --setups s.csv --unit min {START}").out == read("a.json")
    assert solved("a.json")["lmax"] == -65
    assert "--setups-output" in refusal("convert a.json -o c.csv")
    assert "no place for release dates" in refusal("convert a.json -o c.txt")
    assert "use --model sequence" in refusal("convert a.json --model levels -o c.lp")


@pytest.mark.parametrize("seed", range(1, 7))
def test_a_mip_solver_finds_our_optimum(seed):
    distribution, model = "full" if seed % 2 else "vilim", "m.lp" if seed % 3 else "m.mps"
    kiln(f"generate --distribution {distribution} -n 5 --families 2 --seed {seed} -o i.json")
    kiln("convert i.json -o", model)
    assert mip_optimum(model) == pytest.approx(solved("i.json")["lmax"], abs=1e-6)


def test_a_method_that_does_not_fit_says_so_before_it_starts():
    assert "cannot write a proof for an instance with release dates" in refusal(
        f"solve {RECIPES} --proof p"
    )
    assert not Path("p").exists()
    for method in ("cp", "price"):
        assert "this method cannot keep to" in refusal(f"solve {RECIPES} --method {method}")
    idle_columns = "p,s,d,release,family\n1,1,1,0,x\n"
    assert solved("- --capacity 1 --proof p", stdin=idle_columns)["status"] == "optimal"


def test_infeasible_deadlines_exit_1_with_the_jobs_to_blame():
    write(
        "jobs.csv", "job,p,s,d,deadline\nfine,1,1,0,50\nleft,5,2,0,9\nfree,9,2,0,\nright,5,2,0,9\n"
    )
    ran = kiln(
        "solve jobs.csv --capacity 3 --time-limit 0 -o p.json -o p.csv -o p.svg -o p.html", code=1
    )
    assert (
        "These jobs cannot all meet their deadlines: left, right.\n\nstatus       infeasible"
        in ran.out
    )
    result = read_json("p.json")
    assert (result["lmax"], result["lower_bound"], result["conflict"]) == (
        None,
        None,
        ["left", "right"],
    )
    assert "left, right" in read("p.html")
    assert "left, right" in read("p.svg")
    assert (
        solved("jobs.csv --capacity 3 --method search --iterations 50", code=1)["status"]
        == "unknown"
    )
    kiln("batch jobs.csv --capacity 3 --time-limit 0 --out o", EXAMPLE, code=1)
    assert "jobs,infeasible,,,," in read("o/summary.csv")


def test_one_impossible_deadline_is_found_among_thousands():
    instance = kiln("generate --distribution vilim -n 3000").json
    instance["jobs"][0]["deadline"] = 0
    write_json("i.json", instance)
    assert (
        "This job cannot meet its deadline: 1." in kiln("solve i.json --time-limit 0", code=1).out
    )


def test_a_batch_notices_changed_setups():
    write("set/two.csv", read("two.csv"))
    for setup, lmax in ((7, 20), (17, 22)):
        write("set/setups.csv", read("setups.csv").replace(",7", f",{setup}"))
        kiln("batch set --setups set/setups.csv --time-limit 0 --out o")
        assert f"two,optimal,{lmax}," in read("o/summary.csv")


@pytest.mark.parametrize("jobs", [300, 3000, 30000])
def test_large_instances_heed_the_time_limit(jobs):
    kiln(f"generate --distribution full -n {jobs} -o i.json")
    assert solved("i.json --time-limit 0.3 -o p.json")["stop_reason"] == "time_limit"
    kiln("check i.json p.json")


@pytest.mark.threads
def test_the_seed_fixes_the_search():
    kiln("generate --distribution full -n 200 -o i.json")
    search = "i.json --method search --iterations 20 --walkers 3"
    assert (
        solved(f"{search} --threads 2")["batches"]
        == solved(f"{search} --device scalar --threads 1")["batches"]
    )


@needs_shared
def test_the_public_release_date_instances_reach_their_optima():
    folder = SHARED / "benchmarks/release-dates"
    ran = kiln(
        "batch --capacity 1 --time-limit 0 --out o", folder, "--reference", folder / "reference.csv"
    )
    assert (
        "9 instances: 9 optimal, 0 feasible, 0 failed, 0 pending\n0 of them contradict" in ran.out
    )
