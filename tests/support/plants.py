"""Plants for the tests."""

import random

from commands import write

PLENTY, NONE, ZERO_WAIT = '"stock": 100', '"stock": 0', '"storage": "zero-wait"'


def loop(feed=PLENTY, catalyst=PLENTY, half=NONE):
    """Mix turns feed and a catalyst into half; Split gives the catalyst back. It has 7 lines."""
    return (
        '{"format": "kiln-plant/1",\n'
        f'"states": [{{"name": "feed", {feed}}},\n'
        f'{{"name": "catalyst", {catalyst}}},\n'
        f'{{"name": "half", {half}}}, {{"name": "<b>"}}],\n'
        '"tasks": [{"name": "=Mix", "unit": "A", "batch_size": 10, "duration": 1.5, '
        '"inputs": {"feed": 0.8, "catalyst": 0.2}, "outputs": {"half": 1}},\n'
        '{"name": "Split", "unit": "B", "batch_size": 10, "duration": 2, '
        '"inputs": {"half": 1}, "outputs": {"<b>": 0.8, "catalyst": 0.2}}],\n'
        '"demands": [{"state": "<b>", "amount": 20, "due": 10}]}'
    )


def make_hard_job_shop(path="shop"):
    """One that no run closes."""
    draw = random.Random(1)
    rows = (
        " ".join(f"{m} {draw.randint(1, 99)}" for m in draw.sample(range(20), 20))
        for _ in range(30)
    )
    write(path, "30 20\n" + "\n".join(rows))


def kondili(network, amounts):
    """The Kondili network as a plant: each task on one unit, at its largest batch."""
    unit_of = {"Reaction_1": "Reactor_1", "Reaction_2": "Reactor_1", "Reaction_3": "Reactor_2"}
    tasks = []
    for unit in network["units"]:
        name = unit["task"]
        inputs, outputs = (
            [one for one in network[side] if one["task"] == name] for side in ("inputs", "outputs")
        )
        if unit_of.get(name, unit["unit"]) == unit["unit"]:
            tasks.append(
                {
                    "name": name,
                    "unit": unit["unit"],
                    "batch_size": unit["Bmax"],
                    "duration": max(one["dur"] for one in outputs),
                    "inputs": {one["state"]: one["rho"] for one in inputs},
                    "outputs": {
                        one["state"]: {"share": one["rho"], "after": one["dur"]} for one in outputs
                    },
                }
            )
    states = [{"name": state["name"], "stock": state.get("init", 0)} for state in network["states"]]
    demands = [
        {"state": f"Product_{n}", "amount": amount, "due": 10}
        for n, amount in enumerate(amounts, 1)
    ]
    return {"format": "kiln-plant/1", "states": states, "tasks": tasks, "demands": demands}
