"""The function that OpenMM's PythonForce calls. Serialized Systems name this module and its class: keep both names."""

from __future__ import annotations

import dataclasses
import os
import pickle
import threading
import warnings
from collections.abc import Mapping
from typing import Any
from xml.etree import ElementTree

import jpype
import numpy as np
import openmm

from ._arrays import Floats
from ._calls import calling
from ._force_field import ForceField
from ._force_field_solver import ForceFieldSolver
from ._openmm_system import ANGSTROMS, SavedForces, in_openmm_terms
from ._results import ForceFieldResult

_KILOJOULES = 4.184
"""In a kcal."""

_KEPT_FORCE_FIELDS = 32
"""For so many values of the global parameters, such as the windows of a free energy, the force field is kept."""

_JUMP_NANOMETRES = 0.05
"""No step of dynamics moves the typical atom so far."""

_SAMPLED_ATOMS = 32


@dataclasses.dataclass(frozen=True, eq=False)
class _Configuration:
    """What a State says about the particles, in OpenMM's units."""

    positions: Floats
    box: tuple[tuple[float, ...], ...] | None
    parameters: tuple[float, ...]

    def same(self, other: _Configuration) -> bool:
        return (
            self.box == other.box
            and self.parameters == other.parameters
            and self.positions[0, 0] == other.positions[0, 0]  # settles most cases at once
            and np.array_equal(self.positions, other.positions)
        )

    def far_from(self, other: _Configuration) -> bool:
        """Goes by the majority of a sample, because a platform may wrap a few molecules between two steps."""
        sample = slice(None, None, len(self.positions) // _SAMPLED_ATOMS + 1)
        far = np.abs(self.positions[sample] - other.positions[sample]) > _JUMP_NANOMETRES
        return 2 * int(np.count_nonzero(far)) > far.size


@dataclasses.dataclass(frozen=True, eq=False)
class _Evaluation:
    configuration: _Configuration
    result: ForceFieldResult
    field: object
    """The solver's force field at the time, which a user may replace with `update`."""


class Computation:
    """Computes some forces of a System for all its Contexts, which take turns on one solver.

    OpenMM does not say why it calls. A call in another cell but at the same step count is taken for a barostat's trial,
    and one that neither repeats nor follows the last step for the start of other dynamics. A wrong guess costs only
    time, since the solver always iterates until its tolerances hold.

    Args:
        forces: the forces that it replaces.
        terms: as for `ankh.read`.
        periodic: whether the forces use the cell.
        parameters: the forces' global parameters, with their defaults.
        options: those of `ForceFieldSolver`.
    """

    def __init__(
        self,
        forces: SavedForces,
        terms: tuple[str, ...],
        periodic: bool,
        parameters: Mapping[str, float],
        options: Mapping[str, Any],
    ) -> None:
        self.forces = forces
        self._terms = terms
        self._periodic = periodic
        self._defaults = dict(parameters)
        self._options = dict(options)
        self._lock = threading.RLock()
        self._solver: ForceFieldSolver | None = None
        self._force_fields: dict[tuple[float, ...], ForceField] = {}
        self._warned: set[str] = set()
        self._values: tuple[float, ...] | None = None
        self._unchecked = periodic and "<Exception " in forces.xml()
        self._step_count = 0
        self._step: _Evaluation | None = None
        self._trial: _Evaluation | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Computation, (self.forces, self._terms, self._periodic, self._defaults, self._options)

    @staticmethod
    def behind(force: Any) -> Computation | None:
        """A copy of the computation of a force, if that is a PythonForce of ANKH."""
        if type(force).__name__ != "PythonForce":
            return None
        try:
            function = ElementTree.fromstring(openmm.XmlSerializer.serialize(force)).attrib["function"]
        except openmm.OpenMMException:  # a function that cannot be pickled
            return None
        pickled = bytes.fromhex(function)
        found = pickle.loads(pickled) if __name__.encode() in pickled else None
        return found if isinstance(found, Computation) else None

    @property
    def solver(self) -> ForceFieldSolver:
        assert self._solver is not None, "prepare comes first"
        return self._solver

    def prepare(self) -> None:
        """Refuses what ANKH cannot compute, and makes the solver. Otherwise the first call does both."""
        self._use(tuple(self._defaults.values()))

    def __call__(self, state: Any) -> tuple[float, Floats]:
        """The energy in kJ/mol and the forces in kJ/mol/nm. OpenMM passes on only the text of an exception."""
        try:
            result = self.evaluate(state)
        except KeyboardInterrupt:
            raise KeyboardInterrupt("interrupted by Ctrl-C") from None
        return _KILOJOULES * result.energy, _KILOJOULES * ANGSTROMS * result.forces

    def evaluate(self, state: Any, *, again: bool = False) -> ForceFieldResult:
        """The results for a State. With again, they are computed even if known, so that the analyses are about them."""
        values = state.getParameters() if self._defaults else {}
        now = _Configuration(
            state.getPositions(asNumpy=True)._value,
            tuple(state.getPeriodicBoxVectors()._value) if self._periodic else None,
            tuple(values[name] for name in self._defaults),
        )
        with self._lock:
            steps = state.getStepCount() - self._step_count
            self._step_count += steps
            valid = (kept for kept in (self._step, self._trial) if kept and kept.field is self.solver._field)
            known = next((kept for kept in valid if kept.configuration.same(now)), None)
            if known and not again:
                return known.result
            try:
                return self._compute(now, steps, repeated=known is not None)
            except (ValueError, RuntimeError) as problem:
                self._step = self._trial = None
                raise type(problem)(f"ANKH: {in_openmm_terms(problem)}") from None

    def _compute(self, now: _Configuration, steps: int, repeated: bool) -> ForceFieldResult:
        """Evaluates a configuration that comes so many of the integrator's steps after the last call."""
        if now.parameters != self._values:
            self._use(now.parameters)
        if self._unchecked:
            # OpenMM does not take an exception between nearest images, so the reader refuses one that is too long.
            self.forces.read(self._terms, now.positions, np.array(now.box), dict(zip(self._defaults, now.parameters)))
            self._unchecked = False
        cells = [kept.configuration.box for kept in (self._step, self._trial) if kept]
        restart = self._step is None or steps not in (0, 1) or now.far_from(self._step.configuration)
        trial = self._step is not None and (repeated or (steps == 0 and now.box not in cells))
        if trial:
            self.solver.mark_trial()
        elif restart:
            self.solver.reset_predictor()
        box = None if now.box is None else ANGSTROMS * np.array(now.box)
        evaluation = _Evaluation(now, self.solver.forces(ANGSTROMS * now.positions, box), self.solver._field)
        self._step, self._trial = (self._step, evaluation) if trial else (evaluation, None)
        return evaluation.result

    def _use(self, values: tuple[float, ...]) -> None:
        """Gives the solver the force field for these values of the global parameters."""
        field = self._force_fields.pop(values) if values in self._force_fields else self._read(values)
        self._force_fields[values] = field
        if len(self._force_fields) > _KEPT_FORCE_FIELDS:
            del self._force_fields[next(iter(self._force_fields))]
        if self._solver is None:
            options: dict[str, Any] = {"predictor": True, "threads": _cores(), **self._options}
            self._solver = ForceFieldSolver(field, **options)
        else:
            self._solver.update(field)
        self._values, self._step, self._trial = values, None, None

    def _read(self, values: tuple[float, ...]) -> ForceField:
        field, notices = self.forces.read(self._terms, parameters=dict(zip(self._defaults, values)))
        for notice in notices:
            if notice not in self._warned:
                self._warned.add(notice)
                warnings.warn(notice)
        return field


def _cores() -> int:
    """As many threads as OpenMM's CPU platform has been told to use, or else all cores."""
    told = os.environ.get("OPENMM_CPU_THREADS", "")
    if told.isdigit() and int(told) > 0:
        return int(told)
    with calling():  # Java's count heeds both the affinity mask and a container's quota
        return int(jpype.JClass("java.lang.Runtime").getRuntime().availableProcessors())
