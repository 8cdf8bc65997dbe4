"""Runs an OpenMM simulation with ANKH's nonbonded forces. It needs OpenMM 8.5 or later.

    system = forcefield.createSystem(...)
    ankh.openmm.accelerate(system)
    simulation = Simulation(topology, system, integrator)
"""

from __future__ import annotations

import copy
import gc
import re
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import openmm

from ._force_field import ForceField
from ._force_field_solver import ForceFieldSolver
from ._openmm_force import Computation
from ._openmm_system import SavedForces, force_xml
from ._results import ForceFieldResult

__all__ = ["Acceleration", "accelerate"]

_MOVED = ("AmoebaMultipoleForce", "NonbondedForce", "AmoebaVdwForce")
"""The forces that go to ANKH. The first of them that a System has is the one whose solver `Acceleration` gives."""

_REFUSED = {
    "AmoebaGeneralizedKirkwoodForce": "implicit solvent",
    "CustomGBForce": "implicit solvent",
    "GBSAOBCForce": "implicit solvent",
    "ConstantPotentialForce": "electrodes at constant potential",
    "DrudeForce": "Drude oscillators",
    "HippoNonbondedForce": "charge penetration (HIPPO)",
}

_WELL = re.compile(r' eps="(?!-?0")|type="AmoebaVdwForce"')
"""Finds van der Waals parameters in serialized forces."""


class Acceleration:
    """ANKH's side of a System, as `accelerate` returns it. The simulation runs whether or not this object is kept."""

    def __init__(self, computations: list[Computation]) -> None:
        self._computations = computations

    @property
    def solver(self) -> ForceFieldSolver:
        """The solver of the electrostatics, and of van der Waals if that is in the same force group.

        Its analyses are about the configuration that it computed last, which may be a barostat's trial or belong to
        another Context. So call `evaluate` first.
        """
        return self._computations[0].solver

    @property
    def solvers(self) -> tuple[ForceFieldSolver, ...]:
        """One solver for each force that `accelerate` added, starting with `solver`."""
        return tuple(computation.solver for computation in self._computations)

    def evaluate(self, context: Any) -> ForceFieldResult:
        """Computes the present configuration of a Context, so that the solvers' analyses are about it.

        Args:
            context: a Context of the System, or of a copy of it. Its dynamics are not disturbed.

        Returns:
            The results of `solver`, with the induced dipoles, in ANKH's units: kcal/mol, Å and e.
        """
        state = context.getState(getPositions=True, getParameters=True)
        results = [computation.evaluate(state, again=True) for computation in self._computations]
        return copy.deepcopy(results[0])  # the next step may use the original


def accelerate(system: Any, **options: Any) -> Acceleration:
    """Changes a System in place, so that ANKH computes its nonbonded forces. Call it before the Context is made.

    The AmoebaMultipoleForce, AmoebaVdwForce and NonbondedForce are removed. For each of their force groups, a
    PythonForce named "ANKH" is added, which has their global parameters. All other forces stay OpenMM's. ANKH's
    tolerances take the place of the settings of PME and of the induced dipoles.

    Args:
        system: an OpenMM System.
        options: those of `ankh.ForceFieldSolver`, except comm. Here predictor is true by default, and threads is
            OPENMM_CPU_THREADS if that is set, or else the number of cores.

    Raises:
        ValueError: for a bad option, or a System that ANKH cannot compute. The System is then unchanged.
        RuntimeError: if OpenMM is older than 8.5, or Java is missing.
    """
    if not hasattr(openmm, "PythonForce"):
        raise RuntimeError(f"accelerate needs OpenMM 8.5 or later, and this is {openmm.__version__}")
    moved = _movable(system, options)
    shared: dict[tuple[int, bool], list[Any]] = {}
    for force in moved.values():
        shared.setdefault((force.getForceGroup(), force.usesPeriodicBoundaryConditions()), []).append(force)
    replacements = [_replacement(system, forces, options) for forces in shared.values()]
    _remove(system, moved)
    for force, _ in replacements:
        system.addForce(force)
    return Acceleration([computation for _, computation in replacements])


def _force_field_of(system: Any, terms: str | Iterable[str]) -> ForceField:
    """The body of `ForceField.from_openmm`. An accelerated System gives the forces that it had before."""
    _require_system(system)
    elements = []
    for force in system.getForces():
        computation = Computation.behind(force)
        if computation is not None:
            elements.append(computation.forces.xml())
        else:
            elements.append('<Force type="PythonForce"/>' if _is(force, "PythonForce") else force_xml(force))
    saved = SavedForces.of(system.getNumParticles(), elements)
    field, notices = saved.read(terms)
    for notice in notices:
        warnings.warn(notice, stacklevel=3)
    return field


def _is(force: Any, kind: str) -> bool:
    """Goes by the name of the class, which an older OpenMM may lack."""
    return type(force).__name__ == kind


def _require_system(system: Any) -> None:
    if not isinstance(system, openmm.System):
        raise ValueError(f"an OpenMM System is needed, not a {type(system).__name__}")


def _movable(system: Any, options: Mapping[str, Any]) -> dict[int, Any]:
    """The forces that go to ANKH by their indices, in the order of _MOVED. The reader refuses more later."""
    _require_system(system)
    if options.get("comm") is not None:
        raise ValueError("comm is not supported: OpenMM runs in one process, so ANKH uses threads")
    forces = system.getForces()
    for force in forces:
        kind = type(force).__name__
        if kind in _REFUSED:
            raise ValueError(f"{kind} is not supported: ANKH does not compute {_REFUSED[kind]}")
        if Computation.behind(force) is not None:
            raise ValueError("the System is accelerated already")
        extrapolated = kind == "AmoebaMultipoleForce" and force.getPolarizationType() == force.Extrapolated
        if extrapolated and options.get("polarization") is None:
            raise ValueError(
                "AmoebaMultipoleForce with extrapolated polarization is not supported: create the System with"
                " polarization='mutual' or 'direct', or give accelerate that option"
            )
    moved = {index: force for kind in _MOVED for index, force in enumerate(forces) if _is(force, kind)}
    if not moved:
        raise ValueError(f"the System has none of the forces that ANKH computes: {', '.join(_MOVED)}")
    return moved


def _replacement(system: Any, forces: list[Any], options: Mapping[str, Any]) -> tuple[Any, Computation]:
    """The PythonForce for forces that share their group and their boundary, and the function that it calls."""
    group, periodic = forces[0].getForceGroup(), forces[0].usesPeriodicBoundaryConditions()
    elements = [force_xml(force) for force in forces]
    terms = ("van_der_waals",) if any(map(_WELL.search, elements)) else ()
    parameters = {name: value for force in forces for name, value in _global_parameters(force).items()}
    saved = SavedForces.of(system.getNumParticles(), elements)
    computation = Computation(saved, terms, periodic, parameters, options)
    computation.prepare()
    for force in forces:
        if _is(force, "NonbondedForce") and force.getReciprocalSpaceForceGroup() not in (-1, group):
            warnings.warn(
                f"ANKH has no separate reciprocal space: the whole NonbondedForce is now in force group {group}",
                stacklevel=3,
            )
    replacement = openmm.PythonForce(computation, parameters)
    replacement.setName("ANKH")
    replacement.setForceGroup(group)
    replacement.setUsesPeriodicBoundaryConditions(periodic)
    return replacement, computation


def _global_parameters(force: Any) -> dict[str, float]:
    if _is(force, "NonbondedForce"):
        indices = range(force.getNumGlobalParameters())
        return {force.getGlobalParameterName(i): force.getGlobalParameterDefaultValue(i) for i in indices}
    return {force.Lambda(): 1.0} if _is(force, "AmoebaVdwForce") else {}


def _remove(system: Any, forces: Mapping[int, Any]) -> None:
    """Removes forces by their indices.

    OpenMM frees a removed force even if the user's script still has a variable for it, whose next use would crash the
    process. So every such variable is pointed to a copy.
    """
    gc.collect()
    live = [found for found in gc.get_objects() if issubclass(type(found), (openmm.Force, openmm.Context))]
    live = [found for found in live if hasattr(found, "this")]  # not those whose constructor failed
    if any(int(found._system.this) == int(system.this) for found in live if hasattr(found, "_system")):
        warnings.warn("the System already has a Context, which must not be used again: make a new one", stacklevel=3)
    for index in sorted(forces, reverse=True):
        address, clone = int(forces[index].this), openmm.XmlSerializer.clone(forces[index])
        if _is(clone, "AmoebaVdwForce"):
            clone.setUseDispersionCorrection(forces[index].getUseDispersionCorrection())
        for found in live:
            if int(found.this) == address:
                found.this = clone.this
        system.removeForce(index)
