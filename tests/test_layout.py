"""Holds the folders to the rules in docs/design.md, and that page to the code."""

import re

import pytest

from commands import BUILD, EXAMPLE, SOURCE, read, refusal, run, unsanitized

# What each folder may include, beside itself.
MAY_INCLUDE = {
    "core": [],
    "kernels": ["core/"],
    "exact": ["core/"],
    "exact/verify": [],
    "exact/propagators": ["core/"],
    "host": [
        "kiln.h",
        "core/",
        "kernels/engines.h",
        "kernels/backend.h",
        "kernels/gpu.h",
        "kernels/gpu_use.h",
        "kernels/trace.h",
        "exact/engines.h",
        "exact/proof/proof.h",
        "exact/plant/time_windows.h",
    ],
    "host/model": ["kiln.h", "core/"],
    "host/check": ["kiln.h", "core/", "host/model/"],
    "host/read": ["kiln.h", "core/", "host/model/", "host/check/"],
    "host/portfolio": ["core/", "host/model/", "kernels/engines.h", "exact/engines.h"],
}


def sources(folder):
    return [
        path
        for path in (SOURCE / folder).rglob("*")
        if path.suffix in (".c", ".h", ".cpp", ".cu", ".cuh")
    ]


@pytest.mark.parametrize("folder", MAY_INCLUDE)
def test_a_folder_includes_only_what_lies_below_it(folder):
    allowed = (f"{folder}/", *MAY_INCLUDE[folder])
    assert sources(folder)
    for path in sources(folder):
        included = re.findall(r'#include "(.*)"', read(path))
        assert [name for name in included if not name.startswith(allowed)] == [], path


@unsanitized
@pytest.mark.parametrize("folder", ["core", "kernels", "exact"])
def test_the_engines_keep_no_globals_and_do_no_input_or_output(folder):
    symbols = run("nm --format=sysv", BUILD / folder / f"libkiln_{folder}.a").out
    rows = [
        [cell.strip() for cell in line.split("|")] for line in symbols.splitlines() if "|" in line
    ]
    assert len(rows) > 50
    assert [
        row[0] for row in rows if re.fullmatch(r"\.t?(bss|data(\.rel(\.local)?)?)", row[-1])
    ] == []
    assert not {row[0] for row in rows} & {"fopen", "open", "printf", "fprintf", "puts", "exit"}


def test_the_design_lists_every_rule_and_no_other():
    known = refusal("solve --without x", EXAMPLE).split("it takes ")[1].strip().split("|")
    table = read(SOURCE / "docs/design.md").split("\n## Rules\n")[1].split("\n## ")[0]
    listed = [
        name
        for cell in re.findall(r"(?m)^\| (`.*?) \|", table)
        for name in re.findall("`(.*?)`", cell)
    ]
    assert sorted(listed) == sorted(known)


def test_the_docs_link_to_files_that_exist():
    for page in (SOURCE / "README.md", *SOURCE.glob("docs/*.md")):
        for link in re.findall(r"\]\(([^)#:]+)[^)]*\)", read(page)):
            assert (page.parent / link).exists(), (page, link)


def test_the_tests_run_with_assertions():
    assert "__assert_fail" in run("nm -D", BUILD / "kiln").out
