"""The solver for force fields."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, TypeVar

import jpype
import numpy as np
from numpy.typing import ArrayLike

from ._arrays import ANY, Floats, doubles, floats, longs
from ._calls import calling, java
from ._force_field import ForceField
from ._maps import PotentialMap
from ._results import ForceFieldResult
from ._session import Call, Method, Session, fingerprint
from ._units import LENGTH, plain

_Answer = TypeVar("_Answer")


class ForceFieldSolver(Session):
    """Computes a force field step after step, with its local frames, bonded scaling and induced dipoles.

    The first call makes a plan: it chooses the method and the parameters that meet the tolerances, which takes as long
    as a few evaluations. Later calls keep the plan while it holds, and plan again when it does not. Use the solver in
    a with statement, or close it, to end its threads.

    Ctrl-C ends a long call, except under MPI. The next call then starts afresh, with a new plan.

    Args:
        force_field: the parameters.
        tolerance: the relative error of each energy term, from 1e-8 to 1e-2. The default is 1e-5.
        force_tolerance: the relative RMS error of the forces, from 1e-6 to 1e-2. The default is 5e-4.
        method: "auto" takes the fastest. "ewald" is the plain Ewald sum, as a reference.
        coulomb_constant: in kcal·Å/(mol·e²). The default is 332.0637133, or a file's own value.
        polarization: overrides what the force field asks for.
        predictor: declares that calls are consecutive steps of dynamics, so that the induced dipoles can start from
            an extrapolation. The tolerances hold either way.
        replanning: if false, a call that needs a new plan raises RuntimeError instead of making one.
        threads: the threads of this process that compute.
        comm: an mpi4py communicator. Every call is then collective: each rank passes any of the atoms, and gets the
            results of those atoms with the totals of all.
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
        replanning: bool = True,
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
            replanning=bool(replanning),
        )
        with calling():
            self._result = java("solver.ForceFieldResult")()
        self._field: Any = None
        try:
            self.update(force_field)
        except ValueError:
            self._discard()
            raise

    def energy(
        self, positions: ArrayLike, box: ArrayLike | None, *, indices: ArrayLike | None = None
    ) -> ForceFieldResult:
        """Computes the energy terms and the induced dipoles.

        Args:
            positions: (n, 3) in Å. Atoms may be wrapped into the cell one by one.
            box: three cell vectors in rows, three lengths, two vectors for a slab, or None for open space.
            indices: (n,) the force field's numbers of these atoms, if they are not 0, 1, 2 and so on.

        Raises:
            ValueError: for bad arguments.
            RuntimeError: if atoms coincide or the induced dipoles diverge. The message names the atoms, and the
                solver stays usable.
        """
        return self._evaluate(Call.ENERGY, positions, box, indices)

    def forces(
        self, positions: ArrayLike, box: ArrayLike | None, *, indices: ArrayLike | None = None, virial: bool = False
    ) -> ForceFieldResult:
        """Computes the forces as well as all that `energy` does, and the virial if virial is true."""
        return self._evaluate(Call.VIRIAL if virial else Call.FORCES, positions, box, indices)

    def update(self, force_field: ForceField) -> None:
        """Changes the parameters, such as the charges of a free-energy window. The plan is kept if it still holds."""

        def read() -> tuple[Any, int]:
            if not isinstance(force_field, ForceField):
                raise ValueError(f"a ForceField is needed, not a {type(force_field).__name__}")
            return force_field._java(), fingerprint(force_field._shared())

        def use(built: Any) -> None:
            if self._solver is not None:
                self._solver.update(built)
            self._field = built

        self._call(Call.UPDATE, read, use)

    def reset_predictor(self) -> None:
        """Says that the next call does not continue the dynamics, as after an exchange of replicas."""

        def reset(_: None) -> None:
            if self._solver is not None:
                self._solver.resetPredictor()

        self._collectively(Call.RESET, lambda: (None, 0), reset)

    def mark_trial(self) -> None:
        """Says that the next call is a Monte Carlo trial, such as a barostat's, which the predictor must pass over."""

        def mark(_: None) -> None:
            if self._solver is not None:
                self._solver.markTrial()

        self._collectively(Call.TRIAL, lambda: (None, 0), mark)

    def atom_energies(self, term: str | None = None) -> Floats:
        """Splits the last step's energy among the atoms.

        Args:
            term: an optional term to split instead of electrostatics, such as "van_der_waals".

        Returns:
            In kcal/mol, (n, 2) each atom's permanent and polarization energy, or (n,) its share of the term that was
            named. Each column adds up to its term.
        """
        if term is not None:
            return self._analyse("atomEnergies", lambda: ((str(term),), ()), floats, term)
        return self._analyse("atomEnergies", lambda: ((), ()), lambda found: floats(found, 2))

    def group_energies(
        self, groups: ArrayLike, *, row: int | None = None, count: int | None = None, term: str = "permanent"
    ) -> Floats:
        """Splits the last step's permanent energy, or an optional term, among groups of atoms.

        Args:
            groups: (n,) each atom's group, counted from 0.
            row: computes only this group's row, in one pass. The whole matrix takes a pass for each group.
            count: the number of groups, by default one more than the highest in groups. Under MPI, give it.
            term: the term to split, such as "van_der_waals". Polarization is no sum over pairs, and has no split.

        Returns:
            A matrix or a row, in kcal/mol. [a, b] is the whole interaction of a with b, and [a, a] that within a.
        """

        def read() -> tuple[tuple[Any, ...], tuple[Any, ...]]:
            labels = np.array(longs("groups", groups, ANY)).clip(-1, 2**31 - 1).astype(np.int32)
            highest = labels.max(initial=0)
            sizes = (jpype.JInt(highest + 1 if count is None else count), *([] if row is None else [jpype.JInt(row)]))
            return (str(term), jpype.JInt[:](labels)), sizes

        return self._analyse("groupEnergies", read, lambda found: np.array(found, np.float64), term)

    def potentials(self, probes: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """Computes the last step's electrostatic potential and field.

        Args:
            probes: (m, 3) any points, in Å. By default the points are the atoms, with bonded neighbours scaled.

        Returns:
            The potential (m,) in kcal/mol/e, and the field (m, 3) in kcal/mol/(e·Å).
        """
        rows = self._analyse(
            "potentials",
            lambda: (() if probes is None else (doubles("probes", probes, ANY, 3, unit=LENGTH),), ()),
            lambda found: floats(found, 4),
            probes is None,
        )
        return rows[:, 0], rows[:, 1:]

    def potential_map(self, spacing: float | PotentialMap, *, rectangular: bool = False) -> PotentialMap:
        """Computes the last step's electrostatic potential on a grid.

        Args:
            spacing: the longest step between points, in Å; or an earlier map, whose grid is then used again.
            rectangular: whether the grid runs along x, y and z around the cell, instead of along the cell's vectors.
        """

        def read() -> tuple[tuple[Any, ...], tuple[Any, ...]]:
            if isinstance(spacing, PotentialMap):
                return (spacing._java,), ()
            return (), (float(plain("spacing", spacing, LENGTH)), bool(rectangular))

        return self._analyse("map", read, PotentialMap)

    def _analyse(
        self,
        method: str,
        arguments: Callable[[], tuple[tuple[Any, ...], tuple[Any, ...]]],
        convert: Callable[[Any], _Answer],
        variant: object = None,
    ) -> _Answer:
        """Calls a method of Java's Analysis. arguments gives this rank's own, and those that all ranks share."""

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
            places = doubles("positions", positions, ANY, 3, unit=LENGTH, kept=self._kept)
            named = () if indices is None else (longs("indices", indices, len(places) // 3),)
            boundary, checksum = self._box(box)
            return (boundary, java("solver.Atoms").of(places, *named)), checksum

        def compute(system: tuple[Any, Any]) -> ForceFieldResult:
            if self._solver is None:
                plan = self._builder.planEnergy if call == Call.ENERGY else self._builder.plan
                self._solver = plan(self._field, *system)
            name = {Call.ENERGY: "energy", Call.FORCES: "forces", Call.VIRIAL: "forcesAndVirial"}[call]
            r = getattr(self._solver, name)(*system, self._result)
            terms = map(str, r.energies().keySet().toArray())
            return ForceFieldResult(
                float(r.energy()),
                float(r.permanent()),
                float(r.polarization()),
                int(r.iterations()),
                floats(r.inducedDipoles(), 3),
                floats(r.forces(), 3),
                floats(r.virial(), 3),
                int(r.plans()),
                dict(zip(terms, floats(java("binding.TermArrays").energies(r)).tolist())),
            )

        return self._call(call, read, compute, positions)
