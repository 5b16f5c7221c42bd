"""One call's keywords as the library's options, with the files and notices that come with them."""

import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from types import TracebackType
from typing import Any

from ._library import Callback, Handle, KilnWarning, lib, succeed
from ._tables import Speller

# These name a file, for which a table may stand.
TABLES = ("ovens", "setups", "setup-costs", "closed")
WORDS = ("with", "without")


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


class Call:
    """As a context, it turns the notices into warnings at its end, and removes its files."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        self.options = Handle(lib.kiln_options_free, lib.kiln_options_new)
        self.speller = Speller(keywords.get("start"))
        self.notices: list[str] = []
        self._keywords = keywords

        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self.listen(self.hear)

    def __enter__(self) -> "Call":
        for keyword, value in self._keywords.items():
            self._set(keyword.strip("_").replace("_", "-"), value)
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        del self._callback  # which refers to this object
        if self._folder:
            self._folder.cleanup()
        for notice in self.notices:
            # Whoever has not spoken of a device need not hear that there is no GPU.
            if "device" in self._keywords or not notice.startswith("the search runs on the CPU"):
                warnings.warn(notice, KilnWarning, stacklevel=3)

    def _set(self, name: str, value: Any) -> None:
        if value is None or value is False:
            return
        if name in TABLES and not is_path(value) and not hasattr(value, "__index__"):
            value = self.file(f"{name}.csv", self.speller.csv(value))
        elif name == "time-limit" and hasattr(value, "total_seconds"):
            value = value.total_seconds()
        elif isinstance(value, Mapping):
            value = [f"{key}={own}" for key, own in value.items()]
        values = value if isinstance(value, list | tuple) else [value]
        for own in [",".join(values)] if name in WORDS else values:
            text = os.fsencode(own if is_path(own) else self.speller.text(own))
            succeed(lib.kiln_options_set(self.options, name.encode(), text))

    def listen(self, function: Any) -> None:
        self._callback = Callback(function)
        lib.kiln_options_set_callback(self.options, self._callback, None)

    def hear(self, progress: int, _: int = 0) -> int:
        if notice := lib.kiln_progress_notice(progress):
            self.notices.append(notice.decode(errors="replace"))
        return 0

    def file(self, name: str, content: bytes = b"") -> Path:
        """It lasts as long as the call."""
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="kiln-")
        path = Path(self._folder.name, name)
        path.write_bytes(content)
        return path
