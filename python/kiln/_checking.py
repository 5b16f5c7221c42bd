"""kiln.check, for a plan, and kiln.verify, for a proof."""

import json
import os
import subprocess
from dataclasses import dataclass
from typing import Any

from ._instance import Data, Instance, Path, handle_of
from ._library import BAD_INPUT, NATIVE, Handle, InputError, KilnError, lib, succeed, text_from
from ._options import Call
from ._solving import Plan, plan_file


@dataclass(frozen=True)
class Verdict:
    """It is true if the plan is feasible."""

    feasible: bool
    faults: list[str]  # the first few
    lmax: float | None
    objective: float | None

    def __bool__(self) -> bool:
        return self.feasible


@dataclass(frozen=True)
class Verification:
    """It is true if the proof holds. Then it shows that the plan is optimal, or else a bound."""

    valid: bool
    optimal: bool
    message: str  # all that kiln-verify has said

    def __bool__(self) -> bool:
        return self.valid


def check(data: Data | Instance, plan: Plan, **options: Any) -> Verdict:
    """Says whether a plan is feasible, and what it breaks, as `kiln check` does."""
    with Call(options) as call:
        given = (handle_of(data, call), plan_file(plan, call), call.options)
        verdict = Handle(lib.kiln_verdict_free, lib.kiln_check, *given)
    fields = json.loads(text_from(lib.kiln_verdict_text, verdict, b"json"))
    lmax = fields["lmax"]
    return Verdict(fields["feasible"], fields["faults"], lmax, fields.get("objective", lmax))


def verify(data: Data | Instance, proof: Path, **options: Any) -> Verification:
    """Runs kiln-verify, which shares no code with the solver. It gets a file of benchmark text as
    it is, and anything else converted to that, with its times scaled to whole numbers."""

    def run(instance: Path) -> subprocess.CompletedProcess[str]:
        command = [NATIVE / "kiln-verify", instance, proof]
        return subprocess.run(
            command, capture_output=True, text=True, errors="replace", check=False
        )

    with Call(options) as call:
        ran = run(data) if isinstance(data, str | os.PathLike) and not options else None
        if ran is None or ran.returncode == BAD_INPUT:
            text = call.file("instance.txt")
            succeed(lib.kiln_instance_write(handle_of(data, call), os.fsencode(text), None))
            ran = run(text)
    if ran.returncode not in (0, 1):
        raise (InputError if ran.returncode == BAD_INPUT else KilnError)(ran.stderr.strip())
    valid = ran.returncode == 0
    return Verification(valid, valid and "verified optimal" in ran.stdout, ran.stderr + ran.stdout)
