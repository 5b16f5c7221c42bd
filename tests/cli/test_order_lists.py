"""Order lists as planners keep them: each is read rightly, or refused with the cause."""

import csv
import html
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook

from commands import DATA, SOURCE, kiln, read, refusal, solved, write
from workbooks import save

PLANNER = SOURCE / "tests/planner"
CASES = list(csv.DictReader(read(PLANNER / "expected.csv").splitlines()))
# Where expected.csv allows either, these are refused, and all others have to be read.
REFUSED = ("formulas-never-calculated", "html-table", "thousands-comma")
CLOCK = "--start '2027-03-01 06:00'"


def columns(text, options, *names, file="in"):
    """What kiln made of a file, column by column."""
    if text is not None:
        write(file, text)
    out = kiln(f"convert {file} --format csv --capacity 10 {options}").out.lstrip("\ufeff")
    lines = out.splitlines()
    header = next(n for n, line in enumerate(lines) if line.startswith("job,"))
    rows = list(csv.reader(lines[header:]))
    found = [heading.split(" ")[0] for heading in rows[0]]
    return [" | ".join(row[found.index(name)] for row in rows[1:]) for name in names]


def notices(text, options=""):
    write("in", text)
    return kiln(f"solve in --capacity 10 --quiet --work-limit 5 {options}").err


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_kind_of_order_list(case):
    verb = "plant" if case["file"].startswith("plant-") else "solve"
    refused = case["expect"] == "error" or case["file"].startswith(REFUSED)
    command = f"{verb} {case['file']} {case['options']} --json --quiet --time-limit 0"
    ran = kiln(command, code=2 * refused, cwd=PLANNER)
    if refused or (case["expect"] == "notice" and not case["file"].startswith("due-date-and")):
        assert case["mentions"] in ran.err
    else:
        assert ran.json["lmax"] == pytest.approx(float(case["value"]))


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("2h30", "150"),
        ("2 Std. 30 Min.", "150"),
        ("2,5 h", "150"),
        ("2 heures et 30 minutes", "150"),
        ("2時間30分", "150"),
        ("２ｈ", "120"),
        ("1 ч 30 мин", "90"),
        ("PT2H30M", "150"),
        ("P1DT0.5H", "1470"),
        ("P0Y0M1D", "1440"),
        ("P1W", "10080"),
        ("1 day, 2:30:00", "1590"),
        ("0 days 02:30:00", "150"),
        ("13:30 min", "13.5"),
        ("90s", "1.5"),
        ("１２０", "120"),
        ("=80/60", "1.33333333333333"),
        ("1.33333333333333", "1.33333333333333"),
        ("0.30000000000000004", "0.3"),
    ],
)
def test_a_duration_may_have_its_own_units(cell, minutes):
    assert columns(f"p;s;d\n{cell};1;1\n", "--unit min", "duration") == [minutes]


@pytest.mark.parametrize(
    "cell",
    ["P1M", "30m 2h", "2 racks", "2h 5", "1:5", "1:75", "=A1/60", "=1/0", "0.12345678912", "2-3 h"],
)
def test_a_duration_that_is_not_clear_is_refused(cell):
    write("in", f"p;s;d\n{cell};1;1\n")
    assert "in:2: the duration" in refusal("inspect in --capacity 10 --unit min")


@pytest.mark.parametrize(
    ("text", "options", "durations", "sizes", "dues"),
    [
        ("Dauer [Std];Größe;Termin (Tage)\n1,5;2;1\n", "", "1.5", "2", "24"),
        ("Durée (h),Taille,Échéance (j)\n2,1,1\n", "--unit min", "120", "1", "1440"),
        ("所要時間（分）,サイズ,納期（時間）\n30,1,2\n", "", "30", "1", "120"),
        ("Duration_sec,Size,Due (weeks)\n3600,1,1\n", "--unit h", "1", "1", "168"),
        ("Duration (min:sec),Size,Due (hh:mm)\n1:30,1,1:30\n", "", "1.5", "1", "90"),
        ("Duration,Size,Due\n[h],[kg],[d]\n2,1,1\n", "", "2", "1", "24"),
        ("Duration,UoM,Size,Due (min)\n2,H,1,5\n30,MIN,1,5\n", "", "120 | 30", "1 | 1", "5 | 5"),
        ("Time unit,Duration,Size,Due\nh,2,1,5\n", "--unit min", "120", "1", "5"),
        ("Duration,,Size,Due (h)\n30,min,1,5\n", "", "0.5", "1", "5"),
        ("Duration,Size,Unit,Due\n2,1,Line 1,5\n", "", "2", "1", "5"),
        ("Duration (planned),Size,Due (p_j)\n2,1,5\n", "--unit h", "2", "1", "5"),
        ("p_j,s_j,d_j\n2,1,5\n", "--unit h", "2", "1", "5"),
        ("Duration (incl. ramp),Size,Due,Temp\n2,1,5,180,\n", "--unit h", "2", "1", "5"),
        ("Duration (ticks),Size,Due (ticks)\n2,1,5\n", "", "2", "1", "5"),
        (
            "Duration (Takte),Size,Due\n2,1,5\n",
            "--unit s --column-unit duration=min",
            "120",
            "1",
            "5",
        ),
        ("Capacity,2,t\np,Size (kg),d\n1,500,1\n", "", "1", "0.5", "1"),
        ("Capacity (m²),10\np,Area (cm2),d\n1,5000,1\n", "", "1", "0.5", "1"),
        ("p,s,d\n1,500 kg,1\n1,0.25t,1\n", "--capacity 1t", "1 | 1", "0.5 | 0.25", "1 | 1"),
        ("p,Size (lb),d\n1,100,1\n", "--capacity '1000 kg'", "1", "45.35924", "1"),
        ("p,Size (racks),d,Capacity (rack)\n1,2,1,10\n", "", "1", "2", "1"),
        (
            "p;s;d\n1;1;(135)\n1;1;1.350,5-\n1;1;\u20132\n",
            "",
            "1 | 1 | 1",
            "1 | 1 | 1",
            "-135 | -1350.5 | -2",
        ),
    ],
)
def test_units_are_converted(text, options, durations, sizes, dues):
    assert columns(text, options, "duration", "size", "due") == [durations, sizes, dues]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Duration (Takte),s,d\n2,1,5\n", "--unit min", 'is in "Takte"'),
        ("Duration (0.1 h),s,d\n2,1,5\n", "--unit min", "no unit that kiln knows"),
        ("p,s,Due (working days)\n2,1,5\n", "--unit min", "no unit that kiln knows"),
        ("p,s,Due (week)\n2,1,12\n", "--unit min", "no unit that kiln knows"),
        ("Duration (shifts),s,Due (Takte)\n2,1,5\n", "", 'in "shifts" and in "Takte"'),
        ("Duration (h.mm),s,d\n1.30,1,5\n", "--unit min", "has no colon"),
        (
            "Duration,Unit,s,d\n2,h,1,5\n2,shift,1,5\n",
            "--unit min",
            'in:3: the duration 2 is in "shift"',
        ),
        ("p,s,d\n2h 30m,1,5\n", "", "--unit"),
        ("p,Size (kg),d,Capacity (m3)\n1,1,1,10\n", "", "cannot convert"),
        ("p,Size (tons),d,Capacity (kg)\n1,1,1,10\n", "", "cannot convert"),
        ("p,s,d\n1,5 kg,1\n1,1 t,1\n", "", "the capacity needs its unit"),
        ("p,s,Due (d.m.)\n1,1,2.3.2027\n", CLOCK, "--unit"),
        ("job,p,s,d,note\na,1,5,360,7\nb,1,080,5,360,\n", "", "in:3: this row has more cells"),
        ("p,s,d\n1,5x3,1\n", "", "not a number"),
        ("p,s,d\n1,1,1\n", "--column-unit soak=h", 'names "soak"'),
        ("p,s,d\n1,1,46448\n", "", "--start and --column-unit due=date"),
        ("p,s,Due (min)\n1,1,46448\n", f"{CLOCK} --unit min", "looks like the date 2027-03-02"),
        ("p,s,d\n40000,1,46448\n1,1,46449\n", f"{CLOCK} --unit min", "looks like the date"),
        ("p,s,d\n1,1,270302\n", f"{CLOCK} --unit min", "looks like the date 2027-03-02"),
        ("p,s,d\n1,1,15032027\n", f"{CLOCK} --unit min", "looks like the date"),
        ("p,s,d\n1,1,202710\n", f"{CLOCK} --unit min", "a year and a week"),
        ("p,s,d\n1,1,2007-03-02\n", f"{CLOCK} --unit min", "over ten years before the start"),
        ("p,s,d\n1,1,27-03-26\n", f"{CLOCK} --unit min", "--date-order ymd"),
        ("Date,Time,s,d\n2027-02-01,08:00,1,1\n", "--unit min", "--duration-column"),
        ("p;s;d;family\n1;1;1;#NV\n", "", "error #NV"),
        ("family,job,p,s,d\n#REF!,a,1,1,1\n", "", "error #REF!"),
        ("job,p,s,d,family\na,1,5,360,x\nb,1,180,5,360,x\n", "", "in:3: this row has more cells"),
        ("job,p,s,d,note\na,1,5,360\nb,1,5,1,185\n", "", "in:3: this row has more cells"),
        ("job,p,s,d,note\na,1,5,1,360,\nb,1,5,1,185,\n", "", "in:2: this row has more cells"),
        ('job,p,s,d\n"a,1,5,1\nb 3",1,5,1\n', "", "in:2: a quote opens here"),
        (
            "<Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'></Workbook>",
            "",
            "XML Spreadsheet",
        ),
        ('{"jobs": [{"duration": 1, "size": 1, "due_date": 1}]}', "", '"due_date" is not read'),
    ],
)
def test_what_is_doubtful_is_refused_with_the_way_out(text, options, message):
    write("in", text)
    assert message in refusal(f"inspect in --capacity 10 {options}")


@pytest.mark.parametrize(
    ("heading", "cells", "options", "dues"),
    [
        ("Due", "46448,5|0|2958465", "--decimal comma", "2027-03-02 12:00 |  | "),
        ("Due", "46447.4583333333", "", "2027-03-01 11:00"),
        ("Due", "2027-03-05|46448", "", "2027-03-05 00:00 | 2027-03-02 00:00"),
        ("Due", "202703021230", "", "2027-03-02 12:30"),
        ("Due", "1803990600", "", "2027-03-02 12:30"),
        ("Due", "270302", "--column-unit due=date", "2027-03-02 00:00"),
        ("Due", "46448", "--column-unit due=min", "2027-04-02 12:08"),
        (
            "Due",
            "2027-03-02|2027-03-02 08:00",
            "--end-of-day",
            "2027-03-03 00:00 | 2027-03-02 08:00",
        ),
        ("Due", "27/03/01|27/03/15", "", "2027-03-01 00:00 | 2027-03-15 00:00"),
        ("Due", "15.03.27", "", "2027-03-15 00:00"),
        ("Due (MM/DD/YYYY)", "03/04/2027", "", "2027-03-04 00:00"),
        ("Due (JJ/MM/AAAA)", "03/04/2027", "", "2027-04-03 00:00"),
        ("Due (JJ.MM.TT)", "27.03.26", "", "2027-03-26 00:00"),
        (
            "Due",
            "00.00.0000|1899-12-30|01.01.1970|NULL|-|60",
            "",
            " |  |  |  |  | 2027-03-01 07:00",
        ),
        ("Due;Uhrzeit", "02.03.2027;8:30|03.03.2027;", "", "2027-03-02 08:30 | 2027-03-03 00:00"),
        ("Due date;Due time", "2027-03-02;8:30 PM", "", "2027-03-02 20:30"),
    ],
)
def test_dates_in_disguise(heading, cells, options, dues):
    text = f"p;s;{heading}\n" + "".join(f"1;1;{cell}\n" for cell in cells.split("|"))
    assert columns(text, f"{CLOCK} --unit min {options}", "due") == [dues]


@pytest.mark.parametrize(
    ("rows", "jobs"),
    [
        ("a,10,1,5|b,20,2,5|Summe Epoxid,30,3,|c,5,1,5|Sous-total,5,1,|総計,35,4,5", "a | b | c"),
        ("Total,30,3,5|a,10,1,5|b,20,2,5", "a | b"),
        ("a,10,1,5|b,20,2,5|,30,3,", "a | b"),
        ("a,10,1,5|b,20,2,5|Итого,,3,", "a | b"),
        ("a,1,1,5|b,2,1,5|c,3,1,5|d,4,1,5|e,5,1,5|Jumlah,15,5,5", "a | b | c | d | e"),
        ("a,10,1,5|b,20,2,5|c,30,3,5", "a | b | c"),
        ("a,10,1,5|Total,20,2,5|Total SA,7,3,5|d,1,1,1", "a | Total | Total SA | d"),
        ("a,1,1,1|a,1,1,1|a (2),1,1,1|a,1,1,1", "a | a (2) | a (2) (2) | a (3)"),
        ('"3"",1,1,1|b,2,2,2', '3" | b'),
        ('"a\nb, c",1,1,1|d,2,2,2,a remark, with a comma', "ab, c | d"),
    ],
)
def test_which_rows_are_jobs(rows, jobs):
    assert columns("job,p,s,d\n" + rows.replace("|", "\n"), "", "job") == [jobs]


def test_a_total_can_be_kept():
    assert columns("job,p,s,d\na,1,1,1\nTotal,1,1,1\n", "--keep-totals", "job") == ["a | Total"]


def test_everything_that_is_left_out_is_named_even_when_quiet():
    said = notices(
        "Week 9\njob,p,s,d,Kunde,Frühester Start,Rezept\na,1,1,1,x,2,r,stray\n# note\n"
        "job,p,s,d,Kunde,Frühester Start,Rezept\nb,1,1,1\n"
    )
    for part in (
        '--release-column "Frühester Start"',
        '--family-column "Rezept"',
        '"Kunde", number 8 are left out',
        "in:1: the row above the header",
        "in:4: the comment",
        "in:5: the repeated header",
    ):
        assert part in said
    assert "read as CSV" not in said
    assert notices("job,p,s,d\na,1,1,1\n") == ""


def test_json_keys_that_are_left_out_are_named():
    job = '{"duration": "PT2H", "size": 1, "due": "1h", "recipe": "x", "colour": 1}'
    said = notices(f'{{"unit": "min", "holidays": [], "jobs": [{job}]}}')
    assert all(part in said for part in ('"holidays"', 'rename it "family"', '"colour"'))
    assert solved("in --capacity 10")["lmax"] == 60


def test_the_account_goes_to_the_terminal_and_the_page_and_is_inspected():
    write("in", "Job,Soak (h),Size (t),Due (min),<b>Note\na,2,0.5,60,x\n")
    options = "in --capacity 800kg --unit min"
    inspected = kiln(f"inspect {options}").out
    said = kiln(f"solve {options} -o plan.html").err
    for text in (inspected, said, html.unescape(read("plan.html"))):
        assert "in, read as CSV: 1 job; capacity 800 kg; times in min" in text
        assert 'duration: "Soak (h)", converted from h' in text
        assert 'size: "Size (t)", converted from t' in text
    assert "<b>Note" in said and "<b>Note" not in read("plan.html")
    assert inspected.splitlines()[-1].split() == ["a", "120", "min", "500", "60", "min"]
    assert "8 units" in kiln("inspect", DATA / "plant.json").out


@pytest.mark.parametrize("form", ["csv", "json"])
def test_many_bad_rows_are_reported_in_one_run(form):
    rows = [f'{{"duration": "x{n}", "size": 1, "due": 1}}' for n in range(30)]
    table = "p,s,d\n" + "".join(f"x{n},1,1\n" for n in range(30))
    write("in", table if form == "csv" else '{"jobs": [\n' + ",\n".join(rows) + "]}")
    lines = refusal("solve in --capacity 10").splitlines()
    assert [line.split(":")[2] for line in lines[:-1]] == [str(n) for n in range(2, 22)]
    assert lines[-1] == "kiln: in: 10 more rows have a fault"


def test_names_that_differ_in_case_or_blanks_are_one():
    names = ["Härten 1", "HA\u0308RTEN\u00a01", "härten1", "Harten 1", "ОТЖИГ", "отжиг"]
    text = "p,s,d,family\n" + "".join(f"1,1,1,{name}\n" for name in names)
    assert columns(text, "", "family") == ["Härten 1 | " * 3 + "Harten 1 | ОТЖИГ | ОТЖИГ"]
    assert columns(text, "--exact-names", "family") == [" | ".join(names)]
    write("ovens", "oven,capacity\nBig 1,10\nbig1,5\n")
    assert '"Big 1" and "big1" differ only' in refusal("inspect in --ovens ovens")
    write("ovens", "oven,Capacity (t)\nBig 1,1\nSmall,200 kg\n")
    write("in", "p,Size (kg),d,oven\n1,500,1,BIG1\n1,200,1,small\n")
    assert [batch["oven"] for batch in solved("in --ovens ovens")["batches"]] == ["Big 1", "Small"]


@pytest.mark.parametrize(
    ("setups", "lmax"),
    [
        ("Rüstzeit [h];A;b\na;0;1\nB;2;0\n", 62),
        ("Changeovers in hours\n,a,b\na,0,1\nb,2,0\n", 62),
        ("from,to,Setup (s)\na,b,600\nb,a,1200\n", 12),
        ("von;nach;Zeit;Einheit\na;b;1;h\nb;a;90;min\n", 62),
        ("from,to,time\na,b,1h 5m\nb,a,PT2H\n", 67),
        ("from,to,time\n*,*,50\nany,b,9\nb,*,70\n", 11),
        ("from,to,time\n*,b,9\na,b,20\nb,a,70\n", 22),
        ("nach \\ von,a,b,cold\na,0,70,5\nb,9,0,500\n", 16),
        ("from → / to ↓,a,b,cold\na,0,70,5\nb,9,0,500\n", 16),
    ],
)
def test_setups_have_units_wildcards_and_a_direction(setups, lmax):
    write("in", "Duration (min),s,d,family\n1,1,0,a\n1,1,0,b\n")
    write("setups", setups)
    assert solved("in --capacity 10 --setups setups")["lmax"] == lmax


def test_a_setup_that_a_comma_has_split_is_refused():
    write("in", "p,s,d,family\n1,1,0,a\n1,1,0,b\n")
    write("setups", ",a,b\na,0,1,5\nb,7,0\n")
    assert "setups:2: the row has more cells" in refusal("solve in --capacity 10 --setups setups")


def test_spellings_with_setups_of_their_own_stay_two_families():
    write("in", "p,s,d,family\n1,1,0,a\n1,1,0,A\n")
    write("setups", ",a,A\na,0,5\nA,7,0\n")
    assert solved("in --capacity 10 --setups setups")["lmax"] == 7


def change_workbook(rows, change):
    save("in.xlsx", {"Jobs": rows, "Old": [["x"]], "Empty": []})
    book = load_workbook("in.xlsx")
    change(book["Jobs"])
    book.save("in.xlsx")


def test_merged_cells_count_for_each_row():
    def merge(sheet):
        for cells in ("A1:A2", "D1:D2", "E1:E2", "E3:E4", "D3:D5", "A5:A6", "B5:B6", "C5:C6"):
            sheet.merge_cells(cells)

    header = [["Job", "Duration", "Size", "Due", "Recipe"], [None, "h", "kg"]]
    change_workbook(
        [*header, ["a", 1, 1, 7, "x"], ["b", 2, 1], ["c", 3, 1], [None] * 5 + ["note"]], merge
    )
    assert columns(None, "", "job", "due", "family", file="in.xlsx") == [
        "a | b | c",
        "7 | 7 | 7",
        "x | x | ",
    ]


@pytest.mark.parametrize(
    ("value", "shown_as", "minutes"),
    [
        (0.125, "[s]", "180"),
        (0.125, "[Red][mm]", "180"),
        (1.125, "d hh:mm", "1620"),
        (0.009375, "mm:ss.0", "13.5"),
        (3, '0.0 "h"', "180"),
        (3, "[Magenta]0", "3"),
        ("=80/60", "General", "1.33333333333333"),
    ],
)
def test_a_cell_has_the_unit_of_its_format(value, shown_as, minutes):
    change_workbook(
        [["p", "s", "d"], [value, 1, 1]],
        lambda sheet: setattr(sheet["A2"], "number_format", shown_as),
    )
    assert columns(None, "--unit min", "duration", file="in.xlsx") == [minutes]


def test_hidden_rows_and_other_sheets_are_named():
    rows = [["job", "p", "s", "d"], ["a", 1, 1, 1], ["b", 1, 1, 1]]
    change_workbook(rows, lambda sheet: setattr(sheet.row_dimensions[2], "hidden", True))
    said = kiln("inspect in.xlsx --capacity 10").out
    assert "in.xlsx:2: the hidden row is read" in said and 'no job is read from "Old";' in said
    assert columns(None, "--visible-rows", "job", file="in.xlsx") == ["b"]


def test_the_parts_of_a_workbook_are_found_by_their_relationships():
    with (
        zipfile.ZipFile(PLANNER / "styles-part-renamed.xlsx") as old,
        zipfile.ZipFile("in.xlsx", "w") as new,
    ):
        for part in old.namelist():
            content = old.read(part).replace(b"xl/workbook.xml", b"/data/main.xml")
            content = content.replace(b'"sharedStrings.xml', b'"./../text/words.xml')
            name = part.replace("xl/sharedStrings", "text/words").replace("xl/", "data/")
            new.writestr(name.replace("workbook", "main"), content)
    assert solved(f"in.xlsx --capacity 10 {CLOCK}")["lmax"] == 45


@pytest.mark.parametrize(
    "text",
    [
        "2 3\n3 2 2\n2 1 4\n1 2 3\n1 3 2\n",
        "Nb of jobs, Nb of Machines, Time seed\n 2 3 840612802\n"
        "Times\n3 2 2\n2 1 4\nMachines\n1 2 3\n1 3 2\n",
    ],
)
def test_taillards_layout_is_the_same_job_shop(text):
    write("in", text)
    write("pairs", "2 3\n1 3 2 2 3 2\n1 2 3 1 2 4\n")
    assert solved("in", verb="plant")["lmax"] == solved(Path("pairs"), verb="plant")["lmax"] == 10
