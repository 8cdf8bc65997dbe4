package org.ankh.launch.process;

import org.ankh.cli.Commands;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/** Why a job ends early: its exit status and the one line that the user reads. */
public record Failure(int status, String message) {
    private static final int MEBIBYTE_SHIFT = 20;

    public Failure(String message) {
        this(Commands.FAILED, message);
    }

    /** For a rank whose process has vanished. */
    public static Failure killed() {
        return new Failure("its process was killed, perhaps for lack of memory, or its JVM crashed");
    }

    /** For a rank that some others can no longer reach. */
    public static Failure linkCut(String others, int seconds) {
        return new Failure("its link is cut; no contact with " + others + " for " + seconds + " s");
    }

    /** Whether all ranks usually throw this together, as for a bad input. A rank's number then means nothing. */
    public static boolean isUsuallyShared(Throwable problem) {
        return problem instanceof InputException || problem instanceof ComputationException;
    }

    public static Failure of(Throwable problem) {
        if (problem instanceof InputException) {
            return new Failure(Commands.REFUSED, String.valueOf(problem.getMessage()));
        }
        if (problem instanceof ComputationException) {
            return new Failure(String.valueOf(problem.getMessage()));
        }
        Throwable root = problem;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        if (root instanceof OutOfMemoryError) {
            return new Failure("out of memory (" + root.getMessage() + ") with a heap of " + heapMebibytes()
                    + " MiB; raise it with ANKH_JAVA_OPTS=-Xmx..., or spread the job over more hosts");
        }
        StackTraceElement[] trace = root.getStackTrace();
        return new Failure(root + (trace.length > 0 ? " at " + trace[0] : ""));
    }

    public static long heapMebibytes() {
        return Runtime.getRuntime().maxMemory() >> MEBIBYTE_SHIFT;
    }

    /** This failure, with the rank or host where it happened in front of its message. */
    public Failure at(String place) {
        return new Failure(status, place + ": " + message);
    }
}
