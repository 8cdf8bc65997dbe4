"""Has tleap solvate a peptide in a truncated octahedron, and ParmEd and grompp write it in the other formats.

Run it in this folder, with AmberTools and gmx on the path. sander.expected holds the electrostatic energy that sander
gives with converged PME, in kcal/mol and rescaled from Amber's Coulomb constant to ANKH's.
"""

import gzip
import re
import subprocess
import tempfile
from pathlib import Path

import parmed

LEAP = """source leaprc.protein.ff14SB
source leaprc.water.tip3p
peptide = sequence {NALA LYS CASP}
solvateOct peptide TIP3PBOX 3
saveAmberParm peptide peptide.prmtop peptide.rst7
quit
"""
SANDER = """energy
&cntrl imin=1, maxcyc=0, ntb=1, cut=8 /
&ewald nfft1=128, nfft2=128, nfft3=128, order=8, dsum_tol=1e-9, skinnb=0.5, eedtbdns=20000 /
"""
KEPT = ["prmtop", "rst7", "top", "gro", "fine.gro", "tpr", "psf", "prm", "rtf"]


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def run(command):
            subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)

        (folder / "leap.in").write_text(LEAP)
        (folder / "mdin").write_text(SANDER)
        (folder / "grompp.mdp").write_text("rlist = 0.6\nrcoulomb = 0.6\nrvdw = 0.6\nverlet-buffer-tolerance = -1\n")
        run("tleap -f leap.in")
        run("sander -O -p peptide.prmtop -c peptide.rst7")
        energies = re.findall(r"EEL += +(\S+)", (folder / "mdout").read_text())[:2]
        Path("sander.expected").write_text(f"{sum(map(float, energies)) * 332.0637133 / 18.2223**2:.4f}\n")

        stem = f"{folder}/peptide"
        peptide = parmed.load_file(f"{stem}.prmtop", f"{stem}.rst7")
        peptide.save(f"{stem}.top")
        peptide.save(f"{stem}.fine.gro", precision=7)
        peptide.save(f"{stem}.psf")
        parmed.charmm.CharmmParameterSet.from_structure(peptide).write(top=f"{stem}.rtf", par=f"{stem}.prm")
        run("gmx grompp -c peptide.fine.gro -p peptide.top -o peptide.tpr -maxwarn 3")
        run("gmx editconf -f peptide.tpr -o peptide.gro")
        for suffix in KEPT:
            # The headers of ParmEd's files name the user, the host and the folder.
            content = re.sub(rb"(?m)^;.*\n", b"", Path(f"{stem}.top").read_bytes()) if suffix == "top" else None
            content = content or Path(f"{stem}.{suffix}").read_bytes()
            Path(f"peptide.{suffix}.gz").write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    main()
