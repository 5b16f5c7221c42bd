"""Job names stay text in every output, and the pages work in a real browser."""

import csv
import html
import json
import re
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook

from commands import DATA, kiln, read, run, solved, unsanitized, write, write_json

NAMES = [
    "<script>document.title='owned'</script>",
    "</title><img src=x>",
    "=1+1",
    "@cmd",
    "-2",
    "'=a",
    "it's",
    'a"b,c;d',
    "\x1b[31mred",
    "two\nlines",
    " padded ",
    "007",
    "3-4",
    "#1",
    "&amp;",
    "\u202eevil",
    "窯 🔥",
    "a_x0041_",
]


@pytest.fixture(autouse=True)
def awkward_names(in_scratch_folder):
    jobs = [{"id": name, "duration": 5 + n, "size": 4, "due": 30} for n, name in enumerate(NAMES)]
    write_json("names.json", {"capacity": 10, "jobs": jobs})


def test_names_come_back_whole_from_every_plan():
    out = kiln("solve names.json -o plan.json -o plan.csv -o plan.xlsx").out
    assert "\\x1b[31mred" in out
    assert not {"\x1b", "\u202e"} & set(out)
    for plan in ("plan.json", "plan.csv", "plan.xlsx"):
        assert "feasible: 18 jobs" in kiln("check names.json", plan).out
    table = kiln("convert names.json --format csv").out
    assert [job["id"] for job in kiln("convert - --format json", stdin=table).json["jobs"]] == NAMES


def test_no_csv_cell_is_a_formula():
    solved("names.json -o plan.csv")
    assert read("plan.csv").startswith("\ufeffjob,batch,start,end,")
    with Path("plan.csv").open(encoding="utf-8-sig", newline="") as file:
        names = [row["job"] for row in csv.DictReader(file)]
    assert len(names) == len(NAMES)
    assert not any(name[0] in "=+-@" for name in names)
    assert "'007" in names


def test_the_svg_is_well_formed_and_has_every_job():
    solved("names.json -o plan.svg")
    picture = ElementTree.parse("plan.svg")
    assert (len(picture.findall(".//{*}g")), picture.findall(".//{*}script")) == (len(NAMES), [])


def browse(option, path):
    return run(
        "chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
        "--no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile "
        f"--window-size=1320,950 {option}",
        Path(path).resolve().as_uri(),
    ).out


def inspect_page(path, width=1280):
    """The page forbids scripts, so the one that measures it goes into a copy without that rule.
    That copy lies in a frame, as the browser has no window as narrow as a phone."""
    page = re.sub(r".*Content-Security-Policy.*\n", "", read(path))
    page += f"<script>{read(Path(__file__).with_name('inspect_page.js'))}</script>"
    frame = f'<iframe width={width} height=700 srcdoc="{html.escape(page)}"></iframe>'
    write("probe.html", f"<!DOCTYPE html><meta charset=utf-8><body>{frame}")
    shown = browse("--dump-dom", "probe.html")
    return json.loads(html.unescape(re.search(r"<output>(\{.*\})</output>", shown)[1]))


def test_the_page_shows_names_as_text():
    write("<b>x.json", read("names.json"))
    solved("'<b>x.json' -o plan.html")
    page = inspect_page("plan.html")
    assert page["jobs"] == page["listed"] == len(NAMES)
    assert page["foreign"] == page["requests"] == 0
    assert page["title"] == "Oven plan: <b>x.json"


@unsanitized
@pytest.mark.parametrize(("jobs", "width"), [(10, 1280), (60, 380), (2000, 1280)])
def test_the_page_is_readable(jobs, width):
    kiln(f"generate -n {jobs} --alpha 0.8 -o jobs.txt")
    solved("jobs.txt --method search --iterations 200 -o plan.html")
    page = inspect_page("plan.html", width)
    assert page["jobs"] == page["listed"] == jobs
    assert page["smallest"] >= 10
    assert page["hoverable"] > 0.95 * jobs
    assert page["labelled"] > 0.6 * jobs
    assert page["overlapping"] == page["overflow"] == 0
    assert page["lines"] == 2


LATE_ORDERS = """job,duration (min),size,due,release
old,60,10,2027-03-01 15:02,
long,300,10,2027-03-05 09:00,
unready,60,10,2027-03-05 17:30,2027-03-05 17:00
weekend,60,10,2027-03-06 12:00,2027-03-06 08:00
easy,60,10,2027-03-20 12:00,2027-03-09 08:00
"""
SHIFTS = "--capacity 10 --start '2027-03-05 06:00' --shifts 'Mon-Fri 06:00-22:00'"


def test_the_page_opens_with_the_late_jobs_and_why_and_prints_a_sheet_for_each_day():
    write("late.csv", LATE_ORDERS)
    solved(f"late.csv {SHIFTS} --objective tardiness -o plan.html")
    page = inspect_page("plan.html", 380)
    assert page["headings"][:3] == ["Late jobs", "Batches", "Load sheets"]
    assert page["headings"][-1] == "How the solver closed in"
    assert [(row[0], row[1], row[4]) for row in page["late"]] == [
        ("old", "3 d 16 h", "overdue at the start"),
        ("weekend", "1 d 19 h", "oven closed: it cannot be done before Mon 8 Mar 07:00"),
        ("long", "3 h", "due too soon: it takes 5 h"),
        ("unready", "30 min", "released too late, at Fri 5 Mar 17:00"),
    ]
    assert page["sheets"] == ["Fri 5 Mar 2027", "Mon 8 Mar 2027", "Tue 9 Mar 2027"]
    assert {"Fri 5 Mar", "Mon 8 Mar"} <= set(page["days"])
    assert page["overlapping"] == page["overflow"] == 0
    browse("--print-to-pdf=plan.pdf", "plan.html")
    assert len(re.findall(rb"/Type /Page\b", Path("plan.pdf").read_bytes())) == 1 + 3


def test_a_workbook_has_real_dates_and_is_read_back_after_editing():
    write("late.csv", LATE_ORDERS)
    solved(f"late.csv {SHIFTS} --objective tardiness -o plan.xlsx")
    book = load_workbook("plan.xlsx")
    header, first, *_ = book["Plan"].values
    assert dict(zip(header, first, strict=True))["end"] == datetime(2027, 3, 5, 7)
    book["Plan"]["B2"] = 2.5
    book.save("plan.xlsx")
    assert kiln(f"check late.csv plan.xlsx {SHIFTS} --json").json["lmax"] == 5278 + 300
    solved("names.json -o plan.xlsx")
    assert {cell.data_type for cell in load_workbook("plan.xlsx")["Plan"]["A"]} == {"s"}


def test_a_workbook_that_cannot_be_made_leaves_the_old_one():
    write("plan.xlsx", "old")
    ran = run("prlimit --fsize=1000 kiln solve names.json -q -o plan.xlsx", code=3)
    assert "plan.xlsx: cannot write" in ran.err
    assert read("plan.xlsx") == "old"


def test_a_plant_has_a_key_a_clock_and_a_workbook():
    plant = DATA / "plant.json"
    result = solved(plant, "--start=2027-03-01 06:00", "-oplan.html", "-oplan.xlsx", verb="plant")
    first = min(result["batches"], key=lambda batch: batch["start"])
    assert (first["start"], first["start_time"]) == (0, "2027-03-01 06:00")
    assert kiln("check --json", plant, "plan.xlsx").json["lmax"] == result["lmax"]
    assert read("plan.html").count('class="key"') == 4
    assert ">Tue 2 Mar<" in read("plan.html")


@unsanitized
@pytest.mark.parametrize("options", ["", "--max-size 1 --capacity 100000"])
def test_the_page_of_a_huge_plan_shows_its_beginning(options):
    kiln(f"generate -n 25000 {options} -o jobs.txt")
    solved("jobs.txt --work-limit 20 -o plan.html -o plan.svg")
    assert "too large to draw" in read("plan.svg")
    assert "The load sheets end here" in read("plan.html")
    assert 0 < read("plan.html").count("<g>") <= 2000
