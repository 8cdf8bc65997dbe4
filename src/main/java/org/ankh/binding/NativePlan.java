package org.ankh.binding;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.NativeCommunicator;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Result;
import org.ankh.solver.Solver;
import org.jspecify.annotations.Nullable;

/**
 * The solver and the MPI ranks behind an {@code ankh_plan}. Each collective call first reads its arguments, then has a
 * {@link Handshake} with the other ranks, and only then computes.
 */
final class NativePlan {
    private final @Nullable NativeCommunicator mpi;
    private final Communicator communicator;
    private final Handshake handshake;
    private final NativeAtoms atoms = new NativeAtoms();
    private final NativeAnalysis analysis = new NativeAnalysis();
    private @Nullable Evaluator evaluator;
    private long knownAtoms = -1;
    private int wanted;

    /** Of the last step of a force field, or empty if that step failed. */
    private Map<String, Double> energies = Map.of();

    private record PlanArguments(
            NativeOptions options, @Nullable NativeForceField field, ByteBuffer handle) {}

    /** Takes over the handle of a communicator from {@code bridge.c}. With 0, the plan is for this process alone. */
    NativePlan(long bridge) {
        mpi = bridge == 0 ? null : new NativeCommunicator(bridge);
        communicator = mpi == null ? LocalCommunicator.single() : mpi;
        handshake = new Handshake(communicator);
    }

    /** Makes one of the header's calls. {@code refusal} is a mistake that the Fortran module has found. */
    void call(Call call, long[] arguments, long handle, @Nullable String refusal) {
        switch (call) {
            case MAKE_PLAN -> make(arguments, handle, refusal);
            case EVALUATE -> evaluate(arguments[0], arguments[1], refusal);
            case UPDATE -> update(arguments[0], arguments[1], refusal);
            case RESET_PREDICTOR ->
                agreed(call, refusal, this::forceFieldSolver, solver -> 0).resetPredictor();
            case MARK_TRIAL ->
                agreed(call, refusal, this::forceFieldSolver, solver -> 0).markTrial();
            case DESTROY -> handshake.agree(Handshake.CLOSE, 0, 0, null);
            case PLAN_COUNT ->
                NativeMemory.at("the count", arguments[0], Integer.BYTES)
                        .putInt(Objects.requireNonNull(evaluator).plans());
            case ENERGY -> putEnergy(arguments[0], arguments[1]);
            default -> analyse(call, arguments, refusal);
        }
    }

    /** Serves {@code ankh_energy}, which is not collective. */
    private void putEnergy(long nameAt, long energyAt) {
        String name = NativeMemory.requiredText("the term's name", nameAt);
        if (energies.isEmpty()) {
            throw new ComputationException("there is no evaluated step of a force field");
        }
        Double energy = energies.get(name);
        if (energy == null) {
            throw new InputException("there is no term named '" + name + "'; there are " + energies.keySet());
        }
        NativeMemory.at("the energy", energyAt, Double.BYTES).putDouble(energy);
    }

    private void analyse(Call call, long[] arguments, @Nullable String refusal) {
        NativeAnalysis.PreparedCall prepared = agreed(
                call,
                refusal,
                () -> analysis.read(call, arguments, forceFieldSolver().analysis()),
                NativeAnalysis.PreparedCall::fingerprint);
        prepared.computation().run();
        agreed(
                call,
                null,
                () -> {
                    prepared.delivery().run();
                    return prepared;
                },
                delivered -> 0);
    }

    private void make(long[] arguments, long handle, @Nullable String refusal) {
        PlanArguments given = agreed(
                Call.MAKE_PLAN,
                refusal,
                () -> {
                    NativeExtras extras = new NativeExtras(arguments[2]);
                    NativeForceField field = arguments[1] == 0 ? null : NativeForceField.read(arguments[1], extras);
                    if (field == null) {
                        extras.checkForBareSites();
                    }
                    knownAtoms = field == null ? -1 : field.knownAtoms();
                    atoms.read(arguments[3], field == null, knownAtoms);
                    return new PlanArguments(
                            NativeOptions.read(arguments[0], extras),
                            field,
                            NativeMemory.at("the plan", arguments[4], Long.BYTES));
                },
                read -> Objects.hash(
                        read.options.fingerprint(),
                        atoms.fingerprint(),
                        read.field == null ? 0 : read.field.fingerprint()));
        Solver.Builder builder = given.options.builder().communicator(communicator);
        boolean energyOnly = given.options.energyOnly();
        if (given.field == null) {
            evaluator = new Evaluator.OfSites(
                    energyOnly
                            ? builder.planEnergy(atoms.box(), atoms.sites())
                            : builder.plan(atoms.box(), atoms.sites()),
                    new Result());
        } else {
            ForceField field = given.field.forceField();
            evaluator = new Evaluator.OfForceField(
                    energyOnly
                            ? builder.planEnergy(field, atoms.box(), atoms.atoms())
                            : builder.plan(field, atoms.box(), atoms.atoms()),
                    new ForceFieldResult());
        }
        given.handle.putLong(handle);
    }

    private void evaluate(long atomsAt, long resultsAt, @Nullable String refusal) {
        Evaluator planned = Objects.requireNonNull(evaluator);
        energies = Map.of();
        NativeResults results = agreed(
                Call.EVALUATE,
                refusal,
                () -> {
                    NativeResults read = new NativeResults(resultsAt);
                    read.putEnergies(Double.NaN, Double.NaN, Double.NaN);
                    wanted = planned.wanted(read);
                    atoms.read(atomsAt, planned instanceof Evaluator.OfSites, knownAtoms);
                    return read;
                },
                read -> atoms.fingerprint());
        analysis.forget();
        planned.evaluate(atoms, wanted, results);
        if (planned instanceof Evaluator.OfForceField forceField) {
            energies = forceField.result().energies();
        }
    }

    private void update(long fieldAt, long extrasAt, @Nullable String refusal) {
        NativeForceField field = agreed(
                Call.UPDATE,
                refusal,
                () -> NativeForceField.read(fieldAt, new NativeExtras(extrasAt)),
                NativeForceField::fingerprint);
        analysis.forget();
        forceFieldSolver().update(field.forceField());
        knownAtoms = field.knownAtoms();
    }

    private ForceFieldSolver forceFieldSolver() {
        if (evaluator instanceof Evaluator.OfForceField planned) {
            return planned.solver();
        }
        throw new InputException("this call needs a plan for a force field, not for bare sites");
    }

    /** Reads a call's arguments, and returns them only if all ranks could read theirs and agree. */
    private <T> T agreed(Call call, @Nullable String refusal, Supplier<T> reading, ToIntFunction<T> fingerprint) {
        String problem = refusal;
        T read = null;
        try {
            read = problem == null ? reading.get() : null;
        } catch (IllegalArgumentException refused) {
            problem = String.valueOf(refused.getMessage());
        }
        wanted = handshake.agree(1 + call.ordinal(), read == null ? 0 : fingerprint.applyAsInt(read), wanted, problem);
        return Objects.requireNonNull(read);
    }

    /** Whether a further call may follow. */
    boolean usable() {
        return evaluator != null && !handshake.closed();
    }

    /** Waits until MPI has sent this rank's messages, at the end of a call in which no rank broke down. */
    void flush() {
        if (mpi != null) {
            mpi.flush();
        }
    }

    /** Frees the solver. If this rank has {@code failed}, the other ranks are told, and stop waiting for it. */
    void close(boolean failed) {
        if (evaluator != null) {
            evaluator.close();
            evaluator = null;
        }
        if (mpi != null) {
            if (failed) {
                mpi.fail();
            }
            mpi.close();
        }
    }
}
