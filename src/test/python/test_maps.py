"""The command's maps of a triclinic cell, as other programs read them, against Ewald's sum at the points they see."""

from __future__ import annotations

import itertools
from pathlib import Path

from tools import INSTALLED, need, run

need("python3-numpy", "python3-scipy", "python3-ase", "python3-griddataformats")

import numpy as np  # noqa: E402
from ase.io.cube import read_cube  # noqa: E402
from gridData import Grid  # noqa: E402
from scipy.special import erfc  # noqa: E402

CELL = np.array([[9.0, 0, 0], [3, 8, 0], [-2, 2.5, 10]])
POSITIONS = np.random.default_rng(1).random((5, 3)) @ CELL
CHARGES = np.array([1, -0.5, 0.8, -1, 0.4])


def ewald(points: np.ndarray) -> np.ndarray:
    """In kcal/mol/e, with a mean of zero over the cell."""
    kappa = 0.35
    volume = np.linalg.det(CELL)
    whole = np.array(list(itertools.product(range(-6, 7), repeat=3)))
    waves = whole[whole.any(axis=1)] @ (2 * np.pi * np.linalg.inv(CELL).T)
    squares = (waves**2).sum(axis=1)
    weights = 4 * np.pi / volume * np.exp(-squares / (4 * kappa**2)) / squares
    images = whole[np.abs(whole).max(axis=1) <= 3] @ CELL
    total = np.zeros(len(points))
    for position, charge in zip(POSITIONS, CHARGES):
        r = np.linalg.norm((points - position)[:, None] + images, axis=2)
        real = (erfc(kappa * r) / r).sum(axis=1)
        total += charge * (real + np.cos((points - position) @ waves.T) @ weights - np.pi / (kappa**2 * volume))
    return 332.0637133 * total


def write_map(name: str) -> None:
    lattice = " ".join(map(str, CELL.flat))
    atoms = "".join(f"X {x} {y} {z} {q}\n" for (x, y, z), q in zip(POSITIONS, CHARGES))
    Path("cell.extxyz").write_text(f'5\nLattice="{lattice}" Properties=species:S:1:pos:R:3:charge:R:1\n{atoms}')
    command = INSTALLED / "venv/bin/ankh"
    run(command, "energy", "cell.extxyz", "--map", name, "--spacing", 1.3, XDG_CACHE_HOME=str(INSTALLED / "cache"))


def check(points: np.ndarray, values: np.ndarray) -> None:
    assert np.sqrt(np.mean((values.ravel() - ewald(points)) ** 2)) < 5e-4 * 30


def test_an_opendx_map_encloses_the_cell() -> None:
    write_map("map.dx")
    grid = Grid("map.dx")
    assert np.all(grid.delta <= 1.3)
    assert np.allclose(grid.delta * grid.grid.shape, np.abs(CELL).sum(axis=0))
    assert np.all((POSITIONS > grid.origin) & (POSITIONS < grid.origin + grid.delta * grid.grid.shape))
    check(np.array(list(grid.centers())), grid.grid)


def test_a_cube_is_the_cell() -> None:
    write_map("map.cube")
    with open("map.cube") as file:
        cube = read_cube(file)
    shape = cube["data"].shape
    assert shape == (7, 7, 9)
    assert np.allclose(cube["atoms"].cell, CELL)
    check(cube["origin"] + np.array(list(np.ndindex(shape))) / shape @ cube["atoms"].cell.array, cube["data"])
