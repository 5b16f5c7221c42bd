"""A plan, and how good it is."""

import csv
import io
import json
import os
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._instance import Path
from ._library import Handle, finite, in_units, lib, succeed, text_from

if TYPE_CHECKING:
    import pandas

NAMES = ("job", "oven", "family", "task", "unit", "pin")
DATES = ("start", "end", "due", "release", "deadline")


@dataclass(frozen=True)
class Batch:
    """Times count from the start, in the instance's unit. A plant's has a task and a unit."""

    start: float
    end: float
    start_time: datetime | None  # if the instance has a start
    end_time: datetime | None
    jobs: list[str]
    quantities: list[int]
    oven: str | None
    family: str | None
    task: str | None
    unit: str | None


def unguarded(text: str, known: set[str]) -> str:
    """A name without the apostrophe that keeps a spreadsheet from changing it."""
    return text[1:] if text.startswith("'") and text[1:] in known else text


def batch_from(fields: dict[str, Any]) -> Batch:
    start, end = (
        datetime.fromisoformat(fields[key]) if key in fields else None
        for key in ("start_time", "end_time")
    )
    jobs = fields.get("jobs", [])
    names = (fields.get(key) for key in ("oven", "family", "task", "unit"))
    return Batch(
        fields["start"],
        fields["end"],
        start,
        end,
        jobs,
        fields.get("quantities", [1] * len(jobs)),
        *names,
    )


class Result:
    """What `solve` returns. A value is None if there is no plan, or no bound."""

    def __init__(self, handle: Handle, instance: Handle) -> None:
        self._handle, self._instance = handle, instance
        scale = lib.kiln_instance_time_scale(instance)
        self.status: str = lib.kiln_result_status(handle).decode()
        self.stop_reason: str = lib.kiln_result_stop_reason(handle).decode()
        self.lmax = in_units(lib.kiln_result_lmax(handle), scale)
        self.lower_bound = in_units(lib.kiln_result_lower_bound(handle), scale)
        self.objective = finite(lib.kiln_result_objective(handle))
        self.objective_bound = finite(lib.kiln_result_objective_bound(handle))
        self.seconds: float = lib.kiln_result_seconds(handle)

    def _text(self, form: str) -> str:
        return text_from(lib.kiln_result_text, self._handle, self._instance, form.encode())

    def to_dict(self) -> dict[str, Any]:
        """All that `--json` prints."""
        fields: dict[str, Any] = json.loads(self._text("json"))
        return fields

    @cached_property
    def batches(self) -> list[Batch]:
        return [batch_from(fields) for fields in self.to_dict()["batches"]]

    def to_frame(self) -> "pandas.DataFrame":
        """The plan's table: a row for each job, or for each batch of a plant."""
        import pandas

        headings, *rows = csv.reader(io.StringIO(self._text("csv").lstrip("\ufeff"), newline=""))
        frame = pandas.DataFrame(rows, columns=headings, dtype=object).drop(columns="format")
        has_dates = "task" not in headings and any(batch.start_time for batch in self.batches)
        known = {
            name
            for b in self.batches
            for name in (*b.jobs, b.oven, b.family, b.task, b.unit)
            if name
        }
        for name in frame.columns:
            if name in NAMES:
                frame[name] = [unguarded(text, known) for text in frame[name]]
            elif name.endswith("_time") or (has_dates and name in DATES):
                frame[name] = pandas.to_datetime(
                    [datetime.fromisoformat(text) if text else None for text in frame[name]]
                )
            else:
                frame[name] = pandas.to_numeric(frame[name])
        return frame

    def write(self, path: Path) -> None:
        """As .html, .svg, .xlsx, .csv or .json. The file is replaced whole, or not at all."""
        succeed(lib.kiln_result_write(self._handle, self._instance, os.fsencode(path)))

    def __str__(self) -> str:
        return self._text("text")

    def __repr__(self) -> str:
        return (
            f"<kiln.Result {self.status}: objective {self.objective}, bound {self.objective_bound}>"
        )

    def _repr_svg_(self) -> str:
        """A notebook shows this."""
        return self._text("svg")
