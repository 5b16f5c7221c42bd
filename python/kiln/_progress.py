"""Watches a solve: for the caller's callback, and for Ctrl-C."""

import signal
import threading
from collections.abc import Callable
from dataclasses import dataclass
from types import FrameType, TracebackType

from ._library import finite, in_units, lib
from ._options import Call


@dataclass(frozen=True)
class Progress:
    """A value is None while there is no plan, or no bound."""

    seconds: float
    lmax: float | None
    lower_bound: float | None
    objective: float | None
    objective_bound: float | None
    engine: str | None  # that has just moved one of them


class Watcher:
    """An exception cannot pass through the library, so one from the callback stops the solve, and
    is raised afterwards."""

    def __init__(
        self, call: Call, callback: Callable[[Progress], object] | None, scale: int
    ) -> None:
        self.is_interrupted = False
        self._call, self._callback, self._scale = call, callback, scale
        self._error: BaseException | None = None
        self._takes_signal = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )

    def __enter__(self) -> "Watcher":
        self._call.listen(self._hear)
        if self._takes_signal:
            signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        if self._takes_signal:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if self._error:
            raise self._error

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        self.is_interrupted = True

    def _hear(self, progress: int, _: int) -> int:
        try:
            self._call.hear(progress)
            if self._callback and not self._error and self._callback(self._progress(progress)):
                return 1
        except KeyboardInterrupt:
            self.is_interrupted = True
        except BaseException as error:
            self._error = error
        return self.is_interrupted or self._error is not None

    def _progress(self, progress: int) -> Progress:
        engine = lib.kiln_progress_engine(progress)
        return Progress(
            lib.kiln_progress_seconds(progress),
            in_units(lib.kiln_progress_lmax(progress), self._scale),
            in_units(lib.kiln_progress_lower_bound(progress), self._scale),
            finite(lib.kiln_progress_objective(progress)),
            finite(lib.kiln_progress_objective_bound(progress)),
            engine and engine.decode(),
        )
