"""Instances, their reference values, and a check of schedules that shares nothing with kiln."""

import csv
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path


class WrongAnswerError(Exception):
    """A result contradicts the instance, the reference values or its proof."""


@dataclass(frozen=True)
class Job:
    duration: int
    size: int
    due: int


@dataclass(frozen=True)
class Instance:
    path: Path
    low: int | None = None  # the optimum is known to lie in low..high
    high: int | None = None
    published_high: int | None = None

    @property
    def name(self) -> str:
        return self.path.stem

    @cached_property
    def numbers(self) -> list[int]:
        return [int(word) for word in re.sub("#.*", "", self.path.read_text()).split()]

    @property
    def capacity(self) -> int:
        return self.numbers[1]

    @cached_property
    def jobs(self) -> list[Job]:
        rest = self.numbers[2:]
        return [Job(*job) for job in zip(rest[0::4], rest[1::4], rest[3::4], strict=True)]

    def evaluate(self, batches: list[list[int]]) -> int:
        """The L_max of batches of job numbers from 0, run back to back."""
        if sorted(job for batch in batches for job in batch) != list(range(len(self.jobs))):
            raise WrongAnswerError(f"{self.name}: the schedule does not hold each job once")
        time, lateness = 0, []
        for batch in batches:
            jobs = [self.jobs[job] for job in batch]
            if sum(job.size for job in jobs) > self.capacity:
                raise WrongAnswerError(f"{self.name}: a batch is over the capacity")
            time += max(job.duration for job in jobs)
            lateness.append(time - min(job.due for job in jobs))
        return max(lateness)

    def check_bounds(self, bound: int, lmax: int) -> None:
        too_high = self.high is not None and bound > self.high
        too_low = self.low is not None and lmax < self.low
        if bound > lmax or too_high or too_low:
            raise WrongAnswerError(
                f"{self.name}: {bound}..{lmax} contradicts the reference {self.low}..{self.high}"
            )


def load_set(folder: Path, ending: str) -> list[Instance]:
    """The instances that a folder's reference.csv lists."""
    with (folder / "reference.csv").open() as file:
        rows = list(csv.DictReader(file))
    return [
        Instance(
            folder / f"{row['instance']}{ending}",
            int(row.get("optimum") or row["lb"]),
            int(row.get("optimum") or row["ub"]),
            int(row["published_ub"]) if "published_ub" in row else None,
        )
        for row in rows
    ]


def of_size(instances: list[Instance], *sizes: int) -> list[Instance]:
    return [instance for instance in instances if len(instance.jobs) in sizes]
