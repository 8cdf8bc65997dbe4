"""Flexible AMOEBA water: OpenMM gives the bonded and van der Waals terms, and ANKH the electrostatics.

    python amoeba_water.py [STEPS]
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import openmm
from numpy.typing import NDArray
from openmm import app, unit

import ankh

Array = NDArray[np.float64]
Term = Callable[[Array], tuple[float, Array]]
"""Positions in Å to the energy in kcal/mol and the forces."""

BOLTZMANN = 0.001987204
ACCELERATION = 4.184e-4
"""One kcal/mol/Å on one g/mol, in Å/fs²."""


def openmm_system(molecules: int, edge: float) -> openmm.System:
    """Water in a cube, with OpenMM's own electrostatics as force group 1."""
    topology = app.Topology()
    chain = topology.addChain()
    for _ in range(molecules):
        residue = topology.addResidue("HOH", chain)
        oxygen = topology.addAtom("O", app.element.oxygen, residue)
        for name in ("H1", "H2"):
            topology.addBond(oxygen, topology.addAtom(name, app.element.hydrogen, residue))
    topology.setPeriodicBoxVectors(np.eye(3) * edge / 10)
    system = app.ForceField("amoeba2018.xml").createSystem(
        topology,
        nonbondedMethod=app.PME,
        nonbondedCutoff=min(0.7, edge / 20.1),
        vdwCutoff=min(0.9, edge / 20.1),
        rigidWater=False,
        ewaldErrorTolerance=1e-4,
        mutualInducedTargetEpsilon=1e-5,
    )
    for force in system.getForces():
        force.setForceGroup(int(isinstance(force, openmm.AmoebaMultipoleForce)))
    return system


def openmm_term(system: openmm.System, groups: set[int]) -> Term:
    context = openmm.Context(system, openmm.VerletIntegrator(1), openmm.Platform.getPlatformByName("Reference"))

    def term(positions: Array) -> tuple[float, Array]:
        context.setPositions(positions / 10)
        state = context.getState(getEnergy=True, getForces=True, groups=groups)
        forces = state.getForces(asNumpy=True).value_in_unit(unit.kilocalorie_per_mole / unit.angstrom)
        return state.getPotentialEnergy().value_in_unit(unit.kilocalorie_per_mole), forces

    return term


def with_ankh(system: openmm.System, solver: ankh.ForceFieldSolver, edge: float) -> Term:
    short_range = openmm_term(system, {0})

    def term(positions: Array) -> tuple[float, Array]:
        energy, forces = short_range(positions)
        electrostatics = solver.forces(positions, [edge] * 3)
        return energy + electrostatics.energy, forces + electrostatics.forces

    return term


def masses_of(system: openmm.System) -> Array:
    """A column, in units that turn forces into accelerations."""
    daltons = [system.getParticleMass(atom).value_in_unit(unit.dalton) for atom in range(system.getNumParticles())]
    return np.array(daltons)[:, None] / ACCELERATION


def verlet(term: Term, masses: Array, positions: Array, velocities: Array, fs: float) -> Iterator[tuple[float, Array]]:
    """Moves the positions and velocities in place. Yields the total energy and the forces before each step."""
    energy, forces = term(positions)
    while True:
        yield energy + float((masses * velocities**2).sum()) / 2, forces
        velocities += fs / 2 * forces / masses
        positions += fs * velocities
        energy, forces = term(positions)
        velocities += fs / 2 * forces / masses


def main() -> None:
    water = ankh.read(Path(__file__).parent.parent / "water.xyz")
    assert water.box is not None
    edge = water.box[0, 0]
    system = openmm_system(len(water.positions) // 3, edge)
    masses = masses_of(system)
    velocities = np.random.default_rng(1).normal(size=water.positions.shape) * np.sqrt(BOLTZMANN * 300 / masses)
    with ankh.ForceFieldSolver(water.force_field, predictor=True) as solver:
        dynamics = verlet(with_ankh(system, solver, edge), masses, water.positions, velocities, fs=0.5)
        for step, (energy, _) in zip(range(int(sys.argv[1]) if sys.argv[1:] else 200), dynamics):
            if step % 10 == 0:
                print(f"{step / 2:8.1f} fs {energy:12.3f} kcal/mol")


if __name__ == "__main__":
    main()
