"""Has Tinker's testgrad compute the van der Waals term of a small mixture under many keys.

Run it in this folder, with testgrad on the path. It writes mixture.xyz and van-der-waals.expected. Each line of the
latter has a key's lines, the energy, and the gradient on the first four atoms, in kcal/mol and Angstrom.
"""

import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

BOX = "a-axis 19; b-axis 20; c-axis 21; gamma 100"
HALGREN = "vdwtype buffered-14-7; radiusrule cubic-mean; epsilonrule hhg"
KEYS = [
    "",
    "vdw-cutoff 7",
    BOX,
    f"{BOX}; radiustype sigma; radiussize diameter; radiusrule geometric; vdw-14-scale 2",
    f"{BOX}; epsilonrule arithmetic; vdw-13-scale 0.01; vdw-15-scale 0.7",
    f"{BOX}; epsilonrule harmonic; vdw14 1 1.7 0.02; vdw14 2 0 0.05",
    f"{BOX}; epsilonrule w-h; cutoff 8; taper 0.75",
    f"{BOX}; vdwpair 1 3 4.1 0.2; vdwpr 5 4 2.5 -0.1; vdwpair 2 2 2.2 0.03; radiustype sigma",
    f"{BOX}; vdwindex type; vdw 6 1.5 0.3; vdw 7 1.1 0.02 0.8",
    f"{BOX}; vdw-cutoff 8; vdw-taper 6.5; vdw-correction",
    f"{BOX}; truncate",
    f"{BOX}; truncate; vdw-correction",
    f"{BOX}; {HALGREN}; vdw-correction",
    f"{BOX}; {HALGREN}; delta-halgren 0.1; gamma-halgren 0.15; vdw-cutoff 14",
    f"{BOX}; ligand -1 10; vdw-lambda 0.4; vdw-correction",
    f"{BOX}; {HALGREN}; ligand -1 10; vdw-lambda 0.6",
    f"{BOX}; {HALGREN}; ligand -1 10; vdw-lambda 0.6; vdw-annihilate; vdw-correction",
]


def mixture():
    """Zigzag chains of five carbons with a hydrogen each, waters and ions, as rows of name, position, type, bonds."""
    random = np.random.default_rng(2)
    atoms = []
    for i, start in enumerate(np.ndindex(2, 4, 4)):
        origin, first = np.array(start) * [9, 4.8, 5] + random.normal(0, 0.3, 3), len(atoms) + 1
        if i % 2 == 0:
            for k in range(5):
                carbon, at = first + 2 * k, origin + [1.27 * k, 0.85 * (k % 2), 0]
                chain = [other for other in (carbon - 2, carbon + 2) if first <= other < first + 10]
                atoms.append(("C", at, 6 if k == 2 else 1, [*chain, carbon + 1]))
                atoms.append(("H", at + [0, 0, (-1) ** k * 1.1], 7 if k == 2 else 2, [carbon]))
        else:
            atoms.append(("O", origin, 3, [first + 1, first + 2]))
            atoms += [("H", origin + arm, 4, [first]) for arm in ([0.96, 0, 0], [-0.24, 0.93, 0])]
            atoms.append(("Na", origin + [4, 0, 0], 5, []))
    return [(name, at + random.normal(0, 0.05, 3), kind, bonds) for name, at, kind, bonds in atoms]


def main():
    atoms = mixture()
    lines = [str(len(atoms))]
    for label, (name, at, kind, bonds) in enumerate(atoms, 1):
        lines.append(" ".join([str(label), name, *(f"{x:.4f}" for x in at), str(kind), *map(str, sorted(bonds))]))
    Path("mixture.xyz").write_text("\n".join(lines) + "\n")
    results = []
    for key in KEYS:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.xyz").write_text(Path("mixture.xyz").read_text())
            Path(folder, "a.prm").write_text(Path("mixture.prm").read_text())
            Path(folder, "a.key").write_text("\n".join(["vdwterm only", "digits 8", *key.split("; "), ""]))
            text = subprocess.check_output(["testgrad", "a", "y", "n", "n"], cwd=folder, text=True, input="")
        gradient = np.ravel(re.findall(r"Anlyt +\d+ +(\S+) +(\S+) +(\S+)", text)[:4])
        results.append(f"{key} | {re.search(r'Total Potential Energy : +([-.0-9]+)', text)[1]} | {' '.join(gradient)}")
    Path("van-der-waals.expected").write_text("\n".join(results) + "\n")


if __name__ == "__main__":
    main()
