"""Writes the tutorials' example into the working directory: solvated.pdb, and ten frames 1 ps apart in run.dcd.

The protein is the capped helix Ala-(Glu-Ala-Ala-Ala-Lys)2-Ala, built from ideal angles. The ligand is
N-methylacetamide, which would not stay bound by itself: a spring holds its oxygen at the first lysine. The dynamics use
Amber ff14SB and TIP3P at 300 K and 1 bar. No two runs are alike, so a new one changes the numbers in docs/tutorials.
"""

from __future__ import annotations

import numpy as np
import openmm as mm
from numpy.typing import NDArray
from openmm import app, unit

Point = NDArray[np.float64]

HELIX = ["ACE", "ALA", *2 * ["GLU", "ALA", "ALA", "ALA", "LYS"], "ALA", "NME"]
PHI, PSI = -60.0, -45.0
EDGE_NM = 3.3

# An atom, the three atoms that place it, and its bond length (Å), angle and torsion (degrees) from them.
BETA = [("CB", "C N CA", 1.53, 110.5, -122.0)]
GAMMA_DELTA = [("CG", "N CA CB", 1.52, 114.0, 180.0), ("CD", "CA CB CG", 1.52, 112.0, 180.0)]
CARBOXYLATE = [("OE1", "CB CG CD", 1.25, 118.0, 0.0), ("OE2", "CB CG CD", 1.25, 118.0, 180.0)]
AMINE = [("CE", "CB CG CD", 1.52, 112.0, 180.0), ("NZ", "CG CD CE", 1.49, 112.0, 180.0)]
SIDE_CHAINS = {"ALA": BETA, "GLU": BETA + GAMMA_DELTA + CARBOXYLATE, "LYS": BETA + GAMMA_DELTA + AMINE}


def place(a: Point, b: Point, c: Point, length: float, angle: float, torsion: float) -> Point:
    """The point d with this distance c-d, angle b-c-d and torsion a-b-c-d."""
    along = (c - b) / np.linalg.norm(c - b)
    normal = np.cross(b - a, along)
    normal /= np.linalg.norm(normal)
    bend, twist = np.radians(angle), np.radians(torsion)
    across = np.cos(twist) * np.cross(normal, along) + np.sin(twist) * normal
    return np.asarray(c + length * (np.sin(bend) * across - np.cos(bend) * along))


def peptide(sequence: list[str]) -> list[dict[str, Point]]:
    """The heavy atoms of each residue of a helix that starts with ACE and ends with NME."""
    n, ca, c = np.array([-0.5, 1.4, 0.0]), np.zeros(3), np.array([1.52, 0.0, 0.0])
    residues = [{"CH3": ca, "C": c, "O": place(n, ca, c, 1.23, 120.5, PSI + 180)}]
    for name in sequence[1:]:
        n = place(n, ca, c, 1.33, 116.5, PSI)
        ca = place(ca, c, n, 1.46, 121.5, 180.0)
        c = place(c, n, ca, 1.52, 111.0, PHI)
        if name == "NME":
            residues.append({"N": n, "C": ca})
            break
        atoms = {"N": n, "CA": ca, "C": c, "O": place(n, ca, c, 1.23, 120.5, PSI + 180)}
        for atom, anchors, length, angle, torsion in SIDE_CHAINS[name]:
            first, second, third = (atoms[anchor] for anchor in anchors.split())
            atoms[atom] = place(first, second, third, length, angle, torsion)
        residues.append(atoms)
    return residues


def solute() -> app.Modeller:
    """The helix as chain A and the ligand as chain B, in the middle of the cell and without hydrogens."""
    helix, ligand = peptide(HELIX), peptide(["ACE", "NME"])
    lysine = helix[HELIX.index("LYS")]
    beyond = lysine["NZ"] + 3.0 * (lysine["NZ"] - lysine["CE"])
    ligand = [{name: point - ligand[0]["O"] + beyond for name, point in atoms.items()} for atoms in ligand]
    topology, points = app.Topology(), []
    for names, residues in (HELIX, helix), (["ACE", "NME"], ligand):
        chain = topology.addChain()
        for name, atoms in zip(names, residues):
            residue = topology.addResidue(name, chain)
            for atom, point in atoms.items():
                topology.addAtom(atom, app.Element.getBySymbol(atom[0]), residue)
                points.append(point / 10)
    topology.createStandardBonds()
    centred = np.array(points) - np.mean(points, axis=0) + EDGE_NM / 2
    return app.Modeller(topology, [mm.Vec3(*point) for point in centred] * unit.nanometer)


def restrain(system: mm.System, model: app.Modeller) -> None:
    """Ties the ligand to the lysine, and keeps the helix in the middle of the cell."""
    atoms = list(model.topology.atoms())
    nitrogen = next(atom.index for atom in atoms if atom.name == "NZ")
    oxygen = next(atom.index for atom in atoms if atom.name == "O" and atom.residue.chain.index == 1)
    spring = mm.HarmonicBondForce()
    spring.addBond(nitrogen, oxygen, 0.28, 2000)
    system.addForce(spring)
    tether = mm.CustomExternalForce("50 * ((x - x0)^2 + (y - y0)^2 + (z - z0)^2)")
    for name in "x0", "y0", "z0":
        tether.addPerParticleParameter(name)
    for atom in atoms:
        if atom.name == "CA":
            tether.addParticle(atom.index, model.positions[atom.index])
    system.addForce(tether)


def main() -> None:
    amber = app.ForceField("amber14-all.xml", "amber14/tip3p.xml")
    model = solute()
    model.addHydrogens(amber)
    model.addSolvent(amber, boxSize=mm.Vec3(EDGE_NM, EDGE_NM, EDGE_NM), ionicStrength=0.1 * unit.molar)
    system = amber.createSystem(model.topology, nonbondedMethod=app.PME, nonbondedCutoff=0.8, constraints=app.HBonds)
    restrain(system, model)
    system.addForce(mm.MonteCarloBarostat(1, 300, 10))
    simulation = app.Simulation(model.topology, system, mm.LangevinMiddleIntegrator(300, 5, 0.002))
    simulation.context.setPositions(model.positions)
    simulation.minimizeEnergy(maxIterations=100)
    simulation.context.setVelocitiesToTemperature(300)
    simulation.step(4000)
    state = simulation.context.getState(getPositions=True, enforcePeriodicBox=True)
    model.topology.setPeriodicBoxVectors(state.getPeriodicBoxVectors())
    with open("solvated.pdb", "w") as file:
        app.PDBFile.writeFile(model.topology, state.getPositions(), file)
    simulation.reporters.append(app.DCDReporter("run.dcd", 500))
    simulation.step(5000)


if __name__ == "__main__":
    main()
