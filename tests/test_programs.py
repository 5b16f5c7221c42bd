"""Runs the tests that are written in C: the Criterion suites, kernel parity and a short fuzz."""

import re

import pytest

from commands import BUILD, SOURCE, run, unsanitized

# Older sanitizer runtimes cannot cope with a recent kernel's address randomisation.
FIXED_ADDRESSES = "setarch -R"


def criterion_tests():
    for source in sorted(SOURCE.glob("tests/*/test_*.c")):
        for suite, name in re.findall(r"^Test\((\w+),\s+(\w+)", source.read_text(), re.MULTILINE):
            yield pytest.param(source.stem, f"{suite}/{name}", id=f"{suite}/{name}")


@pytest.mark.parametrize(("program", "name"), criterion_tests())
def test_criterion(program, name):
    log = run("", BUILD / "tests" / program, "--verbose=1", "--filter", name).err
    assert "Tested: 1 | Passing: 1 | Failing: 0 | Crashing: 0" in log
    assert "Sanitizer" not in log


@pytest.mark.long
@unsanitized
@pytest.mark.parametrize("sanitizer", ["address", "thread"])
def test_scalar_avx2_and_emulated_cuda_agree(sanitizer):
    assert "identical" in run(f"{FIXED_ADDRESSES} parity_{sanitizer}").out


@unsanitized
def test_the_sanitizer_notices_a_missing_barrier():
    ran = run(f"{FIXED_ADDRESSES} parity_thread", env={"KILN_EMULATED_SKIP": "ruin.h"}, code=99)
    assert "ThreadSanitizer: data race" in ran.err


@pytest.mark.long
@unsanitized
@pytest.mark.slow
def test_the_readers_and_the_verifier_survive_a_short_fuzz():
    report = run("", SOURCE / "tools/fuzz", "quick").out.splitlines()
    assert len(report) == len(list(SOURCE.glob("tests/fuzz/seeds/*")))
    assert all("Done 1500 runs" in line for line in report)
