"""Once L_max is settled, no job is late without need; and the same command gives the same plan."""

import random

import pytest

from commands import DATA, kiln, make_hard, refusal, solved, unsanitized, verified, write_json
from small_shops import all_plans, batches_of, lateness_of, small_shop

OVERDUE = f"{DATA}/overdue-order.csv --capacity 10"


def order_book(jobs, ovens=1):
    """All but one overdue order can be on time, with little to spare."""
    rng = random.Random(jobs)
    rows = [
        {"id": f"J{j}", "duration": rng.randint(5, 99), "size": rng.randint(1, 10)}
        for j in range(jobs)
    ]
    work = 0
    for row in rows:
        work += row["duration"] * row["size"] / 10 / ovens
        row["due"] = round(1.25 * work) + 400
    rows[jobs // 3]["due"] = -rows[-1]["due"]
    rng.shuffle(rows)
    ovens = [{"id": str(k), "capacity": 10} for k in range(ovens)]
    write_json("book.json", {"format": "kiln-instance/2", "ovens": ovens, "jobs": rows})


def test_only_the_overdue_order_is_late_and_the_proof_still_holds():
    plain = solved(f"{OVERDUE} --objective lmax --threads 1")
    result = solved(f"{OVERDUE} --proof proof")
    assert (result["status"], result["lmax"], result["late_jobs"]) == ("optimal", 5278, 1)
    assert plain["lmax"] == 5278 and plain["late_jobs"] > 10
    assert len(result["batches"]) < len(plain["batches"])
    kiln(f"convert {OVERDUE} -o jobs.txt")
    assert "optimal" in verified("jobs.txt", "proof")


@pytest.mark.parametrize(
    ("jobs", "ovens"), [pytest.param(2000, 1, marks=(unsanitized, pytest.mark.long)), (60, 3)]
)
def test_so_it_is_in_a_large_book_and_in_a_shop(jobs, ovens):
    order_book(jobs, ovens)
    assert solved("book.json")["late_jobs"] == 1


def test_a_plants_other_demands_are_not_late_without_need():
    """Each product takes three units in its own order, and is due when a known plan ends it."""
    rng = random.Random(4)
    free, tasks = dict.fromkeys("UVW", 0), []
    route = {product: rng.sample("UVW", 3) for product in range(6)}
    done = dict.fromkeys(route, ("raw", 0))
    for product in [0, 0, 0, *rng.sample([*range(1, 6)] * 3, 15)]:
        unit, duration = route[product].pop(), rng.randint(1, 9)
        source, made = done[product][0], f"{unit}{product}"
        free[unit] = max(done[product][1], free[unit]) + duration
        done[product] = (made, free[unit])
        tasks.append(
            {"name": made, "unit": unit, "duration": duration, "batch_size": 1}
            | {"inputs": {source: 1}, "outputs": {made: 1}}
        )
    states = [{"name": "raw", "stock": 9}, *({"name": task["name"]} for task in tasks)]
    demands = [
        {"state": made, "amount": 1, "due": time if product else -100}
        for product, (made, time) in done.items()
    ]
    write_json(
        "plant.json",
        {"format": "kiln-plant/1", "states": states, "tasks": tasks, "demands": demands},
    )
    plain = solved("plant.json --objective lmax --threads 1", verb="plant")
    result = solved("plant.json --threads 1", verb="plant")
    assert result["lmax"] == plain["lmax"]
    assert result["late_demands"] == 1 < plain["late_demands"]
    assert "no other objective" in refusal("plant plant.json --objective makespan")


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_no_late_job_can_gain_unless_another_loses(first):
    for seed in range(first, first + 20):
        shop = small_shop(seed)
        write_json("shop.json", shop)
        result = solved("shop.json")
        own = [max(late, 0) for late in lateness_of(shop, batches_of(result))]
        others = [lateness_of(shop, plan) for plan in all_plans(shop)]
        assert result["lmax"] == min(map(max, others)), seed
        for other in others:
            is_no_worse = all(late <= mine for late, mine in zip(other, own, strict=True))
            assert not is_no_worse or [max(late, 0) for late in other] == own, seed


@pytest.mark.parametrize("threads", ["--threads 1", "--threads 3 --deterministic"])
def test_the_same_command_gives_the_same_plan(threads):
    make_hard(jobs=150)
    order_book(40, 2)
    for command, verb in [
        ("hard.txt", "solve"),
        ("book.json --objective tardiness,makespan", "solve"),
        (f"{DATA}/plant.json", "plant"),
    ]:
        first, second = (
            solved(f"{command} {threads} --work-limit 40 --time-limit 200", verb=verb)
            for _ in range(2)
        )
        assert (first["batches"], first["work"]) == (second["batches"], second["work"])
