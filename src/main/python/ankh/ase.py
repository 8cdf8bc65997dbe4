"""ANKH as a calculator of the Atomic Simulation Environment, in its units and signs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from ase import Atoms, units
from ase.calculators.calculator import Calculator, CalculatorSetupError, PropertyNotImplementedError, all_changes

from ._arrays import Floats
from ._force_field import ForceField
from ._force_field_solver import ForceFieldSolver

_EV = units.kcal / units.mol
_ELECTROSTATICS = ("permanent", "polarization")
_VOIGT = ([0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1])


class AnkhCalculator(Calculator):  # type: ignore[misc]
    """Gives energy, free_energy, per-atom energies, forces and stress, in eV and Å.

    The atoms may be periodic in three directions, in any two or in none. To add other terms, such as bonds, use
    ase.calculators.mixing.SumCalculator.

    Args:
        force_field: the parameters of these atoms, with any optional terms such as van der Waals. Without one,
            the atoms' initial charges interact.
        tolerance: the relative error of the energy.
        **options: any other options of `ankh.ForceFieldSolver`.
    """

    implemented_properties = ["energy", "free_energy", "energies", "forces", "stress"]
    discard_results_on_any_change = True

    def __init__(self, force_field: ForceField | None = None, *, tolerance: float = 1e-5, **options: Any) -> None:
        self._force_field = force_field
        self._solver: ForceFieldSolver | None = None
        self._charges: Floats = np.empty(0)
        self._wanted: set[str] = set()
        super().__init__(tolerance=tolerance, **options)

    def set(self, **options: Any) -> dict[str, Any]:
        changed: dict[str, Any] = super().set(**options)
        if changed:
            self._solver = None
        return changed

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_solver": None}

    def calculate(
        self,
        atoms: Atoms | None = None,
        properties: Sequence[str] = ("energy",),
        system_changes: Sequence[str] = all_changes,
    ) -> None:
        super().calculate(atoms, properties, system_changes)
        if system_changes:
            self.results: dict[str, Any] = {}
        box = self._box()
        stressed = box is not None and self.atoms.cell.rank == 3
        if "stress" in properties and not stressed:
            raise PropertyNotImplementedError("a stress needs a periodic system, and a cell with a volume")
        # ASE asks for one property at a time. Those of earlier steps are computed too, to save an evaluation.
        self._wanted |= {*properties}
        solver = self._present_solver()
        if self._wanted.isdisjoint(("forces", "stress")):
            result = solver.energy(self.atoms.positions, box)
        else:
            result = solver.forces(self.atoms.positions, box, virial="stress" in self._wanted)
            self.results["forces"] = _EV * result.forces
        self.results.update(energy=_EV * result.energy, free_energy=_EV * result.energy)
        if "energies" in properties:
            optional = [solver.atom_energies(term) for term in result.energies if term not in _ELECTROSTATICS]
            self.results["energies"] = _EV * np.column_stack([solver.atom_energies(), *optional]).sum(axis=1)
        if result.virial.size and stressed:
            self.results["stress"] = (result.virial + result.virial.T)[_VOIGT] * _EV / (2 * self.atoms.get_volume())

    def _box(self) -> Floats | None:
        if self.atoms.pbc.sum() == 1:
            raise CalculatorSetupError(f"ANKH needs three periodic directions, two or none, not pbc={self.atoms.pbc}")
        return self.atoms.cell.array[self.atoms.pbc] if self.atoms.pbc.any() else None

    def _present_solver(self) -> ForceFieldSolver:
        field = self._force_field
        if field is None:
            if not self.atoms.has("initial_charges"):
                raise CalculatorSetupError("the atoms have no charges: call set_initial_charges, or give a force field")
            charges = self.atoms.get_initial_charges()
            if self._solver is not None and np.array_equal(charges, self._charges):
                return self._solver
            field = ForceField(charges)
            if self._solver is not None and len(charges) == len(self._charges):
                self._solver.update(field)
            else:
                self._solver = None
            self._charges = charges
        if self._solver is None:
            self._solver = ForceFieldSolver(field, **self.parameters)
        return self._solver
