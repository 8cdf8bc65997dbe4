"""Writes a solvated peptide as a System in each family, with OpenMM's own electrostatic energy and forces.

Run it in this folder. Each NAME.expected holds the energy and then the force on each atom, in kcal/mol and Angstrom.
"""

import gzip
import random
from pathlib import Path

import numpy as np
import openmm as mm
from openmm import app, unit

EDGES = [mm.Vec3(1.5, 0, 0), mm.Vec3(0.2, 1.5, 0), mm.Vec3(-0.3, 0.1, 1.5)]
REFERENCE = mm.Platform.getPlatformByName("Reference")
AMBER = app.ForceField("amber14-all.xml", "amber14/tip3p.xml")


def context(system, positions):
    made = mm.Context(system, mm.VerletIntegrator(0.001), REFERENCE)
    made.setPositions(positions)
    return made


def relaxed(system, positions, steps):
    made = context(system, positions)
    mm.LocalEnergyMinimizer.minimize(made, maxIterations=steps)
    return made.getState(getPositions=True).getPositions()


def peptide():
    """Ala-Lys-Asp-Ser, from random places."""
    topology = app.Topology()
    chain = topology.addChain()
    previous = None
    for name in ["NALA", "LYS", "ASP", "CSER"]:
        template = AMBER._templates[name]
        residue = topology.addResidue(name[-3:], chain)
        atoms = [topology.addAtom(atom.name, atom.element, residue) for atom in template.atoms]
        for first, second in template.bonds:
            topology.addBond(atoms[first], atoms[second])
        named = {atom.name: atom for atom in atoms}
        if previous:
            topology.addBond(previous["C"], named["N"])
        previous = named
    positions = np.random.default_rng(1).uniform(0, 0.8, (topology.getNumAtoms(), 3))
    bonded = AMBER.createSystem(topology)
    bonded.removeForce([isinstance(force, mm.NonbondedForce) for force in bonded.getForces()].index(True))
    positions = relaxed(AMBER.createSystem(topology), relaxed(bonded, positions, 500), 500)
    model = app.Modeller(topology, positions)
    model.addSolvent(AMBER, boxVectors=EDGES)
    system = AMBER.createSystem(model.topology, nonbondedMethod=app.CutoffPeriodic, nonbondedCutoff=0.7)
    model.positions = np.round(relaxed(system, model.positions, 30).value_in_unit(unit.nanometer), 4) * unit.nanometer
    return model


def save(name, text):
    Path(name + ".gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def record(name, system, positions):
    """Saves the System, and then evaluates its electrostatics alone with converged settings."""
    save(name + ".xml", mm.XmlSerializer.serialize(system))
    for force in system.getForces():
        force.setForceGroup(0)
        if isinstance(force, mm.NonbondedForce):
            for i in range(force.getNumParticles()):
                force.setParticleParameters(i, force.getParticleParameters(i)[0], 1, 0)
            for i in range(force.getNumExceptions()):
                force.setExceptionParameters(i, *force.getExceptionParameters(i)[:3], 1, 0)
        elif isinstance(force, mm.AmoebaMultipoleForce):
            force.setMutualInducedTargetEpsilon(1e-9)
            force.setMutualInducedMaxIterations(500)
        else:
            continue
        force.setPMEParameters(5.6, 144, 144, 144)
        force.setForceGroup(1)
    made = context(system, positions)
    if name == "window":
        made.setParameter("coupling", 0.25)
        save("state.xml", mm.XmlSerializer.serialize(made.getState(getPositions=True, getParameters=True)))
    state = made.getState(getEnergy=True, getForces=True, groups={1})
    forces = state.getForces(asNumpy=True).value_in_unit(unit.kilocalorie_per_mole / unit.angstrom)
    lines = [f"{state.getPotentialEnergy().value_in_unit(unit.kilocalorie_per_mole):.7f}"]
    lines += [" ".join(f"{value:.5f}" for value in force) for force in forces]
    Path(name + ".expected").write_text("\n".join(lines) + "\n")


def window(system):
    """Scales the first ten charges, and their exceptions, by a global parameter."""
    force = next(force for force in system.getForces() if isinstance(force, mm.NonbondedForce))
    force.addGlobalParameter("coupling", 1)
    for i in range(10):
        force.addParticleParameterOffset("coupling", i, 0.1 if i % 2 else -0.1, 0, 0)
    for i in range(0, 60, 7):
        force.addExceptionParameterOffset("coupling", i, 0.02, 0, 0)
    return system


def main():
    random.seed(1)
    model = peptide()
    topology, positions = model.topology, model.positions
    with Path("peptide.pdb").open("w") as file:
        app.PDBFile.writeFile(topology, positions, file)
    periodic = {"nonbondedMethod": app.PME, "nonbondedCutoff": 0.74}
    amoeba = app.ForceField("amoeba2018.xml")
    charmm = app.ForceField("charmm36.xml", "charmm36/water.xml")
    record("amber", AMBER.createSystem(topology, **periodic), positions)
    record("window", window(AMBER.createSystem(topology)), positions)
    record("charmm", charmm.createSystem(topology, **periodic), positions)
    record("amoeba", amoeba.createSystem(topology, polarization="mutual", **periodic), positions)
    record("amoeba-open", amoeba.createSystem(topology, polarization="direct"), positions)


if __name__ == "__main__":
    main()
