"""kiln schedules ovens and other batch machines.

>>> result = kiln.solve("jobs.xlsx", capacity=10, time_limit=2)
>>> result.status, result.lmax, result.batches[0].jobs

Keywords are the options of the command: see `kiln solve --help`.
"""

from ._checking import Verdict, Verification, check, verify
from ._instance import Instance
from ._library import InputError, KilnError, KilnWarning, lib
from ._progress import Progress
from ._result import Batch, Result
from ._solving import solve

__version__: str = lib.kiln_version().decode()
__all__ = [
    "Batch",
    "InputError",
    "Instance",
    "KilnError",
    "KilnWarning",
    "Progress",
    "Result",
    "Verdict",
    "Verification",
    "check",
    "solve",
    "verify",
]
