"""Checks a shop's plan, and works out its objective. It shares nothing with kiln: it reads the two
public formats, and the JSON that `kiln generate` writes, for itself.

    python3 tools/bench/shop_evaluator.py INSTANCE RESULT.json
"""

import json
import re
import sys
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from fractions import Fraction
from math import inf
from pathlib import Path
from typing import Any

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
WEEK = 7 * 24 * 60


class BrokenPlanError(Exception):
    pass


@dataclass
class Job:
    duration: int
    size: int
    release: int
    due: int
    family: str
    ovens: set[str]
    weight: Fraction = Fraction(1)
    stay: float = inf
    second_size: int = 0
    quantity: int = 1


@dataclass
class Oven:
    capacity: int
    family: str | None = None
    openings: list[tuple[int, int]] | None = None
    weekly: bool = False  # the openings are minutes of a week, and come again
    closed: list[tuple[int, int]] = field(default_factory=list)
    second_capacity: float = inf

    def is_open(self, begin: int, end: int) -> bool:
        if any(first < end and begin < last for first, last in self.closed):
            return False
        shift = begin // WEEK * WEEK if self.weekly else 0
        spans = [(0, inf)] if self.openings is None else self.openings
        return any(first <= begin - shift and end - shift <= last for first, last in spans)


@dataclass
class Shop:
    jobs: dict[str, Job]
    ovens: dict[str, Oven]
    factors: dict[str, int]
    setups: dict[tuple[str | None, str], tuple[int, int]] = field(
        default_factory=dict
    )  # time, cost


def read_dzn(text: str) -> Shop:
    values = dict(re.findall(r"(\w+)\s*=([^;]*);", text))
    data = {name: [int(n) for n in re.findall(r"-?\d+", value)] for name, value in values.items()}
    families, spans = data["a"][0], data["s"][0]
    openings = list(zip(data["m_a_s"], data["m_a_e"], strict=True))
    ovens = {
        str(k + 1): Oven(capacity, str(data["initState"][k]), openings[k * spans : (k + 1) * spans])
        for k, capacity in enumerate(data["max_cap"])
    }
    jobs = {
        str(j + 1): Job(
            data["min_time"][j],
            data["size"][j],
            data["earliest_start"][j],
            data["latest_end"][j],
            str(data["attribute"][j]),
            set(re.findall(r"\d+", allowed)),
            stay=data["max_time"][j],
        )
        for j, allowed in enumerate(re.findall(r"\{(.*?)\}", values["eligible_machine"]))
    }
    names = {"oven-time": "total_runtime", "late-jobs": "finished_toolate"}
    names |= {"setup-time": "total_setuptimes", "setup-cost": "total_setupcosts"}
    shop = Shop(jobs, ovens, {term: data[f"mult_factor_{name}"][0] for term, name in names.items()})
    for entry in range(families * families):
        pair = (str(entry // families + 1), str(entry % families + 1))
        shop.setups[pair] = (data["setup_times"][entry], data["setup_costs"][entry])
    return shop


def read_wafer_fab(text: str) -> Shop:
    head, lengths, *rows = (line.split() for line in text.splitlines() if line.strip())
    count, in_family, capacity = map(int, head)
    ovens = {str(k + 1): Oven(capacity) for k in range(count)}
    jobs = {
        str(j + 1): Job(
            int(lengths[1 + j // in_family]),
            1,
            int(release),
            int(due),
            str(j // in_family),
            set(ovens),
            Fraction(weight),
        )
        for j, (release, due, weight) in enumerate(rows)
    }
    return Shop(jobs, ovens, {"tardiness": 1})


def read_generated(text: str) -> Shop:
    """Its times are minutes from a Monday, and no shift runs over midnight."""
    data = json.loads(text)
    start = datetime.fromisoformat(data["start"])

    def minute(date: str) -> int:
        return (datetime.fromisoformat(date) - start) // timedelta(minutes=1)

    def oven(one: dict[str, Any]) -> Oven:
        first, last, *clock = re.split(r"[- :]", one["shifts"])
        opens, closes = (60 * (int(clock[i]) - start.hour) + int(clock[i + 1]) for i in (0, 2))
        days = range(DAYS.index(first), DAYS.index(last) + 1)
        openings = [(1440 * day + opens, 1440 * day + closes) for day in days]
        closed = [(minute(begin), minute(end)) for begin, end in one["closed"]]
        return Oven(one["capacity"], one["family"], openings, True, closed, one["second_capacity"])

    ovens = {one["id"]: oven(one) for one in data["ovens"]}
    every = set(ovens)
    jobs = {
        one["id"]: Job(
            one["duration"],
            one["size"],
            minute(one["release"]),
            minute(one["due"]),
            one["family"],
            set(one["ovens"]) if "ovens" in one else every,
            Fraction(one.get("weight", 1)),
            one.get("max_duration", inf),
            one["second_size"],
            one.get("quantity", 1),
        )
        for one in data["jobs"]
    }
    products = (one.rpartition("*") for one in data["objective"].split(",")[0].split("+"))
    setups = {(one["from"], one["to"]): (one["time"], one["cost"]) for one in data["setups"]}
    return Shop(jobs, ovens, {term: int(factor or 1) for factor, _, term in products}, setups)


def read_shop(path: Path) -> Shop:
    readers = {".dzn": read_dzn, ".txt": read_wafer_fab, ".json": read_generated}
    return readers[path.suffix](path.read_text())


def evaluate(shop: Shop, batches: list[dict[str, Any]]) -> Fraction:
    """The objective of batches at their stated times."""
    state = {name: (0, oven.family) for name, oven in shop.ovens.items()}
    placed: Counter[str] = Counter()
    ends: dict[str, int] = {}
    terms: dict[str, Fraction | int] = {"oven-time": 0, "setup-time": 0, "setup-cost": 0}
    for batch in sorted(batches, key=lambda one: (one["start"], one["end"])):
        start, end, oven = batch["start"], batch["end"], shop.ovens[batch["oven"]]
        counts = batch.get("quantities", [1] * len(batch["jobs"]))
        load = [(shop.jobs[name], count) for name, count in zip(batch["jobs"], counts, strict=True)]
        (free, previous), family = state[batch["oven"]], load[0][0].family
        setup, cost = shop.setups.get((previous, family), (0, 0))
        rules = {
            "follows its setup": start - setup >= free,
            "lies in an opening": oven.is_open(start - setup, end),
            "fits": sum(job.size * count for job, count in load) <= oven.capacity,
            "fits by its second size": sum(job.second_size * count for job, count in load)
            <= oven.second_capacity,
            "has one family": all(job.family == family for job, _ in load),
            "is on a right oven": all(batch["oven"] in job.ovens for job, _ in load),
            "waits for its jobs": all(job.release <= start for job, _ in load),
            "has a right length": all(job.duration <= end - start <= job.stay for job, _ in load),
        }
        for rule, holds in rules.items():
            if not holds:
                raise BrokenPlanError(f"it is not so that the batch at {start} {rule}")
        state[batch["oven"]] = (end, family)
        for term, amount in zip(terms, (end - start, setup, cost), strict=True):
            terms[term] += amount
        for name, count in zip(batch["jobs"], counts, strict=True):
            placed[name] += count
            ends[name] = max(ends.get(name, end), end)
    if placed != {name: job.quantity for name, job in shop.jobs.items()}:
        raise BrokenPlanError("some job does not run exactly once")
    lateness = [(job.weight, ends[name] - job.due) for name, job in shop.jobs.items()]
    terms["lmax"] = max(late for _, late in lateness)
    terms["makespan"] = max(ends.values())
    terms["batches"] = len(batches)
    terms["tardiness"] = sum(weight * late for weight, late in lateness if late > 0)
    terms["late-jobs"] = sum(weight for weight, late in lateness if late > 0)
    return Fraction(sum(factor * terms[term] for term, factor in shop.factors.items()))


if __name__ == "__main__":
    instance, result = map(Path, sys.argv[1:])
    print(f"{float(evaluate(read_shop(instance), json.loads(result.read_text())['batches'])):.15g}")
