"""kiln away from its checkout."""

import re
import shutil
from pathlib import Path

import pytest

from commands import BUILD, EXAMPLE, SOURCE, read, run, unsanitized, write

pytestmark = unsanitized  # a build with sanitizers is not one to install
PLANNED = "optimal, L_max 25"


def test_the_library_exports_its_header_and_nothing_else():
    exported = run("nm -D --defined-only --format=just-symbols", BUILD / "libkiln.so").out.split()
    declared = re.findall(
        r"^KILN_API [^(]*?(kiln_\w+)\(", read(SOURCE / "include/kiln.h"), re.MULTILINE
    )
    assert sorted(exported) == sorted(declared)


def test_an_installed_tree_can_be_moved_and_built_against():
    run("cmake --install", BUILD, "--prefix", "first")
    usr = Path("first").rename("usr").resolve()
    example = "usr/share/doc/kiln/data/example.txt"
    run(f"usr/bin/kiln solve {example} --time-limit 0 --proof p")
    assert "verified optimal" in run(f"usr/bin/kiln-verify {example} p").out

    shutil.copytree(SOURCE / "examples", "examples")
    run("cmake -S examples -B b", f"-DCMAKE_PREFIX_PATH={usr}")
    run("cmake --build b")
    assert PLANNED in run("b/plan").out
    checked = run("b/files usr/share/doc/kiln/data/plant.json plan.csv time-limit 0").out
    assert re.fullmatch(r"optimal: L_max -?\d+, with 0 faults\n", checked)

    lib = next(usr.glob("lib*"))
    flags = run("pkg-config --cflags --libs kiln", env={"PKG_CONFIG_PATH": lib / "pkgconfig"}).out
    run(f"cc -std=c99 -Wall -Wextra -Werror examples/plan.c {flags}")
    assert PLANNED in run("./a.out", env={"LD_LIBRARY_PATH": lib}).out

    manual = run("man --warnings -l", *usr.glob("share/man/man1/*.1"), env={"MANWIDTH": 100})
    assert "--time-limit" in manual.out
    assert manual.err == ""


@pytest.mark.slow
def test_the_deb_solves_the_example():
    run("cpack -B . --config", BUILD / "CPackConfig.cmake")
    deb = next(Path().glob("kiln_*.deb"))
    depends = run("dpkg-deb --field", deb, "Depends").out
    assert "coinor-libclp1" in depends
    assert "mpi" not in depends
    run("dpkg-deb --extract", deb, "root")
    example = "root/usr/share/doc/kiln/data/example.txt"
    assert "status       optimal" in run(f"root/usr/bin/kiln solve {example} --time-limit 0").out


@pytest.fixture
def origin():
    """The working tree as a repository of its own, so that a test sees what is not committed."""
    for name in run("git ls-files -coz --exclude-standard", cwd=SOURCE).out.split("\0"):
        if (SOURCE / name).is_file():
            Path("origin", name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(SOURCE / name, Path("origin", name))
    run("git init -qb main", cwd="origin")
    run("git add .", cwd="origin")
    run("git -c user.name=test -c user.email=test@example.invalid commit -qm test", cwd="origin")
    return Path("origin").resolve().as_uri()


@pytest.mark.long
@pytest.mark.slow
def test_a_clone_runs_with_one_command_where_there_is_no_nvcc(origin):
    run("git clone -q", origin, "clone")
    out = run("tools/run solve data/example.txt", cwd="clone", env={"CUDACXX": "/absent"}).out
    assert out.startswith("batch")
    assert "L_max" in out
    symbols = run("nm", *Path("clone/build").glob("*/libkiln_*.a")).out
    assert "incumbent_offer" in symbols and "__assert_fail" not in symbols


@pytest.mark.long
@pytest.mark.slow
def test_a_project_can_fetch_it(origin):
    shutil.copytree(SOURCE / "examples", "examples")
    run("cmake -S examples -B b -G Ninja -DKILN_CUDA=OFF", f"-DKILN_GIT={origin}")
    run("cmake --build b --target plan")
    assert PLANNED in run("b/plan").out


def test_a_toolkit_that_is_too_old_leaves_a_build_for_the_cpu_and_says_so():
    write("nvcc", "#!/bin/sh\necho 'Cuda compilation tools, release 10.2, V10.2.89'\n")
    Path("nvcc").chmod(0o755)
    old = f"cmake -S {SOURCE} -B b -DKILN_MPI=OFF -DCMAKE_CUDA_COMPILER={Path('nvcc').resolve()}"
    assert "without CUDA, as nvcc is from CUDA 10.2" in run(old).out
    assert "KILN_CUDA is ON, but nvcc" in run(f"{old} -DKILN_CUDA=ON", code=1).err


def test_a_missing_dependency_is_named_by_its_package():
    ran = run(f"cmake -S {SOURCE} -B b", env={"PKG_CONFIG_LIBDIR": "nowhere"}, code=1)
    assert "sudo apt install coinor-libclp-dev libjansson-dev" in ran.err


@pytest.mark.long
@pytest.mark.slow
def test_a_wheel_from_git_carries_all_that_it_needs(origin):
    quick = {"CMAKE_ARGS": "-DKILN_CUDA=OFF", "SKBUILD_CMAKE_BUILD_TYPE": "None"}
    wheel = run("", SOURCE / "tools/wheel", f"git+{origin}", "dist", env=quick).out.strip()
    run("python3 -m venv fresh")
    run("fresh/bin/pip install --no-index", wheel)
    shutil.copy(EXAMPLE, "jobs.txt")
    script = "import kiln; print(kiln.__version__, kiln.solve('jobs.txt', proof='p').lmax)"
    version = run("fresh/bin/kiln --version").out.split()[1]
    assert run("fresh/bin/python -c", script).out == f"{version} 279\n"
    assert "verified optimal 279" in run("fresh/bin/kiln-verify jobs.txt p").out

    site = next(Path("fresh").glob("lib/*/site-packages"))
    assert (site / "kiln/py.typed").exists()
    for native in ("libkiln.so", "kiln"):
        outside = re.findall(
            r"(\S+?)\.so\S* => /(?:usr/)?lib", run("ldd", site / "kiln/native" / native).out
        )
        assert set(outside) <= {"libc", "libm", "libgcc_s", "libstdc++", "libz", "libexpat"}
    licences = {path.name for path in site.glob("*.dist-info/licenses/**/*")}
    assert {"LICENSE", "coinor-libclp1", "libcsv3", "librandom123-dev"} <= licences
