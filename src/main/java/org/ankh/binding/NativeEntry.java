package org.ankh.binding;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of libankh: every function of {@code ankh.h} arrives at {@link #call}, which finds the plan and turns
 * exceptions into statuses. No handle is used twice, so the handle of a destroyed plan stays an error.
 */
final class NativeEntry {
    private static final int OK = 0;
    private static final int BAD_INPUT = 1;
    private static final int FAILED = 2;
    private static final int NO_PLAN = 3;
    private static final int BROKEN = 5;

    private static final Map<Long, NativePlan> PLANS = new ConcurrentHashMap<>();

    /** Handles start far from the small numbers that an uninitialized variable tends to hold. */
    private static final AtomicLong LAST_HANDLE = new AtomicLong(0x414e_4b48_0000_0000L);

    static {
        HostLog.install();
    }

    private NativeEntry() {}

    private record Outcome(int status, String message) {}

    /**
     * Makes a call, and returns one of the header's statuses.
     *
     * @param handle the plan; for a new plan, the handle of its communicator or 0
     * @param address where the call's arguments are
     * @param message the address of a text: before the call, empty or a reason to refuse the call; afterwards, its
     *     error, or for {@link Call#LOG} the log
     */
    static int call(int code, long handle, long address, long message, int messageSize) {
        Call call = Call.values()[code];
        long[] arguments = NativeMemory.longs("the arguments", address, call.arguments);
        String text = NativeMemory.text(message);
        String refusal = text == null || text.isEmpty() ? null : text;
        Outcome outcome;
        if (call == Call.READ) {
            outcome = attempt(() -> read(arguments));
        } else if (call == Call.LOG) {
            outcome = new Outcome(OK, log());
        } else if (call == Call.MAKE_PLAN) {
            long made = LAST_HANDLE.incrementAndGet();
            PLANS.put(made, new NativePlan(handle));
            outcome = onPlan(call, made, arguments, refusal);
        } else {
            outcome = onPlan(call, handle, arguments, refusal);
        }
        NativeMemory.putText(message, messageSize, outcome.message);
        return outcome.status;
    }

    private static Outcome onPlan(Call call, long handle, long[] arguments, @Nullable String refusal) {
        Outcome missing = new Outcome(NO_PLAN, "there is no such plan: it was destroyed, or never made");
        NativePlan plan = PLANS.get(handle);
        if (plan == null) {
            return missing;
        }
        synchronized (plan) {
            if (!PLANS.containsKey(handle)) {
                return missing;
            }
            Outcome outcome = attempt(() -> plan.call(call, arguments, handle, refusal));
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

    /** The solvers throw the first two exceptions on every rank. Any other may have struck this rank alone. */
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

    private static String log() {
        StringBuilder text = new StringBuilder();
        for (HostLog.Line line = HostLog.poll(); line != null; line = HostLog.poll()) {
            text.append(line.level().equals("INFO") ? "notice: " : "warning: ")
                    .append(line.text())
                    .append('\n');
        }
        return text.toString();
    }

    /** Serves {@code ankh_read}, which needs no plan. */
    private static void read(long[] arguments) {
        ByteBuffer count = NativeMemory.at("the count", arguments[1], Long.BYTES);
        try (SystemFile file = NativeForceField.reader(arguments[0]).open()) {
            long room = count.getLong(0);
            long atoms =
                    NativeMemory.count("the number of atoms", file.forceField().atoms());
            count.putLong(0, atoms);
            if (arguments[2] != 0) {
                if (room < atoms) {
                    throw new InputException("the file has " + atoms + " atoms, and there is room for " + room);
                }
                NativeMemory.put(arguments[2], file.positions());
            }
            NativeMemory.put(arguments[3], file.box().vectors());
            if (arguments[4] != 0) {
                NativeMemory.at("", arguments[4], Integer.BYTES)
                        .putInt(NativeAtoms.Boundary.of(file.box()).ordinal());
            }
        }
    }
}
