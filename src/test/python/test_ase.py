"""The calculator, against ASE's own constants, finite differences and dynamics."""

import copy

import pytest
from tools import PYTHON, WATER, need

need(*PYTHON, "python3-ase")
import ase.io  # noqa: E402
import numpy as np  # noqa: E402
from ase import Atoms, units  # noqa: E402
from ase.build import bulk  # noqa: E402
from ase.calculators.calculator import CalculatorSetupError, PropertyNotImplementedError  # noqa: E402
from ase.calculators.lj import LennardJones  # noqa: E402
from ase.calculators.mixing import SumCalculator  # noqa: E402
from ase.md.verlet import VelocityVerlet  # noqa: E402

import ankh  # noqa: E402
from ankh.ase import AnkhCalculator  # noqa: E402

COULOMB = units.Hartree * units.Bohr


def salt(repeat=1):
    atoms = bulk("NaCl", "rocksalt", a=5.64)
    atoms.set_initial_charges([1, -1])
    return atoms.repeat(repeat)


def test_madelung_energy_follows_charges_atoms_and_options():
    atoms, calculator = salt(), AnkhCalculator(tolerance=1e-2)
    calculator.get_potential_energy(atoms)
    calculator.set(tolerance=1e-7)
    energy = -1.747564594633 * COULOMB / 2.82
    assert calculator.get_potential_energy(atoms) == pytest.approx(energy, rel=2e-7)
    assert calculator.get_stress(atoms) == pytest.approx(
        np.array([1, 1, 1, 0, 0, 0]) * -energy / 3 / atoms.get_volume(), abs=1e-4
    )
    assert calculator.get_potential_energies(atoms) == pytest.approx([energy / 2] * 2, rel=1e-4)
    atoms.set_initial_charges([2, -2])
    assert calculator.get_potential_energy(atoms) == pytest.approx(4 * energy, rel=2e-7)
    assert copy.deepcopy(calculator).get_potential_energy(salt((2, 1, 1))) == pytest.approx(2 * energy, rel=2e-7)


@pytest.mark.parametrize("pbc", [(1, 1, 1), (1, 0, 1)])
def test_forces_and_stress_are_derivatives(pbc):
    atoms = salt((2, 1, 1))
    atoms.pbc = pbc
    atoms.set_cell(atoms.cell @ [[1, 0.1, 0], [0.03, 1.1, 0.2], [0, -0.05, 0.9]], scale_atoms=True)
    atoms.rattle(0.2, seed=1)
    atoms.calc = calculator = AnkhCalculator(tolerance=1e-8, force_tolerance=1e-6)
    forces, stress = atoms.get_forces(), atoms.get_stress()
    assert forces == pytest.approx(calculator.calculate_numerical_forces(atoms, d=3e-3), abs=2e-4)
    assert stress == pytest.approx(calculator.calculate_numerical_stress(atoms, d=1e-3), abs=1e-5)
    assert abs(stress).min() > 1e-4


def test_sum_with_another_calculator_conserves_energy():
    atoms = salt(2)
    atoms.rattle(0.1, seed=2)
    parts = [AnkhCalculator(), LennardJones(sigma=2.8, epsilon=0.03, rc=6, ro=5, smooth=True)]
    separately = [sum(part.get_property(name, atoms) for part in parts) for name in ("energy", "forces", "stress")]
    atoms.calc = SumCalculator(parts)
    for found, wanted in zip((atoms.get_potential_energy(), atoms.get_forces(), atoms.get_stress()), separately):
        assert found == pytest.approx(wanted, abs=1e-3)
    VelocityVerlet(atoms, 1 * units.fs).run(30)
    assert abs(atoms.get_total_energy() - separately[0]) < 0.01 * atoms.get_kinetic_energy()


def test_force_field_and_trajectory(water_result):
    water = ankh.read(WATER)
    atoms = Atoms("OH2" * 216, water.positions, cell=water.box, pbc=True, calculator=AnkhCalculator(water.force_field))
    energy = atoms.get_potential_energy()
    assert energy == pytest.approx(water_result["energy"]["total"] * units.kcal / units.mol, rel=2e-5)
    ase.io.write("water.traj", atoms)
    assert ase.io.read("water.traj").get_potential_energy() == energy


def test_open_systems_and_refusals():
    atoms = Atoms("NaCl", [[0, 0, 0], [3, 0, 0]], calculator=AnkhCalculator())
    with pytest.raises(CalculatorSetupError, match="no charges"):
        atoms.get_potential_energy()
    atoms.set_initial_charges([1, -1])
    assert atoms.get_forces()[0] == pytest.approx([COULOMB / 9, 0, 0], abs=1e-3)
    with pytest.raises(PropertyNotImplementedError):
        atoms.get_stress()
    atoms.cell, atoms.pbc = [9, 9, 9], (1, 0, 0)
    with pytest.raises(CalculatorSetupError, match="periodic"):
        atoms.get_potential_energy()
