"""Has cpptraj and GROMACS write the frames of frames.extxyz, and of a truncated octahedron.

Run it in this folder after generate.py, with cpptraj, nccopy and gmx on the path.
"""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import parmed
from generate import ATOMS, CELLS, FRAMES, by_gromacs, plain
from MDAnalysis.lib.mdamath import triclinic_box, triclinic_vectors

HERE = Path.cwd()
# Its edges are as long as its angles are wide, so that no size tells one from the other.
OCTAHEDRA = [triclinic_vectors([edge] * 3 + [109.4712206] * 3, np.float64) for edge in (100, 102, 99)]


def run(folder, *command, text=""):
    subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True, input=text)


def structure(cell):
    made = parmed.Structure()
    kind = parmed.AtomType("OW", 1, 16, 8)
    kind.set_lj_params(0.1, 1.5)
    for i in range(ATOMS):
        atom = parmed.Atom(name="O", type="OW", charge=0, mass=16, atomic_number=8)
        atom.atom_type = kind
        made.add_atom(atom, "ION", i + 1)
    made.coordinates, made.box = FRAMES[0], triclinic_box(*cell)
    return made


def by_cpptraj(folder, cells, outputs):
    structure(cells[0]).save(str(folder / "a.prmtop"), overwrite=True)
    lines = ["parm a.prmtop"]
    for i, (cell, frame) in enumerate(zip(cells, FRAMES)):
        restart = parmed.amber.Rst7(natom=ATOMS)
        restart.coordinates, restart.box, restart.vels = frame, triclinic_box(*cell), frame / 100
        restart.write(str(folder / f"{i}.rst7"))
        lines.append(f"trajin {i}.rst7")
    lines += [f"trajout {HERE}/{output}" for output in outputs]
    run(folder, "cpptraj", text="\n".join([*lines, "run", ""]))


def main():
    plain(OCTAHEDRA, "octahedra.extxyz")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        dcd = ["cpptraj.dcd", "cpptraj-namd.dcd namdcell", "cpptraj-titled.dcd title run"]
        amber = ["cpptraj.nc", "cpptraj.rst7 onlyframes 1", "cpptraj.ncrst onlyframes 1", "velocities.nc mdvel"]
        by_cpptraj(folder, CELLS, dcd + amber + ["cpptraj.pdb"])
        by_cpptraj(folder, OCTAHEDRA, ["octahedra.dcd", "octahedra-namd.dcd namdcell", "octahedra.nc"])
        for kind in "classic", "cdf5":
            run(HERE, "nccopy", "-k", kind, "cpptraj.nc", f"{kind}.nc")
        by_gromacs(folder, "gromacs.gro", "-s", "frames.gro")


if __name__ == "__main__":
    main()
