"""The solver for bare charges and multipoles."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from ._arrays import ANY, doubles, floats
from ._calls import calling, java
from ._results import Result
from ._session import Call, Method, Session
from ._units import CHARGE, DIPOLE, LENGTH, QUADRUPOLE


class Solver(Session):
    """Sums the interactions of all pairs of bare charges and multipoles, for a code that handles bonds itself.

    No pair is excluded, and the moments are in the global frame. Plans, boxes, MPI and closing are as for
    `ForceFieldSolver`, and so are the options that the two solvers share.

    Args:
        relative_to: the energy and the RMS force that the tolerances refer to, in place of the solver's own results.
            A caller that subtracts bonded pairs should give its sizes after the subtraction.
    """

    def __init__(
        self,
        *,
        tolerance: float | None = None,
        force_tolerance: float | None = None,
        method: Method = "auto",
        coulomb_constant: float | None = None,
        relative_to: tuple[float, float] | None = None,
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
            relative_to=relative_to,
            replanning=bool(replanning),
        )
        with calling():
            self._result = java("solver.Result")()

    def energy(
        self,
        positions: ArrayLike,
        box: ArrayLike | None,
        charges: ArrayLike,
        dipoles: ArrayLike | None = None,
        quadrupoles: ArrayLike | None = None,
    ) -> Result:
        """Computes the energy alone, which is several times cheaper than with forces.

        Args:
            positions: (n, 3) in Å.
            box: three cell vectors in rows, three lengths, two vectors for a slab, or None for open space.
            charges: (n,) in e.
            dipoles: (n, 3) in e·Å.
            quadrupoles: (n, 6) in e·Å²: xx, yy, zz, xy, xz, yz of a third of Buckingham's quadrupole.
        """
        return self._evaluate(Call.ENERGY, positions, box, charges, dipoles, quadrupoles)

    def forces(
        self,
        positions: ArrayLike,
        box: ArrayLike | None,
        charges: ArrayLike,
        dipoles: ArrayLike | None = None,
        quadrupoles: ArrayLike | None = None,
    ) -> Result:
        """Computes the energy, forces, torques and virial. The arguments are those of `energy`."""
        return self._evaluate(Call.FORCES, positions, box, charges, dipoles, quadrupoles)

    def fields(
        self,
        positions: ArrayLike,
        box: ArrayLike | None,
        charges: ArrayLike,
        dipoles: ArrayLike | None = None,
        quadrupoles: ArrayLike | None = None,
    ) -> Result:
        """Computes the energy, and the potential, field and field gradient at each site, from the same arguments."""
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
            places = doubles("positions", positions, ANY, 3, unit=LENGTH, kept=self._kept)
            n = len(places) // 3
            sites = java("solver.Sites").of(places, doubles("charges", charges, n, unit=CHARGE, kept=self._kept))
            if dipoles is not None:
                sites = sites.withDipoles(doubles("dipoles", dipoles, n, 3, unit=DIPOLE, kept=self._kept))
            if quadrupoles is not None:
                moments = doubles("quadrupoles", quadrupoles, n, 6, unit=QUADRUPOLE, kept=self._kept)
                sites = sites.withQuadrupoles(moments)
            boundary, checksum = self._box(box)
            return (boundary, sites), checksum

        def compute(system: tuple[Any, Any]) -> Result:
            if self._solver is None:
                self._solver = (self._builder.planEnergy if call == Call.ENERGY else self._builder.plan)(*system)
            if call == Call.ENERGY:
                return Result(float(self._solver.energy(*system)), plans=int(self._solver.plans()))
            if call == Call.FORCES:
                r = self._solver.forces(*system, self._result)
                arrays = floats(r.forces(), 3), floats(r.torques(), 3), floats(r.virial(), 3)
                return Result(float(r.energy()), *arrays, plans=int(r.plans()))
            r = self._solver.fields(*system, self._result)
            return Result(
                float(r.energy()),
                potential=floats(r.potential()),
                field=floats(r.field(), 3),
                field_gradient=floats(r.fieldGradient(), 6),
                plans=int(r.plans()),
            )

        return self._call(call, read, compute, positions)
