"""Optional terms in Python and ASE: van der Waals against its formula, and a term that only the tests know."""

import pickle
import sys
from pathlib import Path

import pytest
from tools import PYTHON, TOY_TERM, need, silently

need(*PYTHON)
import numpy as np  # noqa: E402

import ankh  # noqa: E402

POSITIONS = np.array([[0, 0, 0], [1, 0, 0], [4.5, 0.5, 0], [1, 3.5, 1]])
RADII, DEPTHS = np.array([1.7, 1.3, 1.9, 1.5]), np.array([0.1, 0.02, 0.2, 0.15])


def lennard_jones(**changes):
    """A bonded pair whose second site is drawn halfway to the first, and two free atoms."""
    arrays = {"radius": RADII, "epsilon": DEPTHS, "parent": [-1, 0, -1, -1], "reduction": [0, 0.5, 0, 0], **changes}
    return ankh.ForceField(
        [0.2, -0.2, 0, 0],
        bonds=[[0, 1]],
        terms="van_der_waals",
        parameters={f"van_der_waals.{name}": values for name, values in arrays.items()},
        settings={"van_der_waals.cutoff": 12},
    )


def pair_energies(positions):
    sites = positions.copy()
    sites[1] = (positions[0] + positions[1]) / 2
    ratio = (RADII[:, None] + RADII) / (np.linalg.norm(sites[:, None] - sites, axis=2) + np.eye(4))
    energies = np.sqrt(np.outer(DEPTHS, DEPTHS)) * (ratio**12 - 2 * ratio**6) * (1 - np.eye(4))
    energies[0, 1] = energies[1, 0] = 0
    return energies


def exact_forces():
    steps = 1e-5 * np.eye(12).reshape(12, 4, 3)
    slopes = [(pair_energies(POSITIONS + step) - pair_energies(POSITIONS - step)).sum() / 4e-5 for step in steps]
    return -np.reshape(slopes, (4, 3))


def test_van_der_waals_from_arrays_matches_its_formula():
    pairs = pair_energies(POSITIONS)
    field = pickle.loads(pickle.dumps(lennard_jones()))
    with ankh.ForceFieldSolver(field, method="ewald", tolerance=1e-7, force_tolerance=1e-6) as solver:
        result = solver.forces(POSITIONS, None)
        wanted = {"permanent": 0, "polarization": 0, "van_der_waals": pairs.sum() / 2}
        assert result.energies == pytest.approx(wanted, abs=1e-6)
        assert result.energy == pytest.approx(pairs.sum() / 2, abs=1e-6)
        assert result.forces == pytest.approx(exact_forces(), abs=1e-5)
        assert solver.atom_energies("van_der_waals") == pytest.approx(pairs.sum(axis=1) / 2, abs=1e-6)
        row = solver.group_energies([0, 0, 1, 2], row=1, term="van_der_waals")
        assert row == pytest.approx([pairs[2, :2].sum(), 0, pairs[2, 3]], abs=1e-6)
        solver.update(lennard_jones(pairs=[[2, 3, 0, 0, 0]]))
        assert solver.energy(POSITIONS, None).energy == pytest.approx(pairs.sum() / 2 - pairs[2, 3], abs=1e-6)


def test_openmms_quantities_are_converted_for_any_term():
    need("python3-simtk")
    from openmm import unit

    field = lennard_jones(radius=RADII / 10 * unit.nanometer, epsilon=4.184 * DEPTHS * unit.kilojoule_per_mole)
    with ankh.ForceFieldSolver(field, method="ewald") as solver:
        assert solver.energy(POSITIONS, None).energy == pytest.approx(pair_energies(POSITIONS).sum() / 2, abs=1e-5)


def test_ase_counts_the_term_in_every_property():
    need("python3-ase")
    from ase import Atoms, units

    from ankh.ase import AnkhCalculator

    atoms = Atoms("OHNeNe", POSITIONS, calculator=AnkhCalculator(lennard_jones(), method="ewald"))
    pairs, kcal = pair_energies(POSITIONS), units.kcal / units.mol
    assert atoms.get_potential_energy() / kcal == pytest.approx(pairs.sum() / 2, abs=1e-5)
    assert atoms.get_potential_energies() / kcal == pytest.approx(pairs.sum(axis=1) / 2, abs=1e-5)
    assert atoms.get_forces() / kcal == pytest.approx(exact_forces(), abs=5e-4)


@pytest.mark.parametrize(
    "change, words",
    [
        (dict(radius=RADII[:3]), "van_der_waals.radius"),
        (dict(sigma=RADII), "no parameter named 'van_der_waals.sigma'"),
        (dict(pairs=np.transpose([[2, 3, 0, 0, 0]])), "has 5 values, not 1"),
    ],
)
def test_bad_parameters_are_refused(change, words):
    with pytest.raises(ValueError, match=words):
        lennard_jones(**change)


def test_van_der_waals_from_a_file_only_when_asked_for(ion_pair):
    file, wanted = ion_pair
    for terms, found in ((), {}), (["van_der_waals"], {"van_der_waals": wanted}):
        ions = pickle.loads(pickle.dumps(ankh.read(file, terms=terms)))
        with ankh.ForceFieldSolver(ions.force_field, method="ewald") as solver:
            energies = solver.energy(ions.positions, ions.box).energies
        assert energies == pytest.approx({"permanent": 332.0637133 / 4.5, "polarization": 0, **found}, abs=1e-5)
    with pytest.raises(ValueError, match="no_such_term"):
        ankh.read(file, terms="no_such_term")


def test_term_from_the_class_path_needs_no_python_code():
    silently(sys.executable, Path(__file__).with_name("programs.py"), "finds_a_term", **TOY_TERM)
