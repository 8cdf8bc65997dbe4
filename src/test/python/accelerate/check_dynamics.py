"""Simulations with ANKH's forces: integrators, barostats, the minimiser, reporters and checkpoints."""

import io
import re
import runpy
from pathlib import Path

import numpy as np
import openmm
import pytest
from openmm import app
from systems import amoeba_water, assert_agrees, energy_and_forces, rigid_water, without_slow_set_up

import ankh

TUTORIAL = Path(__file__).resolve().parents[4] / "docs/tutorials/openmm.md"
MEMBRANE = openmm.MonteCarloMembraneBarostat
BAROSTATS = {
    "isotropic": lambda steps: openmm.MonteCarloBarostat(1, 300, steps),
    "anisotropic": lambda steps: openmm.MonteCarloAnisotropicBarostat((1, 1, 1), 300, True, True, True, steps),
    "membrane": lambda steps: MEMBRANE(1, 0, 300, MEMBRANE.XYIsotropic, MEMBRANE.ZFree, steps),
    "flexible": lambda steps: openmm.MonteCarloFlexibleBarostat(1, 300, steps),
}
INTEGRATORS = {
    "Langevin": lambda: openmm.LangevinMiddleIntegrator(300, 1, 0.002),
    "MTS": lambda: openmm.MTSIntegrator(0.002, [(1, 1), (0, 2)]),
    "MTS Langevin": lambda: openmm.MTSLangevinIntegrator(300, 1, 0.002, [(0, 1), (1, 2)]),
}


def started(model, integrator, platform="CPU"):
    if hasattr(integrator, "setRandomNumberSeed"):
        integrator.setRandomNumberSeed(3)
    context = model.context(integrator, platform)
    context.applyConstraints(1e-8)
    context.setVelocitiesToTemperature(300, 1)
    return context


def with_barostat(model, name, steps):
    barostat = BAROSTATS[name](steps)
    barostat.setRandomNumberSeed(2)
    model.system.addForce(barostat)
    return model


def positions_of(context):
    return context.getState(getPositions=True).getPositions(asNumpy=True)._value


def cell_of(context):
    return context.getState().getPeriodicBoxVectors(asNumpy=True)._value


@pytest.fixture
def results(monkeypatch):
    """Collects the result of every evaluation by ANKH."""
    found, forces = [], ankh.ForceFieldSolver.forces

    def recording(*arguments):
        found.append(forces(*arguments))
        return found[-1]

    monkeypatch.setattr(ankh.ForceFieldSolver, "forces", recording)
    return found


@pytest.mark.parametrize("name", INTEGRATORS)
def test_constrained_dynamics_with_virtual_sites_follow_openmms(name):
    model = rigid_water("tip4pew")
    ends = []
    for each in (model, model.accelerated()[0]):
        context = started(each, INTEGRATORS[name](), "Reference")
        context.getIntegrator().step(5)
        ends.append(positions_of(context))
    # Only a part of the displacement comes from the forces, so its relative error is below theirs.
    assert np.linalg.norm(ends[1] - ends[0]) < 5e-4 * np.linalg.norm(ends[0] - positions_of(model.context()))


@pytest.mark.parametrize("name", BAROSTATS)
def test_a_barostat_takes_openmms_moves_with_one_plan(name):
    model = with_barostat(rigid_water(), name, 1)
    # Both sides use double precision, so that no processor's rounding can turn a move that is barely accepted.
    fast, acceleration = model.accelerated(tolerance=1e-8, force_tolerance=1e-6)
    cells = []
    for each in (model, fast):
        context = started(each, openmm.VerletIntegrator(0.001), "Reference")
        start = cell_of(context)
        context.getIntegrator().step(40 if name == "flexible" else 12)  # few of its first moves are accepted
        cells.append(cell_of(context))
    assert not np.array_equal(cells[1], start)
    assert cells[1] == pytest.approx(cells[0], abs=1e-12)
    assert acceleration.evaluate(context).plans == 1


@pytest.mark.parametrize("multiple_steps", [False, True])
def test_trials_do_not_spoil_the_predictor(results, multiple_steps):
    def iterations(model):
        """The iterations of each step after the predictor has filled, and the cells that the steps ended in."""
        mts = openmm.MTSIntegrator(0.0005, [(1, 1), (0, 2)])
        context = started(model, mts if multiple_steps else openmm.VerletIntegrator(0.0005))
        context.getIntegrator().step(15)
        counts, cells = [], set()
        for _ in range(40):
            context.getIntegrator().step(1)
            energy_and_forces(context)
            counts.append(results[-1].iterations)
            cells.add(cell_of(context)[0, 0])
        return sum(counts), len(cells)

    water = amoeba_water()
    from_zero, _ = iterations(water.accelerated(predictor=False)[0])
    without_trials, _ = iterations(water.accelerated()[0])
    results.clear()
    with_trials, cells = iterations(with_barostat(water, "isotropic", 4).accelerated()[0])
    assert 1 < cells < 11, "some trials are accepted, and some are not"
    assert with_trials <= 1.1 * without_trials < 0.75 * from_zero
    # Each step and each trial is computed once, however often OpenMM asks.
    assert len(results) == 1 + 55 + 55 // 4 and results[-1].plans == 1


@pytest.mark.parametrize("make", [rigid_water, amoeba_water])
def test_minimisation_resolves_clashes(make):
    model = make()
    for moved, fixed, gap in ((0, 30, 0.03), (60, 90, 0.08), (120, 150, 0.12)):
        model.positions[moved:moved + 3] += model.positions[fixed] - model.positions[moved] + [gap, 0, 0]
    fast, _ = model.accelerated()
    context = fast.context()
    assert energy_and_forces(context)[0] > 1e5
    openmm.LocalEnergyMinimizer.minimize(context, 10, 100)
    assert energy_and_forces(context)[0] < -35 * 216
    assert_agrees(context, model)


def test_a_simulation_reports_and_goes_on_from_a_checkpoint(tmp_path):
    model = with_barostat(amoeba_water(), "isotropic", 100)
    fast, _ = model.accelerated()
    simulation = app.Simulation(fast.topology, fast.system, openmm.VerletIntegrator(0.0005))
    simulation.context.setPositions(fast.positions)
    simulation.context.setVelocitiesToTemperature(300, 1)
    table, checkpoint = io.StringIO(), str(tmp_path / "run.chk")
    simulation.reporters = [
        app.StateDataReporter(table, 5, potentialEnergy=True, density=True),
        app.CheckpointReporter(checkpoint, 15),
        app.DCDReporter(str(tmp_path / "run.dcd"), 5),
    ]
    simulation.step(20)
    end, (energy, _) = positions_of(simulation.context), energy_and_forces(simulation.context, {0, 1})
    assert [float(word) for word in table.getvalue().split()[-1].split(",")] == pytest.approx([energy, 0.997], 1e-3)
    simulation.loadCheckpoint(checkpoint)
    start = positions_of(simulation.context)
    simulation.step(5)
    assert np.linalg.norm(positions_of(simulation.context) - end) < 5e-4 * np.linalg.norm(end - start)
    assert_agrees(simulation.context, model)


def test_the_tutorial_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    accelerate = ankh.openmm.accelerate
    monkeypatch.setattr(ankh.openmm, "accelerate", lambda system: accelerate(without_slow_set_up(system)))
    model = rigid_water()
    with open("water.pdb", "w") as file:
        app.PDBFile.writeFile(model.topology, 10 * model.positions, file)
    blocks = re.findall(r"^```python\n(.*?)^```", TUTORIAL.read_text(), re.DOTALL | re.MULTILINE)
    Path("run.py").write_text("".join(blocks))
    script = runpy.run_path("run.py")

    # The run is not seeded, so OpenMM's own dipoles in its last configuration are the reference.
    own = app.ForceField("amoeba2018.xml").createSystem(
        script["pdb"].topology, nonbondedMethod=app.PME, nonbondedCutoff=0.7, rigidWater=False
    )
    (multipoles,) = (force for force in own.getForces() if isinstance(force, openmm.AmoebaMultipoleForce))
    reference = openmm.Platform.getPlatformByName("Reference")
    context = openmm.Context(without_slow_set_up(own), openmm.VerletIntegrator(0.001), reference)
    context.setPeriodicBoxVectors(*cell_of(script["simulation"].context))
    context.setPositions(positions_of(script["simulation"].context))
    molecules = np.array(multipoles.getInducedDipoles(context)).reshape(-1, 3, 3).sum(axis=1)
    debye = 48.03 * np.linalg.norm(molecules, axis=1).mean()
    assert float(capsys.readouterr().out.split()[-2]) == pytest.approx(debye, abs=0.051)  # one decimal is printed
