"""The LAMMPS example, against LAMMPS's own Ewald sum."""

import itertools
import shutil
from pathlib import Path

import pytest
from tools import C, EXAMPLES, MPI, example, need, run

need(*C, *MPI, "lammps", "liblammps-dev", "python3-numpy")
import numpy as np  # noqa: E402

SYSTEM = """units {units}
atom_style full
pair_style {pair}
read_data chains.data
pair_coeff * * 0 1
pair_modify table 0
bond_style zero
bond_coeff *
special_bonds lj 0 0 0 coul 0.1 0.3 0.8333333
dielectric 1.5
{more}
"""
# The second state has other charges, another cell, and atoms on other ranks.
STATES = """thermo_style custom step pe pxx pyy pzz pxy pxz pyz
thermo_modify format float %.12g
run 0
write_dump all custom forces-1.txt id fx fy fz modify sort id format float %.12g
set mol 1*9 charge 0
change_box all x scale 1.02 xy delta 0.5 remap
displace_atoms all move 7 5 3
run 0
write_dump all custom forces-2.txt id fx fy fz modify sort id format float %.12g
"""


def write_chains():
    """A dense liquid of bent chains of five atoms, which has all kinds of special pair, in a triclinic cell."""
    random = np.random.default_rng(1)
    cell = np.array([[22, 0, 0], [4, 21, 0], [-3, 5, 20]])
    zigzag = np.array([[1.2 * (i - 2), 0.8 * (i % 2), 0.3 * (i == 4)] for i in range(5)])
    placed = []
    for site in itertools.product(range(4), repeat=3):
        while True:
            chain = (np.array(site) + 0.3) / 4 @ cell + zigzag @ np.linalg.qr(random.normal(size=(3, 3)))[0]
            apart = (chain[:, None] - np.reshape(placed, (1, -1, 3))) @ np.linalg.inv(cell)
            if not placed or np.linalg.norm((apart - apart.round()) @ cell, axis=2).min() > 2:
                break
        placed.append(chain)
    charges = [0.4, -0.7, 0.25, 0.35, -0.3]
    atoms = [f"{i + 1} {i // 5 + 1} 1 {charges[i % 5]} {x} {y} {z}" for i, (x, y, z) in enumerate(np.vstack(placed))]
    bonds = [f"{n + 1} 1 {i} {i + 1}" for n, i in enumerate(i for i in range(len(atoms)) if i % 5)]
    head = [
        f"{len(atoms)} atoms",
        f"{len(bonds)} bonds",
        "1 atom types",
        "1 bond types",
        "0 22 xlo xhi",
        "0 21 ylo yhi",
        "0 20 zlo zhi",
        "4 -3 5 xy xz yz",
    ]
    lines = ["chains\n", *head, "\nMasses\n", "1 12", "\nAtoms\n", *atoms, "\nBonds\n", *bonds]
    Path("chains.data").write_text("\n".join(lines) + "\n")


def thermo(output):
    """The rows of every thermo table."""
    tables = [part.split("Loop time")[0].splitlines()[1:] for part in output.split("\nStep ")[1:]]
    return [np.array([line.split() for line in table if line.split()[0].isdigit()], float) for table in tables]


def states(done):
    return [
        (table[0], np.loadtxt(f"forces-{n}.txt", skiprows=9)[:, 1:]) for n, table in enumerate(thermo(done.stdout), 1)
    ]


@pytest.mark.parametrize(
    "ranks, units, tolerances", [(1, "real", (1e-5, 5e-4)), (2, "real", (1e-5, 5e-4)), (2, "metal", (1e-6, 1e-5))]
)
def test_energy_forces_and_pressure_match_the_ewald_sum(ranks, units, tolerances):
    write_chains()
    ewald = SYSTEM.format(units=units, pair="lj/cut/coul/long 9.5", more="kspace_style ewald 1e-10")
    Path("ewald.in").write_text(ewald + STATES)
    Path("system.in").write_text(SYSTEM.format(units=units, pair="lj/cut 9.5", more=""))
    Path("states.in").write_text(STATES)
    wanted = states(run("lmp", "-in", "ewald.in"))
    options = ["-tolerance", tolerances[0], "-force-tolerance", tolerances[1]] if units == "metal" else []
    found = states(run(example("lammps") / "lmp-ankh", "system.in", "states.in", *options, ranks=ranks))
    assert len(found) == len(wanted) == 2
    for (row, forces), (exact_row, exact_forces) in zip(found, wanted):
        # LAMMPS's erfc is good to 1.5e-7 for each pair, which limits the reference.
        assert row[1] == pytest.approx(exact_row[1], rel=tolerances[0] + 2e-6)
        assert np.linalg.norm(forces - exact_forces) < tolerances[1] * np.linalg.norm(exact_forces)
        bound = 10 * tolerances[1] * np.linalg.norm(exact_row[2:])
        assert np.linalg.norm(row[2:] - exact_row[2:]) < bound
        if units == "metal":
            assert abs(exact_row[2:]).min() > 10 * bound


def test_barostat_follows_the_ewald_sum_and_rigid_water_conserves_energy():
    shutil.copytree(EXAMPLES / "lammps", ".", dirs_exist_ok=True)
    Path("again.in").write_text(
        """write_data melted.data nocoeff
        unfix dynamics
        fix dynamics all nve
        thermo_style custom step etotal pe
        thermo 2
        run 150
        """
    )
    program = example("lammps") / "lmp-ankh"
    free = thermo(run(program, "water.in", "npt.in", "again.in", "-var", "n", 6, "-var", "steps", 100).stdout)[-1]
    assert np.std(free[:, 1]) < 0.02 * np.std(free[:, 2])

    system = Path("water.in").read_text().split("pair_style")[1].split("molecule")[0]
    system = "units real\natom_style full\nread_data melted.data\npair_style" + system
    squeeze = """fix rigid_water all shake 1e-8 100 0 b 1 a 1
        fix dynamics all nph tri 10000 10000 200
        thermo_style custom step lx ly lz xy xz yz
        run 80
        """
    ewald = system.replace("lj/smooth/linear", "hybrid/overlay coul/long 9 lj/smooth/linear")
    ewald = ewald.replace("* *", "* * lj/smooth/linear").replace("1 1 0.1", "1 1 lj/smooth/linear 0.1")
    Path("ewald.in").write_text(ewald + "pair_coeff * * coul/long\nkspace_style ewald 1e-7\n" + squeeze)
    Path("system.in").write_text(system)
    Path("squeeze.in").write_text(squeeze)
    start, wanted = thermo(run("lmp", "-in", "ewald.in").stdout)[0][:, 1:]
    found = thermo(run(program, "system.in", "squeeze.in", ranks=2).stdout)[0][-1, 1:]
    assert all(wanted[:3] < 0.99 * start[:3])
    assert found == pytest.approx(wanted, abs=0.003 * abs(wanted - start).max())


@pytest.mark.parametrize(
    "pair, more, words",
    [
        ("lj/cut/coul/cut 9", "", "Coulomb pair terms"),
        ("lj/cut 9", "kspace_style ewald 1e-4", "kspace"),
        ("lj/cut 9", "fix 1 all rigid molecule", "constraints"),
        ("lj/cut 9", "special_bonds amber dihedral yes", "not supported"),
        ("lj/cut 9", "set atom 1 x 1 y 1 z 1\nset atom 200 x 1 y 1 z 1", "lmp-ankh: "),
    ],
)
def test_what_would_give_wrong_forces_is_refused(pair, more, words):
    write_chains()
    Path("system.in").write_text(SYSTEM.format(units="real", pair=pair, more=more))
    Path("states.in").write_text(STATES)
    assert words in run(example("lammps") / "lmp-ankh", "system.in", "states.in", ranks=2, status=1).stderr
