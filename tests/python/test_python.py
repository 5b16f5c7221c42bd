"""The Python package, on the library of this build."""

import copy
import importlib
import signal
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timedelta, timezone
from pathlib import Path
from xml.etree import ElementTree

import pytest

from commands import BUILD, DATA, EXAMPLE, make_hard, read, read_json, solved, unsanitized, write

pytestmark = [unsanitized, pytest.mark.filterwarnings("error::UserWarning")]
JOBS = [
    {"job": name, "duration": duration, "size": size, "due": due}
    for name, duration, size, due in [
        ("007", 90, 6, 100),
        ("#b", 80, 4, 150),
        ("=c", 30, 4, 40),
        ('d,"', 35, 5, 60),
    ]
]
MONDAY = datetime(2027, 3, 1, 6)


@pytest.fixture(scope="module")
def kiln():
    sys.path.insert(0, str(BUILD / "python"))
    return importlib.import_module("kiln")


@pytest.fixture(scope="module")
def pandas():
    return pytest.importorskip("pandas")


def on_the_calendar(start=MONDAY):
    return [
        job
        | {
            "duration": timedelta(minutes=job["duration"]),
            "due": start + timedelta(minutes=job["due"]),
        }
        for job in JOBS
    ]


def test_a_file_gives_what_the_command_gives(kiln):
    result = kiln.solve(EXAMPLE, threads=1, time_limit=0)
    expected = solved(EXAMPLE, "--threads=1")
    assert (result.status, result.lmax, result.lower_bound) == ("optimal", 279, 279)
    assert [batch.jobs for batch in result.batches] == [b["jobs"] for b in expected["batches"]]
    result.write("plan.json")
    assert read_json("plan.json") == result.to_dict() and "L_max        279" in str(result)
    assert ElementTree.fromstring(result._repr_svg_().encode()).tag.endswith("svg")


def test_names_in_a_list_of_dicts_stay_as_they_are(kiln, pandas):
    result = kiln.solve(JOBS, capacity=10)
    assert [batch.jobs for batch in result.batches] == [["=c", 'd,"'], ["007", "#b"]]
    assert list(result.to_frame()["job"]) == ["=c", 'd,"', "007", "#b"]
    assert list(result.to_frame()["lateness"]) == [-5, -25, 25, -25]


def test_fractions_come_back_in_the_users_unit(kiln):
    jobs = [{"duration": 1.125, "size": 0.1 + 0.2, "due": 0.5}] * 2
    assert kiln.solve(jobs, capacity=0.6).lmax == 0.625


@pytest.mark.parametrize("form", ["dicts", "frame", "indexed frame", "document"])
def test_datetimes_and_timedeltas(kiln, pandas, form):
    data, options = on_the_calendar(), {"capacity": 10, "start": MONDAY}
    if form == "document":
        jobs = pandas.DataFrame(data).rename(columns={"job": "id"})
        data, options = {"jobs": jobs, "unit": "min"} | options, {}
    elif form != "dicts":
        data = pandas.DataFrame(data).astype({"size": "float32"})
        data = data.set_index("job") if form == "indexed frame" else data
    result = kiln.solve(data, **options)
    assert (result.lmax, result.batches[1].jobs) == (25, ["007", "#b"])
    assert result.batches[1].end_time == MONDAY + timedelta(minutes=125)
    assert result.to_frame()["end"].max() == pandas.Timestamp("2027-03-01 08:05")


def test_missing_values_dates_and_time_zones(kiln, pandas):
    frame = pandas.DataFrame(on_the_calendar())
    frame.loc[0, "due"] = pandas.NaT
    with pytest.warns(kiln.KilnWarning, match="no due date"):
        assert kiln.solve(frame, capacity=10, start=MONDAY).lmax == -5
    east = MONDAY.replace(tzinfo=timezone(timedelta(hours=2)))
    jobs = on_the_calendar(east.astimezone(timezone.utc))
    assert kiln.solve(jobs, capacity=10, start=east).lmax == 25
    with pytest.raises(kiln.InputError, match="time zone"):
        kiln.solve(jobs, capacity=10, start=MONDAY)
    late = [{"duration": timedelta(hours=20), "size": 1, "due": date(2027, 3, 1)}]
    assert kiln.solve(late, capacity=1, start=MONDAY, end_of_day=True, unit="h").lmax == 2


def test_a_shop_takes_tables_for_its_ovens_and_setups(kiln, pandas):
    jobs = [
        job | {"family": family, "ovens": ["A", "B"]}
        for job, family in zip(JOBS, "xxyy", strict=True)
    ]
    ovens = pandas.DataFrame({"oven": ["A", "B"], "capacity": [10, 9]})
    setups = [{"from": a, "to": b, "time": 7} for a in ("cold", "x", "y") for b in "xy"]
    result = kiln.solve(jobs, ovens=ovens, setups=setups, objective="makespan", without=["paths"])
    assert (result.status, result.objective) == ("optimal", 97)
    assert {(batch.oven, batch.family) for batch in result.batches} == {("A", "x"), ("B", "y")}


def test_a_plant_from_a_file_or_a_dict(kiln, pandas):
    result = kiln.solve(read_json(DATA / "plant.json"), start=MONDAY)
    assert (
        result.lmax
        == kiln.solve(DATA / "plant.json").lmax
        == solved(DATA / "plant.json", verb="plant")["lmax"]
    )
    assert all(batch.task and batch.unit for batch in result.batches)
    assert result.to_frame()["start_time"].min() == MONDAY
    assert kiln.check(DATA / "plant.json", result.to_frame()).lmax == result.lmax


def test_an_edited_frame_is_checked_and_planned_from(kiln, pandas):
    instance = kiln.Instance(JOBS, capacity=10)
    first = kiln.solve(instance)
    assert kiln.check(instance, first) == kiln.Verdict(True, [], 25, 25)
    verdict = kiln.check(instance, first.to_frame().assign(batch=1))
    assert not verdict and "holds 19" in verdict.faults[0]
    with pytest.warns(kiln.KilnWarning, match="is new"):
        again = kiln.solve(
            [*JOBS, {"job": "e", "duration": 1, "size": 9, "due": 0}],
            capacity=10,
            initial=first,
            now=1,
        )
    assert [batch.jobs for batch in again.batches][:2] == [["=c", 'd,"'], ["e"]]
    late = first.to_frame().assign(start=[0.5, 0.5, 40, 40], end=None)
    assert kiln.solve(instance, initial=late, now=1).lmax == 25.5
    first.write("first.csv")  # which needs its instance as it was


def test_a_proof_is_written_and_verified(kiln):
    kiln.solve(EXAMPLE, proof="a.proof")
    assert kiln.verify(EXAMPLE, "a.proof").optimal
    kiln.solve(JOBS, capacity=10, proof="b.proof")
    assert "verified optimal 25" in kiln.verify(JOBS, "b.proof", capacity=10).message
    assert not kiln.verify(JOBS, "b.proof", capacity=20)
    with pytest.raises(kiln.InputError, match="cannot write a proof"):
        kiln.solve(JOBS, capacity=10, ovens=2, proof="b.proof")
    assert kiln.verify(JOBS, "b.proof", capacity=10) and len(list(Path().iterdir())) == 2
    write("jobs.txt", read(EXAMPLE))
    kiln.Instance(JOBS, capacity=10).write("jobs.json")
    assert kiln.verify("jobs.json", "b.proof").optimal
    with pytest.raises(kiln.InputError, match="would replace"):
        kiln.solve("jobs.txt", proof="jobs.txt")


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("absent.csv", {}, "absent.csv: there is no such file"),
        (JOBS, {}, "capacity"),
        (JOBS, {"capacity": 5}, "data:2: .*007"),
        (JOBS, {"capacity": 10, "time_limt": 1}, 'no option "time-limt"'),
        ([(1, 2, 3)], {}, "a dict for each row"),
        ([{"duration": object()}], {}, "cannot read a object"),
    ],
)
def test_bad_input_is_a_value_error_with_the_commands_message(kiln, data, options, message):
    with pytest.raises(ValueError, match=message) as caught:
        kiln.solve(data, **options)
    assert caught.type is kiln.InputError


def test_a_notice_is_a_warning_at_the_callers_line(kiln):
    with pytest.warns(kiln.KilnWarning, match="colour") as heard:
        kiln.solve([job | {"colour": "red"} for job in JOBS], capacity=10)
    assert heard[0].filename == __file__


def test_a_callback_hears_of_progress_and_can_stop_or_fail(kiln):
    make_hard()
    seen = []

    def stop_at_a_gain(progress):
        seen.append(progress)
        return progress.engine == "search"

    result = kiln.solve("hard.txt", time_limit=0, callback=stop_at_a_gain)
    assert result.stop_reason == "interrupted" and result.lmax <= seen[-1].lmax
    with pytest.raises(ZeroDivisionError):
        kiln.solve("hard.txt", time_limit=0, callback=lambda progress: 1 / 0)


def test_other_threads_run_meanwhile_and_ctrl_c_keeps_the_plan(kiln):
    make_hard()
    solving = threading.Event()

    def press_ctrl_c():
        solving.wait()
        signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press_ctrl_c).start()
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        result = kiln.solve("hard.txt", time_limit=0, callback=lambda progress: solving.set())
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert (result.stop_reason, result.status) == ("interrupted", "feasible")
    assert "interrupted" in str(heard[-1].message) and kiln.check("hard.txt", result)


def test_threads_share_an_instance_which_cannot_be_copied(kiln):
    instance = kiln.Instance(EXAMPLE)
    with ThreadPoolExecutor(4) as pool:
        assert {*pool.map(lambda seed: kiln.solve(instance, seed=seed).lmax, range(8))} == {279}
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.deepcopy(instance)
