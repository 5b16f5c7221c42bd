"""Seeded small shops, and all their plans by brute force. It shares no code with kiln."""

import random
from collections import Counter
from itertools import combinations
from math import inf
from typing import NamedTuple


class Batch(NamedTuple):
    oven: str
    start: float
    end: float
    jobs: tuple  # ids, once for each piece


def small_shop(seed, jobs=5):
    """Each feature comes with some seeds: ties, overdue jobs and full ovens with most."""
    rng = random.Random(seed)
    has = {
        name for name in ("ovens", "hours", "families", "releases", "pieces") if rng.random() < 0.35
    }
    ovens = [{"id": name, "capacity": 4} for name in ("AB" if "ovens" in has else "A")]
    if "hours" in has:
        ovens[0]["available"] = [[0, 9], [12, 22], [24, 200]]
    shop = {"format": "kiln-instance/2", "ovens": ovens, "jobs": []}
    jobs -= len(ovens) - 1
    while (left := jobs - len(pieces_of(shop))) > 0:
        job = {
            "id": f"j{len(shop['jobs'])}",
            "duration": rng.randint(1, 6),
            "size": rng.randint(1, 4),
            "due": rng.randint(-4, 16),
            "quantity": rng.randint(1, min(left, 2)) if "pieces" in has else 1,
            "release": rng.choice([0, 0, 3, 7]) if "releases" in has else 0,
        }
        shop["jobs"].append(job | ({"family": rng.choice("xy")} if "families" in has else {}))
    used = sorted({job["family"] for job in shop["jobs"] if "family" in job})
    if used:
        shop["setups"] = [
            {"from": a, "to": b, "time": rng.randint(0, 3)} for a in (None, *used) for b in used
        ]
    return shop


def pieces_of(shop):
    return [job["id"] for job in shop["jobs"] for _ in range(job.get("quantity", 1))]


def batches_of(result):
    return [
        Batch(
            batch["oven"],
            batch["start"],
            batch["end"],
            tuple(
                sorted(
                    name
                    for at, name in enumerate(batch["jobs"])
                    for _ in range(batch["quantities"][at] if "quantities" in batch else 1)
                )
            ),
        )
        for batch in result["batches"]
    ]


def all_plans(shop, started=(), now=0, pinned=None):
    """Each batch runs as early as it can. `pinned` has a Batch of one piece, whose times stand."""
    job = {own["id"]: own for own in shop["jobs"]}
    setup = {(own["from"], own["to"]): own["time"] for own in shop.get("setups", [])}

    def timed(oven, before, names):
        family = job[names[0]].get("family")
        last = job[before.jobs[0]].get("family") if before else None
        gap = setup.get((last, family), 0)
        release = max(now, *(job[name].get("release", 0) for name in names))
        length = max(job[name]["duration"] for name in names)
        is_pinned = pinned and pinned.jobs[0] in names
        if is_pinned:
            release, length = max(release, pinned.start), max(length, pinned.end - pinned.start)
        for opens, closes in oven.get("available", [[0, inf]]):
            start = max(max(opens, before.end if before else 0) + gap, release)
            if start + length <= closes:
                batch = Batch(oven["id"], start, start + length, names)
                return None if is_pinned and batch[:3] != pinned[:3] else batch
        return None

    def fill(ovens, left, plan):
        if not left:
            yield plan
        if not left or not ovens:
            return
        yield from fill(ovens[1:], left, plan)
        before = next((own for own in reversed(plan) if own.oven == ovens[0]["id"]), None)
        pieces = sorted(left.elements())
        for count in range(1, len(pieces) + 1):
            for names in set(combinations(pieces, count)):
                fits = sum(job[name]["size"] for name in names) <= ovens[0]["capacity"]
                fits &= len({job[name].get("family") for name in names}) == 1
                if fits and (batch := timed(ovens[0], before, names)):
                    yield from fill(ovens, left - Counter(names), (*plan, batch))

    done = Counter(name for batch in started for name in batch.jobs)
    return fill(shop["ovens"], Counter(pieces_of(shop)) - done, tuple(started))


def lateness_of(shop, plan):
    return [
        max(batch.end for batch in plan if job["id"] in batch.jobs) - job["due"]
        for job in shop["jobs"]
    ]


def goals_of(shop, plan, objective):
    late = [max(own, 0) for own in lateness_of(shop, plan)]
    term = {
        "lmax": max(lateness_of(shop, plan)),
        "makespan": max(batch.end for batch in plan),
        "tardiness": sum(late),
        "late-jobs": sum(own > 0 for own in late),
        "batches": len(plan),
        "oven-time": sum(batch.end - batch.start for batch in plan),
    }
    return [sum(term[name] for name in goal.split("+")) for goal in objective.split(",")]
