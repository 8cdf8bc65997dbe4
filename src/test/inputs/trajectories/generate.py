"""Has OpenMM, MDAnalysis, GROMACS and Tinker write small trajectories.

Run it in this folder, with gmx and Tinker's dynamic on the path. All but Tinker write the frames of frames.extxyz.
Tinker runs the same dynamics twice, into tinker.arc and into tinker.dcd, and ends at tinker.dyn.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import MDAnalysis
import numpy as np
from MDAnalysis.lib.mdamath import triclinic_box
from openmm import Vec3, app, unit

WATERS = 12
ATOMS = 3 * WATERS
RANDOM = np.random.default_rng(3)
CELLS = [np.array([[13, 0, 0], [1.5, 12, 0], [-2, 1, 11]]) * scale for scale in (1, 1.02, 0.99)]
GRID = np.array([[x, y, z] for x in (2.5, 5.5, 8.5) for y in (3, 7) for z in (2, 6)])
SHAPE = np.array([[0, 0, 0], [0.96, 0, 0], [-0.24, 0.93, 0]])
FRAMES = [np.round((GRID[:, None] + SHAPE).reshape(-1, 3) + RANDOM.normal(0, 0.04, (ATOMS, 3)), 2) for _ in CELLS]


def row(values, form=".6f"):
    return " ".join(format(value, form) for value in np.ravel(values))


def plain(cells=CELLS, name="frames.extxyz"):
    lines = []
    for cell, frame in zip(cells, FRAMES):
        lines += [str(ATOMS), f'Lattice="{row(cell, ".10g")}" Properties=species:S:1:pos:R:3:charge:R:1']
        lines += [f"H {row(at, 'g')} 0.4" if i % 3 else f"O {row(at, 'g')} -0.8" for i, at in enumerate(frame)]
    Path(name).write_text("\n".join(lines) + "\n")


def by_openmm():
    topology = app.Topology()
    residue = topology.addResidue("HOH", topology.addChain())
    for _ in range(ATOMS):
        topology.addAtom("O", app.element.oxygen, residue)
    topology.setUnitCellDimensions(Vec3(1, 1, 1))
    with Path("openmm.dcd").open("wb") as file:
        dcd = app.DCDFile(file, topology, 0.001)
        for cell, frame in zip(CELLS, FRAMES):
            vectors = [Vec3(*vector) for vector in cell] * unit.angstrom
            dcd.writeModel(frame * unit.angstrom, periodicBoxVectors=vectors)


def by_mdanalysis(name, atoms=ATOMS, **options):
    universe = MDAnalysis.Universe.empty(atoms, trajectory=True)
    with MDAnalysis.Writer(name, atoms, **options) as writer:
        for cell, frame in zip(CELLS, FRAMES):
            universe.atoms.positions = frame[:atoms]
            universe.dimensions = triclinic_box(*cell)
            writer.write(universe.atoms)


def by_gromacs(folder, name="gromacs.xtc", *options):
    lines = []
    for cell, frame in zip(CELLS, FRAMES):
        lines += ["water", str(ATOMS)]
        lines += [f"    1SOL      O{i + 1:5}" + "".join(f"{x:8.3f}" for x in at / 10) for i, at in enumerate(frame)]
        lines.append(row(cell.ravel()[[0, 4, 8, 1, 2, 3, 5, 6, 7]] / 10))
    (folder / "frames.gro").write_text("\n".join(lines) + "\n")
    command = ["gmx", "trjconv", "-f", "frames.gro", "-o", name, *options]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, input=b"0\n")
    shutil.copy(folder / name, ".")


def by_tinker(folder):
    records = ['atom 1 1 O "O" 8 16 2', 'atom 2 2 H "H" 1 1 1', "charge 1 -0.8", "charge 2 0.4", "vdw 1 1.7 0.15"]
    records += ["vdw 2 0 0", "bond 1 2 500 0.96", "angle 2 1 2 50 104.5", "parameters none"]
    records += ["a-axis 13", "b-axis 12", "c-axis 11", "beta 95", "ewald", "ewald-cutoff 5", "vdw-cutoff 5"]
    Path("tinker.key").write_text("\n".join(records) + "\n")
    lines = [str(ATOMS)]
    for i, at in enumerate(FRAMES[0], 1):
        oxygen = i - (i - 1) % 3
        lines.append(f"{i} O {row(at)} 1 {i + 1} {i + 2}" if i == oxygen else f"{i} H {row(at)} 2 {oxygen}")
    for name, archive in ("arc", "archive"), ("dcd", "dcd-archive"):
        (folder / f"{name}.xyz").write_text("\n".join(lines) + "\n")
        (folder / f"{name}.key").write_text("\n".join([*records, archive, "randomseed 1", "barostat berendsen", ""]))
        command = ["dynamic", name, "30", "0.5", "0.005", "4", "300", "1"]
        environment = {**os.environ, "OMP_NUM_THREADS": "1"}
        subprocess.run(command, cwd=folder, check=True, capture_output=True, stdin=subprocess.DEVNULL, env=environment)
        shutil.copy(folder / f"{name}.{name}", f"tinker.{name}")
    shutil.copy(folder / "arc.dyn", "tinker.dyn")


def main():
    plain()
    by_openmm()
    by_mdanalysis("mdanalysis.dcd")
    by_mdanalysis("mdanalysis.xtc")
    by_mdanalysis("seventy-bits.xtc", precision=7)
    by_mdanalysis("wide.xtc", precision=8)
    by_mdanalysis("nine-atoms.xtc", atoms=9)
    with tempfile.TemporaryDirectory() as folder:
        by_gromacs(Path(folder))
        by_tinker(Path(folder))


if __name__ == "__main__":
    main()
