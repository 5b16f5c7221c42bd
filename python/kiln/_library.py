"""libkiln, through ctypes, which lets go of the GIL for each call. include/kiln.h has the rest."""

import ctypes
from collections.abc import Callable
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import Any

NATIVE = Path(__file__).parent / "native"
BAD_INPUT = 2

Callback = CFUNCTYPE(c_int, c_void_p, c_void_p)
Writer = CFUNCTYPE(c_int, c_void_p, c_size_t, c_void_p)
_made = POINTER(c_void_p)

# Each function's result, and then its arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "error": (c_char_p,),
    "options_new": (c_int, _made),
    "options_set": (c_int, c_void_p, c_char_p, c_char_p),
    "options_set_callback": (None, c_void_p, Callback, c_void_p),
    "options_set_proof": (None, c_void_p, Writer, c_void_p),
    "options_read_initial": (c_int, c_void_p, c_void_p, c_char_p),
    "options_free": (None, c_void_p),
    "instance_parse": (c_int, c_char_p, c_size_t, c_char_p, c_void_p, _made),
    "instance_read_decisions": (c_int, c_void_p, c_char_p),
    "instance_write": (c_int, c_void_p, c_char_p, c_void_p),
    "instance_time_scale": (c_int64, c_void_p),
    "instance_free": (None, c_void_p),
    "solve": (c_int, c_void_p, c_void_p, _made),
    "progress_seconds": (c_double, c_void_p),
    "progress_lmax": (c_int64, c_void_p),
    "progress_lower_bound": (c_int64, c_void_p),
    "progress_objective": (c_double, c_void_p),
    "progress_objective_bound": (c_double, c_void_p),
    "progress_engine": (c_char_p, c_void_p),
    "progress_notice": (c_char_p, c_void_p),
    "result_status": (c_char_p, c_void_p),
    "result_stop_reason": (c_char_p, c_void_p),
    "result_lmax": (c_int64, c_void_p),
    "result_lower_bound": (c_int64, c_void_p),
    "result_objective": (c_double, c_void_p),
    "result_objective_bound": (c_double, c_void_p),
    "result_seconds": (c_double, c_void_p),
    "result_write": (c_int, c_void_p, c_void_p, c_char_p),
    "result_text": (c_int, c_void_p, c_void_p, c_char_p, Writer, c_void_p),
    "result_free": (None, c_void_p),
    "check": (c_int, c_void_p, c_char_p, c_void_p, _made),
    "verdict_text": (c_int, c_void_p, c_char_p, Writer, c_void_p),
    "verdict_free": (None, c_void_p),
}

lib = ctypes.CDLL(str(NATIVE / "libkiln.so"))
for _name, (_result, *_arguments) in _SIGNATURES.items():
    getattr(lib, f"kiln_{_name}").restype = _result
    getattr(lib, f"kiln_{_name}").argtypes = _arguments


class InputError(ValueError):
    """Bad input or options. The message is the command's."""


class KilnError(RuntimeError):
    """The system failed: a file, memory or the GPU."""


class KilnWarning(UserWarning):
    """Something was assumed or left out."""


def succeed(code: int) -> None:
    if code != 0:
        message = lib.kiln_error().decode(errors="replace")
        raise (InputError if code == BAD_INPUT else KilnError)(message)


class Handle:
    """An object of the library's, which is freed with this one."""

    def __init__(
        self, free: Callable[[c_void_p], None], make: Callable[..., int], *given: object
    ) -> None:
        self._as_parameter_ = c_void_p()
        self._free = free
        succeed(make(*given, ctypes.byref(self._as_parameter_)))

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def __reduce__(self) -> str:
        raise TypeError(
            "kiln's objects cannot be copied or pickled: write() them, or use to_dict()"
        )


def text_from(function: Callable[..., int], *given: object) -> str:
    """Calls a function that takes a kiln_writer last."""
    pieces: list[bytes] = []

    def keep(text: int, length: int, _: int) -> int:
        pieces.append(ctypes.string_at(text, length))
        return 0

    succeed(function(*given, Writer(keep), None))
    return b"".join(pieces).decode()


def in_units(time: int, scale: int) -> float | None:
    """None stands for the library's "none" and "never", which lie beyond 2^60."""
    if abs(time) >= 2**60:
        return None
    return time // scale if time % scale == 0 else time / scale


def finite(value: float) -> float | None:
    return value if abs(value) < float("inf") else None
