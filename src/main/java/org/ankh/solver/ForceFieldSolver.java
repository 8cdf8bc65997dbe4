package org.ankh.solver;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.ankh.forcefield.ForceFieldModel;
import org.ankh.forcefield.ForceFieldStep;
import org.ankh.model.Phase;
import org.ankh.model.Work;
import org.ankh.parallel.Team;

/**
 * Computes a {@link ForceField} step after step: local frames, bonded scaling and induced dipoles around the tinfoil
 * lattice sum, or the direct sum in open space. {@link Solver.Builder#plan(ForceField, Box, Atoms)} makes one.
 *
 * <p>The positions and the cell may change from call to call. The plan is kept for as long as it holds the tolerances,
 * and is remade when it would not. Equal sequences of calls give equal bits, on any number of threads.
 *
 * <p>On several ranks every call that evaluates is collective. Each rank passes any of the atoms, possibly none and
 * possibly others at each call, and gets their results in its own order. A solver serves one thread at a time.
 *
 * <p>Atoms that are missing, passed twice or not finite, and an undefined local frame, are an {@link
 * IllegalArgumentException} on every rank. Atoms that coincide, and dipoles without a stable solution, are an {@link
 * IllegalStateException} on every rank. The solver stays usable after either.
 */
public final class ForceFieldSolver implements AutoCloseable {
    private final Team team;
    private final Function<ForceField, ForceFieldModel> models;
    private final ForceFieldStep step;
    private final Analysis analysis;
    private long messages;
    private long bytes;
    private boolean closed;

    ForceFieldSolver(Team team, Function<ForceField, ForceFieldModel> models, ForceFieldStep step) {
        this.team = team;
        this.models = models;
        this.step = step;
        analysis = new Analysis(team.ranks(), step.analysis());
    }

    /**
     * Computes the energy terms and the induced dipoles.
     *
     * @param box the boundary
     * @param atoms this rank's atoms
     * @param result where they go
     * @return {@code result}
     */
    public ForceFieldResult energy(Box box, Atoms atoms, ForceFieldResult result) {
        return evaluate(box, atoms, result, false, false);
    }

    /**
     * Computes the forces too.
     *
     * @param box the boundary
     * @param atoms this rank's atoms
     * @param result where they go
     * @return {@code result}
     */
    public ForceFieldResult forces(Box box, Atoms atoms, ForceFieldResult result) {
        return evaluate(box, atoms, result, true, false);
    }

    /**
     * Computes the forces and the virial too.
     *
     * @param box the boundary
     * @param atoms this rank's atoms
     * @param result where they go
     * @return {@code result}
     */
    public ForceFieldResult forcesAndVirial(Box box, Atoms atoms, ForceFieldResult result) {
        return evaluate(box, atoms, result, true, true);
    }

    private ForceFieldResult evaluate(Box box, Atoms atoms, ForceFieldResult result, boolean forces, boolean virial) {
        checkOpen();
        team.profile().restart();
        messages = team.ranks().messages();
        bytes = team.ranks().bytes();
        analysis.follow(null, 0);
        step.move(box.cell, atoms.indices, atoms.positions);
        analysis.follow(result.fill(step, forces, virial), atoms.positions.length / 3);
        return result;
    }

    /**
     * Gives access to energies by atom and by group, and to potentials.
     *
     * @return what answers for the step evaluated last, now and after later steps
     */
    public Analysis analysis() {
        return analysis;
    }

    /**
     * Makes the {@linkplain Solver.Builder#predictor predictor} forget the earlier steps. Call it on every rank when
     * the next call does not continue the dynamics, as after an exchange of replicas. Forgetting to costs only time.
     */
    public void resetPredictor() {
        step.resetPredictor();
    }

    /**
     * Declares the next call a Monte Carlo trial of the present step, such as a barostat's, and no step of dynamics.
     * The {@linkplain Solver.Builder#predictor predictor} keeps its earlier steps. If the call after the trial has the
     * trial's cell, the trial counts as accepted, and those steps are moved along with it. Call it on every rank.
     */
    public void markTrial() {
        step.markTrial();
    }

    /**
     * Changes the parameters from the next call on, and resets the predictor. The plan is kept if it still holds.
     * Collective.
     *
     * @param forceField for the same system, such as with other charges
     */
    public void update(ForceField forceField) {
        checkOpen();
        analysis.follow(null, 0);
        step.use(models.apply(forceField));
    }

    /**
     * The atoms that this rank computes. A caller that is free to choose passes these, in this order, and then no
     * position or force has to travel. They change now and then, as atoms diffuse.
     *
     * @return their indices, in a new array
     */
    public long[] localAtoms() {
        return step.homeAtoms();
    }

    /**
     * What runs.
     *
     * @return the plan of the last call
     */
    public PlanInfo plan() {
        return new PlanInfo(step.plan());
    }

    /**
     * How often the solver has planned. The logger {@code org.ankh.plans} says why it made each plan after the first.
     *
     * @return the number of plans made so far, the first included
     */
    public int plans() {
        return step.plans();
    }

    /**
     * Where this rank's time went in the last evaluation.
     *
     * @return seconds by the names under {@code timing.phases} in the command's results
     */
    public Map<String, Double> seconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        for (Phase phase : Phase.values()) {
            seconds.put(phase.name().toLowerCase(Locale.ROOT), team.profile().seconds(phase));
        }
        seconds.putAll(team.profile().termSeconds());
        return seconds;
    }

    /**
     * What this rank did in the last evaluation.
     *
     * @return counts by the names under {@code work} in the command's results, and {@code messages} and {@code bytes}
     */
    public Map<String, Long> work() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (Work kind : Work.values()) {
            counts.put(kind.name().toLowerCase(Locale.ROOT), team.profile().counted(kind));
        }
        counts.put("messages", team.ranks().messages() - messages);
        counts.put("bytes", team.ranks().bytes() - bytes);
        return counts;
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the solver is closed");
        }
    }

    /** Ends the solver's threads. The communicator stays open. */
    @Override
    public void close() {
        closed = true;
        analysis.follow(null, 0);
        team.close();
    }
}
