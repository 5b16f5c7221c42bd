"""solve, check, convert and generate, on one oven with no release dates or families."""

import json
import re
import sys

import pytest

from commands import (
    BUILD,
    DATA,
    SHARED,
    SOURCE,
    kiln,
    make_four_jobs,
    mip_optimum,
    needs_shared,
    read,
    refusal,
    run,
    solved,
    unsanitized,
    verified,
    write,
)


@pytest.fixture(autouse=True)
def four_jobs(in_scratch_folder):
    make_four_jobs()


@pytest.mark.parametrize("method", ["auto", "cp", "price", "sequence", "search --iterations 50"])
def test_every_method_finds_the_optimum(method):
    ran = kiln(f"solve - --json --time-limit 0 --method {method}", stdin=read("jobs.txt"))
    assert (ran.json["format"], ran.json["lmax"]) == ("kiln-result/1", 25)
    assert {"start": 35, "end": 125, "oven": "1", "jobs": ["1", "2"]} in ran.json["batches"]
    assert "engine" in ran.err


def test_the_summary_is_in_plain_words():
    ran = kiln("solve jobs.txt --quiet --time-limit 0")
    assert "1 of 4 jobs is late, by 25 at most.\nL_max is set by job 1 (batch 2)." in ran.out
    assert ran.err == ""


def test_a_proof_verifies_for_its_own_instance_only():
    solved("jobs.txt --proof p")
    assert verified("jobs.txt", "p") == "verified optimal 25"
    write("other.txt", read("jobs.txt").replace("90 6", "89 6"))
    ran = run("kiln-verify other.txt p", code=1)
    assert "not verified" in ran.out + ran.err


def test_the_verifier_needs_only_libc():
    needed = re.findall(r"NEEDED.*\[(.*)\]", run("readelf -d", BUILD / "kiln-verify").out)
    assert [name for name in needed if "san." not in name] == ["libc.so.6"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2\n10\n5 5 1 0\n5 5\n", "4: too few numbers, the file is cut short"),
        ("1\n10\n5 5 1 0\n\n7\n", "5: too many numbers"),
        ("3\n10\n5 5 1 0\n5 5 0\n5 5 1 0\n", "4: too few numbers"),
        ("2\n10\n5 5 1 0\n5 11 1 0\n", "4: job 2: the size 11 is over the capacity 10"),
        ("1\n10\n-5 5 1 0\n", "3: job 1: the duration -5 is negative"),
        ("1\n10\n5 -5 1 0\n", "3: job 1: the size -5 is negative"),
        (f"1\n10\n{'9' * 20} 5 1 0\n", f"3: the duration {'9' * 20} is too large"),
        (
            "2\n10\n" + 2 * "900000000000000 5 1 0\n",
            "4: job 2: the duration 900000000000000 is too large",
        ),
        (
            "1\n10\n5 5 1 -9000000000000000\n",
            "3: job 1: the due date -9000000000000000 is too large",
        ),
        ("1\n10\n5 five 1 0\n", '3: the size "five" is not a number'),
        ("1\n10\n5.5 5 1 0\n", "3: the duration 5.5 is not written as a whole number"),
        ("1\n0\n5 0 1 0\n", "2: the capacity 0 is not positive"),
        ("1\n1000000001\n5 0 1 0\n", "2: the capacity 1000000001 is too large"),
        ("2000000\n10\n", "1: the number of jobs is 2000000"),
        ("1\n", "1: the capacity is missing"),
        ("", "1: the file is empty"),
    ],
)
def test_bad_benchmark_text_names_file_line_and_cause(text, message):
    write("bad.txt", text)
    assert f"bad.txt:{message}" in refusal("solve bad.txt")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "usage:"),
        ("bake", 'no command "bake"'),
        ("solve", "too few arguments"),
        ("solve absent.txt", "no such file"),
        ("solve .", "a folder"),
        ("solve jobs.txt --fast", "no option --fast"),
        ("solve jobs.txt --time-limit -1", "--time-limit takes a number"),
        ("solve jobs.txt --threads", "--threads needs a value"),
        ("solve jobs.txt --without af,magic", 'does not know "magic"'),
        ("solve jobs.txt -o plan.doc", "has to end in"),
        ("solve jobs.csv -o ./jobs.csv", "would replace"),
        ("solve jobs.txt --proof jobs.txt", "would replace"),
        ("solve jobs.txt --method cp --proof p", "cannot write a proof"),
        ("solve jobs.txt --method search --proof p", "cannot write a proof"),
        ("solve jobs.txt --method sequence --proof p", "cannot write a proof"),
        ("generate --max-size 11", "--max-size is above --capacity"),
    ],
)
def test_bad_usage_exits_2(command, message):
    kiln("convert jobs.txt -o jobs.csv")
    assert message in refusal(command)


def test_the_man_page_has_every_command_and_option():
    manual = read(SOURCE / "packaging/kiln.1").replace("\\-", "-")
    commands = re.findall(r"^  ([a-z]+) ", kiln("--help").out, re.MULTILINE)
    assert "solve" in commands
    for command in commands:
        flags = re.findall(r"^  (?:-., )?(--[a-z-]+)", kiln(command, "--help").out, re.MULTILINE)
        assert flags
        assert [
            word for word in (command, *flags) if not re.search(rf"{word}\b(?!-)", manual)
        ] == []


def check(plan, code=0):
    return kiln("check jobs.txt -", stdin=json.dumps(plan), code=code)


@pytest.mark.parametrize(
    ("batches", "fault"),
    [
        (
            [{"jobs": ["1", "2", "3"]}, {"jobs": ["4"]}],
            "batch 1 holds 14, which is over the capacity 10",
        ),
        ([{"jobs": ["1", "2"]}, {"jobs": ["4"]}], "job 3 is in no batch"),
        ([{"jobs": ["1", "2"]}, {"jobs": ["3", "4", "1"]}], "job 1 is listed twice"),
        ([{"jobs": ["1", "2"]}, {"jobs": ["3", "4", "9"]}], 'the instance has no job "9"'),
        (
            [{"start": 0, "end": 80, "jobs": [1, 2]}, {"jobs": [3, 4]}],
            "batch 1 lasts 80, but its longest job takes 90",
        ),
        (
            [{"jobs": [1, 2]}, {"start": 60, "jobs": [3, 4]}],
            "batch 2 starts at 60, but the oven is not free until 90",
        ),
        ([], "infeasible: 4 faults"),
    ],
)
def test_check_lists_what_a_schedule_breaks(batches, fault):
    assert fault in check({"batches": batches}, code=1).out


def test_check_keeps_stated_times_and_doubts_a_stated_lmax():
    assert (
        "L_max 95\n" in check({"batches": [{"jobs": [1, 2]}, {"start": 100, "jobs": [3, 4]}]}).out
    )
    assert (
        '"lmax", 3, does not hold'
        in check({"lmax": 3, "batches": [{"jobs": [1, 2]}, {"jobs": [3, 4]}]}).out
    )
    assert "a newer kiln may read it" in check({"format": "kiln-result/2"}, code=2).err
    verdict = kiln("check jobs.txt - --json", stdin=json.dumps(solved("jobs.txt"))).json
    assert (verdict["feasible"], verdict["lmax"]) == (True, 25)


def test_a_plan_edited_in_a_spreadsheet_is_checked_and_adopted():
    """It is sorted otherwise, and has a batch put in between, stale times and a column of notes."""
    write(
        "edited.csv",
        "Job;Batch;Start;Note\r\n2;1,5;35;moved up\r\n1;2;35;\r\n3;1;0;\r\n4;1;0;\r\n;;;\r\n",
    )
    assert "4 jobs in 3 batches, 1 late\nL_max 105" in kiln("check jobs.txt edited.csv").out
    assert solved("jobs.txt --initial edited.csv -o edited.csv")["lmax"] == 25
    assert "L_max 25" in kiln("check jobs.txt edited.csv").out
    write("full.csv", re.sub(r"(?m)^(.),2,", r"\1,1,", read("edited.csv")))
    assert "full.csv: 2 jobs no longer fit" in kiln("solve jobs.txt --initial full.csv").err


def generated_ranges(options):
    """The least and greatest duration, size and due date of 3,000 jobs."""
    jobs = kiln(f"generate -n 3000 --format json {options}").json["jobs"]
    assert len(jobs) == 3000
    columns = ([job[key] for job in jobs] for key in ("duration", "size", "due"))
    return [(min(column), max(column)) for column in columns]


def test_generate_follows_its_parameters():
    assert (
        kiln("generate --seed 5").out
        == kiln("generate --seed 5").out
        != kiln("generate --seed 6").out
    )
    assert generated_ranges("--alpha 0 --beta 1") == [(1, 99), (1, 10), (1, 99)]
    assert generated_ranges("--distribution kosch")[:2] == [(1, 20), (1, 20)]
    assert generated_ranges(
        "--distribution kosch --min-duration 5 --max-duration 7 "
        "--capacity 50 --min-size 30 --max-size 40 --min-due -9 --max-due 9"
    ) == [(5, 7), (30, 40), (-9, 9)]
    # The makespan is 3000 * 10 * 5 / 10, and a job's own share 10.
    alike = "--min-duration 10 --max-duration 10 --min-size 5 --max-size 5 --alpha 0.8 --beta 1"
    assert 11950 < generated_ranges(alike)[2][1] <= 12010


@pytest.mark.parametrize("seed", range(1, 7))
@pytest.mark.slow
def test_a_mip_solver_finds_our_optimum_from_every_model(seed):
    kiln(
        f"generate -n 7 --seed {seed} --distribution kosch --min-size 0 --min-duration 0 "
        f"--min-due -20 --max-due {20 * seed - 39} -o jobs.txt"
    )
    lmax = solved("jobs.txt")["lmax"]
    for model in ("leader", "levels", "malapert", "kosch"):
        for path in ("m.lp", "m.mps"):
            kiln(f"convert jobs.txt --model {model} -o {path}")
            assert mip_optimum(path) == pytest.approx(lmax, abs=1e-6), (model, path)


@needs_shared
@pytest.mark.parametrize(
    ("name", "lmax"),
    [
        ("bp04-01.txt", 12),
        ("bp06-01.txt", 11),
        ("bp10-01.csv", 71),
        ("tabs-named-csv.csv", 102),
        ("no-extension", 496),
        ("N1P1S1W1D1_1-opl.dat", 165),
    ],
)
def test_the_public_inputs_give_their_results(name, lmax):
    result = solved(SHARED / "inputs" / name, "--capacity=10")
    assert (result["status"], result["lmax"]) == ("optimal", lmax)


@needs_shared
def test_the_faulty_public_inputs_are_refused():
    assert "bp03-W1.txt:9: too many numbers" in refusal("solve", SHARED / "inputs/bp03-W1.txt")
    assert "bp03-W2.txt:9: too few numbers" in refusal("solve", SHARED / "inputs/bp03-W2.txt")


@pytest.mark.long
@needs_shared
@unsanitized
@pytest.mark.slow
def test_dastes_200_are_proved_and_verified_as_in_our_table():
    ran = run(
        f"{sys.executable} -B -m bench certify --build", BUILD, env={"PYTHONPATH": SOURCE / "tools"}
    )
    assert ran.out == read(DATA / "daste-optima.csv")
