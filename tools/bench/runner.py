"""Runs kiln as a user would, and checks every answer."""

import json
import subprocess
import time
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from .instances import Instance, WrongAnswerError, load_set


@cache
def lmax_alone(build: Path) -> list[str]:
    """What makes a build stop at L_max. One without the option always does."""
    usage = subprocess.run([build / "kiln", "plant", "--help"], capture_output=True, check=True)
    return ["--objective=lmax"] if b"--objective" in usage.stdout else []


@dataclass
class Run:
    instance: Instance
    seconds: float  # of the whole process
    lmax: int | None
    bound: int | None
    history: list[tuple[float, int | None, int | None]]  # seconds, L_max, bound
    result: dict[str, Any]
    verify_seconds: float = 0
    proof_bytes: int = 0

    @property
    def closed(self) -> bool:
        return self.lmax is not None and self.lmax == self.bound

    @property
    def gap(self) -> int:
        assert self.lmax is not None and self.bound is not None
        return self.lmax - self.bound

    @property
    def megabytes(self) -> float:
        return float(self.result["peak_megabytes"])

    def at(self, seconds: float) -> tuple[int | None, int | None]:
        """The L_max and the bound by then."""
        past = [event for event in self.history if event[0] <= seconds]
        return past[-1][1:] if past else (None, None)


@dataclass
class Bench:
    build: Path
    sets: Path
    scratch: Path
    threads: int
    device: str
    seeds: int
    sample: int
    peer_limit: float
    plot: Path | None
    against: Path | None  # another build, which takes turns with ours on every run
    pairs: list[tuple[Run, Run]] = field(default_factory=list)  # ours and its, in this suite
    tidies: bool = False  # goes on after L_max, as kiln does by default

    def alone(self) -> "Bench":
        """For runs with options that an older build may not have."""
        return replace(self, against=None)

    def public(self, name: str, ending: str = ".txt") -> list[Instance]:
        return load_set(self.sets / name, ending)

    def generated(self, jobs: int, count: int, *options: str, seed: int = 1) -> list[Instance]:
        """Daste's distribution, with alpha 0.1 and 0.8 in turn."""
        instances = []
        for number in range(count):
            alpha = "0.8" if number % 2 else "0.1"
            path = self.scratch / f"n{jobs}{''.join(options)}-a{alpha}-s{seed + number}.txt"
            recipe = [f"--jobs={jobs}", f"--alpha={alpha}", f"--seed={seed + number}", *options]
            subprocess.run([self.build / "kiln", "generate", *recipe, "-o", path], check=True)
            instances.append(Instance(path))
        return instances

    def run(self, verb: str, instance: Instance, limit: float, *options: str) -> Run:
        """Checks the status and the bounds, and leaves the schedule to the caller."""
        if not self.against:
            return self.run_build(self.build, verb, instance, limit, *options)
        other = [f"{one}.other" if one.startswith("--proof=") else one for one in options]
        turns = [(self.build, list(options)), (self.against, other)]
        order = -1 if len(self.pairs) % 2 else 1
        runs = [self.run_build(b, verb, instance, limit, *given) for b, given in turns[::order]]
        ours, theirs = runs[::order]
        self.pairs.append((ours, theirs))
        return ours

    def run_build(
        self, build: Path, verb: str, instance: Instance, limit: float, *options: str
    ) -> Run:
        command = [str(build / "kiln"), verb, str(instance.path), "--json", "--quiet"]
        command += [f"--threads={self.threads}", f"--time-limit={limit}", *options]
        command += [] if self.tidies else lmax_alone(build)
        start = time.perf_counter()
        ran = subprocess.run(command, check=False, stdout=subprocess.PIPE)
        seconds = time.perf_counter() - start
        if ran.returncode not in (0, 1):
            raise WrongAnswerError(f"{instance.name}: kiln exited {ran.returncode}")
        result = json.loads(ran.stdout)
        history = [(e["seconds"], e["lmax"], e["lower_bound"]) for e in result["history"]]
        run = Run(instance, seconds, result["lmax"], result["lower_bound"], history, result)
        # Every benchmark instance has a schedule.
        if run.bound is None or run.closed != (result["status"] == "optimal"):
            raise WrongAnswerError(f"{instance.name}: the status {result['status']} is wrong")
        if run.lmax is not None:
            instance.check_bounds(run.bound, run.lmax)
        return run

    def solve(self, instance: Instance, limit: float, *options: str, proof: bool = False) -> Run:
        proof_path = self.scratch / "proof"
        proof_path.unlink(missing_ok=True)
        asked = [f"--proof={proof_path}"] if proof else []
        run = self.run("solve", instance, limit, f"--device={self.device}", *options, *asked)
        result = run.result
        batches = [[int(job) - 1 for job in batch["jobs"]] for batch in result["batches"]]
        if instance.evaluate(batches) != run.lmax:
            raise WrongAnswerError(f"{instance.name}: the L_max is not as stated")
        if proof:
            self.verify(run, proof_path)
        return run

    def verify(self, run: Run, proof: Path) -> None:
        start = time.perf_counter()
        command = [self.build / "kiln-verify", run.instance.path, proof]
        checked = subprocess.run(command, capture_output=True, text=True, check=False)
        run.verify_seconds = time.perf_counter() - start
        run.proof_bytes = proof.stat().st_size
        claim = f"verified {'optimal' if run.closed else 'bound'} {run.bound}\n"
        if checked.returncode != 0 or not checked.stdout.endswith(claim):
            raise WrongAnswerError(f"{run.instance.name}: the proof fails: {checked.stderr}")
