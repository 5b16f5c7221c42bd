"""kiln.solve."""

import ctypes
import os
import pathlib
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from ._instance import Data, Instance, Path, handle_of
from ._library import Handle, InputError, Writer, lib, succeed
from ._options import Call
from ._progress import Progress, Watcher
from ._result import Result
from ._tables import Table

Plan: TypeAlias = Result | Path | Table


def plan_file(plan: Plan, call: Call) -> bytes:
    if isinstance(plan, Result):
        return os.fsencode(call.file("plan.json", plan._text("json").encode()))
    if isinstance(plan, str | os.PathLike):
        return os.fsencode(plan)
    return os.fsencode(call.file("plan.csv", call.speller.csv(plan)))


@contextmanager
def proof_written(path: Path | None, call: Call) -> Iterator[None]:
    """The file appears whole, or not at all."""
    if path is None:
        yield
        return
    target = pathlib.Path(path)
    with tempfile.TemporaryDirectory(prefix=".kiln-", dir=target.parent) as folder:
        with pathlib.Path(folder, "proof").open("wb") as file:

            def write(text: int, length: int, _: int) -> int:
                try:
                    file.write(ctypes.string_at(text, length))
                except OSError:
                    return 1
                return 0

            writer = Writer(write)
            lib.kiln_options_set_proof(call.options, writer, None)
            yield
        pathlib.Path(file.name).replace(target)


def solve(
    data: Data | Instance,
    *,
    initial: Plan | None = None,
    proof: Path | None = None,
    decisions: Path | None = None,
    callback: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Result:
    """Finds a plan for one oven, a shop or a plant, and bounds it.

    `data` is an Instance, or whatever makes one. The other keywords are the options of `kiln solve`
    and `kiln plant`, such as `capacity=10` or `time_limit=2`. `ovens`, `setups`, `setup_costs`,
    `closed` and `initial` take tables as well as files.

    The callback runs after each improvement and every few milliseconds, and stops the solve by
    returning true. So does Ctrl-C. Either way the best plan so far is returned.
    """
    inputs = (data, initial, *options.values())
    if (
        proof is not None
        and pathlib.Path(proof).exists()
        and any(
            isinstance(own, str | os.PathLike)
            and pathlib.Path(own).resolve() == pathlib.Path(proof).resolve()
            for own in inputs
        )
    ):
        raise InputError(f"{proof}: the proof would replace an input")
    with Call(options) as call:
        # These two may change the instance, which others may be using.
        changes = initial is not None or decisions is not None
        instance = (
            data._read_again() if changes and isinstance(data, Instance) else handle_of(data, call)
        )
        if initial is not None:
            succeed(lib.kiln_options_read_initial(call.options, instance, plan_file(initial, call)))
        if decisions is not None:
            succeed(lib.kiln_instance_read_decisions(instance, os.fsencode(decisions)))
        scale = lib.kiln_instance_time_scale(instance)
        with proof_written(proof, call), Watcher(call, callback, scale) as watcher:
            handle = Handle(lib.kiln_result_free, lib.kiln_solve, instance, call.options)
        if watcher.is_interrupted:
            call.notices.append("interrupted: the result is the best that was found so far")
    return Result(handle, instance)
