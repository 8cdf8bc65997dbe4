"""What accelerate and from_openmm make of a System, against OpenMM's own forces."""

import os
import pickle
import threading

import numpy as np
import openmm
import pytest
from openmm import app
from systems import (
    ENERGY_TOLERANCE,
    FORCE_TOLERANCE,
    amoeba_water,
    assert_agrees,
    energy_and_forces,
    own_context,
    protein,
    rigid_water,
)

import ankh

KILOJOULES = 4.184
MODELS = {
    "amoeba water": amoeba_water,
    "direct polarization, no tail": lambda: amoeba_water(polarization="direct", useDispersionCorrection=False),
    "virtual sites and a switch": lambda: rigid_water("tip4pew", switchDistance=0.7),
    "amoeba protein": lambda: protein("amoeba2018.xml"),
    "charged amber protein": lambda: protein("amber14-all.xml", nonbondedMethod=app.PME, nonbondedCutoff=1.9),
}


@pytest.mark.parametrize("name", MODELS)
def test_energy_and_forces_are_openmms(name):
    model = MODELS[name]()
    fast, _ = model.accelerated()
    context = fast.context()
    assert [force.getName() for force in fast.system.getForces() if force.getForceGroup() == 1] == ["ANKH"]
    assert fast.system.usesPeriodicBoundaryConditions() == model.system.usesPeriodicBoundaryConditions()
    assert context.getMolecules() == model.context(platform="Reference").getMolecules()
    assert_agrees(context, model)


def test_a_custom_van_der_waals_force_stays_with_openmm():
    model = rigid_water()
    charges, wells = model.force(openmm.NonbondedForce), openmm.CustomNonbondedForce("b1*b2*exp(-30*r)")
    wells.addPerParticleParameter("b")
    wells.setNonbondedMethod(wells.CutoffPeriodic)
    wells.setCutoffDistance(0.85)
    wells.setForceGroup(1)
    for atom in range(charges.getNumParticles()):
        charges.setParticleParameters(atom, *charges.getParticleParameters(atom)[:2], 0)
        wells.addParticle([100.0 * (atom % 3 == 0)])
    for pair in range(charges.getNumExceptions()):
        wells.addExclusion(*charges.getExceptionParameters(pair)[:2])
    model.system.addForce(wells)
    fast, acceleration = model.accelerated()
    assert_agrees(fast.context(), model)
    assert "van_der_waals" not in acceleration.evaluate(fast.context()).energies


def test_each_force_keeps_its_group():
    model = amoeba_water(polarization="direct")
    model.force(openmm.AmoebaVdwForce).setForceGroup(5)
    fast, acceleration = model.accelerated()
    context = fast.context()
    assert_agrees(context, model, {1})
    assert_agrees(context, model, {5})
    assert acceleration.evaluate(context).polarization < 0 and len(acceleration.solvers) == 2
    their_wells = energy_and_forces(own_context(model, context), {5})[0]
    assert KILOJOULES * acceleration.solvers[1].atom_energies("van_der_waals").sum() == pytest.approx(their_wells, 1e-4)


def test_a_group_for_reciprocal_space_joins_that_of_direct_space():
    model = rigid_water()
    model.force(openmm.NonbondedForce).setReciprocalSpaceForceGroup(2)
    with pytest.warns(UserWarning, match="whole NonbondedForce is now in force group 1"):
        fast, _ = model.accelerated()
    assert_agrees(fast.context(), model, {1, 2})


def with_vanishing_charges():
    """Water whose first ten molecules have charges in proportion to the global parameter "coupling"."""
    model = rigid_water()
    force = model.force(openmm.NonbondedForce)
    force.addGlobalParameter("coupling", 0.75)
    for atom in range(30):
        charge, sigma, epsilon = force.getParticleParameters(atom)
        force.setParticleParameters(atom, 0, sigma, epsilon)
        force.addParticleParameterOffset("coupling", atom, charge._value, 0, 0)
    force.addExceptionParameterOffset("coupling", 0, 0.05, 0, 0)
    return model


def test_global_parameters_change_charges():
    model = with_vanishing_charges()
    fast, acceleration = model.accelerated()
    context = fast.context()
    assert context.getParameter("coupling") == 0.75
    for coupling in (0.75, 0, 1, 0):
        context.setParameter("coupling", coupling)
        assert_agrees(context, model)
    assert acceleration.evaluate(context).plans == 1


def test_amoebas_lambda_softens_van_der_waals():
    model = amoeba_water(polarization="direct")
    force = model.force(openmm.AmoebaVdwForce)
    force.setAlchemicalMethod(force.Decouple)
    for atom in range(30):
        values = force.getParticleParameters(atom)
        force.setParticleParameters(atom, *values[:4], True, *values[5:])
    context = model.accelerated()[0].context()
    whole = energy_and_forces(context)[0]
    context.setParameter(force.Lambda(), 0.6)
    assert abs(energy_and_forces(context)[0] - whole) > 10
    assert_agrees(context, model)


def test_a_serialized_system_keeps_its_forces_and_options():
    model = with_vanishing_charges()
    fast, _ = model.accelerated(tolerance=1e-6, force_tolerance=5e-5)
    expected = energy_and_forces(fast.context())
    fast.system = openmm.XmlSerializer.deserialize(openmm.XmlSerializer.serialize(fast.system))
    fast.system = pickle.loads(pickle.dumps(fast.system))
    context = fast.context()
    assert np.array_equal(energy_and_forces(context)[1], expected[1])
    context.setParameter("coupling", 0.2)
    assert_agrees(context, model)


def test_induced_dipoles_and_analyses_are_those_of_the_context_that_is_named():
    model = amoeba_water()
    fast, acceleration = model.accelerated()
    context, other = fast.context(), fast.context()
    other.getIntegrator().step(3)
    result = acceleration.evaluate(context)
    dipoles = 10 * np.array(model.force(openmm.AmoebaMultipoleForce).getInducedDipoles(own_context(model, context)))
    assert np.linalg.norm(result.induced_dipoles - dipoles) < FORCE_TOLERANCE * np.linalg.norm(dipoles)
    assert acceleration.solver.atom_energies().sum(axis=0) == pytest.approx(
        [result.permanent, result.polarization], rel=2 * ENERGY_TOLERANCE
    )
    result.forces[:] = 0
    assert energy_and_forces(context)[1].any()


@pytest.mark.parametrize("accelerated", [False, True])
def test_the_force_field_of_a_live_system(accelerated):
    model = amoeba_water(polarization="direct", useDispersionCorrection=False)
    system = model.accelerated()[0].system if accelerated else model.system
    model.force(openmm.AmoebaVdwForce).setForceGroup(2)
    own = model.context(platform="Reference")
    box = model.system.getDefaultPeriodicBoxVectors()
    for terms, groups in (((), {1}), ("van_der_waals", {1, 2})):
        field = pickle.loads(pickle.dumps(ankh.ForceField.from_openmm(system, terms=terms)))
        with ankh.ForceFieldSolver(field) as solver:
            energy = KILOJOULES * solver.energy(10 * model.positions, box).energy
        assert energy == pytest.approx(energy_and_forces(own, groups)[0], rel=2 * ENERGY_TOLERANCE)


def with_second_charges():
    """The force that is refused comes after one that ANKH has accepted."""
    model, other = amoeba_water(), rigid_water(nonbondedMethod=app.CutoffPeriodic)
    field = openmm.XmlSerializer.clone(other.force(openmm.NonbondedForce))
    field.setForceGroup(3)
    model.system.addForce(field)
    return model


def with_force(force):
    model = rigid_water()
    model.system.addForce(force)
    return model


REFUSALS = {
    "GBSAOBCForce.*implicit solvent": (lambda: with_force(openmm.GBSAOBCForce()), {}),
    "CustomGBForce.*implicit solvent": (lambda: with_force(openmm.CustomGBForce()), {}),
    "Kirkwood.*implicit solvent": (lambda: with_force(openmm.AmoebaGeneralizedKirkwoodForce()), {}),
    "DrudeForce": (lambda: with_force(openmm.DrudeForce()), {}),
    "extrapolated polarization": (lambda: amoeba_water(polarization="extrapolated"), {}),
    "^NonbondedForce with CutoffPeriodic.*reaction field": (with_second_charges, {}),
    "LJPME": (lambda: rigid_water(nonbondedMethod=app.LJPME), {}),
    "accelerated already": (lambda: rigid_water().accelerated()[0], {}),
    "tolerance": (rigid_water, {"tolerance": 5}),
    "comm is not supported": (rigid_water, {"comm": object()}),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal_names_its_cause_and_leaves_the_system_untouched(message):
    make, options = REFUSALS[message]
    system = make().system
    before = openmm.XmlSerializer.serialize(system)
    with pytest.raises(ValueError, match=message):
        ankh.openmm.accelerate(system, **options)
    assert openmm.XmlSerializer.serialize(system) == before


def test_extrapolated_polarization_can_be_overridden():
    fast, _ = amoeba_water(polarization="extrapolated").accelerated(polarization="direct")
    assert_agrees(fast.context(), amoeba_water(polarization="direct"))


def test_errors_name_particles_as_openmm_counts_them():
    model = rigid_water()
    context = model.accelerated()[0].context()
    positions = model.positions.copy()
    positions[7] = positions[301]
    context.setPositions(positions)
    with pytest.raises(openmm.OpenMMException, match=r"^ANKH: particle (7\b.* particle 301|301\b.* particle 7)\b"):
        energy_and_forces(context)
    context.setPositions(model.positions)
    assert_agrees(context, model)


def test_an_exception_across_half_the_cell_is_refused():
    model = rigid_water()
    edge = model.system.getDefaultPeriodicBoxVectors()[0].x
    far = int(np.argmin(np.abs(model.positions[:, 0] - model.positions[0, 0] - 0.55 * edge)))
    model.force(openmm.NonbondedForce).addException(0, far, 0.1, 0.3, 0)
    with pytest.raises(openmm.OpenMMException, match=f"^ANKH: particle 0 .* particle {far}"):
        energy_and_forces(model.accelerated()[0].context())


def test_new_parameters_given_to_the_solver_count_at_once():
    model, other = rigid_water(), rigid_water("spce")
    fast, acceleration = model.accelerated()
    context = fast.context()
    assert_agrees(context, model)
    acceleration.solver.update(ankh.ForceField.from_openmm(other.system, terms="van_der_waals"))
    assert_agrees(context, other)


def test_a_variable_for_a_removed_force_stays_safe():
    model = rigid_water()
    force = model.force(openmm.NonbondedForce)
    before = openmm.XmlSerializer.serialize(force)
    ankh.openmm.accelerate(model.system)
    assert openmm.XmlSerializer.serialize(force) == before
    with pytest.raises(openmm.OpenMMException, match="not present in the Context"):
        force.updateParametersInContext(model.context())


def test_an_earlier_context_is_warned_of():
    model = rigid_water()
    context = model.context()
    with pytest.warns(UserWarning, match="already has a Context"):
        ankh.openmm.accelerate(context.getSystem())


def test_all_cores_compute_unless_openmm_is_told_otherwise(monkeypatch):
    given = []
    monkeypatch.setattr(ankh._openmm_force, "ForceFieldSolver", lambda _, threads, **rest: given.append(threads))
    monkeypatch.delenv("OPENMM_CPU_THREADS", raising=False)
    model = rigid_water()
    model.accelerated()
    monkeypatch.setenv("OPENMM_CPU_THREADS", "5")
    model.accelerated()
    model.accelerated(threads=3)
    cores = ankh._calls.jpype.JClass("java.lang.Runtime").getRuntime().availableProcessors()
    assert given == [cores, 5, 3] and cores <= len(os.sched_getaffinity(0))


def test_two_contexts_on_two_threads_keep_their_own_parameters_and_cells():
    model = with_vanishing_charges()
    fast, _ = model.accelerated()
    contexts = [fast.context(), fast.context()]
    contexts[1].setParameter("coupling", 0.1)
    contexts[1].setPeriodicBoxVectors(*(1.01 * vector for vector in model.system.getDefaultPeriodicBoxVectors()))
    threads = [threading.Thread(target=context.getIntegrator().step, args=(10,)) for context in contexts]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    for context in contexts:
        assert context.getStepCount() == 10
        assert_agrees(context, model)
