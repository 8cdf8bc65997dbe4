package org.ankh.binding;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/** The one method that libankh calls. Handles are never used twice, so that of a destroyed plan stays an error. */
final class NativeEntry {
    private static final int OK = 0;
    private static final int BAD_INPUT = 1;
    private static final int FAILED = 2;
    private static final int NO_PLAN = 3;
    private static final int BROKEN = 5;

    private static final Map<Long, NativePlan> PLANS = new ConcurrentHashMap<>();

    /** Far from the small numbers that a variable which was never set tends to hold. */
    private static final AtomicLong LAST_HANDLE = new AtomicLong(0x414e_4b48_0000_0000L);

    private NativeEntry() {}

    private record Outcome(int status, String message) {}

    /**
     * Makes a call, and returns one of the header's statuses.
     *
     * @param handle the plan; for a new one, its MPI bridge or 0
     * @param arguments the address of the call's pointers
     * @param message the address of a text: before the call a reason to refuse it or none, and afterwards its error
     */
    static int call(int code, long handle, long arguments, long message, int messageSize) {
        Call call = Call.values()[code];
        long[] pointers = NativeMemory.longs("the arguments", arguments, call.pointers);
        String text = NativeMemory.text(message);
        String refusal = text == null || text.isEmpty() ? null : text;
        Outcome outcome;
        if (call == Call.READ) {
            outcome = attempt(() -> read(pointers));
        } else if (call == Call.MAKE_PLAN) {
            long made = LAST_HANDLE.incrementAndGet();
            PLANS.put(made, new NativePlan(handle));
            outcome = onPlan(call, made, pointers, refusal);
        } else {
            outcome = onPlan(call, handle, pointers, refusal);
        }
        NativeMemory.putText(message, messageSize, outcome.message);
        return outcome.status;
    }

    private static Outcome onPlan(Call call, long handle, long[] pointers, @Nullable String refusal) {
        Outcome missing = new Outcome(NO_PLAN, "there is no such plan: it was destroyed, or never made");
        NativePlan plan = PLANS.get(handle);
        if (plan == null) {
            return missing;
        }
        synchronized (plan) {
            if (!PLANS.containsKey(handle)) {
                return missing;
            }
            Outcome outcome = attempt(() -> plan.call(call, pointers, handle, refusal));
            if (outcome.status != BROKEN) {
                Outcome flushed = attempt(plan::flush);
                outcome = flushed.status == OK ? outcome : flushed;
            }
            if (outcome.status == BROKEN || !plan.usable()) {
                PLANS.remove(handle);
                plan.close(outcome.status == BROKEN);
                boolean destroyedElsewhere = outcome.status == BAD_INPUT && call != Call.MAKE_PLAN;
                return destroyedElsewhere ? new Outcome(NO_PLAN, outcome.message) : outcome;
            }
            return outcome;
        }
    }

    /** The solvers throw the first two on every rank. Anything else may have struck this one alone. */
    private static Outcome attempt(Runnable action) {
        try {
            action.run();
            return new Outcome(OK, "");
        } catch (InputException problem) {
            return new Outcome(BAD_INPUT, String.valueOf(problem.getMessage()));
        } catch (ComputationException problem) {
            return new Outcome(FAILED, String.valueOf(problem.getMessage()));
        } catch (OutOfMemoryError problem) {
            return new Outcome(BROKEN, "the JVM is out of memory; raise -Xmx in ANKH_JAVA_OPTS");
        } catch (IllegalStateException | IllegalArgumentException problem) {
            return new Outcome(BROKEN, String.valueOf(problem.getMessage()));
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError problem) {
            return new Outcome(BROKEN, problem.toString());
        }
    }

    private static void read(long[] pointers) {
        ByteBuffer count = NativeMemory.at("the count", pointers[1], Long.BYTES);
        try (SystemFile file = NativeForceField.open(pointers[0])) {
            long room = count.getLong(0);
            long atoms =
                    NativeMemory.count("the number of atoms", file.forceField().atoms());
            count.putLong(0, atoms);
            if (pointers[2] != 0) {
                if (room < atoms) {
                    throw new InputException("the file has " + atoms + " atoms, and there is room for " + room);
                }
                NativeMemory.put(pointers[2], file.positions());
            }
            NativeMemory.put(pointers[3], file.box().vectors());
            if (pointers[4] != 0) {
                NativeMemory.at("", pointers[4], Integer.BYTES)
                        .putInt(NativeAtoms.Boundary.of(file.box()).ordinal());
            }
        }
    }
}
