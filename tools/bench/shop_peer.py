"""Solves a public shop with OR-Tools CP-SAT, and prints its batches and its bound as JSON.

Each set gets the model that suits it. For the ovens, a batch is named after its longest job, which
fixes its duration and leaves no symmetry, and each oven's setups follow a circuit. For the wafer
fab, whose ovens are alike and have no setups, the model counts the batches of each family that
start at each time."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from .shop_evaluator import Job, Shop, read_shop

Batches = list[dict[str, Any]]
Reader = Callable[[Any], Batches]
CENTS = 100  # the wafer fab's weights have two decimals


def may_join(job: Job, leader: Job, shop: Shop) -> bool:
    room = max((shop.ovens[k].capacity for k in job.ovens & leader.ovens), default=0)
    return (
        job.family == leader.family
        and leader.duration <= job.stay
        and job.size + leader.size <= room
    )


def leader_model(shop: Shop, model: Any) -> Reader:
    names = sorted(shop.jobs, key=lambda name: -shop.jobs[name].duration)
    jobs = [shop.jobs[name] for name in names]
    horizon = max(last for oven in shop.ovens.values() for _, last in oven.openings or [])
    longest_setup = max(time for time, _ in shop.setups.values())
    start = [model.new_int_var(job.release, horizon, "") for job in jobs]
    setup = [model.new_int_var(0, longest_setup, "") for _ in jobs]
    late = [model.new_bool_var("") for _ in jobs]
    on = [{k: model.new_bool_var("") for k in sorted(job.ovens)} for job in jobs]
    joins = [
        {
            j: model.new_bool_var("")
            for j in range(b, len(jobs))
            if j == b or may_join(jobs[j], leader, shop)
        }
        for b, leader in enumerate(jobs)
    ]
    cost = [shop.factors["late-jobs"] * sum(late)]
    for b, leader in enumerate(jobs):
        model.add_exactly_one(batch[b] for batch in joins if b in batch)
        model.add(sum(on[b].values()) == joins[b][b])
        room = sum(shop.ovens[k].capacity * there for k, there in on[b].items())
        model.add(sum(jobs[j].size * there for j, there in joins[b].items()) <= room)
        cost.append(shop.factors["oven-time"] * leader.duration * joins[b][b])
        for j, there in joins[b].items():
            model.add_bool_or([~there, *(on[b][k] for k in jobs[j].ovens & leader.ovens)])
            model.add(start[b] >= jobs[j].release).only_enforce_if(there)
            model.add(start[b] + leader.duration <= jobs[j].due).only_enforce_if([there, ~late[j]])
    for k, oven in shop.ovens.items():
        own = [b for b in range(len(jobs)) if k in on[b]]
        arcs = [(0, 0, model.new_bool_var(""))]
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(start[b], jobs[b].duration, on[b][k], "")
            for b in own
        )
        for b in own:
            arcs += [(b + 1, b + 1, ~on[b][k]), (b + 1, 0, model.new_bool_var(""))]
            within = {
                span: model.new_bool_var("") for span in oven.openings or [] if span[1] > span[0]
            }
            model.add(sum(within.values()) == on[b][k])
            for (first, last), there in within.items():
                model.add(start[b] - setup[b] >= first).only_enforce_if(there)
                model.add(start[b] + jobs[b].duration <= last).only_enforce_if(there)
            for a in [-1, *(a for a in own if a != b)]:
                follows = model.new_bool_var("")
                time, price = shop.setups[jobs[a].family if a >= 0 else oven.family, jobs[b].family]
                arcs.append((a + 1, b + 1, follows))
                model.add(setup[b] == time).only_enforce_if(follows)
                if a >= 0:
                    model.add(start[b] >= start[a] + jobs[a].duration + time).only_enforce_if(
                        follows
                    )
                cost.append(
                    (shop.factors["setup-time"] * time + shop.factors["setup-cost"] * price)
                    * follows
                )
        model.add_circuit(arcs)
    model.minimize(sum(cost))
    return lambda solver: [
        {
            "oven": k,
            "start": solver.value(start[b]),
            "end": solver.value(start[b]) + jobs[b].duration,
            "jobs": [names[j] for j, there in joins[b].items() if solver.value(there)],
        }
        for b in range(len(jobs))
        for k, used in on[b].items()
        if solver.value(used)
    ]


def time_model(shop: Shop, model: Any) -> Reader:
    capacity = next(iter(shop.ovens.values())).capacity
    length = {job.family: job.duration for job in shop.jobs.values()}
    work = sum(job.duration for job in shop.jobs.values()) // (capacity * len(shop.ovens))
    horizon = max(work * 3 // 2, *(job.release for job in shop.jobs.values())) + 3 * max(
        length.values()
    )
    count = {
        (f, t): model.new_int_var(0, len(shop.ovens), "") for f in length for t in range(horizon)
    }
    members: dict[tuple[str, int], dict[str, Any]] = {slot: {} for slot in count}
    cost = []
    for name, job in shop.jobs.items():
        starts = {t: model.new_bool_var("") for t in range(job.release, horizon)}
        model.add_exactly_one(starts.values())
        for t, there in starts.items():
            members[job.family, t][name] = there
            cost.append(int(CENTS * job.weight) * max(t + job.duration - job.due, 0) * there)
    for slot, batches in count.items():
        model.add(sum(members[slot].values()) <= capacity * batches)
    for t in range(horizon):
        running = (count[f, s] for f in length for s in range(max(t - length[f] + 1, 0), t + 1))
        model.add(sum(running) <= len(shop.ovens))
    model.minimize(sum(cost))

    def read(solver: Any) -> Batches:
        free, batches = dict.fromkeys(shop.ovens, 0), []
        for family, t in sorted(count, key=lambda slot: slot[1]):
            chosen = [name for name, there in members[family, t].items() if solver.value(there)]
            for first in range(0, len(chosen), capacity):
                oven = min(free, key=free.__getitem__)
                free[oven] = t + length[family]
                batches.append(
                    {
                        "oven": oven,
                        "start": t,
                        "end": free[oven],
                        "jobs": chosen[first : first + capacity],
                    }
                )
        return batches

    return read


def main() -> None:
    path, threads, limit = sys.argv[1:]
    shop, model, solver = read_shop(Path(path)), cp_model.CpModel(), cp_model.CpSolver()
    read = (leader_model if shop.setups else time_model)(shop, model)
    solver.parameters.num_workers = int(threads)
    solver.parameters.max_time_in_seconds = float(limit)
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    # The time model's horizon is a guess, so it bounds nothing.
    bound = solver.best_objective_bound if shop.setups else None
    print(json.dumps({"batches": read(solver) if found else [], "bound": bound}))


if __name__ == "__main__":
    main()
