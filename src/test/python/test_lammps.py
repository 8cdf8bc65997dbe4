"""kspace_style ankh, against LAMMPS's own Ewald sum and against formulas. LMP_ANKH names another program to test."""

import itertools
import os
import re
import shutil
from pathlib import Path

import pytest
from tools import C, EXAMPLES, MPI, PREFIX, need, run

need(*C, *MPI, "g++", "lammps", "liblammps-dev", "python3-numpy")
import numpy as np  # noqa: E402

PROGRAM = os.environ.get("LMP_ANKH", PREFIX / "bin/lmp-ankh")
COULOMB = 332.06371
CHAINS = """units {units}
atom_style full
pair_style {pair}
read_data chains.data
pair_coeff * * 0 1
pair_modify table 0
bond_style zero
bond_coeff *
angle_style zero
angle_coeff *
special_bonds lj 0 0 0 coul 0.1 0.3 0.8333333
dielectric 1.5
kspace_style {kspace}
compute own all pe/atom
thermo_style custom step pe pxx pyy pzz pxy pxz pyz
thermo_modify format float %.12g
"""
CHANGES = [
    "",
    "set mol 1*9 charge 0\nchange_box all x scale 1.02 xy delta 0.5 remap\ndisplace_atoms all move 7 5 3",
    "special_bonds lj 0 0 0 coul 0 0.5 0.2 angle yes",
    "group gone molecule 20:22\ndelete_atoms group gone bond yes",
]
DUMP = """
dump state all custom 1 state-{}.txt id fx fy fz c_own
dump_modify state sort id format float %.12g
run 0
undump state
"""
IONS = """units real
atom_style charge
atom_modify map yes
boundary {boundary}
region cell block 0 6 0 6 0 6
create_box 1 cell
mass 1 20
create_atoms 1 single 1 1 3
create_atoms 1 single 4 1 3
set atom 1 charge 1
set atom 2 charge -1
pair_style zero 2
pair_coeff * *
kspace_style ankh 1e-7 method ewald
thermo_modify format float %.12g
"""


def lammps(script, ranks=0, status=0):
    Path("script.in").write_text(script)
    return run(PROGRAM, "-in", "script.in", ranks=ranks, status=status).stdout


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
    angles = [f"{n + 1} 1 {i + 1} {i + 2} {i + 3}" for n, i in enumerate(range(0, len(atoms), 5))]
    head = [
        f"{len(atoms)} atoms",
        f"{len(bonds)} bonds",
        f"{len(angles)} angles",
        "1 atom types",
        "1 angle types",
        "1 bond types",
        "0 22 xlo xhi",
        "0 21 ylo yhi",
        "0 20 zlo zhi",
        "4 -3 5 xy xz yz",
    ]
    lines = ["chains\n", *head, "\nMasses\n", "1 12", "\nAtoms\n", *atoms, "\nBonds\n", *bonds, "\nAngles\n", *angles]
    Path("chains.data").write_text("\n".join(lines) + "\n")


def thermo(output):
    """The rows of every thermo table."""
    tables = [part.split("Loop time")[0].splitlines()[1:] for part in re.split(r"\n *Step ", output)[1:]]
    return [np.array([line.split() for line in table if line.split()[0].isdigit()], float) for table in tables]


def states(units, pair, kspace, ranks):
    """The thermo row, the forces and the atoms' energies after each of the changes."""
    steps = "".join(change + DUMP.format(n) for n, change in enumerate(CHANGES))
    tables = thermo(lammps(CHAINS.format(units=units, pair=pair, kspace=kspace) + steps, ranks))
    dumps = [np.loadtxt(f"state-{n}.txt", skiprows=9) for n in range(len(CHANGES))]
    return [(table[0], dump[:, 1:4], dump[:, 4]) for table, dump in zip(tables, dumps)]


@pytest.mark.parametrize("ranks, units, tolerances", [(1, "real", (1e-5, 5e-4)), (2, "metal", (1e-6, 1e-5))])
def test_results_match_the_ewald_sum_while_charges_cell_special_pairs_and_atoms_change(ranks, units, tolerances):
    write_chains()
    wanted = states(units, "lj/cut/coul/long 9.5", "ewald 1e-10", 0)
    found = states(units, "lj/cut 9.5", "ankh 1e-5" if units == "real" else "ankh 1e-6 force 1e-5 threads 2", ranks)
    assert len(found) == len(wanted) == len(CHANGES)
    for (row, forces, own), (exact_row, exact_forces, exact_own) in zip(found, wanted):
        # LAMMPS's erfc is good to 1.5e-7 for each pair, which limits the reference.
        assert row[1] == pytest.approx(exact_row[1], rel=tolerances[0] + 2e-6)
        assert np.linalg.norm(forces - exact_forces) < tolerances[1] * np.linalg.norm(exact_forces)
        assert np.linalg.norm(own - exact_own) < 10 * tolerances[1] * np.linalg.norm(exact_own)
        bound = 10 * tolerances[1] * np.linalg.norm(exact_row[2:])
        assert np.linalg.norm(row[2:] - exact_row[2:]) < bound
        if units == "metal":
            assert abs(exact_row[2:]).min() > 10 * bound


def test_barostat_follows_the_ewald_sum_and_rigid_water_conserves_energy():
    shutil.copytree(EXAMPLES / "lammps", ".", dirs_exist_ok=True)
    melt = """variable n index 6
        variable steps index 100
        include npt.in
        write_data melted.data nocoeff
        unfix dynamics
        fix dynamics all nve
        thermo_style custom step etotal pe
        thermo 2
        run 150
        """
    free = thermo(lammps(melt))[-1]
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
    start, wanted = thermo(lammps(ewald + "pair_coeff * * coul/long\nkspace_style ewald 1e-7\n" + squeeze))[0][:, 1:]
    found = thermo(lammps(system + squeeze, ranks=2))[0][-1, 1:]
    assert all(wanted[:3] < 0.99 * start[:3])
    assert found == pytest.approx(wanted, abs=0.003 * abs(wanted - start).max())


@pytest.mark.parametrize("style", ["verlet", "respa 2 4"])
def test_free_ion_falls_towards_one_that_setforce_holds(style):
    script = f"""group held id 1
        fix hold held setforce 0 0 0
        fix dynamics all nve
        run_style {style}
        timestep 0.5
        variable held equal x[1]
        variable free equal x[2]
        thermo_style custom step v_held v_free ke pe
        thermo_modify format float %.12g
        run 40
        """
    _, held, free, kinetic, potential = thermo(lammps(IONS.format(boundary="f f f") + script))[0][-1]
    assert held == 1 and free < 3.9
    assert potential == pytest.approx(-COULOMB / (free - held), rel=1e-7)
    assert kinetic == pytest.approx(-COULOMB / 3 - potential, rel=1e-3)


def test_slab_has_the_madelung_energy_and_follows_fix_adapt():
    script = """create_atoms 1 single 1 4 3
        create_atoms 1 single 4 4 3
        set atom 3 charge -1
        set atom 4 charge 1
        kspace_modify slab 3.0
        variable charge equal 1-step/4
        variable scale equal 1+step
        fix both all adapt 1 atom charge v_charge kspace v_scale scale yes
        thermo_style custom step elong
        thermo_modify format float %.12g
        thermo 1
        run 2
        """
    step, energy = thermo(lammps(IONS.format(boundary="p p f") + script, ranks=2))[0].T
    assert energy == pytest.approx(-2 * 1.6155426267 * COULOMB / 3 * (1 - step / 4) ** 2 * (1 + step), rel=1e-6)


@pytest.mark.parametrize(
    "commands, words",
    [
        ("pair_style lj/cut/coul/long 3\npair_coeff * * 0 1", "pair style lj/cut/coul/long would count again"),
        (
            "pair_style hybrid/overlay lj/cut 3 coul/dsf 0.2 3\npair_coeff * * lj/cut 0 1\npair_coeff * * coul/dsf",
            "pair style coul/dsf would count again",
        ),
        ("neigh_modify exclude type 1 1", "neigh_modify exclude"),
        ("change_box all boundary p f f", "three directions, two or none"),
        ("kspace_modify slab 3", "needs boundary p p f"),
        ("kspace_modify force 0.01", "kspace_modify force"),
        ("compute s all stress/atom NULL\ndump s all custom 1 stress.txt c_s[1]", "per-atom stress"),
        ("kspace_style ankh", "takes TOLERANCE"),
        ("kspace_style ankh 0.5", "tolerance"),
        ("set atom 2 x 1", "index 1 coincides with the atom with index 2"),
    ],
)
def test_what_would_give_wrong_numbers_is_refused(commands, words):
    assert words in lammps(IONS.format(boundary="p p p") + commands + "\nrun 0\n", status=1)


@pytest.mark.parametrize("command", ["no_such_command", "include absent.in"], ids=["on all ranks", "on one"])
def test_error_in_the_script_ends_every_rank_with_status_1(command):
    assert "ERROR" in lammps(IONS.format(boundary="p p p") + f"run 0\n{command}\n", ranks=2, status=1)
