"""Force fields in Python: their scales and their pickles, and what a solver tells of its plans and failures."""

import logging
import pickle
import shutil
import sys
import warnings
from pathlib import Path

import pytest
from tools import PYTHON, WATER, need, run

need(*PYTHON)
import numpy as np  # noqa: E402

import ankh  # noqa: E402

COULOMB = 332.0637133
LINE = np.outer(range(5), [1.0, 0, 0])
CHAIN = dict(charges=[1, 0, 0, 1, 1], bonds=[[0, 1], [1, 2], [2, 3], [3, 4]])
IONS = '2\nProperties=species:S:1:pos:R:3:charge:R:1 pbc="F F F"\nNa 0 0 0 {0}\nCl 2 0 0 -1\n'


def energy(field, positions=LINE, box=None):
    with ankh.ForceFieldSolver(field, method="ewald") as solver:
        return solver.energy(positions, box).energy


@pytest.mark.parametrize(
    "scales, one_four, one_five",
    [(None, 1, 1), ("amoeba", 0.4, 0.8), ("Amber", 1 / 1.2, 1), ("charmm", 1, 1), ("opls", 0.5, 1)],
)
def test_presets(scales, one_four, one_five):
    assert energy(ankh.ForceField(**CHAIN, scales=scales)) == pytest.approx(COULOMB * (one_four / 3 + one_five / 4))


def test_multipoles_with_bonds_but_no_scales_warn_once(caplog):
    dipoles = np.full((5, 3), 0.1)
    with pytest.warns(UserWarning, match='scales="amoeba"') as caught:
        energy(ankh.ForceField(**CHAIN, dipoles=dipoles))
    assert [warning.filename for warning in caught] == [__file__] and not caplog.records
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ankh.ForceField(**CHAIN, dipoles=0 * dipoles)
        ankh.ForceField(CHAIN["charges"], dipoles=dipoles)
        ankh.ForceField(**CHAIN, dipoles=dipoles, scales={"permanent": [0, 0, 1, 1]})


def test_errors_name_their_atoms():
    undamped = ankh.ForceField(CHAIN["charges"], polarizabilities=[0, 0, 0, 2, 2], thole=[0] * 5)
    with pytest.raises(RuntimeError, match="index [34].*index [34].*catastrophe"):
        energy(undamped)
    with pytest.raises(RuntimeError, match="index [04] coincides.*index [04]"):
        energy(ankh.ForceField(CHAIN["charges"]), LINE % 4)
    with pytest.raises(ValueError, match=r"\b0\b.*\b4\b.*same place"):
        ankh.Solver().energy(LINE % 4, None, CHAIN["charges"])


@pytest.mark.parametrize("bare", [False, True])
def test_plans_are_counted_explained_and_can_be_forbidden(bare, caplog):
    def solver(**options):
        return ankh.Solver(**options) if bare else ankh.ForceFieldSolver(ankh.ForceField(**CHAIN), **options)

    arguments = (LINE, None, CHAIN["charges"]) if bare else (LINE, None)
    with solver(method="fft") as free:
        assert free.energy(*arguments).plans == free.energy(*arguments).plans == 1
        with caplog.at_level(logging.INFO, "ankh"):
            assert free.forces(*arguments).plans == 2
    assert [(record.name, "forces" in record.message) for record in caplog.records] == [("ankh.plans", True)]
    with solver(method="fft", replanning=False) as fixed:
        first = fixed.energy(*arguments).energy
        with pytest.raises(RuntimeError, match="plan"):
            fixed.forces(*arguments)
        assert fixed.energy(*arguments).energy == first


def test_arrays_pickle_as_they_were_given():
    charges = np.array(CHAIN["charges"], float)
    field = ankh.ForceField(charges, bonds=CHAIN["bonds"], scales="opls")
    charges[:] = 0
    assert energy(pickle.loads(pickle.dumps(field))) == pytest.approx(COULOMB * (0.5 / 3 + 1 / 4))


def test_system_pickles_without_its_files_into_another_process(water_result):
    Path("input").mkdir()
    shutil.copy(WATER, "input")
    parameters = Path(shutil.copy(WATER.with_name("amoeba-water.prm"), "input/any name.prm")).resolve()
    Path("input/water.key").write_text(f'parameters "{parameters}"\newald\n')
    water = ankh.read("input/water.xyz")
    shutil.rmtree("input")
    Path("water.pickle").write_bytes(pickle.dumps(water))
    program = """if True:
        import pickle, ankh
        water = pickle.loads(pickle.dumps(pickle.load(open("water.pickle", "rb"))))
        print(ankh.ForceFieldSolver(water.force_field, method="ewald").energy(water.positions, water.box).energy)"""
    assert float(run(sys.executable, "-c", program).stdout) == pytest.approx(water_result["energy"]["total"], rel=2e-5)


def test_each_frame_pickles_with_its_own_charges():
    Path("ions.extxyz").write_text(IONS.format(1) + IONS.format(2))
    systems = pickle.loads(pickle.dumps(list(ankh.frames("ions.extxyz"))))
    assert [energy(s.force_field, s.positions) for s in systems] == pytest.approx([-COULOMB / 2, -COULOMB])


def test_long_trajectory_stays_out_of_the_pickle_and_must_not_change():
    Path("long.extxyz").write_text(IONS.format(1) * 20_000)
    saved = pickle.dumps(ankh.read("long.extxyz").force_field)
    assert len(saved) < 10_000
    Path("long.extxyz").rename("aside")
    with pytest.raises(ValueError, match="long.extxyz, which has changed"):
        len(pickle.loads(saved))
    Path("aside").rename("long.extxyz")
    assert len(pickle.loads(saved)) == 2


def test_predictor_passes_over_a_marked_trial():
    water = ankh.read(WATER)
    positions = water.positions[:60]
    velocities = np.random.default_rng(1).normal(0, 0.005, positions.shape)
    bonds = (np.arange(0, 60, 3)[:, None] + [0, 1, 0, 2]).reshape(-1, 2)
    field = ankh.ForceField([-0.6, 0.3, 0.3] * 20, bonds=bonds, polarizabilities=[0.8] * 60, thole=[0.39] * 60)

    def dipoles(trial, marked):
        with ankh.ForceFieldSolver(field, method="ewald", predictor=True) as solver:
            for step in range(9):
                if step == 8 and marked:
                    solver.mark_trial()
                if step == 8 and trial:
                    solver.forces(1.01 * (positions + 7 * velocities), 1.01 * water.box)
                result = solver.forces(positions + step * velocities, water.box)
        return result.induced_dipoles

    undisturbed = dipoles(trial=False, marked=False)
    marked, unmarked = (abs(dipoles(True, marked) - undisturbed).max() for marked in (True, False))
    assert marked < unmarked / 100
