package org.ankh.launch.process;

import org.ankh.cli.Commands;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/** Why a job ends early: its exit status and the one line that the user reads. */
public record Failure(int status, String message) {
    public static final String KILLED = "its process was killed, perhaps for lack of memory, or its JVM crashed";

    private static final int MEBIBYTE_SHIFT = 20;

    public Failure(String message) {
        this(Commands.FAILED, message);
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

    /** The same failure, said to have happened on a rank or host. */
    public Failure at(String place) {
        return new Failure(status, place + ": " + message);
    }
}
