"""The commands that pip installs. Each hands the process over to the program of its name."""

import os
import sys

from ._library import NATIVE


def kiln() -> None:
    os.execv(NATIVE / "kiln", ["kiln", *sys.argv[1:]])


def kiln_verify() -> None:
    os.execv(NATIVE / "kiln-verify", ["kiln-verify", *sys.argv[1:]])
