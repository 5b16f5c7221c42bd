"""A program written against the Python package of kiln 0.2.0. It uses every name of that release."""

import warnings
from datetime import datetime, timedelta

import kiln

start = datetime(2027, 3, 1, 6)
jobs = [
    {"job": "wing", "duration": timedelta(hours=4), "size": 6, "due": start + timedelta(hours=8)},
    {"job": "spar", "duration": timedelta(hours=3), "size": 5, "due": start + timedelta(hours=2)},
]
instance = kiln.Instance(jobs, capacity=10, start=start)
seen = []
result = kiln.solve(instance, time_limit=0, proof="program.proof", callback=seen.append)
assert isinstance(result, kiln.Result) and result.seconds > 0 and kiln.__version__
assert seen and all(isinstance(progress, kiln.Progress) for progress in seen)
print(result.status, result.stop_reason, result.lmax, result.lower_bound)
print(result.objective, result.objective_bound, result.to_dict()["late_jobs"])
for batch in result.batches:
    assert isinstance(batch, kiln.Batch)
    print(batch.jobs, batch.quantities, batch.start, batch.end, batch.start_time, batch.end_time)
    print(batch.oven, batch.family, batch.task, batch.unit)
print(result.to_frame()[["job", "batch", "lateness"]].values.tolist())

result.write("program-plan.xlsx")
verdict = kiln.check(instance, "program-plan.xlsx")
assert isinstance(verdict, kiln.Verdict) and verdict
print(verdict.feasible, verdict.faults, verdict.lmax, verdict.objective)
verification = kiln.verify(instance, "program.proof")
assert isinstance(verification, kiln.Verification) and verification
print(verification.valid, verification.optimal, verification.message.splitlines()[-1])
print(kiln.solve(instance, initial=result, now=start + timedelta(hours=1)).lmax)
print(kiln.solve("plant.json", decisions="decisions.json", time_limit=0).lmax)

try:
    kiln.solve(jobs, capacity=5, start=start)
except kiln.InputError as error:
    print(isinstance(error, ValueError))
try:
    result.write("no/such/folder/plan.csv")
except kiln.KilnError:
    print("not written")
with warnings.catch_warnings(record=True) as heard:
    warnings.simplefilter("always")
    kiln.solve([job | {"colour": "red"} for job in jobs], capacity=10, start=start)
print({warning.category for warning in heard} == {kiln.KilnWarning})
