"""Planning again from an earlier plan, and drawing one that was edited."""

import csv
import random
from collections import Counter
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from commands import DATA, kiln, read, read_json, refusal, solved, write, write_json
from small_shops import Batch, all_plans, batches_of, goals_of, small_shop

CLOCK = "--capacity 10 --unit h --start"
JOBS = "job,duration,size,due\na,4,6,4\nb,3,4,5\nc,5,7,10\nd,2,3,10\ne,6,10,16\nf,1,9,30\n"
OBJECTIVES = [
    "lmax",
    "makespan",
    "tardiness",
    "late-jobs,batches",
    "lmax,tardiness",
    "makespan,oven-time",
    "lmax+batches",
    "oven-time,lmax",
]


def rows_of(path):
    return list(csv.DictReader(read(path).lstrip("\ufeff").splitlines()))


def save_rows(path, rows):
    keys = list({key: None for row in rows for key in row})
    lines = [keys, *([str(row.get(key, "")) for key in keys] for row in rows)]
    write(path, "".join(",".join(line) + "\n" for line in lines))


def edit(path, **changes):
    save_rows(path, [row | changes.get(row["job"], {}) for row in rows_of(path)])


def loads(result):
    return [(batch["start"], batch["end"], "".join(batch["jobs"])) for batch in result["batches"]]


def yesterday(*outputs):
    write("jobs.csv", JOBS)
    result = solved("jobs.csv --capacity 10 -o old.csv", *outputs)
    assert loads(result) == [(0, 4, "ab"), (4, 9, "cd"), (9, 15, "e"), (15, 16, "f")]


def test_jobs_may_be_new_gone_or_changed_and_the_result_says_what_moved():
    yesterday()
    write("jobs.csv", JOBS.replace("b,3,4,5\n", "").replace("d,2,3", "d,2,4") + "<g>,2,2,50\n")
    ran = kiln("solve jobs.csv --capacity 10 --initial old.csv -o new.json -o new.html")
    for notice in (
        "is new, and will be placed: <g>",
        "is gone, and is dropped: b",
        "no longer fit",
    ):
        assert notice in ran.err
    result = read_json("new.json")
    assert loads(result) == [(0, 4, "ad"), (4, 9, "c<g>"), (9, 15, "e"), (15, 16, "f")]
    assert result["changes"] == {
        "old_batches": 4,
        "kept_batches": 2,
        "shifted_batches": 0,
        "started_batches": 0,
        "moved": [{"job": "d", "from": 2, "to": 1}],
        "new": [{"job": "<g>", "to": 2}],
        "gone": ["b"],
    }
    assert "1 job is new, 1 job is gone, 1 job has moved." in ran.out
    assert "<tr><td>d<td>2<td>1" in read("new.html") and "<g><td>" not in read("new.html")


@pytest.mark.parametrize(("job", "least"), [("50,5,90000", 1), ("50,5,700", 0.85)])
def test_one_new_job_leaves_nearly_all_batches_as_they_were(job, least):
    write("jobs.csv", read(DATA / "overdue-order.csv"))
    old = solved("jobs.csv --capacity 10 -o old.xlsx --work-limit 100")
    write("jobs.csv", read("jobs.csv") + f"new,{job}\n")
    new = solved("jobs.csv --capacity 10 --initial old.xlsx --seed 2")
    kept = {batch.jobs for batch in batches_of(old)} & {batch.jobs for batch in batches_of(new)}
    assert new["changes"]["kept_batches"] == len(kept) >= least * len(old["batches"])
    assert (new["lmax"], new["late_jobs"]) == (5278, 1)
    assert least < 1 or new["batches"][:-1] == old["batches"]


def test_new_jobs_share_batches():
    yesterday()
    write("jobs.csv", JOBS + "".join(f"n{j},3,2,90\n" for j in range(10)))
    result = solved("jobs.csv --capacity 10 --initial old.csv")
    assert (result["changes"]["kept_batches"], len(result["batches"])) == (4, 6)


def test_what_has_started_stays_and_nothing_else_starts_before_now():
    yesterday()
    write("jobs.csv", JOBS + "r,1,10,2\n")
    result = solved("jobs.csv --capacity 10 --initial old.csv --now 4.5")
    assert loads(result)[:3] == [(0, 4, "ab"), (4, 9, "cd"), (9, 10, "r")]
    assert (result["status"], result["lmax"], result["changes"]["started_batches"]) == (
        "optimal",
        8,
        2,
    )
    assert loads(solved("jobs.csv --capacity 10 --initial old.csv --now 4"))[1] == (4, 5, "r")
    assert loads(solved("jobs.csv --capacity 10 --initial old.csv --now 40"))[-1] == (40, 41, "r")
    write("jobs.csv", JOBS)
    done = solved("jobs.csv --capacity 10 --initial old.csv --now 40")
    assert (done["status"], done["stop_reason"], len(done["batches"])) == ("optimal", "proved", 4)


@pytest.mark.parametrize("plan", ["old.csv", "old.xlsx", "old.json"])
def test_the_next_day_has_another_start_and_lacks_the_jobs_that_are_in_the_oven(plan):
    write("jobs.csv", JOBS)
    solved(f"jobs.csv {CLOCK} '2027-03-01 06:00' -o", plan)
    write("jobs.csv", "job,duration,size,due\na,4,6,-1\ne,6,10,11\nf,1,9,25\n")
    result = solved(
        f"jobs.csv {CLOCK} '2027-03-01 11:00' --now '2027-03-01 12:00' -o new.html --initial", plan
    )
    assert loads(result) == [(-5, -1, "a"), (4, 10, "e"), (10, 11, "f")]
    assert result["batches"][1]["start_time"] == "2027-03-01 15:00"
    assert (result["status"], result["lmax"]) == ("optimal", 0)


def test_a_pin_in_the_workbook_holds_a_job_and_is_kept_for_next_time():
    yesterday("-oold.xlsx")
    book = load_workbook("old.xlsx")
    headings = [cell.value for cell in book.active[1]]
    next(row for row in book.active if row[0].value == "c")[headings.index("pin")].value = "x"
    book.save("old.xlsx")
    write("jobs.csv", JOBS + "r,3,10,3\n")
    result = solved("jobs.csv --capacity 10 --initial old.xlsx -o new.csv -o new.json")
    assert [
        (batch["start"], batch["end"], batch["pinned"])
        for batch in result["batches"]
        if "pinned" in batch
    ] == [(4, 9, ["c"])]
    assert [row["job"] for row in rows_of("new.csv") if row["pin"]] == ["c"]
    assert solved("jobs.csv --capacity 10 --initial new.json")["batches"] == result["batches"]


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"c": {"pin": "maybe"}}, "", 'old.csv:4: the pin is "maybe"'),
        ({"c": {"pin": "x", "batch": ""}}, "", "pinned, but has no batch"),
        ({"c": {"pin": "x"}, "e": {"pin": "x", "batch": 2}}, "", "job e is pinned to batch 2, but"),
        ({"c": {"pin": "x"}}, "--proof proof", "cannot write a proof"),
        ({"c": {"start": "soon"}}, "--now 1", "needs the times of the initial plan: old.csv:4"),
        ({"f": {"batch": 0}}, "--now 1", "batch 1 has started at 0, but comes after batch 0"),
        ({"c": {"job": "a"}}, "", "job a is listed twice"),
        ({job: {"job": job * 2} for job in "abcdef"}, "", "has none of the jobs"),
        ({}, "--now=-1", "before the start"),
        ({}, "--now 2027-03-01", "--start"),
    ],
)
def test_what_cannot_be_kept_is_refused(changes, options, message):
    yesterday()
    edit("old.csv", **changes)
    assert message in refusal(f"solve jobs.csv --capacity 10 --initial old.csv {options}")


def test_times_matter_only_for_now_and_pins():
    yesterday()
    assert "--now needs the plan" in refusal("solve jobs.csv --capacity 10 --now 3")
    edit("old.csv", c={"start": "soon"})
    assert solved("jobs.csv --capacity 10 --initial old.csv")["changes"]["kept_batches"] == 4


def replan_at_random(seed):
    """Yesterday's plan is any plan. Today one job is new, some have started, and one is pinned."""
    rng = random.Random(seed)
    shop = small_shop(seed)
    old = sorted(
        rng.choice(sorted(all_plans(shop | {"jobs": shop["jobs"][:-1]}))), key=lambda b: b[1]
    )
    now = rng.choice([None, rng.randint(0, 12), rng.randint(0, 12)])
    started = [batch for batch in old if batch.start < (now or 0)]
    whole = {job["id"] for job in shop["jobs"] if job["quantity"] == 1}
    pins = [
        Batch(*batch[:3], (name,))
        for batch in old
        for name in batch.jobs
        if batch not in started and name in whole
    ]
    pinned = rng.choice(pins) if pins and rng.random() < 0.4 else None
    save_rows(
        "old.csv",
        [
            {"job": name, "quantity": count, "batch": number}
            | dict(zip(("oven", "start", "end"), batch[:3], strict=True))
            | {"pin": "x" if pinned and name in pinned.jobs else ""}
            for number, batch in enumerate(old, 1)
            for name, count in Counter(batch.jobs).items()
        ],
    )
    write_json("shop.json", shop)
    objective = rng.choice(OBJECTIVES)
    options = f"--objective {objective}" + ("" if now is None else f" --now {now}")
    result = solved(f"shop.json --initial old.csv {options}")
    return shop, old, objective, result, list(all_plans(shop, started, now or 0, pinned))


@pytest.mark.parametrize("first", range(0, 90, 30))
def test_a_replanned_shop_is_held_to_brute_force(first):
    closed = nearest = 0
    for seed in range(first, first + 30):
        shop, old, objective, result, plans = replan_at_random(seed)
        plan, values = batches_of(result), [goal["value"] for goal in result["goals"]]
        assert sorted(plan) in map(sorted, plans), seed
        assert values == goals_of(shop, plan, objective), seed
        best = min(goals_of(shop, other, objective) for other in plans)
        for g, goal in enumerate(result["goals"]):
            assert goal["bound"] is None or best[:g] != values[:g] or goal["bound"] <= best[g], seed
        assert result["stop_reason"] != "proved" or values == best, seed
        closed += result["stop_reason"] == "proved"

        def kept(other, old=old):
            held = [Counter((batch.oven, batch.jobs) for batch in own) for own in (old, other)]
            return (held[0] & held[1]).total()

        assert result["changes"]["kept_batches"] == kept(plan), seed
        nearest += kept(plan) >= max(
            kept(other) for other in plans if goals_of(shop, other, objective) == values
        )
    assert closed >= 26 and nearest >= 27


def marks(path):
    boxes = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}rect")
    return sum(box.get("class") == "fault" and box.get("height") != "12" for box in boxes)


def test_an_edited_plan_is_drawn_as_it_stands_with_its_faults():
    yesterday()
    edit("old.csv", a={"batch": 2.5}, e={"batch": 2.5}, f={"batch": ""}, c={"pin": "x"})
    outputs = " ".join(f"-o drawn.{ending}" for ending in ("html", "svg", "json", "csv", "xlsx"))
    verdict = kiln(f"check jobs.csv old.csv --capacity 10 --json {outputs}", code=1).json
    page, drawn = read("drawn.html"), read_json("drawn.json")
    assert (drawn["status"], drawn["faults"]) == ("broken", verdict["faults"])
    assert loads(drawn) == [(0, 3, "b"), (3, 8, "cd"), (8, 14, "ae")]
    assert "it has 2 faults" in page and "<li>job f is in no batch" in page
    assert '<b>Batch 2.5</b> <b class="fault">' in page
    assert marks("drawn.svg") == 1
    assert [(row["job"], row["batch"], row["pin"]) for row in rows_of("drawn.csv")[1::4]] == [
        ("c", "2", "x"),
        ("f", "", ""),
    ]
    assert kiln("check jobs.csv drawn.xlsx --capacity 10 --json", code=1).json["fault_count"] == 2
    assert "would replace" in refusal("check jobs.csv old.csv --capacity 10 -o old.csv")
    write("none.csv", "job,batch\n")
    kiln(f"check jobs.csv none.csv --capacity 10 {outputs}", code=1)
    assert "it has 6 faults" in read("drawn.html")


def test_so_is_a_plants():
    plant = DATA / "plant.json"
    result = solved(plant, "-oplan.csv", verb="plant")
    kiln("check -o sound.svg -o sound.json", plant, "plan.csv")
    assert (marks("sound.svg"), read_json("sound.json")["demands"]) == (0, result["demands"])
    rows = rows_of("plan.csv")
    save_rows("plan.csv", [row | {"start": 0, "end": ""} for row in rows[: len(rows) // 2]])
    kiln("check -o drawn.svg -o drawn.html -o drawn.json -o drawn.xlsx", plant, "plan.csv", code=1)
    assert marks("drawn.svg") > 0 and "<td>never" in read("drawn.html")
    assert None in [demand["met"] for demand in read_json("drawn.json")["demands"]]
