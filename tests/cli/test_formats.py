"""Files as people save them. Each is written again as CSV, which shows what kiln made of it."""

import re
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from commands import DATA, EXAMPLE, kiln, read, refusal, solved, verified, write
from workbooks import HEADER, JOBS, save, save_with_sheet

CLEAN = "job,duration,size,due\nwing,1.5,6,2\nFlügel,0.3,4,1250\n7,2,0.5,-3\n"
ROWS = ["wing,1.5,6,2,10", "Flügel,0.3,4,1250,10", "7,2,0.5,-3,10"]
CLOCK = "--start 2027-03-01 --unit d"


def rows_of(arguments, **options):
    return kiln(f"convert {arguments} --format csv", **options).out.splitlines()[1:]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (CLEAN, ""),
        (
            "\ufeffJob;Processing time;SIZE;Due date\r\n"
            "wing;1,5;6;2\r\nFlügel;0,30;4;1.250\r\n7;2;,5;\u22123",
            "",
        ),
        (
            "Week 9\r\r\t\t\r d_j \ts_j\tNote\tp_j\tID\r2\t6\thi\t1.5\twing\r\r"
            "1,250\t4\t\t3e-1\tFlügel\r-3\t0.5\t\t+2\t7\r",
            "",
        ),
        (
            'sep=|\n"job"|"p"|"s"|"d"|\n "wing" |1.5|6\u00a0|2|\nFlügel|0.3|4|1 250|\n# a note\n'
            "7|2|0.5|-3|\nTotal|3.8|10.5||\n",
            "",
        ),
        (
            b'job,p,s,d,note\nwing,"1,5",6,2,"two\nlines"\njob,p,s,d,note\n'
            b'Fl\xfcgel,"0,3",4,1250,12" pipe\n7,2,"0,5",-3\n\x1a',
            "",
        ),
        (
            "job,p,s,due,Due date,family\n"
            "wing,1.5,6,0,2,a\nFlügel,0.3,4,0,1250,b\n7,2,0.5,0,-3,c\n",
            "--due-column 'due date' --ignore-column family",
        ),
        (
            '{"jobs": [{"id": "wing", "duration": 1.5, "size": 6, "due": 2, "release": 0}, '
            '{"id": "Fl\\u00fcgel", "duration": 0.3, "size": 4, "due": 1.25e3}, '
            '{"id": 7, "duration": 2, "size": 0.5, "due": -3}]}',
            "",
        ),
    ],
)
def test_every_way_of_saving_gives_the_clean_result(text, options):
    write("in", text)
    assert rows_of(f"in --capacity 10 {options}") == ROWS


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "windows-1252"])
def test_every_encoding_gives_the_clean_result(encoding):
    assert rows_of("- --capacity 10", stdin=CLEAN.encode(encoding)) == ROWS


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        (
            "/* ours */ JobData = [<5, 6, 1, 7>, // first\n <1 2 3 -4>];\n"
            "MachineCapacity=20; NbJobs=2;",
            "",
            ["1,5,6,7,20", "2,1,2,-4,20"],
        ),
        ('p,s,d\n"1,250",1,1\n', "--decimal comma", ["1,1.25,1,1,10"]),
        ('p,s,d\n"1,250",1,1.125\n', "--decimal point", ["1,1250,1,1.125,10"]),
        (
            "Duration (h),Size [m2],Due in minutes\n1.5,1,45\n0:15,1,120\n",
            "",
            ["1,1.5,1,0.75,10", "2,0.25,1,2,10"],
        ),
        ("Duration (h),size,due\n1.5,1,45\n", "--unit min", ["1,90,1,45,10"]),
        (b"job,p,s,d\n\xb9,1,1,1\n", "--encoding windows-1250", ["ą,1,1,1,10"]),
        ("p,s,d\n1,1,03/04/2027\n", f"{CLOCK} --date-order dmy", ["1,1,1,2027-04-03 00:00,10"]),
        ("p,s,d\n1,1,03/04/2027\n", f"{CLOCK} --date-order mdy", ["1,1,1,2027-03-04 00:00,10"]),
        (
            "p,s,d\n1,1,03/04/2027\n1,1,03/25/2027 00:20\n",
            CLOCK,
            ["1,1,1,2027-03-04 00:00,10", "2,1,1,2027-03-25 00:20,10"],
        ),
    ],
)
def test_options_and_headings_settle_what_a_number_means(text, options, rows):
    write("in", text)
    assert rows_of(f"in --capacity 10 {options}") == rows


@pytest.mark.parametrize(
    "moment",
    [
        "2027-03-04 20:30",
        "2027-03-04T20:30:00Z",
        "2027/3/4 8:30 PM",
        "04.03.2027 20:30",
        "4-Mar-27 20:30:00.000",
        "Thu 4 March 2027 20:30",
        '"Mar 4, 2027 8:30pm"',
    ],
)
def test_dates_are_read_as_they_are_written(moment):
    command = "convert - --capacity 1 --start '2027-03-04 06:00' --unit min"
    assert "1 1 1 870\n" in kiln(command, stdin=f"p,s,d\n1,1,{moment}").out


ONE_JOB = '{"duration": 1, "size": 1, "due": 1}'


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (
            "p;s;d\n1;1;1\n1,250;1;1\n",
            "",
            "in:3: the duration 1,250 could have decimals or thousands: say which mark is the "
            "decimal one with --decimal",
        ),
        ("p;s;d\n1.250;1;1\n", "", "in:2: the duration 1.250 could have decimals or thousands"),
        (
            "p;s;d\n1,5;1;1\n1.5;1;1\n",
            "",
            'in:3: the duration "1.5" is not a number with a decimal comma',
        ),
        ("p,s,d\n1,5,1,1\n", "", "in:2: this row has more cells than the header"),
        (
            "p,s,d\n1,1,03/04/2027\n",
            CLOCK,
            "in:2: the date 03/04/2027 could have the day or the month first: say which with "
            "--date-order",
        ),
        (
            "p,s,d\n1,1,25/03/2027\n1,1,03/25/2027\n",
            CLOCK,
            "in:3: there is no such date as 03/25/2027, with the day first",
        ),
        ("p,s,d\n1,1,2027-02-30\n", CLOCK, "in:2: there is no such date"),
        ("p,s,d\n1,1,2027-03-04 08:00+02:00\n", CLOCK, "with no time zone"),
        (
            "p,s,d\n1,1,2027-03-04\n",
            "",
            "in:2: the date 2027-03-04 is on the calendar: say when the oven starts with --start",
        ),
        ("p,s,d\n1,1,2027-03-04\n", "--start 2027-03-01", "give --unit"),
        ("p,s,d\n1:30,1,1\n", "", "in:2: the duration 1:30 is in hours and minutes"),
        (
            "title\np,s,due,Due date\n1,1,1,1\n",
            "",
            'in:2: both "due" (column 3) and "Due date" (column 4) could be the due column: '
            "choose one with --due-column",
        ),
        (
            "p,s,when\n1,1,1\n",
            "",
            'in:1: the header has no "due" column, only "p", "s", "when": add one, or name it '
            "with --due-column",
        ),
        ('job,p,s,d\n"a\nb",1,1,1\nc,1,,1\n', "", "in:4: the size is missing"),
        ("job,p,s,d\na,1,1,1\n,2,2,2\n", "", "in:3: a job has an empty name"),
        (
            'job,p,s,d\na,1,1,1\n"b,1,1,1\nc,1,1,1\n',
            "",
            "in:3: a quote opens here and is never closed",
        ),
        (
            "p,s,d\n0.1234567891,1,1\n",
            "",
            "in:2: the duration 0.1234567891 has more than 9 decimals",
        ),
        ("p,s,d,release\n1,1,1,soon\n", "", 'in:2: the release date "soon" is not a number'),
        ("p,s,d,capacity\n1,1,1,10\n1,1,1,12\n", "", "in:3: the capacity 12 differs"),
        ("p,s,d\n", "", "in:1: there are no jobs"),
        (
            f'{{"jobs": [\n{ONE_JOB},\n{{"duration": 1, "size": 11, "due": 1}}]}}',
            "",
            "in:3: job 2: the size 11 is over",
        ),
        ('{"jobs": [\n{"duration": 1, "due": 1}]}', "", 'in:2: "size" is missing'),
        ('{"jobs": [\n{"duration": 1,]}', "", "in:2: not JSON"),
        (f'{{"jobs": [{ONE_JOB}],\n"setups": [{{}}]}}', "", "in:2: a setup needs"),
        ('{"format": "kiln-instance/3"}', "", "a newer kiln may read it"),
        (
            "NbJobs=2;\nMachineCapacity=10;\nJobData=[<1,1,1,1>];",
            "",
            "in:3: NbJobs is 2, but JobData has 1",
        ),
        ("MachineCapacity=10;\nJobData=[\n<1,1,1>];", "", "in:3: the due date is missing"),
        (b"\xd0\xcf\x11\xe0", "", "an old .xls workbook"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named_with_its_cure(text, options, message):
    write("in", text)
    assert message in refusal(f"convert in --capacity 10 {options}")


def test_a_table_needs_a_capacity():
    assert "give it with --capacity" in refusal("solve -", stdin="p,s,d\n1,1,1\n")


def test_a_workbook_is_read_from_its_one_sheet_of_jobs():
    save("jobs.xlsx", {"Jobs": [HEADER, *JOBS]})
    assert rows_of("- --capacity 10", stdin=Path("jobs.xlsx").read_bytes()) == ROWS
    shifted = [[None, *row] for row in (HEADER, *JOBS)]
    save(
        "titled.xlsx",
        {"Notes": [["see the plan"]], "Plan": [["Week 9"], ["Capacity", 10], [], *shifted]},
    )
    assert rows_of("titled.xlsx") == ROWS


def test_one_of_several_sheets_has_to_be_chosen():
    save("two.xlsx", {"March": [HEADER, JOBS[0]], "April": [HEADER, *JOBS]})
    assert (
        'both "March" and "April" could be the sheet to read: choose one with --sheet'
        in refusal("solve two.xlsx")
    )
    assert rows_of("two.xlsx --capacity 10 --sheet april") == ROWS
    assert rows_of("two.xlsx --capacity 10 --sheet 2") == ROWS
    assert 'no sheet "May", only "March", "April"' in refusal("solve two.xlsx --sheet May")


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_a_workbook_has_dates_and_times(epoch):
    wing = ["wing", timedelta(minutes=90), 6, datetime(2027, 3, 4, 8, 20)]
    save("dated.xlsx", {"Jobs": [HEADER, wing, ["spar", time(0, 45), 4, date(2027, 3, 5)]]}, epoch)
    assert rows_of("dated.xlsx --capacity 10 --start 2027-03-04 --unit h") == [
        "wing,1.5,6,2027-03-04 08:20,10",
        "spar,0.75,4,2027-03-05 00:00,10",
    ]


def test_a_broken_workbook_is_refused():
    save("formula.xlsx", {"Jobs": [HEADER, ["wing", "=1+1", 1, 1]]})
    assert 'formula.xlsx:2: the cell under "Duration" is a formula with no saved value' in refusal(
        "solve formula.xlsx --capacity 10"
    )
    assert "damaged" in refusal("solve -", stdin=Path("formula.xlsx").read_bytes()[:2000])
    save_with_sheet("entity.xlsx", [b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'])
    assert "document type" in refusal("solve entity.xlsx")
    save_with_sheet("deep.xlsx", [b"<a>" * 100])
    assert "nested over 64 deep" in refusal("solve deep.xlsx")


def test_decimals_stay_exact_and_results_come_in_the_users_units():
    """In doubles, 0.1 + 0.2 would not fit 0.3."""
    write("in.csv", "job,p,s,d\na,0.7,0.1,0.1\nb,0.25,0.2,0.1\n")
    assert solved("in.csv --capacity 0.3 --proof p")["batches"] == [
        {"start": 0, "end": 0.7, "oven": "1", "jobs": ["a", "b"]}
    ]
    kiln("convert in.csv --capacity 0.3 -o in.txt")
    assert re.search("by 100 and", read("in.txt"))
    assert verified("in.txt", "p") == "verified optimal 60"
    solved("in.csv --capacity 0.3 --unit h --start '2027-03-04 06:00' -o plan.csv")
    assert "a,1,2027-03-04 06:00,2027-03-04 06:42,0.7,0.1,2027-03-04 06:06,0.6," in read("plan.csv")


def test_convert_goes_round_without_loss():
    oven = "--capacity 10 --start '2027-03-01 06:00'"
    kiln(f"convert {oven} -o a.json", DATA / "autoclave.csv")
    kiln("convert a.json -o b.csv")
    kiln(f"convert b.csv --unit min {oven} -o c.json")
    assert read("a.json") == read("c.json")
    text = read(EXAMPLE)
    for form in ("json", "csv", "txt"):
        text = kiln("convert - --format", form, stdin=text).out
    assert text == read(EXAMPLE)
