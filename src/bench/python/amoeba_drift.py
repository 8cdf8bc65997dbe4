"""Constant-energy runs of flexible AMOEBA water, with ANKH's electrostatics or OpenMM's."""

from __future__ import annotations

import itertools
import sys
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

import ankh

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
sys.path.insert(0, str(EXAMPLES / "python"))
from amoeba_water import BOLTZMANN, Array, Term, masses_of, openmm_system, openmm_term, verlet, with_ankh  # noqa: E402

FS = 0.5
KT = BOLTZMANN * 300


class Water:
    """n³ molecules at 0.997 g/cm³, at first on a lattice."""

    def __init__(self, n: int, folder: Path) -> None:
        self.edge = 3.1072 * n
        self.system = openmm_system(n**3, self.edge)
        self.masses = masses_of(self.system)
        self.freedom = 9 * n**3 - 3
        shape = np.array([[0, 0, 0], [0.776, 0.561, 0], [-0.776, 0.561, 0]])
        turns = Rotation.random(n**3, random_state=1)
        sites = 3.1072 * np.array(list(itertools.product(range(n), repeat=3)))
        self.positions: Array = np.vstack([site + turns[i].apply(shape) for i, site in enumerate(sites)])
        self.velocities: Array = np.zeros_like(self.positions)
        lines = [f"{3 * n**3}", f"{self.edge} " * 3 + "90 90 90"]
        for i, (x, y, z) in enumerate(self.positions):
            bonded = f"2 {i - i % 3 + 1}" if i % 3 else f"1 {i + 2} {i + 3}"
            lines.append(f"{i + 1} {'OHH'[i % 3]} {x} {y} {z} {bonded}")
        (folder / "water.xyz").write_text("\n".join(lines) + "\n")
        (folder / "water.key").write_text(f'parameters "{EXAMPLES / "amoeba-water.prm"}"\newald\n')
        self.force_field = ankh.read(folder / "water.xyz").force_field

    def term(self, electrostatics: str) -> Term:
        if electrostatics == "openmm":
            return openmm_term(self.system, {0, 1})
        return with_ankh(self.system, ankh.ForceFieldSolver(self.force_field, predictor=True), self.edge)

    def thermalize(self, term: Term, steps: int, seed: int) -> None:
        """Draws new velocities at 300 K every 25 steps."""
        random = np.random.default_rng(seed)
        for _ in range(steps // 25):
            self.velocities[:] = random.normal(size=self.positions.shape) * np.sqrt(KT / self.masses)
            self.velocities -= (self.masses * self.velocities).sum(0) / self.masses.sum()
            for _ in itertools.islice(verlet(term, self.masses, self.positions, self.velocities, FS), 25):
                pass

    def run(self, term: Term, steps: int) -> Array:
        """The energy that Verlet's method conserves, at each step, in kT for each degree of freedom.

        The total energy itself swings with the bonds' vibrations by far more than it drifts. This shadow energy,
        H + dt² (v·U''·v / 12 - F·F / 24 m), leaves a hundredth of that, and U''·v is minus the rate of change of F.
        """
        dynamics = verlet(term, self.masses, self.positions, self.velocities, FS)
        energies = np.empty(steps)
        window: list[tuple[float, Array, Array]] = []
        for step, (total, forces) in enumerate(itertools.islice(dynamics, steps + 2)):
            window = [*window[-2:], (total, forces, self.velocities.copy())]
            if step >= 2:
                (_, before, _), (energy, now, velocities), (_, after, _) = window
                stiffness = -(velocities * (after - before)).sum() / (2 * FS)
                energies[step - 2] = energy + FS**2 * (stiffness / 12 - (now**2 / self.masses).sum() / 24)
        return energies / (KT * self.freedom)
