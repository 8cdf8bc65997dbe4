"""Small OpenMM systems, and the comparison of ANKH's forces with OpenMM's own."""

from __future__ import annotations

import copy
import dataclasses
import functools
from pathlib import Path

import numpy as np
import openmm
import pytest
from openmm import app, unit

import ankh

WATER = Path(__file__).resolve().parents[4] / "examples/water.xyz"
NONBONDED = (openmm.NonbondedForce, openmm.AmoebaMultipoleForce, openmm.AmoebaVdwForce)

# ANKH's default tolerances, and a fifth more for the error of OpenMM's PME.
ENERGY_TOLERANCE = 1.2e-5
FORCE_TOLERANCE = 6e-4


@dataclasses.dataclass
class Model:
    topology: app.Topology
    system: openmm.System
    positions: np.ndarray
    """In nm."""

    def force(self, kind):
        return next(force for force in self.system.getForces() if isinstance(force, kind))

    def context(self, integrator=None, platform="CPU"):
        properties = {"Threads": "1"} if platform == "CPU" else {}
        integrator = integrator or openmm.VerletIntegrator(0.0005)
        context = openmm.Context(self.system, integrator, openmm.Platform.getPlatformByName(platform), properties)
        context.setPositions(self.positions)
        context.computeVirtualSites()
        return context

    def copied(self):
        """A model with its own System, which has the one setting that OpenMM's copy drops."""
        twin = dataclasses.replace(self, system=copy.deepcopy(self.system), positions=self.positions.copy())
        for force, original in zip(twin.system.getForces(), self.system.getForces()):
            if isinstance(force, openmm.AmoebaVdwForce):
                force.setUseDispersionCorrection(original.getUseDispersionCorrection())
        return twin

    def accelerated(self, **options):
        """An accelerated copy, and its Acceleration."""
        twin = self.copied()
        return twin, ankh.openmm.accelerate(twin.system, **options)


def _water_box():
    rows = [line.split() for line in WATER.read_text().splitlines()]
    positions = np.array([row[2:5] for row in rows[2:]], float) / 10
    topology = app.Topology()
    chain = topology.addChain()
    for _ in range(len(positions) // 3):
        residue = topology.addResidue("HOH", chain)
        oxygen = topology.addAtom("O", app.element.oxygen, residue)
        for name in ("H1", "H2"):
            topology.addBond(oxygen, topology.addAtom(name, app.element.hydrogen, residue))
    topology.setPeriodicBoxVectors(np.eye(3) * float(rows[1][0]) / 10)
    return app.Modeller(topology, [openmm.Vec3(*row) for row in positions] * unit.nanometer)


@functools.lru_cache(maxsize=None)
def _force_field(*files):
    return app.ForceField(*files)


def without_slow_set_up(system):
    """Drops AMOEBA's terms of three and more atoms that water lacks. OpenMM takes ten seconds to compile them."""
    for index in reversed(range(system.getNumForces())):
        if isinstance(system.getForce(index), openmm.CustomCompoundBondForce):
            system.removeForce(index)
    return system


def _model(modeller, files, **settings):
    """The nonbonded forces are in group 1, and the others in group 0.

    OpenMM's PME gets a splitting parameter α that leaves 1e-6 of Coulomb's law beyond the cutoff, and a grid whose
    spacing is about 0.15 / α. That is far cheaper than its own choice for such an accuracy.
    """
    system = without_slow_set_up(_force_field(*files).createSystem(modeller.topology, **settings))
    for force in system.getForces():
        force.setForceGroup(int(isinstance(force, NONBONDED)))
        if hasattr(force, "setPMEParameters"):
            alpha = 3.46 / force.getCutoffDistance()._value
            edges = np.diag([vector._value for vector in system.getDefaultPeriodicBoxVectors()])
            force.setPMEParameters(alpha, *(8 * round(alpha * edge / 1.2) for edge in edges))
    return Model(modeller.topology, system, np.array(modeller.positions.value_in_unit(unit.nanometer)))


def amoeba_water(**settings):
    """216 flexible molecules, with OpenMM's own sums converged."""
    usual = {"nonbondedCutoff": 0.85, "vdwCutoff": 0.85, "rigidWater": False}
    settings = {**usual, "mutualInducedTargetEpsilon": 1e-5, **settings}
    return _model(_water_box(), ["amoeba2018.xml"], nonbondedMethod=app.PME, **settings)


def rigid_water(model="tip3p", **settings):
    """216 molecules with point charges and constraints, and with virtual sites if the model has them."""
    modeller, files = _water_box(), [f"amber14/{model}.xml"]
    modeller.addExtraParticles(_force_field(*files))
    usual = {"nonbondedMethod": app.PME, "nonbondedCutoff": 0.85}
    return _model(modeller, files, **{**usual, **settings})


def protein(*files, **settings):
    """The villin headpiece that comes with OpenMM, in vacuum or, with a periodic method, in an empty cell."""
    pdb = app.PDBFile(str(Path(app.__file__).with_name("data") / "test.pdb"))
    modeller = app.Modeller(pdb.topology, pdb.positions)
    modeller.delete([residue for residue in pdb.topology.residues() if len(residue) <= 3])
    return _model(modeller, files, **settings)


def energy_and_forces(context, groups=frozenset({1})):
    """In kJ/mol and nm."""
    state = context.getState(getEnergy=True, getForces=True, groups=set(groups))
    return state.getPotentialEnergy()._value, state.getForces(asNumpy=True)._value


def own_context(model, context):
    """A Context with OpenMM's own forces, in the state of another."""
    own = model.context(platform="Reference")
    state = context.getState(getPositions=True, getParameters=True)
    own.setPeriodicBoxVectors(*state.getPeriodicBoxVectors())
    own.setPositions(state.getPositions())
    for name in own.getParameters():
        own.setParameter(name, state.getParameters()[name])
    return own


def assert_agrees(context, model, groups=frozenset({1})):
    """Compares a Context's energy and forces with those that OpenMM computes for a model in the same state.

    The tolerance holds for each energy term, and the terms partly cancel: their sizes add up to about twice the total
    in water.
    """
    energy, forces = energy_and_forces(context, groups)
    their_energy, theirs = energy_and_forces(own_context(model, context), groups)
    assert energy == pytest.approx(their_energy, abs=ENERGY_TOLERANCE * 2 * abs(their_energy))
    assert np.linalg.norm(forces - theirs) < FORCE_TOLERANCE * np.linalg.norm(theirs)
