"""The Fortran module."""

import pytest
from tools import C, MPI, ROOT, TOY_TERM, WATER, compiled, example, need, run, silently

need(*C, "gfortran")


def test_example_builds_with_cmake_and_its_force_is_the_slope_of_its_energy():
    lines = run(example("fortran") / "water_dimer").stdout.splitlines()[1:]
    distance, energy, polarization, force = zip(*([float(word) for word in line.split()] for line in lines))
    work = (distance[1] - distance[0]) / 3 * (force[0] + 4 * force[1] + 2 * force[2] + 4 * force[3] + force[4])
    assert work == pytest.approx(energy[0] - energy[4], rel=3e-3)
    assert energy[0] < polarization[0] < -0.1


def test_results_and_mistakes_on_two_ranks(water_result):
    need(*MPI)
    program = compiled("mpifort", ROOT / "src/test/fortran/checks.f90")
    silently(program, WATER, water_result["energy"]["total"], ranks=2)


def test_optional_terms():
    silently(compiled("gfortran", ROOT / "src/test/fortran/terms.f90"), **TOY_TERM)
