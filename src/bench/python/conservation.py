"""Long runs at constant energy, their drifts and their plot. See benchmarks/README.md.

    conservation.py FOLDER [CASE PICOSECONDS]...

Each piece of a case goes on from the last one in FOLDER, so a run can be stopped and extended.
"""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from amoeba_drift import EXAMPLES, FS, KT, Water
from numpy.typing import NDArray

Array = NDArray[np.float64]
BLOCK_PS = {"amoeba-ankh": 0.05, "amoeba-openmm": 0.05, "rigid-ankh": 1.0, "rigid-pppm": 1.0}
LABELS = {"ankh": "ANKH, default tolerances", "openmm": "OpenMM, dipoles to 1e-5 D", "pppm": "PPPM at 1e-5"}
RIGID_FS = 2
RIGID_FREEDOM = 6 * 8**3 - 3
PPPM = """pair_style hybrid/overlay lj/smooth/linear 9 coul/long 9
pair_coeff * * coul/long
pair_coeff 1 1 lj/smooth/linear 0.1553 3.166
kspace_style pppm 1e-5
"""


def amoeba_piece(folder: Path, case: str, ps: float) -> Array:
    """The mean energy of each block, in kT for each degree of freedom."""
    water = Water(4, folder)
    start, state = folder / "amoeba-start.npy", folder / f"{case}-state.npy"
    if not start.exists():
        water.thermalize(water.term("ankh"), 3000, seed=1)
        np.save(start, [water.positions, water.velocities])
    water.positions[:], water.velocities[:] = np.load(state if state.exists() else start)
    block = round(1000 * BLOCK_PS[case] / FS)
    energies = water.run(water.term(case.split("-")[1]), block * round(ps / BLOCK_PS[case]))
    np.save(state, [water.positions, water.velocities])
    return np.array(energies.reshape(-1, block).mean(axis=1))


def lammps(folder: Path, system: str, commands: str, ankh: bool) -> None:
    (folder / "run.in").write_text(system + ("kspace_style ankh 1e-5\n" if ankh else PPPM) + commands)
    program = [os.environ["LMP_ANKH"], "-in", "run.in"]
    launcher = shlex.split(os.environ.get("MPIRUN", ""))
    subprocess.run([*launcher, *program, "-screen", "none"], cwd=folder, check=True)


def rigid_piece(folder: Path, case: str, ps: float) -> Array:
    start, state = "rigid-start.restart", f"{case}.restart"
    shake = f"fix rigid_water all shake 1e-10 200 0 b 1 a 1\ntimestep {RIGID_FS}\n"
    if not (folder / start).exists():
        shutil.copy(EXAMPLES / "lammps/water.mol", folder)
        melt = f"minimize 0 0 30 60\nvelocity all create 300 1\n{shake}fix 1 all nve\n"
        melt += f"fix 2 all langevin 300 300 100 1 zero yes\nrun 1500\nwrite_restart {start}\n"
        lammps(folder, (EXAMPLES / "lammps/water.in").read_text(), melt, ankh=True)
    block = round(1000 * BLOCK_PS[case] / RIGID_FS)
    commands = f"""reset_timestep 0
        {shake}fix 1 all nve
        variable energy equal etotal
        fix 2 all ave/time 5 {block // 5} {block} v_energy file energies.txt format " %.12g"
        run {block * round(ps / BLOCK_PS[case])}
        write_restart {state}
        """
    system = f"read_restart {state if (folder / state).exists() else start}\n"
    lammps(folder, system, commands, ankh=case == "rigid-ankh")
    return np.array(np.loadtxt(folder / "energies.txt")[:, 1] / (KT * RIGID_FREEDOM))


def report(folder: Path) -> None:
    """The drift is the mean change from block to block. Its error treats those changes as a random walk's."""
    figure, panels = plt.subplots(1, 2, figsize=(10, 3.8), layout="constrained")
    panels[0].set(
        title="512 rigid SPC/E waters in LAMMPS, 2 fs", ylabel="Change of energy (10⁻⁶ kT per degree of freedom)"
    )
    panels[1].set(title="64 flexible AMOEBA waters, 0.5 fs")
    print("| Case | ps | Drift in kT/ns per degree of freedom |\n|---|---|---|")
    for case, block in BLOCK_PS.items():
        if (folder / f"{case}.txt").exists():
            changes = np.loadtxt(folder / f"{case}.txt")
            rates = changes / (block / 1000)
            error = rates.std(ddof=1) / np.sqrt(len(rates))
            print(f"| {case} | {block * len(rates):g} | {rates.mean():.4f} ± {error:.4f} |")
            panel = panels[int(case.startswith("amoeba"))]
            walk = 1e6 * np.cumsum([0, *changes])
            panel.plot(block * np.arange(len(walk)), walk, label=LABELS[case.split("-")[1]])
    for panel in panels:
        ends = np.array([0, panel.dataLim.x1 if panel.lines else 1])
        panel.fill_between(ends, -10 * ends, 10 * ends, color="0.9", label="±0.01 kT/ns")
        panel.set_xlabel("Time (ps)")
        panel.legend()
    figure.savefig(folder / "conservation.png", dpi=100)


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    for case, ps in zip(sys.argv[2::2], sys.argv[3::2]):
        if case not in BLOCK_PS or float(ps) < 3 * BLOCK_PS[case]:
            sys.exit(f"the cases are {', '.join(BLOCK_PS)}, and a piece needs at least three blocks")
        means = (amoeba_piece if case.startswith("amoeba") else rigid_piece)(folder, case, float(ps))
        with open(folder / f"{case}.txt", "a") as changes:
            np.savetxt(changes, np.diff(means))
    report(folder)


if __name__ == "__main__":
    main()
