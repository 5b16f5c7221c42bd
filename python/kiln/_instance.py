"""An oven's jobs, a shop or a plant."""

import os
import pathlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from ._library import Handle, InputError, lib, succeed
from ._options import Call
from ._tables import Table

Path: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = Path | Table | Mapping[str, object]


@dataclass(frozen=True)
class Source:
    """The bytes of a file, or of Python's data written as one."""

    name: bytes
    text: bytes
    is_table: bool = False

    def read(self, call: Call) -> Handle:
        if self.is_table:
            succeed(lib.kiln_options_set(call.options, b"decimal", b"point"))
        given = (self.text, len(self.text), self.name, call.options)
        return Handle(lib.kiln_instance_free, lib.kiln_instance_parse, *given)


def source_of(data: Data, call: Call) -> Source:
    if isinstance(data, Mapping):
        return Source(b"data", call.speller.json(data))
    if not isinstance(data, str | os.PathLike):
        return Source(b"data", call.speller.csv(data), is_table=True)
    try:
        return Source(os.fsencode(data), pathlib.Path(data).read_bytes())
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
        raise InputError(f"{data}: there is no such file") from None


class Instance:
    """Read once, to be solved or checked many times, on any thread.

    `data` is a file in any of kiln's formats, a pandas frame, a list with a dict for each job, or a
    dict like kiln's JSON. The keywords are the command's input options.
    """

    def __init__(self, data: Data, **options: Any) -> None:
        with Call(options) as call:
            self._source = source_of(data, call)
            self._handle = self._source.read(call)
        self._options = options

    def _read_again(self) -> Handle:
        with Call(self._options) as call:
            handle = self._source.read(call)
            call.notices.clear()
        return handle

    def write(self, path: Path, **options: Any) -> None:
        """As `kiln convert` does: the ending says in what format."""
        with Call(options) as call:
            succeed(lib.kiln_instance_write(self._handle, os.fsencode(path), call.options))


def handle_of(data: Data | Instance, call: Call) -> Handle:
    return data._handle if isinstance(data, Instance) else source_of(data, call).read(call)
