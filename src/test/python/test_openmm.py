"""Flexible AMOEBA water with OpenMM's other terms: a short version of benchmarks/conservation."""

import sys
from pathlib import Path

import pytest
from tools import PYTHON, ROOT, need

need(*PYTHON, "python3-scipy", "python3-simtk")
sys.path.insert(0, str(ROOT / "src/bench/python"))
import numpy as np  # noqa: E402
from amoeba_drift import Water  # noqa: E402
from amoeba_water import openmm_term  # noqa: E402


@pytest.fixture
def water():
    warm = Water(4, Path.cwd())
    warm.thermalize(warm.term("ankh"), 100, seed=1)
    return warm


def test_forces_match_openmms_own(water):
    _, short_range = openmm_term(water.system, {0})(water.positions)
    (energy, forces), (their_energy, theirs) = (water.term(name)(water.positions) for name in ("ankh", "openmm"))
    # OpenMM's PME limits both.
    assert energy == pytest.approx(their_energy, abs=0.1)
    assert np.linalg.norm(forces - theirs) < 1e-3 * np.linalg.norm(theirs - short_range)


def test_energy_is_conserved_with_the_predictor_but_not_with_a_wrong_force(water):
    term, short_range = water.term("ankh"), openmm_term(water.system, {0})

    def one_percent_too_strong(positions):
        energy, forces = term(positions)
        return energy, forces + 0.01 * (forces - short_range(positions)[1])

    # In kT for each degree of freedom.
    assert np.ptp(water.run(term, 300)) < 2e-4 < np.ptp(water.run(one_percent_too_strong, 100))
