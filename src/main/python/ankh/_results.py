"""What the solvers return."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from ._arrays import Floats


def _empty() -> Any:
    return dataclasses.field(default_factory=lambda: np.empty(0), repr=False)


@dataclasses.dataclass(frozen=True, eq=False)
class Result:
    """What a `Solver` gives for bare sites. Arrays that the call does not compute are empty."""

    energy: float
    """In kcal/mol."""
    forces: Floats = _empty()
    """(n, 3) in kcal/mol/Å, with the moments held fixed in the global frame."""
    torques: Floats = _empty()
    """(n, 3) in kcal/mol."""
    virial: Floats = _empty()
    """(3, 3) the derivative of the energy by the strain, in kcal/mol."""
    potential: Floats = _empty()
    """(n,) in kcal/mol/e."""
    field: Floats = _empty()
    """(n, 3) in kcal/mol/(e·Å)."""
    field_gradient: Floats = _empty()
    """(n, 6) xx, yy, zz, xy, xz, yz, in kcal/mol/(e·Å²)."""
    plans: int = 0
    """The number of plans that the solver has made so far."""


@dataclasses.dataclass(frozen=True, eq=False)
class ForceFieldResult:
    """What a `ForceFieldSolver` gives. Arrays that the call does not compute are empty."""

    energy: float
    """The sum of all the terms, in kcal/mol."""
    permanent: float
    """The energy of the permanent charges and multipoles, in kcal/mol."""
    polarization: float
    """The energy of the induced dipoles, in kcal/mol."""
    iterations: int
    """The passes over all pairs that the induced dipoles took."""
    induced_dipoles: Floats = _empty()
    """(n, 3) in e·Å."""
    forces: Floats = _empty()
    """(n, 3) in kcal/mol/Å, with the torques passed on to the atoms of the local frames."""
    virial: Floats = _empty()
    """(3, 3) the derivative of the energy by the strain, in kcal/mol."""
    plans: int = 0
    """The number of plans that the solver has made so far."""
    energies: dict[str, float] = dataclasses.field(default_factory=dict)
    """Every term by its name, in kcal/mol: "permanent", "polarization", and optional terms such as "van_der_waals"."""
