"""Writes Python's data as the text that kiln's readers take. They do all the understanding."""

import json
import math
import numbers
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

from ._library import InputError


class Frame(Protocol):
    """A pandas DataFrame."""

    @property
    def columns(self) -> Any: ...
    def itertuples(self, index: bool, name: None) -> Iterable[tuple[Any, ...]]: ...


Table: TypeAlias = Frame | Iterable[Mapping[str, object]]


def is_missing(value: object) -> bool:
    kind = type(value).__name__
    return (
        value is None
        or kind in ("NAType", "NaTType")
        or (isinstance(value, float) and math.isnan(value))
    )


def duration_text(span: timedelta) -> str:
    """In the largest unit up to minutes that holds it, as the results then have that unit."""
    microseconds = span // timedelta(microseconds=1)
    sign, seconds = "-" * (microseconds < 0), Decimal(abs(microseconds)) / 10**6
    return f"{sign}PT{seconds / 60:f}M" if seconds % 60 == 0 else f"{sign}PT{seconds:f}S"


class Speller:
    """Spells the values of one call. kiln's days all have 24 hours, so times with a zone are put on
    one clock: that of the first which it meets, which is the start's if there is one."""

    def __init__(self, start: object = None) -> None:
        self.clock: timezone | None = None
        self.has_naive = False
        if start is not None:
            self.has_naive = not isinstance(start, date)
            self.text(start)

    def moment(self, value: datetime) -> str:
        offset = value.utcoffset()
        self.has_naive |= offset is None
        if offset is not None:
            self.clock = self.clock or timezone(offset)
            value = value.astimezone(self.clock).replace(tzinfo=None)
        if self.has_naive and self.clock:
            raise InputError(f"some times have a time zone and some none, as at {value}")
        return value.isoformat(" ", "seconds")

    def text(self, value: object) -> str:
        if isinstance(value, str):
            return value
        if type(value) is int:
            return str(value)
        if type(value).__module__ == "numpy":
            scalar: Any = value
            unit = {"M": "datetime64[us]", "m": "timedelta64[us]"}.get(scalar.dtype.kind)
            if unit or scalar.ndim > 0 or scalar.dtype.kind != "f":
                return self.text((scalar.astype(unit) if unit else scalar).tolist())
            return self.text(float(str(scalar)))  # a float32's 0.1 stays 0.1
        if is_missing(value):
            return ""
        if isinstance(value, datetime):
            return self.moment(value)
        if isinstance(value, timedelta):
            return duration_text(value)
        if isinstance(value, Fraction):
            return f"={value}"
        if isinstance(value, float):
            return str(int(value)) if value.is_integer() else f"{value:.15g}"
        if isinstance(value, list | tuple | set | frozenset):
            return "; ".join(map(self.text, value))
        if isinstance(value, date | numbers.Number):
            return str(value)
        raise InputError(f"kiln cannot read a {type(value).__name__}, such as {value!r:.60}")

    def cell(self, value: object) -> str:
        """An apostrophe keeps a name from being taken for a comment or a formula."""
        text = self.text(value)
        guard = "'" * (isinstance(value, str) and text.lstrip("'").startswith(("#", "=", "@")))
        return '"' + guard + text.replace('"', '""') + '"' if text else ""

    def csv(self, table: Table) -> bytes:
        if hasattr(table, "itertuples"):
            frame: Any = table
            frame = (
                frame.reset_index()
                if frame.index.name is not None and frame.index.name not in frame.columns
                else frame
            )
            headings = list(frame.columns)
            rows: Iterable[Iterable[object]] = zip(
                *(column.array for _, column in frame.items()), strict=True
            )
        else:
            records = list(table)
            if not all(isinstance(record, Mapping) for record in records):
                raise InputError("a table is a pandas frame, or a list with a dict for each row")
            headings = list({key: None for record in records for key in record})
            rows = ([record.get(key) for key in headings] for record in records)
        lines = [",".join(self.cell(str(heading)) for heading in headings)]
        lines += (",".join(map(self.cell, row)) for row in rows)
        return "\n".join(lines).encode()

    def json(self, document: Mapping[str, object]) -> bytes:
        def plain(value: Any) -> object:
            if hasattr(value, "itertuples"):
                return [
                    {key: own for key, own in row.items() if not is_missing(own)}
                    for row in value.to_dict("records")
                ]
            if isinstance(value, numbers.Integral) and type(value).__name__ != "timedelta64":
                return int(value)
            if isinstance(value, Decimal | Fraction) or type(value).__name__.startswith("float"):
                return float(value if isinstance(value, Fraction) else str(value))
            if isinstance(value, Mapping):
                return dict(value)
            return (
                list(value)
                if isinstance(value, set | frozenset) or getattr(value, "ndim", 0) > 0
                else self.text(value)
            )

        if document.get("start") is not None:
            self.text(document["start"])
        return json.dumps(document, default=plain, indent=0, ensure_ascii=False).encode()
