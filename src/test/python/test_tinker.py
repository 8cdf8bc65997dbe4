"""The user term for Tinker, linked with a stand-in whose own three terms are 1e6, 2e6 and 4e6 kcal/mol."""

import functools
import shutil
from pathlib import Path

import pytest
from tools import C, EXAMPLES, INSTALLED, PREFIX, PYTHON, ROOT, WARNINGS, WATER, need, run

need(*C, *PYTHON, "gfortran")

import numpy as np  # noqa: E402

import ankh  # noqa: E402

KEY = "parameters amoeba-water.prm\newald\n"
TIGHT = "ankh-tolerance 1e-7  # a comment\nANKH-FORCE-TOLERANCE\t1e-5\n"


def link(package):
    path = str(next(PREFIX.glob("lib*/pkgconfig")))
    flags = run("pkg-config", "--cflags", "--libs", package, PKG_CONFIG_PATH=path).stdout.split()
    host, driver = (ROOT / f"src/test/fortran/tinker/{name}.f90" for name in ("host", "driver"))
    sources = [host, PREFIX / "share/ankh/tinker/ankh_tinker.f90", driver]
    program = INSTALLED / f"driver-{package}"
    checks = ["-std=f2008", "-fcheck=bounds", *WARNINGS]
    return program, run("gfortran", *checks, *sources, "-o", program, *flags, status=None)


@functools.lru_cache(maxsize=None)
def driver():
    program, done = link("ankh-tinker")
    assert done.returncode == 0, done.stderr
    return program


def tinker(key, *arguments, status=0):
    shutil.copy(EXAMPLES / "amoeba-water.prm", ".")
    Path("run.key").write_text(key)
    Path("scratch").mkdir()
    printed = run(driver(), WATER, "run.key", *arguments, status=status, TMPDIR="scratch").stdout
    assert not list(Path("scratch").iterdir())
    return printed


def results(key):
    rows = (line.split() for line in tinker(key).splitlines() if line.startswith("="))
    return {name[1:]: np.array(values, float) for name, *values in rows}


@pytest.mark.parametrize(
    "keyword, terms, left_to_host", [("ankh", ["van_der_waals"], 0), ("ankh electrostatics", [], 4e6)]
)
def test_each_term_is_counted_once_and_as_a_slow_force(keyword, terms, left_to_host):
    found = results(f"{KEY}vdw-correction\n{keyword}\n{TIGHT}")
    water = ankh.read(WATER, key="run.key", terms=terms)
    with ankh.ForceFieldSolver(water.force_field, method="ewald", tolerance=1e-8, force_tolerance=1e-6) as solver:
        exact = solver.forces(water.positions, water.box, virial=True)
    bound = 1.1e-7 * sum(abs(energy) for energy in exact.energies.values())
    for call in "gradient", "energy", "analysis", "slow":
        assert found[call][0] - left_to_host == pytest.approx(exact.energy, abs=bound), call
    assert list(found["fast"]) == [0, 0]
    assert list(found["switches"]) == [0, 1, 1, 1, 1]

    parts = [exact.energies.get(term, 0) for term in ("permanent", "polarization", "van_der_waals")]
    assert found["analysis"][1:4] - [0, 0, left_to_host] == pytest.approx(parts, abs=bound)
    assert found["analysis"][4:] == pytest.approx(parts, abs=bound)
    for name, value in ("derivatives", -exact.forces), ("virial", exact.virial), ("induced", exact.induced_dipoles):
        assert np.linalg.norm(found[name] - value.ravel()) < 1e-4 * np.linalg.norm(value), name


def test_without_the_keyword_tinker_is_unchanged():
    found = results(KEY + "# ankh\n")
    assert [found[call][0] for call in ("gradient", "energy", "analysis", "slow", "fast")] == [7e6] * 4 + [0]


@pytest.mark.parametrize(
    "key, arguments, message",
    [
        (KEY + "ankh please\n", [], 'line 3 of the key, "ankh please": only "electrostatics" may follow'),
        (KEY + "ankh\nankh-tolerance tight\n", [], "line 4 of the key"),
        (KEY + "ankh\nankh-tolerence 1e-6\n", [], "ANKH has no such keyword"),
        (KEY + "ankh\npolarization opt3\n", [], "your.key"),
        (KEY + "ankh\n", ["hessian"], "no second derivatives"),
        ("parameters amoeba-water.prm\nankh\n", [], 'a cell needs "ewald"'),
    ],
)
def test_mistakes_end_the_program(key, arguments, message):
    assert message in tinker(key, *arguments, status=1)


def test_the_term_cannot_be_linked_without_its_flags():
    _, done = link("ankh-fortran")
    assert done.returncode != 0 and "__real_gradient_" in done.stderr
