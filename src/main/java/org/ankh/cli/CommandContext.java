package org.ankh.cli;

import java.io.PrintStream;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.parallel.Ranks;

/**
 * What a command runs with on one rank: the other ranks and the standard streams. It sees to it that a message is
 * printed once for the whole job, and that a failure on one rank stops them all.
 *
 * @param localRanks the number of the job's ranks on this rank's host
 * @param out for results
 * @param err for notices, progress and errors
 */
record CommandContext(Communicator communicator, Ranks ranks, int localRanks, PrintStream out, PrintStream err) {
    /** Ends the command on every rank, after one rank has printed the cause. */
    static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final int status;

        Stopped(int status) {
            super(null, null, false, false);
            this.status = status;
        }
    }

    CommandContext(Communicator communicator, int localRanks, PrintStream out, PrintStream err) {
        this(communicator, new Ranks(communicator), localRanks, out, err);
    }

    /** Whether this is rank 0, which prints the results and writes the files. */
    boolean isRoot() {
        return ranks.rank() == 0;
    }

    /**
     * Runs a step that may fail on some ranks only, such as reading a file. The lowest rank that failed then prints
     * why, and all throw {@link Stopped}. Collective. A failing step must not leave a rank waiting for a message.
     */
    void failTogether(Runnable step) {
        RuntimeException problem = null;
        try {
            step.run();
        } catch (InputException | ComputationException failure) {
            problem = failure;
        }
        int first = ranks.first(problem != null);
        if (first == ranks.size()) {
            return;
        }
        int status = 0;
        if (problem != null && first == ranks.rank()) {
            print("error", (first == 0 ? "" : "rank " + first + ": ") + problem.getMessage());
            status = Commands.status(problem);
        }
        throw new Stopped((int) ranks.max(status));
    }

    /** Prints a result at once. A full disk or a closed pipe ends the job. */
    void output(String text) {
        out.print(text);
        if (out.checkError()) {
            throw new ComputationException("cannot write to standard output");
        }
    }

    /** Prints a notice, warning or error that all ranks know of, once for the whole job. */
    void tell(String kind, String text) {
        if (isRoot()) {
            print(kind, text);
        }
    }

    /** Prints a message from this rank. Control characters from the user's files must not reach a terminal. */
    void print(String kind, String text) {
        err.println("ankh: " + kind + ": " + text.replaceAll("[\\p{Cc}&&[^\n]]", "?"));
    }
}
