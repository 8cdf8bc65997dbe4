"""libankh, installed from the archive and then moved."""

import re
import shutil
import signal
from pathlib import Path

import pytest
from tools import (
    C,
    EXAMPLES,
    INSTALLED,
    MPI,
    PREFIX,
    ROOT,
    TOY_TERM,
    WARNINGS,
    WATER,
    compiled,
    example,
    jdk,
    need,
    run,
    silently,
)

need(*C)
SOURCES = ROOT / "src/test/c"
SERIAL = INSTALLED / "serial"


def test_example_builds_with_cmake_and_finds_the_madelung_constant():
    output = run(example("c") / "rock_salt").stdout
    assert float(re.findall(r"[\d.]+", output)[0]) == pytest.approx(1.7475646, abs=1e-6)


def test_library_without_mpi_links_none_and_exports_only_its_own_names():
    library = next(SERIAL.glob("lib*/libankh.so"))
    assert "mpi" not in run("ldd", library).stdout
    names = run("nm", "--dynamic", "--defined-only", library).stdout.split()[2::3]
    assert "ankh_evaluate" in names and all(name.startswith("ankh_") for name in names)


def test_header_is_c99_and_cpp():
    run("cc", "-std=c99", *WARNINGS, "-fsyntax-only", f"-I{PREFIX}/include", EXAMPLES / "c/rock_salt.c")
    if shutil.which("c++"):
        run("c++", *WARNINGS, "-fsyntax-only", "-x", "c++", PREFIX / "include/ankh.h")


@pytest.mark.parametrize("aspect", ["signals", "state", "join"])
def test_host_keeps_its_process(aspect):
    silently(compiled("cc", SOURCES / "host.c", SERIAL), aspect, jdk() / "lib/server/libjvm.so")


def test_crash_of_the_host_is_not_taken_for_the_jvms():
    program = compiled("cc", SOURCES / "host.c", SERIAL)
    done = run("sh", "-c", f"ulimit -c 0; exec '{program}' crash", status=None)
    assert done.returncode in (-signal.SIGSEGV, 128 + signal.SIGSEGV)
    assert done.stdout == "" and not list(Path().iterdir())


def test_program_built_against_the_released_header_matches_the_command_and_the_formulas(water_result):
    need(*MPI)
    program = compiled("mpicc", SOURCES / "results.c", released=True)
    silently(program, WATER, water_result["energy"]["total"], ranks=2)


def test_extras_plans_log_and_messages():
    need(*MPI)
    silently(compiled("mpicc", SOURCES / "extras.c"), ranks=2)


def test_optional_terms(ion_pair):
    need(*MPI)
    silently(compiled("mpicc", SOURCES / "terms.c"), *ion_pair, ranks=2, **TOY_TERM)


@pytest.mark.parametrize("kind, ranks", [("", 1), ("", 3), ("no-jvm", 2), ("no-memory", 2)])
def test_mistake_on_one_rank_is_an_error_on_all(kind, ranks):
    need(*MPI)
    silently(compiled("mpicc", SOURCES / "mistakes.c"), *kind.split(), ranks=ranks)


def test_ten_thousand_calls_leak_nothing():
    need(*MPI)
    # Without its optimising compiler the JVM soon allocates nothing, so eight bytes for each call would show.
    flags = "-XX:TieredStopAtLevel=1 -XX:MarkSweepAlwaysCompactCount=1"
    lines = run(compiled("mpicc", SOURCES / "leaks.c"), ranks=2, ANKH_JAVA_OPTS=flags).stdout.splitlines()
    assert len(lines) == 2
    for line in lines:
        java_bytes, native_bytes, threads, files = map(int, line.split())
        assert java_bytes < 80_000 and native_bytes < 80_000 and threads <= 0 and files <= 0, line
