"""The whole program on an emulated GPU."""

import signal
from pathlib import Path

import pytest

from commands import kiln, make_hard, read, read_json, run, solved, started, wait_until

NARROW = {"KILN_EMULATED_WARP": 2}
SEARCH = "jobs.txt --method search --walkers 2 --iterations 3 --without levels --time-limit 0"


@pytest.fixture(autouse=True)
def nine_jobs(in_scratch_folder):
    kiln("generate -n 9 --alpha 0.8 --seed 4 -o jobs.txt")


@pytest.mark.threads
def test_it_gives_the_schedule_of_the_cpu():
    result = run(f"kiln-emulated solve {SEARCH} --json --device cuda").json
    assert (result["device"], result["gpu"]) == ("cuda", "emulated GPU 0")
    assert result["batches"] == solved(f"{SEARCH} --device cpu")["batches"]


@pytest.mark.parametrize("call", range(1, 31, 2))
def test_a_failure_in_any_call_leaves_the_search_to_the_cpu(call):
    make_hard("jobs.txt", 150)
    command = "kiln-emulated solve jobs.txt --method search --time-limit 0 -o plan.json"
    with started(command, env={"KILN_EMULATED_FAILURE": call} | NARROW) as process:
        wait_until(process, lambda: "the search runs on the CPU: cuda" in read("stderr"))
        assert not Path("plan.json").exists()
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 0
    kiln("check jobs.txt plan.json")


@pytest.mark.threads
@pytest.mark.parametrize(
    "command",
    [
        "solve jobs.txt --time-limit 0",
        "solve hard.txt --time-limit 0.3",
        "solve hard.txt --time-limit 0.3 --method search",
        "solve hard.txt --time-limit 0.3 --device cuda",
        "batch jobs.txt hard.txt --time-limit 0.3 --out out",
    ],
)
def test_nothing_waits_for_a_driver_that_never_starts(command):
    make_hard(jobs=150)
    ran = run(f"kiln-emulated {command}", env={"KILN_EMULATED_START": -1})
    assert "optimal" in ran.out or "time limit came first" in ran.out


@pytest.mark.threads
def test_the_cpu_searches_before_a_slow_gpu_is_ready_and_beside_it():
    make_hard(jobs=150)
    command = "kiln-emulated solve hard.txt --method search --device cuda --without beam,dive"
    slow = {"KILN_EMULATED_START": 300} | NARROW
    result = run(f"{command} --time-limit 0 --work-limit 60 --threads 2 --json", env=slow).json
    assert (result["gpu"], result["stop_reason"]) == ("emulated GPU 0", "work_limit")
    assert "search" in [event["engine"] for event in result["history"]]


@pytest.mark.parametrize("option", ["--memory-limit 1500", "--threads 1", "--deterministic"])
def test_it_says_why_it_leaves_a_gpu_alone(option):
    make_hard(jobs=150)
    ran = run(f"kiln-emulated solve hard.txt --work-limit 1 --json {option}")
    assert "only --device cuda starts a GPU" in ran.err and "gpu" not in ran.json


def test_a_failure_of_a_gpu_that_was_asked_for_exits_3_and_keeps_the_schedule():
    for call in range(1, 31):
        command = f"kiln-emulated solve {SEARCH} --device cuda -o kept.json"
        assert "emulated failure" in run(command, code=3, env={"KILN_EMULATED_FAILURE": call}).err
    assert read_json("kept.json")["stop_reason"] == "device_failed"
    kiln("check jobs.txt kept.json")


@pytest.mark.threads
def test_the_other_engines_go_on_after_a_failure():
    kiln("generate -n 400 --capacity 40 --alpha 0.8 -o jobs.txt")
    command = "kiln-emulated solve jobs.txt --time-limit 0 -o plan.json"
    with started(command, env={"KILN_EMULATED_FAILURE": 30} | NARROW) as process:
        wait_until(process, lambda: "emulated failure" in read("stderr"))
        assert not Path("plan.json").exists()
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 0
    kiln("check jobs.txt plan.json")


def test_devices_lists_the_visible_ones():
    some = {"KILN_EMULATED_GPUS": 3, "CUDA_VISIBLE_DEVICES": "2,0"}
    assert "cuda:1   available: emulated GPU 0" in run("kiln-emulated devices", env=some).out
    none = {"CUDA_VISIBLE_DEVICES": ""}
    assert "unavailable: no GPU is visible" in run("kiln-emulated devices", env=none).out


def test_the_real_build_starts_without_one_and_says_why(monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")
    assert "the search runs on the CPU: " in kiln(f"solve {SEARCH}").err
    assert "--device cuda cannot be used: " in kiln(f"solve {SEARCH} --device cuda", code=3).err
    report = kiln("devices --report").out
    assert "24 of 24 searches match" in report and report.count(" | cpu | ") == 7


BEAM = "jobs.txt --method durations --without durations,levels --threads 1 --time-limit 0"


@pytest.mark.slow
def test_the_beam_on_a_gpu_gives_the_schedule_of_the_cpu():
    kiln("generate -n 14 --capacity 30 --alpha 0.8 -o jobs.txt")
    limit = f"{BEAM} --work-limit 1 --json"
    result = run(f"kiln-emulated solve {limit} --device cuda", env={"KILN_EMULATED_WARP": 8}).json
    assert (result["device"], result["gpu"]) == ("cuda", "emulated GPU 0")
    assert "beam" in [event["engine"] for event in result["history"]]
    assert result["batches"] == solved(f"{limit} --device cpu")["batches"]


def test_a_failure_under_the_beam_exits_3_and_keeps_the_schedule():
    command = f"kiln-emulated solve {BEAM} --device cuda -o kept.json"
    assert "emulated failure" in run(command, code=3, env={"KILN_EMULATED_FAILURE": 25}).err
    assert read_json("kept.json")["stop_reason"] == "device_failed"
    kiln("check jobs.txt kept.json")
