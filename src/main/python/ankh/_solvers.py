"""The two solvers. Each plans at its first call, and keeps the plan for as long as it holds the tolerances.

A box is three vectors in rows, three lengths, two vectors for a slab, or None for open space. With comm, an mpi4py
communicator, every call is collective: a rank passes any of the atoms, and gets their results with the totals of all.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

import jpype
import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._arrays import ANY, Floats, doubles, floats, longs
from ._force_field import ForceField
from ._jvm import java
from ._maps import PotentialMap
from ._session import Call, Session, fingerprint

Method = Literal["auto", "fmm", "fft", "hybrid", "ewald"]
_Answer = TypeVar("_Answer")


def _none() -> Any:
    return field(default_factory=lambda: np.empty(0), repr=False)


@dataclass(frozen=True, eq=False)
class Result:
    """What bare sites give. Arrays that the call does not compute are empty."""

    energy: float
    """In kcal/mol."""
    forces: Floats = _none()
    """(n, 3) in kcal/mol/Å, with the moments held fixed."""
    torques: Floats = _none()
    """(n, 3) in kcal/mol."""
    virial: Floats = _none()
    """(3, 3), the derivative of the energy by the strain, in kcal/mol."""
    potential: Floats = _none()
    """(n,) in kcal/mol/e."""
    field: Floats = _none()
    """(n, 3) in kcal/mol/(e·Å)."""
    field_gradient: Floats = _none()
    """(n, 6), xx yy zz xy xz yz, in kcal/mol/(e·Å²)."""


@dataclass(frozen=True, eq=False)
class ForceFieldResult:
    """What a force field gives. Arrays that the call does not compute are empty."""

    energy: float
    """The sum of the next two, in kcal/mol."""
    permanent: float
    polarization: float
    iterations: int
    """The passes of the dipole solver."""
    induced_dipoles: Floats = _none()
    """(n, 3) in e·Å."""
    forces: Floats = _none()
    """(n, 3) in kcal/mol/Å, with the torques resolved."""
    virial: Floats = _none()
    """(3, 3), the derivative of the energy by the strain, in kcal/mol."""


def _box(vectors: ArrayLike | None, shared: bool) -> tuple[Any, int]:
    """With its fingerprint, if several ranks share it."""
    box = _arrays.box(vectors)
    return box, fingerprint((floats(box.vectors()) + 0.0).tolist()) if shared else 0


class Solver(Session):
    """Sums all pairs of bare charges and global multipoles. Options left at None have the command's defaults.

    relative_to gives the sizes of the energy and the RMS force that the tolerances refer to, for a caller that
    subtracts bonded pairs.
    """

    def __init__(
        self,
        *,
        tolerance: float | None = None,
        force_tolerance: float | None = None,
        method: Method = "auto",
        coulomb_constant: float | None = None,
        relative_to: tuple[float, float] | None = None,
        threads: int = 1,
        comm: Any = None,
    ) -> None:
        super().__init__(
            comm,
            threads,
            tolerance=tolerance,
            force_tolerance=force_tolerance,
            method=method,
            coulomb_constant=coulomb_constant,
            relative_to=relative_to,
        )
        self._result = java("solver.Result")()

    def energy(
        self,
        positions: ArrayLike,
        box: ArrayLike | None,
        charges: ArrayLike,
        dipoles: ArrayLike | None = None,
        quadrupoles: ArrayLike | None = None,
    ) -> Result:
        """Computes the energy alone, which is several times cheaper than with forces."""
        return self._evaluate(Call.ENERGY, positions, box, charges, dipoles, quadrupoles)

    def forces(
        self,
        positions: ArrayLike,
        box: ArrayLike | None,
        charges: ArrayLike,
        dipoles: ArrayLike | None = None,
        quadrupoles: ArrayLike | None = None,
    ) -> Result:
        """Computes the energy, forces, torques and virial."""
        return self._evaluate(Call.FORCES, positions, box, charges, dipoles, quadrupoles)

    def fields(
        self,
        positions: ArrayLike,
        box: ArrayLike | None,
        charges: ArrayLike,
        dipoles: ArrayLike | None = None,
        quadrupoles: ArrayLike | None = None,
    ) -> Result:
        """Computes the energy, and the potential, field and field gradient at each site."""
        return self._evaluate(Call.FIELDS, positions, box, charges, dipoles, quadrupoles)

    def _evaluate(
        self,
        call: Call,
        positions: ArrayLike,
        box: ArrayLike | None,
        charges: ArrayLike,
        dipoles: ArrayLike | None,
        quadrupoles: ArrayLike | None,
    ) -> Result:
        def read() -> tuple[tuple[Any, Any], int]:
            places = doubles("positions", positions, ANY, 3, kept=self._kept)
            n = len(places) // 3
            sites = java("solver.Sites").of(places, doubles("charges", charges, n, kept=self._kept))
            if dipoles is not None:
                sites = sites.withDipoles(doubles("dipoles", dipoles, n, 3, kept=self._kept))
            if quadrupoles is not None:
                sites = sites.withQuadrupoles(doubles("quadrupoles", quadrupoles, n, 6, kept=self._kept))
            boundary, mark = _box(box, self._bridge is not None)
            return (boundary, sites), mark

        def compute(system: tuple[Any, Any]) -> Result:
            if self._solver is None:
                self._solver = (self._builder.planEnergy if call == Call.ENERGY else self._builder.plan)(*system)
            if call == Call.ENERGY:
                return Result(float(self._solver.energy(*system)))
            if call == Call.FORCES:
                r = self._solver.forces(*system, self._result)
                return Result(float(r.energy()), floats(r.forces(), 3), floats(r.torques(), 3), floats(r.virial(), 3))
            r = self._solver.fields(*system, self._result)
            return Result(
                float(r.energy()),
                potential=floats(r.potential()),
                field=floats(r.field(), 3),
                field_gradient=floats(r.fieldGradient(), 6),
            )

        return self._call(call, read, compute)


class ForceFieldSolver(Session):
    """Computes a force field, with its frames, scaled pairs and induced dipoles.

    Options left at None have the command's defaults. With predictor, calls are consecutive steps of dynamics. In
    every call, indices names the atoms of the positions, if they are not 0, 1, 2 and so on.
    """

    def __init__(
        self,
        force_field: ForceField,
        *,
        tolerance: float | None = None,
        force_tolerance: float | None = None,
        method: Method = "auto",
        coulomb_constant: float | None = None,
        polarization: Literal["none", "direct", "mutual"] | None = None,
        predictor: bool = False,
        threads: int = 1,
        comm: Any = None,
    ) -> None:
        super().__init__(
            comm,
            threads,
            tolerance=tolerance,
            force_tolerance=force_tolerance,
            method=method,
            coulomb_constant=coulomb_constant,
            polarization=polarization,
            predictor=bool(predictor),
        )
        self._result = java("solver.ForceFieldResult")()
        self._field: Any = None
        try:
            self.update(force_field)
        except ValueError:
            self._end(failed=False)
            raise

    def energy(
        self, positions: ArrayLike, box: ArrayLike | None, *, indices: ArrayLike | None = None
    ) -> ForceFieldResult:
        """Computes the energy terms and the induced dipoles."""
        return self._evaluate(Call.ENERGY, positions, box, indices)

    def forces(
        self, positions: ArrayLike, box: ArrayLike | None, *, indices: ArrayLike | None = None, virial: bool = False
    ) -> ForceFieldResult:
        """Computes the forces too, and the virial if it is asked for."""
        return self._evaluate(Call.VIRIAL if virial else Call.FORCES, positions, box, indices)

    def update(self, force_field: ForceField) -> None:
        """Changes the parameters, such as the charges of a free-energy window, and keeps the plan if it holds."""

        def read() -> tuple[Any, int]:
            if not isinstance(force_field, ForceField):
                raise ValueError(f"a ForceField is needed, not a {type(force_field).__name__}")
            return force_field._java(), fingerprint(force_field._whole and len(force_field))

        def use(built: Any) -> None:
            if self._solver is not None:
                self._solver.update(built)
            self._field = built

        self._call(Call.UPDATE, read, use)

    def reset_predictor(self) -> None:
        """Says that the next call does not continue the dynamics."""

        def reset(_: None) -> None:
            if self._solver is not None:
                self._solver.resetPredictor()

        self._call(Call.RESET, lambda: (None, 0), reset)

    def atom_energies(self) -> Floats:
        """(n, 2): each atom's permanent and polarization energy in the last step. Each column adds up to its term."""
        return self._analyse("atomEnergies", lambda: ((), ()), lambda found: floats(found, 2))

    def group_energies(self, groups: ArrayLike, *, row: int | None = None, count: int | None = None) -> Floats:
        """The last step's permanent energy between groups: a matrix, or one row of it, which takes a single pass.

        groups has each atom's group, from 0. [a, b] is the whole interaction of a with b, and [a, a] that of a with
        itself. count is one more than the highest group unless it is given, as it must be if ranks differ in that.
        """

        def read() -> tuple[tuple[Any, ...], tuple[Any, ...]]:
            labels = np.array(longs("groups", groups, ANY)).clip(-1, 2**31 - 1).astype(np.int32)
            highest = labels.max(initial=0)
            sizes = (jpype.JInt(highest + 1 if count is None else count), *([] if row is None else [jpype.JInt(row)]))
            return (jpype.JInt[:](labels),), sizes

        return self._analyse("groupEnergies", read, lambda found: np.array(found, np.float64))

    def potentials(self, probes: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """The last step's potential (m,) and field (m, 3), at the atoms or at any points (m, 3)."""
        rows = self._analyse(
            "potentials",
            lambda: (() if probes is None else (doubles("probes", probes, ANY, 3),), ()),
            lambda found: floats(found, 4),
            probes is None,
        )
        return rows[:, 0], rows[:, 1:]

    def potential_map(self, spacing: float | PotentialMap, *, rectangular: bool = False) -> PotentialMap:
        """The last step's potential on a grid with steps of at most this many Å, or on that of an earlier map.

        A rectangular grid runs along x, y and z and encloses the cell, instead of following its vectors.
        """

        def read() -> tuple[tuple[Any, ...], tuple[Any, ...]]:
            if isinstance(spacing, PotentialMap):
                return (spacing._java,), ()
            return (), (float(spacing), bool(rectangular))

        return self._analyse("map", read, PotentialMap)

    def _analyse(
        self,
        method: str,
        arguments: Callable[[], tuple[tuple[Any, ...], tuple[Any, ...]]],
        convert: Callable[[Any], _Answer],
        variant: object = None,
    ) -> _Answer:
        """Calls Java's Analysis with this rank's own arguments, and then those that all ranks share."""

        def read() -> tuple[tuple[Any, ...], int]:
            own, shared = arguments()
            return (*own, *shared), fingerprint(method, variant, shared)

        def answer(values: tuple[Any, ...]) -> _Answer:
            if self._solver is None:
                raise java("model.ComputationException")("there is no evaluated step to analyse")
            return convert(getattr(self._solver.analysis(), method)(*values))

        return self._call(Call.ANALYSIS, read, answer)

    def _evaluate(
        self, call: Call, positions: ArrayLike, box: ArrayLike | None, indices: ArrayLike | None
    ) -> ForceFieldResult:
        def read() -> tuple[tuple[Any, Any], int]:
            places = doubles("positions", positions, ANY, 3, kept=self._kept)
            named = () if indices is None else (longs("indices", indices, len(places) // 3),)
            boundary, mark = _box(box, self._bridge is not None)
            return (boundary, java("solver.Atoms").of(places, *named)), mark

        def compute(system: tuple[Any, Any]) -> ForceFieldResult:
            if self._solver is None:
                plan = self._builder.planEnergy if call == Call.ENERGY else self._builder.plan
                self._solver = plan(self._field, *system)
            name = {Call.ENERGY: "energy", Call.FORCES: "forces", Call.VIRIAL: "forcesAndVirial"}[call]
            r = getattr(self._solver, name)(*system, self._result)
            return ForceFieldResult(
                float(r.energy()),
                float(r.permanent()),
                float(r.polarization()),
                int(r.iterations()),
                floats(r.inducedDipoles(), 3),
                floats(r.forces(), 3),
                floats(r.virial(), 3),
            )

        return self._call(call, read, compute)
