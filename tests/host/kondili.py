"""Prints the Kondili network as a plant: each task on one unit, at its largest batch."""

import json
import sys
from pathlib import Path

network = json.loads(Path(sys.argv[1]).read_text())
unit_of = {"Reaction_1": "Reactor_1", "Reaction_2": "Reactor_1", "Reaction_3": "Reactor_2"}
tasks = []
for unit in network["units"]:
    name = unit["task"]
    outputs = [output for output in network["outputs"] if output["task"] == name]
    if unit_of.get(name, unit["unit"]) == unit["unit"]:
        tasks.append(
            {
                "name": name,
                "unit": unit["unit"],
                "batch_size": unit["Bmax"],
                "duration": max(output["dur"] for output in outputs),
                "inputs": {
                    one["state"]: one["rho"] for one in network["inputs"] if one["task"] == name
                },
                "outputs": {
                    one["state"]: {"share": one["rho"], "after": one["dur"]} for one in outputs
                },
            }
        )
states = [{"name": state["name"], "stock": state.get("init", 0)} for state in network["states"]]
demands = [
    {"state": f"Product_{number}", "amount": int(amount), "due": 10}
    for number, amount in enumerate(sys.argv[2:], 1)
]
print(json.dumps({"format": "kiln-plant/1", "states": states, "tasks": tasks, "demands": demands}))
