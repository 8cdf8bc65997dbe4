package org.ankh.binding;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.ankh.comm.Communicator;
import org.ankh.comm.LocalCommunicator;
import org.ankh.comm.NativeCommunicator;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Result;
import org.ankh.solver.Solver;
import org.jspecify.annotations.Nullable;

/** What an {@code ankh_plan} stands for. Each call reads its arguments, shakes hands, and only then computes. */
final class NativePlan {
    private final @Nullable NativeCommunicator mpi;
    private final Communicator communicator;
    private final Handshake handshake;
    private final NativeAtoms atoms = new NativeAtoms();
    private final NativeAnalysis analysis = new NativeAnalysis();
    private @Nullable Evaluator evaluator;
    private long knownAtoms = -1;
    private int wanted;

    private record Making(NativeOptions options, @Nullable NativeForceField field, ByteBuffer handle) {}

    /** Takes over an MPI bridge, or with 0 serves this process alone. */
    NativePlan(long bridge) {
        mpi = bridge == 0 ? null : new NativeCommunicator(bridge);
        communicator = mpi == null ? LocalCommunicator.single() : mpi;
        handshake = new Handshake(communicator);
    }

    /** Makes one of the header's calls. {@code refusal} is a mistake that the caller's own language has found. */
    void call(Call call, long[] pointers, long handle, @Nullable String refusal) {
        switch (call) {
            case MAKE_PLAN -> make(pointers, handle, refusal);
            case EVALUATE -> evaluate(pointers[0], pointers[1], refusal);
            case UPDATE -> update(pointers[0], refusal);
            case RESET_PREDICTOR ->
                agreed(call, refusal, this::forceFieldSolver, solver -> 0).resetPredictor();
            case DESTROY -> handshake.agree(Handshake.CLOSE, 0, 0, null);
            default -> answer(call, pointers, refusal);
        }
    }

    private void answer(Call call, long[] arguments, @Nullable String refusal) {
        NativeAnalysis.Question question = agreed(
                call,
                refusal,
                () -> analysis.read(call, arguments, forceFieldSolver().analysis()),
                NativeAnalysis.Question::fingerprint);
        question.answer().run();
        agreed(
                call,
                null,
                () -> {
                    question.delivery().run();
                    return question;
                },
                delivered -> 0);
    }

    private void make(long[] pointers, long handle, @Nullable String refusal) {
        Making making = agreed(
                Call.MAKE_PLAN,
                refusal,
                () -> {
                    NativeForceField field = pointers[1] == 0 ? null : NativeForceField.read(pointers[1]);
                    knownAtoms = field == null ? -1 : field.knownAtoms();
                    atoms.read(pointers[2], field == null, knownAtoms);
                    return new Making(
                            NativeOptions.read(pointers[0]), field, NativeMemory.at("the plan", pointers[3], 8));
                },
                read -> Objects.hash(read.options.fingerprint(), atoms.fingerprint(), read.field == null, knownAtoms));
        Solver.Builder builder = making.options.builder().communicator(communicator);
        boolean energyOnly = making.options.energyOnly();
        if (making.field == null) {
            evaluator = new Evaluator.OfSites(
                    energyOnly
                            ? builder.planEnergy(atoms.box(), atoms.sites())
                            : builder.plan(atoms.box(), atoms.sites()),
                    new Result());
        } else {
            ForceField field = making.field.forceField();
            evaluator = new Evaluator.OfForceField(
                    energyOnly
                            ? builder.planEnergy(field, atoms.box(), atoms.atoms())
                            : builder.plan(field, atoms.box(), atoms.atoms()),
                    new ForceFieldResult());
        }
        making.handle.putLong(handle);
    }

    private void evaluate(long atomsAt, long resultsAt, @Nullable String refusal) {
        Evaluator planned = Objects.requireNonNull(evaluator);
        NativeResults results = agreed(
                Call.EVALUATE,
                refusal,
                () -> {
                    NativeResults read = new NativeResults(resultsAt);
                    read.putEnergies(Double.NaN, Double.NaN);
                    wanted = planned.wanted(read);
                    atoms.read(atomsAt, planned instanceof Evaluator.OfSites, knownAtoms);
                    return read;
                },
                read -> atoms.fingerprint());
        analysis.forget();
        planned.evaluate(atoms, wanted, results);
    }

    private void update(long fieldAt, @Nullable String refusal) {
        NativeForceField field = agreed(
                Call.UPDATE, refusal, () -> NativeForceField.read(fieldAt), read -> Long.hashCode(read.knownAtoms()));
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

    /** Reads a call's arguments, and returns only if all ranks could. */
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

    /** Ends a call that all ranks have come through. */
    void flush() {
        if (mpi != null) {
            mpi.flush();
        }
    }

    /** With {@code failed}, other ranks that wait for this one stop waiting. */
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
