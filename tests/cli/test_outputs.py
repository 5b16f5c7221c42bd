"""Job names stay text in every output, and the pages work in a real browser."""

import csv
import html
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from commands import kiln, read, run, solved, write, write_json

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
]


@pytest.fixture(autouse=True)
def awkward_names(in_scratch_folder):
    jobs = [{"id": name, "duration": 5 + n, "size": 4, "due": 30} for n, name in enumerate(NAMES)]
    write_json("names.json", {"capacity": 10, "jobs": jobs})


def test_names_come_back_whole_from_json_and_csv():
    out = kiln("solve names.json -o plan.json -o plan.csv").out
    assert "\\x1b[31mred" in out
    assert not {"\x1b", "\u202e"} & set(out)
    for plan in ("plan.json", "plan.csv"):
        assert "feasible: 17 jobs" in kiln("check names.json", plan).out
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


def inspect_page(path):
    """The page forbids scripts, so the one that measures it goes into a copy without that rule."""
    page = re.sub(r".*Content-Security-Policy.*\n", "", read(path))
    write(
        "probe.html", f"{page}<script>{read(Path(__file__).with_name('inspect_page.js'))}</script>"
    )
    shown = run(
        "chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
        "--no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile "
        "--window-size=1280,900 --dump-dom",
        Path("probe.html").resolve().as_uri(),
    ).out
    return json.loads(html.unescape(re.search(r"<output>(\{.*\})</output>", shown)[1]))


def test_the_page_shows_names_as_text():
    write("<b>x.json", read("names.json"))
    solved("'<b>x.json' -o plan.html")
    page = inspect_page("plan.html")
    assert page["jobs"] == page["listed"] == len(NAMES)
    assert page["foreign"] == page["requests"] == 0
    assert page["title"] == "Oven plan: <b>x.json"


@pytest.mark.parametrize("jobs", [10, 1000])
def test_the_page_is_readable(jobs):
    kiln(f"generate -n {jobs} --alpha 0.8 -o jobs.txt")
    solved("jobs.txt --method search --iterations 200 -o plan.html")
    page = inspect_page("plan.html")
    assert page["jobs"] == page["listed"] == jobs
    assert page["hoverable"] > 0.95 * jobs
    assert page["labelled"] > 0.6 * jobs
    assert page["overlapping"] == page["overflow"] == 0
    assert page["lines"] == 2
