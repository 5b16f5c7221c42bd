"""What users stored with a release, or wrote against it, still works."""

import csv
import re
import shutil
import sys
from pathlib import Path

import pytest

from commands import (
    BUILD,
    kiln,
    make_four_jobs,
    read,
    read_json,
    run,
    solved,
    unsanitized,
    verified,
)

HERE = Path(__file__).parent
CLOCK = "--capacity 10 --start '2027-03-01 06:00'"


@pytest.fixture(autouse=True)
def release(request, in_scratch_folder):
    shutil.copytree(HERE / request.param, Path.cwd(), dirs_exist_ok=True)
    return request.param


def of(*releases):
    return pytest.mark.parametrize("release", releases, indirect=True)


of_every_release = of(*sorted(folder.name for folder in HERE.glob("*.*.*/")))


def fields(value, path=""):
    """Every key of a JSON value, with the way to it and the type of what it holds."""
    if isinstance(value, dict):
        return {field for key, inner in value.items() for field in fields(inner, f"{path}.{key}")}
    if isinstance(value, list):
        return {field for inner in value for field in fields(inner, f"{path}[]")}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


@of("0.1.0")
@pytest.mark.parametrize(
    ("verb", "arguments", "stored"),
    [
        ("solve", "example.txt", "example-result.json"),
        ("solve", "instance.json", "instance-result.json"),
        ("solve", f"recipes.csv {CLOCK} --setups recipe-setups.csv", "instance-result.json"),
        ("plant", "plant.json", "plant-result.json"),
    ],
)
def test_instances_give_the_same_optimum_and_every_field(verb, arguments, stored):
    old, new = read_json(stored), solved(arguments, verb=verb)
    for key in ("format", "status", "stop_reason", "lmax", "lower_bound", "gap"):
        assert new[key] == old[key]
    assert fields(old) <= fields(new)


@of("0.1.0")
@pytest.mark.parametrize(
    ("verb", "instance", "plan", "lmax"),
    [
        ("solve", "example.txt", "example-result.json", 279),
        ("solve", "example.txt", "example-plan.csv", 279),
        ("solve", "instance.json", "instance-result.json", -65),
        ("solve", "instance.json", "instance-plan.csv", -65),
        ("solve", f"autoclave.csv {CLOCK}", "autoclave-plan.csv", 60),
        ("plant", "plant.json", "plant-result.json", -4),
        ("plant", "plant.json", "plant-plan.csv", -4),
    ],
)
def test_plans_check_and_start_a_solve(verb, instance, plan, lmax):
    assert kiln(f"check {instance} {plan} --json").json["lmax"] == lmax
    result = solved(f"{instance} --initial {plan} --time-limit 0.000001 -o new.csv", verb=verb)
    assert result["lmax"] == lmax
    if plan.endswith(".csv"):
        assert read("new.csv").startswith(read(plan).splitlines()[0])


@of("0.1.0")
def test_verdicts_keep_their_fields():
    assert (
        read_json("check.json").items()
        <= kiln("check example.txt example-plan.csv --json").json.items()
    )
    assert (
        read_json("plant-check.json").items()
        <= kiln("check plant.json plant-plan.csv --json").json.items()
    )


@of("0.1.0")
def test_an_instance_is_written_as_it_was():
    assert kiln("convert instance.json --format json").out == read("instance.json")


@of("0.1.0")
def test_the_proof_verifies():
    assert verified("example.txt", "example.proof") == "verified optimal 279"


@of("0.1.0")
def test_saved_decisions_are_kept_to():
    result = solved("plant.json --decisions decisions.json", verb="plant")
    batch = {f"{one['task']}#{one['batch']}": one for one in result["batches"]}
    decisions = read_json("decisions.json")["decisions"]
    assert (result["lmax"], result["decisions"]) == (-4, len(decisions))
    assert all(batch[one["first"]]["end"] <= batch[one["then"]]["start"] for one in decisions)


@of("0.1.0")
def test_a_run_folder_resumes():
    options = "--out run/out --proof --seed 3 --without af,backward"
    finished = [Path(f"run/out/small{n}.{ending}") for n in (1, 2) for ending in ("json", "proof")]
    before, old_rows = [path.read_bytes() for path in finished], read("run/out/summary.csv")
    ran = kiln(
        f"batch run/set/small1.txt run/set/small2.txt run/set/bad.txt {options} --time-limit 60",
        code=2,
    )
    assert "kept 2 results" in ran.err
    assert [path.read_bytes() for path in finished] == before
    old, new = (
        list(csv.DictReader(text.splitlines())) for text in (old_rows, read("run/out/summary.csv"))
    )
    for key in old[0].keys() - {"file", "error"}:
        assert [row[key] for row in new] == [row[key] for row in old[:3]]
    assert verified("run/set/small1.txt", "run/out/small1.proof") == "verified optimal 336"

    saved = read_json("run/out/.kiln/unfinished.json")["lmax"]
    kiln(f"batch run/set/unfinished.txt {options} --time-limit 0.000001")
    assert read_json("run/out/unfinished.json")["lmax"] <= saved


@of("0.2.0")
@pytest.mark.parametrize(
    "arguments", ["shop.json", "shop.csv --ovens ovens.csv --setups setups.csv --closed closed.csv"]
)
def test_a_shop_gives_the_same_optimum_and_every_field(arguments):
    old, new = read_json("shop-result.json"), solved(arguments)
    for key in ("format", "status", "objective", "objective_bound", "goals"):
        assert new[key] == old[key]
    assert fields(old) <= fields(new)


@of("0.2.0")
@pytest.mark.parametrize("plan", ["shop-result.json", "shop-plan.csv", "shop-plan.xlsx"])
def test_a_shops_plans_get_the_same_verdict(plan):
    verdict = kiln(f"check shop.json {plan} --json").json
    assert read_json("shop-check.json").items() <= verdict.items()


@of("0.2.0")
@pytest.mark.parametrize("plan", ["pinned-result.json", "pinned-plan.xlsx"])
def test_pins_hold(plan):
    old, new = read_json("pinned-result.json"), solved(f"shop.json --initial {plan}")
    pins = [(b["pinned"], b["oven"], b["start"]) for b in new["batches"] if "pinned" in b]
    assert (pins, new["objective"]) == ([(["1"], "2", 708)], old["objective"])
    assert old["changes"].keys() <= new["changes"].keys()


@of("0.2.0")
def test_a_plants_workbook_checks():
    assert kiln("check plant.json plant-plan.xlsx --json").json["lmax"] == -4


@of("0.2.0")
def test_the_sweeps_steps_verify():
    assert {"durations", "batches"} <= set(read("sweeps.proof").split())
    assert verified("sweeps.txt", "sweeps.proof") == "verified optimal 109"


@of("0.2.0")
def test_a_run_folder_of_all_three_kinds_is_kept():
    ran = kiln("batch shop.json sweeps.txt plant.json --out run/out --seed 3 --time-limit 60")
    assert "kept 3 results" in ran.err


@of_every_release
def test_every_flag_is_still_there_with_its_letter_and_its_choices():
    helps = {}
    for line in read("flags.txt").splitlines():
        command, flag, argument = re.fullmatch(r"(\w+) ((?:-., )?--\S+) ?(.*)", line).groups()
        helps[command] = helps.get(command) or kiln(command, "--help").out
        now = re.search(rf"^  {flag}(?![\w-]) ?(\S*)", helps[command], re.MULTILINE)
        assert now, line
        assert set(argument.split("|")) <= set(now[1].split("|")), line


@of_every_release
def test_every_rule_can_still_be_switched_off():
    make_four_jobs()
    for rule in read("rules.txt").split():
        assert solved("jobs.txt --without", rule)["lmax"] == 25


@of_every_release
def test_every_symbol_is_still_exported():
    exported = run("nm -D --defined-only --format=just-symbols", BUILD / "libkiln.so.0").out
    assert set(read("symbols.txt").split()) <= set(exported.split())


@unsanitized
@of_every_release
@pytest.mark.parametrize("header", ["its own", "today's"])
def test_a_program_prints_the_same(release, header):
    if header == "today's":
        shutil.copy(HERE.parents[1] / "include/kiln.h", ".")
    run(f"cc -std=c99 -Wall -Wextra -Werror program.c -L{BUILD} -lkiln -Wl,-rpath,{BUILD}")
    assert run("./a.out").out == read("program.out")
    if release == "0.1.0":
        make_four_jobs()
        assert verified("jobs.txt", "program.proof") == "verified optimal 25"


@unsanitized
@of("0.2.0")
def test_a_python_program_prints_the_same():
    pytest.importorskip("pandas")
    ran = run(f"{sys.executable} -B program.py", env={"PYTHONPATH": BUILD / "python"})
    assert ran.out == read("program.py.out")
