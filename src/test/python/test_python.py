"""The installed Python package."""

import gc
import sys
import threading
from pathlib import Path

import pytest
from tools import MPI, PYTHON, WATER, need, run, silently

need(*PYTHON)
import jpype  # noqa: E402
import numpy as np  # noqa: E402

import ankh  # noqa: E402

COULOMB = 332.0637133
IONS = [[0, 0, 0], [2, 2, 2]]
SALT_ENERGY = -1.76267477307 * COULOMB / 12**0.5
HERE = Path(__file__).parent


def amoeba_water(molecules, **changes):
    bohr = 0.52917721067
    oxygen = 3 * np.arange(molecules)[:, None]

    def each(of_oxygen, of_hydrogen):
        return np.array([of_oxygen, of_hydrogen, of_hydrogen] * molecules)

    arrays = dict(
        charges=each(-0.51966, 0.25983),
        dipoles=bohr * each([0, 0, 0.14279], [-0.03859, 0, -0.05818]),
        quadrupoles=bohr**2
        / 3
        * each([0.37928, -0.41809, 0.03881, 0, 0, 0], [-0.03673, -0.10739, 0.14412, 0, -0.00203, 0]),
        frames=each(ankh.LocalFrame.BISECTOR, ankh.LocalFrame.Z_THEN_X),
        frame_atoms=np.column_stack([(oxygen + [1, 2, 0, 2, 0, 1]).reshape(-1, 2), each(-1, -1)]),
        bonds=(oxygen + [0, 1, 0, 2]).reshape(-1, 2),
        scales="amoeba",
        polarizabilities=each(0.837, 0.496),
        thole=each(0.39, 0.39),
        groups=np.arange(3 * molecules) // 3,
    )
    return ankh.ForceField(**{**arrays, **changes})


def test_file_and_arrays_match_the_command(water_result):
    water = ankh.read(WATER)
    forces = np.loadtxt(water_result["forces_file"])[:, -3:]
    pairs = (3 * np.arange(216)[:, None] + [0, 1, 0, 2, 1, 2]).reshape(-1, 2)
    unbonded = amoeba_water(216, bonds=[], groups=None, pairs=pairs, pair_scales=[[0, 0, 0, 1]] * 648)
    with ankh.ForceFieldSolver(water.force_field) as solver:
        for field in (water.force_field, amoeba_water(216), unbonded):
            solver.update(field)
            result = solver.forces(water.positions, water.box, virial=True)
            for term in ("permanent", "polarization"):
                assert getattr(result, term) == pytest.approx(water_result["energy"][term], abs=2e-5 * 2913)
            assert np.std(result.forces - forces) < 1e-3 * np.std(forces)
            assert result.virial == pytest.approx(np.reshape(water_result["virial"], (3, 3)), abs=5)
            assert result.induced_dipoles.shape == (648, 3) and result.iterations > 0
        order = np.random.default_rng(1).permutation(648)
        solver.reset_predictor()
        shuffled = solver.forces(np.asfortranarray(water.positions[order]), np.diag(water.box), indices=order)
        assert shuffled.forces == pytest.approx(result.forces[order], abs=0.05) and shuffled.virial.size == 0


def test_bare_sites_match_the_formulas():
    r, sites = 3, dict(
        charges=[1, 0], dipoles=[[0, 0, 0], [0, 0.2, 0]], quadrupoles=[[0] * 6, [0.2, -0.1, -0.1, 0, 0, 0]]
    )
    with ankh.Solver(
        tolerance=1e-7, force_tolerance=1e-6, coulomb_constant=100, relative_to=(1, 1), threads=2
    ) as solver:
        moved = solver.forces([[0, 0, 0], [r, 0, 0]], None, **sites)
        felt = solver.fields([[0, 0, 0], [r, 0, 0]], None, **sites)
    found = [moved.energy, moved.forces[1, 1], moved.torques[1, 2], moved.virial[1, 0], moved.virial[0, 1]]
    assert np.divide(found, 100) == pytest.approx(
        [0.6 / r**3, 0.2 / r**3, -0.2 / r**2, -0.2 / r**2, 0], abs=1e-6
    )
    found = [felt.potential[1], felt.field[1, 0], felt.field_gradient[1, 0]]
    assert np.divide(found, 100) == pytest.approx([1 / r, 1 / r**2, -2 / r**3], abs=1e-6)


def test_analysis_of_caesium_chloride():
    with ankh.ForceFieldSolver(ankh.ForceField([1, -1]), tolerance=1e-6, force_tolerance=1e-5) as solver:
        with pytest.raises(RuntimeError, match="no evaluated step"):
            solver.atom_energies()
        solver.energy(IONS, [4, 4, 4])
        assert solver.atom_energies() == pytest.approx(np.array([[SALT_ENERGY / 2, 0]] * 2), abs=1e-2)
        own = -2.837297479 * COULOMB / 8  # Wigner's energy of one charge in its background
        matrix = np.array([[own, SALT_ENERGY - 2 * own], [SALT_ENERGY - 2 * own, own]])
        assert solver.group_energies([0, 1]) == pytest.approx(matrix, abs=1e-2)
        assert solver.group_energies([2, 0], row=2, count=4) == pytest.approx([matrix[0, 1], 0, own, 0], abs=1e-2)
        with pytest.raises(ValueError, match="2 atoms need 2 groups"):
            solver.group_energies([0])
        assert solver.potentials()[0] == pytest.approx([SALT_ENERGY, -SALT_ENERGY], abs=1e-2)

        solver.energy([[0, 0, 0], [3, 0, 0]], None)
        potential, field = solver.potentials([[-1, 0, 0]])
        assert [*potential, *field[0]] == pytest.approx(COULOMB * np.array([3 / 4, -15 / 16, 0, 0]), abs=1e-2)
        grid = solver.potential_map(1.3)
        point = grid.origin + np.array([1, 2, 3]) @ grid.steps
        wanted = COULOMB * (1 / np.linalg.norm(point) - 1 / np.linalg.norm(point - [3, 0, 0]))
        assert grid.values[1, 2, 3] == pytest.approx(wanted, abs=1e-2)
        grid.values += solver.potential_map(grid).values
    grid.write("twice.cube")
    assert float(Path("twice.cube").read_text().split()[-1]) == pytest.approx(grid.values[-1, -1, -1], rel=1e-4)
    with pytest.raises(OSError, match="absent"):
        grid.write("absent/map.dx")


def test_frames_are_read_from_the_present_directory():
    frame = '2\nLattice="{0} 0 0 0 {0} 0 0 0 {0}" Properties=species:S:1:pos:R:3:charge:R:1\n'
    frame += "Cs 0 0 0 1\nCl {1} {1} {1} -1\n"
    Path("sel d'été.extxyz").write_text(frame.format(4, 2) + frame.format(8, 4))
    small, large = ankh.frames("sel d'été.extxyz", replicate=(2, 1, 1))
    assert len(small.force_field) == 4
    with ankh.ForceFieldSolver(small.force_field) as solver:
        energies = [solver.energy(system.positions, system.box).energy for system in (small, large)]
    assert energies == pytest.approx([2 * SALT_ENERGY, SALT_ENERGY], rel=1e-5)
    Path("bad.extxyz").write_text(frame.format(4, "x"))
    with pytest.raises(ValueError, match=r"bad\.extxyz.*4"):
        ankh.read("bad.extxyz")


@pytest.mark.parametrize(
    "change, words",
    [
        (dict(positions=[0, 0, 0, 2, 2, 2]), r"shape of positions is \(6,\), not \(n, 3\)"),
        (dict(positions=[[0, 0, 0], [2, 2]]), ""),
        (dict(positions=[[0, 0, np.nan], [2, 2, 2]]), "finite"),
        (dict(positions=[[0, 0, 0], [4, 0, 0]]), "same place"),
        (dict(charges=[1, -1, 0]), "shape of charges"),
        (dict(charges=[1j, -1]), "real numbers"),
        (dict(charges=None), "real numbers"),
        (dict(charges=[np.inf, 1]), "finite"),
        (dict(quadrupoles=np.zeros((2, 3, 3))), "shape of quadrupoles"),
        (dict(box=[4, 4]), "shape of box"),
        (dict(box=[4, 4, 0]), ""),
        (dict(box=[4, np.nan, 4]), ""),
    ],
)
def test_bad_sites_are_refused_and_the_solver_goes_on(change, words):
    salt = dict(positions=IONS, box=[4, 4, 4], charges=[1, -1])
    with ankh.Solver(method="ewald") as solver:
        for _ in ("while planning", "with a plan"):
            with pytest.raises(ValueError, match=words or None):
                solver.energy(**{**salt, **change})
            assert solver.energy(**salt).energy == pytest.approx(SALT_ENERGY, rel=1e-5)
    with pytest.raises(RuntimeError, match="closed"):
        solver.energy(**salt)
    solver.close()


@pytest.mark.parametrize(
    "change",
    [
        dict(frames=[9, 0, 0]),
        dict(frame_atoms=None),
        dict(bonds=[[0.5, 1]]),
        dict(thole=[]),
        dict(scales={"lj": [0] * 4}),
        dict(scales="gromos"),
        dict(scales=[0, 0, 0.4, 0.8]),
        dict(pairs=[[0, 1]]),
        dict(dipoles=np.full((3, 3), np.nan)),
    ],
)
def test_bad_force_fields_are_refused(change):
    with pytest.raises(ValueError):
        amoeba_water(1, **change)


@pytest.mark.parametrize("options", [dict(tolerance=1), dict(tolerance="fine"), dict(method="pme"), dict(threads=0)])
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError):
        ankh.Solver(**options)


def test_ten_thousand_calls_leak_nothing():
    def use(calls):
        for call in range(calls):
            solver.forces(IONS, None, virial=True)
            if call % 100 == 0:
                ankh.ForceFieldSolver(field, method="ewald", threads=2).energy(IONS, None)
        gc.collect()
        for _ in range(5):  # one full collection in four compacts everything
            runtime.gc()
            heaps.append(runtime.totalMemory() - runtime.freeMemory())
        return np.array([min(heaps[-5:]), sys.getallocatedblocks(), jpype.JClass("java.lang.Thread").activeCount()])

    field, heaps = ankh.ForceField([1, -1]), []
    runtime = jpype.JClass("java.lang.Runtime").getRuntime()
    with ankh.ForceFieldSolver(field, method="ewald") as solver:
        before = use(1000)
        java_bytes, python_blocks, threads = use(10_000) - before
    assert java_bytes < 80_000 and python_blocks < 1000 and threads <= 0


def test_missing_jvm_is_an_error_and_can_be_mended():
    silently(sys.executable, HERE / "programs.py", "without_jvm")


@pytest.mark.parametrize("program", ["keeps_the_process", "joins_a_jvm", "stops_at_ctrl_c", "exits_during_a_call"])
def test_host(program):
    silently(sys.executable, HERE / "programs.py", program)


def test_mpi_with_ucx_can_be_loaded_after_the_jvm():
    need(*MPI, "python3-mpi4py")
    run(sys.executable, HERE / "programs.py", "loads_mpi_later", ranks=1, OMPI_MCA_pml="ob1,ucx")


def test_ended_threads_leave_the_jvm():
    def count():
        return jpype.JClass("java.lang.Thread").getAllStackTraces().size()

    with ankh.Solver(method="ewald") as solver:
        solver.energy(IONS, None, [1, -1])
        before = count()
        for _ in range(200):
            thread = threading.Thread(target=solver.energy, args=(IONS, None, [1, -1]))
            thread.start()
            thread.join()
    assert count() < before + 10  # join returns a moment before the system's thread ends


def test_vector_bounds_checks_stay_on():
    len(ankh.ForceField([1]))
    assert jpype.JClass("java.lang.System").getProperty("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK") == "2"


def test_results_and_mistakes_on_two_ranks():
    need(*MPI, "python3-mpi4py")
    silently(sys.executable, "-m", "mpi4py", HERE / "programs.py", "on_ranks", ranks=2)


def test_readme_example(water_result):
    lines = (WATER.parents[1] / "README.md").read_text().split("```python\n")[1].split("```")[0]
    assert len(lines.splitlines()) <= 5
    Path("examples").symlink_to(WATER.parent)
    output = run(sys.executable, "-c", lines).stdout
    assert float(output.split()[0]) == pytest.approx(water_result["energy"]["total"], rel=2e-5)
