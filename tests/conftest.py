"""Gives each test a folder of its own, and ends the run with a line that explains every skip."""

import os
from collections import Counter

import pytest

from commands import BUILD

# A sanitizer's finding must not look like one of kiln's own exit codes.
for sanitizer in ("ASAN", "UBSAN", "TSAN"):
    os.environ[f"{sanitizer}_OPTIONS"] = "exitcode=99:halt_on_error=1"
# OpenMP's runtime is not instrumented; it tells ThreadSanitizer of its barriers instead.
os.environ["TSAN_OPTIONS"] += ":ignore_noninstrumented_modules=1"
os.environ["PATH"] = f"{BUILD}:{BUILD / 'tests'}:{os.environ['PATH']}"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_collection_modifyitems(items):
    """The longest tests go first, so that all cores finish together."""
    items.sort(key=lambda item: item.get_closest_marker("long") is None)


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(config, "workerinput"):
        return
    reports = reporter.stats.get("skipped", [])
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in reports)
    why = "; ".join(f"{count} x {reason}" for reason, count in reasons.most_common())
    reporter.write_line(
        f"skipped {len(reports)}: {why}" if reports else "skipped 0: every test ran"
    )
