"""Measures kiln. Every answer is checked, and a wrong one ends the run with exit code 1.
A missed target is only reported, as timings depend on the machine."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import (
    batches,
    calls,
    engines,
    everyday,
    large,
    makespan,
    ordered,
    peers,
    plants,
    proofs,
    shapes,
    shops,
)
from .instances import WrongAnswerError
from .report import side_by_side
from .runner import Bench

ROOT = Path(__file__).resolve().parents[2]
FUNCTIONS: list[Callable[[Bench], None]] = [
    proofs.daste,
    proofs.certify,
    proofs.fresh,
    proofs.makespan,
    makespan.makespan_large,
    proofs.medium,
    proofs.crowded,
    shapes.shapes,
    shapes.shapes_search,
    large.thousand,
    large.ten_thousand,
    large.scaling,
    engines.cp,
    engines.bounds,
    engines.search,
    engines.throughput,
    engines.walkers,
    engines.ablation,
    ordered.release_dates,
    ordered.schutten,
    ordered.vilim,
    ordered.full,
    shops.oven,
    shops.wafer_fab,
    shops.shop_scaling,
    plants.plant,
    everyday.everyday,
    batches.batch,
    calls.python,
    peers.peers,
]
SUITES = {function.__name__.replace("_", "-"): function for function in FUNCTIONS}


def parse_arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:15}{suite.__doc__}" for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        prog="tools/benchmark",
        description=__doc__,
        epilog=f"suites:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="+", choices=SUITES, metavar="SUITE")
    add(
        "--sets", type=Path, default=ROOT.parent / "shared/benchmarks", help="holds the public sets"
    )
    add("--build", type=Path, default=ROOT / "build", help="holds kiln and kiln-verify")
    add("--against", type=Path, help="another build, to run side by side with that")
    add("--threads", type=int, default=2)
    add("--device", choices=["cpu", "cuda"], default="cpu")
    add("--seeds", type=int, default=1, help="how many, for daste, shapes and search")
    add("--sample", type=int, default=4, help="instances of each size, for the peers")
    add("--peer-limit", type=float, default=60, help="seconds, for the peers")
    add("--plot", type=Path, help="where peers draws instances solved over time")
    return parser.parse_args()


def main() -> int:
    options = vars(parse_arguments())
    suites = options.pop("suites")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(scratch=Path(scratch), **options)
        try:
            for name in suites:
                SUITES[name](bench)
                if bench.pairs:
                    side_by_side(name, bench.pairs)
                bench.pairs.clear()
        except WrongAnswerError as error:
            print(f"WRONG ANSWER: {error}", file=sys.stderr)
            return 1
        except FileNotFoundError as error:
            print(f"{error}; data/README.md says where the public sets come from", file=sys.stderr)
            return 2
    return 0


sys.exit(main())
