"""Arguments that carry units: OpenMM's are converted, and all others are refused."""

import pytest
from tools import PYTHON, need

need(*PYTHON, "python3-simtk")
import numpy as np  # noqa: E402
from openmm import Vec3, unit  # noqa: E402

import ankh  # noqa: E402

NM, E = unit.nanometer, unit.elementary_charge
POSITIONS, BOX = np.array([[0, 0, 0], [2.0, 1, 0.5]]), np.array([[6.0, 0, 0], [1, 7, 0], [0, 2, 8]])
CHARGES, DIPOLES = np.array([1, -0.5]), np.array([[0.1, 0.2, 0], [0, 0.1, 0.3]])
QUADRUPOLES = np.array([[0.2, -0.1, -0.1, 0, 0.1, 0]] * 2)


@pytest.mark.parametrize(
    "in_nm",
    [
        lambda rows: unit.Quantity(rows / 10, NM),
        lambda rows: unit.Quantity([Vec3(*row) for row in rows / 10], NM),
        lambda rows: tuple(Vec3(*row) * NM for row in rows / 10),
        lambda rows: [[value * NM for value in row] for row in (rows / 10).tolist()],
    ],
    ids=["array", "positions of a State", "default box vectors", "scalars"],
)
def test_lengths_in_each_of_openmms_forms(in_nm):
    with ankh.Solver(method="ewald") as solver:
        wanted = solver.energy(POSITIONS, BOX, CHARGES).energy
        assert solver.energy(in_nm(POSITIONS), in_nm(BOX), CHARGES).energy == pytest.approx(wanted, rel=1e-12)


def test_every_argument_with_a_dimension():
    def results(length, charge, energy):
        """Each argument is what 1 Å, 1 e or 1 kcal/mol is in the units to try."""
        moments = dict(charges=CHARGES * charge, dipoles=DIPOLES * (length * charge))
        moments["quadrupoles"] = QUADRUPOLES * (length**2 * charge)
        options = dict(method="ewald", coulomb_constant=300 * energy * length / charge**2)
        field = ankh.ForceField(**moments, polarizabilities=np.ones(2) * length**3, thole=[0.39] * 2)
        with ankh.Solver(relative_to=(10 * energy, 5 * energy / length), **options) as bare:
            found = [bare.energy(POSITIONS * length, [9 * length] * 3, **moments).energy]
        with ankh.ForceFieldSolver(field, **options) as solver:
            found.append(solver.energy(POSITIONS * length, None).energy)
            found += [*solver.potentials(BOX * length)[0], *solver.potential_map(7 * length).steps.ravel()]
        return found

    assert results(0.1 * NM, 1 * E, 4.184 * unit.kilojoule_per_mole) == pytest.approx(results(1, 1, 1), rel=1e-6)


class AstropyLike(np.ndarray):
    unit = "nm"


class PintLike:
    units = "nanometer"

    def __array__(self, *arguments, **options):
        return POSITIONS / 10


@pytest.mark.parametrize(
    "positions, words",
    [
        (POSITIONS.view(AstropyLike), "positions has units"),
        (list(POSITIONS.view(AstropyLike)), "positions has units"),
        (PintLike(), "positions has units"),
        (POSITIONS * unit.picosecond, "unit of positions is picosecond"),
    ],
)
def test_other_units_are_refused(positions, words):
    with ankh.Solver() as solver, pytest.raises(ValueError, match=words):
        solver.energy(positions, BOX, CHARGES)


def test_a_plain_number_takes_no_unit():
    with pytest.raises(ValueError, match="unit of thole"):
        ankh.ForceField(CHARGES, polarizabilities=[1, 1], thole=[0.39, 0.39] * NM)
