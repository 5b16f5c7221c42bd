"""Shops as their users meet them: files in, plans out, and messages."""

import csv
import json
from datetime import date, datetime
from pathlib import Path

import pytest

from commands import (
    DATA,
    SHARED,
    SOURCE,
    kiln,
    needs_shared,
    read,
    read_json,
    refusal,
    run,
    solved,
    write,
    write_json,
)
from workbooks import save

CLOCK = "--start '2027-03-05 06:00' --unit h"  # a Friday
SHOP = {
    "format": "kiln-instance/2",
    "objective": "lmax,late-jobs",
    "ovens": [
        {"id": "A", "capacity": 10, "family": "epoxy", "available": [[0, 960], [1440, 2400]]},
        {"id": "B", "capacity": 6},
    ],
    "jobs": [
        {
            "id": "wing-1",
            "duration": 90,
            "max_duration": 120,
            "size": 4,
            "due": 200,
            "weight": 2,
            "release": 0,
            "deadline": 900,
            "family": "epoxy",
            "ovens": ["A"],
        },
        {"id": "spar", "duration": 900, "size": 8, "due": 1000, "family": "epoxy"},
        {"id": "rib", "duration": 30, "size": 2, "quantity": 7, "due": 100, "family": "epoxy"},
        {"id": "stock", "duration": 10, "size": 1},
    ],
    "setups": [{"from": None, "to": "epoxy", "time": 15, "cost": 3}],
}
WAFER_FAB = "2 2 2\n2 4 10\n\n0 4 0.5\n1 5 0.25\n\n0 9 1.00\n3 20 0.10\n"
DZN = """l=30; a=2; m=2; s=2; n=3; % a comment
setup_costs=[|0,2,|3,0,|0,0|]; setup_times=[|0,1,|2,1,|0,0|];
min_cap=[0,0]; max_cap=[5,3]; initState=[1,2];
m_a_s = [|0,2,|0,10|]; m_a_e = [|0,30,|4,30|];
eligible_machine = [{1},{2,1},{1,2}];
earliest_start=[0,0,1]; latest_end=[6,4,5]; min_time=[4,3,2]; max_time=[4,9,3];
size=[3,2,2]; attribute=[1,2,1];
mult_factor_total_runtime=2; mult_factor_finished_toolate=100;
mult_factor_total_setuptimes=0; mult_factor_total_setupcosts=4;
"""


def evaluated(instance, result):
    return float(run("python3", SOURCE / "tools/bench/shop_evaluator.py", instance, result).out)


def spans(result):
    return [(batch["start"], batch["end"]) for batch in result["batches"]]


def with_job(**changes):
    write_json("shop.json", SHOP | {"jobs": [SHOP["jobs"][0] | changes, *SHOP["jobs"][1:]]})
    return "shop.json"


def test_the_interfaces_example_solves_checks_and_starts_a_solve():
    result = solved(f"{with_job()} -o plan.json -o plan.csv")
    assert (result["status"], result["objective"], result["objective_bound"]) == (
        "optimal",
        1340,
        1340,
    )
    assert result["lmax"] == result["lower_bound"] == 1340
    assert [(goal["goal"], goal["value"], goal["bound"]) for goal in result["goals"]] == [
        ("lmax", 1340, 1340),
        ("late-jobs", 1, 1),
    ]
    assert {batch["oven"] for batch in result["batches"] if "wing-1" in batch["jobs"]} == {"A"}
    for plan in ("plan.json", "plan.csv"):
        verdict = kiln("check shop.json --json", plan).json
        assert (verdict["feasible"], verdict["objective"], verdict["terms"]) == (
            True,
            1340,
            result["terms"],
        )
        assert solved(f"shop.json --initial {plan} --time-limit 0.000001")["goals"][1]["value"] == 1
    rows = list(csv.DictReader(read("plan.csv").lstrip("\ufeff").splitlines()))
    assert sum(int(row["quantity"]) for row in rows if row["job"] == "rib") == 7
    assert [row["due"] + row["lateness"] for row in rows if row["job"] == "stock"] == [""]


@pytest.mark.parametrize(
    ("batch", "fault"),
    [
        ({"oven": "B", "jobs": ["wing-1"]}, "on oven B, which job wing-1 may not use"),
        ({"oven": "B", "jobs": ["spar"]}, "over the capacity 6 of oven B"),
        ({"oven": "A", "jobs": ["wing-1"], "start": 0, "end": 121}, "wing-1 may stay 120 at most"),
        ({"oven": "A", "jobs": ["spar"], "start": 61}, "lies in no opening of oven A"),
        (
            {"oven": "B", "jobs": ["rib"], "quantities": [3], "start": 14},
            "oven B is not set up until 15",
        ),
        ({"oven": "B", "jobs": ["rib"], "quantities": [3]}, "only 3 of the 7 pieces of job rib"),
        ({"oven": "A", "jobs": ["rib"], "quantities": [8]}, "more than its 7 pieces"),
    ],
)
def test_check_names_what_a_plan_breaks(batch, fault):
    write_json("plan.json", {"batches": [batch]})
    assert fault in kiln(f"check {with_job()} plan.json", code=1).out


def test_a_plan_needs_its_ovens_and_may_number_each_ovens_batches_from_1():
    write("jobs.csv", "job,duration,size,due\na,5,1,5\nb,7,1,5\n")
    write("plan.csv", "job,batch,oven\na,1,1\nb,1,2\n")
    assert kiln("check jobs.csv plan.csv --capacity 1 --ovens 2 --json").json["lmax"] == 2
    write("plan.csv", "job,batch,oven\na,1,1\nb,1,3\n")
    assert 'plan.csv:3: there is no oven "3"' in refusal(
        "check jobs.csv plan.csv --capacity 1 --ovens 2"
    )
    write("plan.csv", "job,batch\na,1\nb,2\n")
    assert '"oven" column' in refusal("check jobs.csv plan.csv --capacity 1 --ovens 2")


@pytest.mark.parametrize(
    ("changes", "code", "reason"),
    [
        ({"size": 7, "ovens": ["B"]}, 2, "over the capacity 6 of the largest oven that it may use"),
        ({"size": 11}, 2, "over the capacity 10 of the largest oven"),
        ({"ovens": ["C"]}, 2, 'there is no oven "C", only "A", "B"'),
        ({"ovens": []}, 2, "its list of ovens is empty"),
        ({"max_duration": 89}, 2, "may stay 89 at most, but takes 90"),
        ({"quantity": 1.5}, 2, "quantity 1.5 is not a whole number"),
        ({"weight": -1}, 2, "weight -1 is negative"),
        ({"duration": 961, "max_duration": None}, 1, "longer than every opening"),
        ({"release": 2350, "deadline": None}, 1, "released too late"),
        ({"deadline": 89}, 1, "cannot meet its deadline"),
        ({"release": 900, "deadline": 1500}, 1, "In the opening hours"),
        ({"quantity": 30}, 1, "cannot be done in time"),
    ],
)
def test_an_impossible_shop_names_the_job_and_the_reason(changes, code, reason):
    ran = kiln(f"solve {with_job(**changes)} --json --time-limit 0", code=code)
    assert "wing-1" in ran.err
    assert reason in ran.err
    if code == 1:
        assert (ran.json["status"], ran.json["conflict"]) == ("infeasible", ["wing-1"])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", [(0, 10), (10, 20)]),
        ("--shifts 'Mon-Fri 06:00-22:00'", [(0, 10), (72, 82)]),
        ("--shifts 'Mon-Fri 06:00-14:00' --shifts 'mon to fri 14-22'", [(0, 10), (72, 82)]),
        ("--shifts 'Mon-Fri 06:00-22:00' --unattended", [(0, 10), (10, 20)]),
        ("--shifts 'Mon-Fri 06:00-16:00' --unattended", [(0, 10), (72, 82)]),
        ("--shifts 'Sat,Sun 22:00-08:30'", [(40, 50), (64, 74)]),
        ("--shifts 'Fri-Mon 06:20-16:20'", [(1 / 3, 10 + 1 / 3), (24 + 1 / 3, 34 + 1 / 3)]),
        ("--shifts 24/7", [(0, 10), (10, 20)]),
        ("--shifts 'Mon-Fri 06:00-22:00' --closed days.txt", [(0, 10), (96, 106)]),
        ("--shifts 'Mon-Fri 06:00-22:00' --closed closed.csv --unattended", [(0, 10), (120, 130)]),
    ],
)
def test_shifts_holidays_and_maintenance(options, expected):
    write("jobs.csv", "duration,size,due\n10,1,0\n10,1,0\n")
    write("days.txt", "2027-03-08\n")
    write(
        "closed.csv",
        "From,To,Why\n2027-03-06 01:00,2027-03-06 03:00,filter\n2027-03-08,2027-03-09,\n",
    )
    result = solved(f"jobs.csv --capacity 1 {CLOCK} {options}")
    assert spans(result) == [pytest.approx(span) for span in expected]
    assert result["status"] == "optimal"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--shifts 'Mon-Fri 06:00-22:00'", "--start"),
        (f"{CLOCK} --shifts 'Mon-Fry 06:00-22:00'", 'at "Mon-Fry'),
        (f"{CLOCK} --shifts 'Mon 06:00-25:00'", 'at "06:00-25:00"'),
        (f"{CLOCK} --shifts Mon-Fri", "the shifts cannot be read"),
        ("--ovens 0", "from 1 to 256"),
        ("--ovens 257", "from 1 to 256"),
        ("--objective speed", '"speed" where a term should be'),
        ("--objective lmax+", '"" where a term should be'),
        ("--objective=-2*lmax", "is negative"),
        ("--objective 0*lmax", "all 0"),
        ("--objective lmax+2*lmax", "twice"),
        ("--objective 1e17*makespan", "the limit is 5e17"),
        (
            "--ovens 2 --method price",
            "cannot keep to several ovens: use --method auto, search, bound or sequence",
        ),
        ("--objective lmax,batches --method cp", "cannot keep to an objective other than L_max"),
        ("--objective makespan --proof p", "cannot write a proof"),
        ("--second-size-column size", "no oven has a limit"),
    ],
)
def test_bad_options_are_explained(options, message):
    write("jobs.csv", "duration,volume,due,size\n10,1,0,1\n10,1,0,1\n")
    assert message in refusal(f"solve jobs.csv --capacity 1 {options}")


ORDERS = (
    "Job,Duration,Size,Due,Oven,Weight,Qty,Max duration,Mass\na,2,1,2,1,1,2,2,6\n"
    "b,3,1,2,1,9,1,9,6\n"
)


@pytest.mark.parametrize(
    ("options", "objective", "left_out"),
    [
        ("", 1, "Oven Weight Qty Max Mass"),
        ("--objective tardiness", 10, "Oven Qty Max Mass"),
        ("--ovens 2", 3, "Weight Qty Mass"),
        ("--ovens 2 --ignore-column Oven", 1, "Weight Qty Mass"),
        ("--quantity-column Qty", 3, "Oven Weight Max Mass"),
        ("--max-duration-column 8", 3, "Oven Weight Qty Mass"),
        ("--second-size-column Mass --second-capacity 10", 3, "Oven Weight Qty Max"),
    ],
)
def test_a_new_column_counts_only_when_it_is_asked_for(options, objective, left_out):
    write("jobs.csv", ORDERS)
    ran = kiln(f"solve jobs.csv --capacity 2 --json --quiet --time-limit 0 {options}")
    assert ran.json["objective"] == objective
    named = [line.split('"')[1].split()[0] for line in ran.err.splitlines() if "left out" in line]
    assert sorted(named) == sorted(left_out.split())


def test_version_1_reads_as_it_did_and_is_what_kiln_writes_where_it_can():
    job = {"duration": 3, "size": 1, "due": 0, "quantity": 5, "weight": 4}
    write_json("old.json", {"format": "kiln-instance/1", "capacity": 1, "jobs": [job]})
    ran = kiln("solve old.json --json")
    assert (ran.json["lmax"], '"quantity" is left out' in ran.err) == (3, True)
    assert solved("old.json --objective tardiness")["objective"] == 12
    assert (
        kiln("convert old.json --format json --objective lmax").json["format"] == "kiln-instance/1"
    )
    assert kiln("convert old.json --ovens 2").json["format"] == "kiln-instance/2"
    assert "no place for several ovens" in refusal("convert old.json --ovens 2 -o jobs.txt")


def test_one_oven_keeps_its_proofs_with_pieces_and_jobs_that_are_never_late():
    write("jobs.csv", "job,duration,size,due,qty\na,5,4,6,5\nb,9,3,,2\nc,2,6,3,1\n")
    options = "jobs.csv --capacity 10 --quantity-column qty"
    assert solved(f"{options} --proof p")["lmax"] == 9
    kiln(f"convert {options} -o jobs.txt")
    assert "verified optimal 9" in run("kiln-verify jobs.txt p").out
    result = solved(f"{options} --objective makespan --method price")
    assert (result["status"], result["objective"]) == ("optimal", 21)


def test_with_no_due_date_at_all_the_makespan_is_the_objective():
    write_json("jobs.json", {"ovens": 2, "capacity": 1, "jobs": [{"duration": 4, "size": 1}] * 3})
    result = solved("jobs.json -o plan.html -o plan.csv")
    assert (result["objective"], result["lmax"], result["status"]) == (8, None, "optimal")
    assert "no job has a due date" in refusal("solve jobs.json --objective lmax")


def test_a_workbook_holds_a_whole_shop():
    jobs = [
        ["Start", datetime(2027, 3, 5, 6)],
        ["Objective", "makespan,setup-cost"],
        [],
        ["Job", "Duration (h)", "Size", "Recipe", "Ovens"],
        ["a", 9, 4, "x", "big one"],
        ["b", 9, 1, "y", "big one / small"],
    ]
    sheets = {
        "Orders": jobs,
        "Ovens": [
            ["Oven", "Capacity", "Last recipe", "Shifts"],
            ["big one", 4, "y", "Mon-Fri 06:00-22:00"],
            ["small", 1, "x", None],
        ],
        "Setups": [["", "x", "y"], ["x", 0, 2], ["y", 1, 0]],
        "Setup costs": [["", "x", "y"], ["x", 0, 0.5], ["y", 7, 0]],
        "Closed days": [["Date", "Oven"], [date(2027, 3, 5), "small"]],
    }
    save("shop.xlsx", sheets)
    result = solved("shop.xlsx")
    assert spans(result) == [(1, 10), (20, 29)]
    assert (result["terms"]["setup-cost"], result["batches"][1]["start_time"]) == (
        7.5,
        "2027-03-06 02:00",
    )
    ran = kiln("solve shop.xlsx --capacity 5 --objective makespan --json")
    assert (ran.json["objective"], ran.err.count("sheet for --")) == (18, 4)
    save("shop.xlsx", sheets | {"Ovens": [["Oven", "Capacity"], ["big one", "large"]]})
    assert "shop.xlsx, sheet of ovens:2: the capacity" in refusal("solve shop.xlsx")


@pytest.mark.parametrize("source", ["shop.json", "generated.json", "oven.dzn", "wafer.txt"])
def test_a_shop_comes_back_the_same_through_json_and_tables(source):
    with_job()
    write("oven.dzn", DZN)
    write("wafer.txt", WAFER_FAB)
    kiln("generate --distribution shop -n 7 --max-quantity 3 --seed 4 -o generated.json")
    kiln(f"convert {source} -o first.json")
    assert kiln("convert first.json --format json").out == read("first.json")
    assert "--ovens-output" in refusal(f"convert {source} -o jobs.csv")
    kiln(
        f"convert {source} -o jobs.csv --ovens-output o.csv --setups-output s.csv "
        "--closed-output c.csv"
    )
    first, tables = solved(f"{source} -o plan.json"), "jobs.csv --ovens o.csv --closed c.csv"
    tables += " --setups s.csv" * (source != "shop.json")
    if source == "shop.json":  # a table of setups needs a family for every job
        assert "stock has no family" in refusal(f"solve {tables} --setups s.csv")
        return
    assert solved(tables)["goals"] == first["goals"]
    assert kiln(f"check {tables} plan.json --json").json["terms"] == first["terms"]


@pytest.mark.parametrize(
    ("name", "text", "objective"), [("oven.dzn", DZN, 118), ("wafer.txt", WAFER_FAB, 1.5)]
)
def test_the_public_formats_are_known_by_their_content(name, text, objective):
    write(name, text)
    write("set/anything", text)
    assert solved(f"{name} -o plan.json")["objective"] == objective == evaluated(name, "plan.json")
    write("known.csv", f"instance,best_known\nanything,{objective}\n")
    kiln("batch set --out out --reference known.csv --time-limit 0")
    row = next(csv.DictReader(read("out/summary.csv").splitlines()))
    assert (row["status"], float(row["objective"]), row["reference"]) == (
        "optimal",
        objective,
        "agrees",
    )
    assert "kept 1" in kiln("batch set --out out --time-limit 0").err
    assert "kept" not in kiln("batch set --out out --time-limit 0 --objective makespan").err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DZN.replace("size=[3,2,2]", "size=[3,2]"), ":7: size has too few"),
        (DZN.replace("size=[3,2,2]", "size=[3,2,2,2]"), ":7: size has too many"),
        (DZN.replace("{2,1}", "{3}"), ":5: eligible_machine needs"),
        (DZN.replace("min_cap=[0,0]", "min_cap=[0,1]"), ":3: min_cap has 1"),
        (DZN.replace("initState", "state"), "there is no initState"),
        (WAFER_FAB.removesuffix(" 0.10\n"), ":8: the weight is missing"),
        (WAFER_FAB + "1 2 0.3\n", ":9: there are more than the 4 jobs"),
    ],
)
def test_faults_in_the_public_formats_are_placed(text, message):
    write("in", text)
    assert message in refusal("solve in")


@pytest.mark.threads
@pytest.mark.parametrize(
    "recipe",
    [
        "-n 120 --objective 3000*late-jobs+24*oven-time+9*setup-cost",
        "-n 150 --max-quantity 40 --objective tardiness,batches",
        "-n 200 --ovens 40 --objective makespan+lmax",
        "-n 1500 --ovens 7 --load 1.5 --objective lmax",
        "-n 600 --ovens 1 --capacity 2000 --families 1 --load 0.3 --objective tardiness+oven-time",
        "-n 300 --families 90 --load 0.01 --objective setup-time+tardiness",
    ],
)
def test_the_search_improves_large_shops_and_another_evaluator_agrees(recipe):
    kiln(f"generate --distribution shop {recipe} -o shop.json")
    result = solved("shop.json --threads 2 --work-limit 120 -o plan.json")
    assert evaluated("shop.json", "plan.json") == result["objective"] >= result["objective_bound"]
    assert "search" in {event["engine"] for event in result["history"]}


def test_the_evaluator_notices_a_broken_plan():
    write("oven.dzn", DZN)
    result = solved("oven.dzn")
    for change in (
        {"start": -1},
        {"oven": "2", "jobs": ["1"]},
        {"end": 99},
        {"jobs": ["1", "2", "3"]},
    ):
        write_json(
            "plan.json", {"batches": [result["batches"][0] | change, *result["batches"][1:]]}
        )
        assert (
            "BrokenPlanError"
            in run(
                "python3", SOURCE / "tools/bench/shop_evaluator.py", "oven.dzn", "plan.json", code=1
            ).err
        )


def test_a_shop_gives_one_plan_on_any_device_and_number_of_threads():
    kiln("generate --distribution shop -n 60 --max-quantity 3 -o shop.json")
    plans = [
        solved(f"shop.json --method search --iterations 60 {options}")["batches"]
        for options in ("--device scalar --threads 1", "--device cpu --threads 3")
    ]
    assert plans[0] == plans[1]


def test_the_example_workbook():
    result = solved(
        DATA / "shop.xlsx", "--quantity-column=Pieces", "--work-limit=200", "-oplan.html"
    )
    assert {batch["oven"] for batch in result["batches"]} == {"Big", "Middle", "Small"}
    for batch in result["batches"]:
        start, end = (datetime.fromisoformat(batch[key]) for key in ("start_time", "end_time"))
        assert start.weekday() < 5 and start.date() == end.date() and start.hour >= 6
    assert 'class="closed"' in read("plan.html")
    assert result["batches"][-1]["start_time"] > "2027-03-08"


@needs_shared
def test_the_public_ovens_with_10_jobs_are_proved_at_their_best_known():
    folder = SHARED / "benchmarks/oven"
    rows = [
        row
        for row in csv.DictReader(read(folder / "reference.csv").splitlines())
        if row["jobs"] == "10"
    ]
    kiln(
        "batch --out out --time-limit 0 --quiet",
        *(folder / f"{row['instance']}.dzn" for row in rows),
    )
    for row in rows:
        result = read_json(Path("out", f"{row['instance']}.json"))
        assert (result["status"], result["objective"]) == ("optimal", json.loads(row["best_known"]))
