package org.ankh.cli;

import java.io.PrintStream;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;

/**
 * What a command runs with on one rank.
 *
 * @param localRanks the ranks of the job on this rank's host
 * @param out for results
 * @param err for notices, progress and errors
 */
record Context(Communicator communicator, int localRanks, PrintStream out, PrintStream err) {
    /** Whether this is the rank that speaks for the job. */
    boolean leads() {
        return communicator.rank() == 0;
    }

    /** Prints a result at once. A full disk or a closed pipe ends the job. */
    void output(String text) {
        out.print(text);
        if (out.checkError()) {
            throw new ComputationException("cannot write to standard output");
        }
    }

    /** Tells the user something, once for the whole job. */
    void tell(String kind, String text) {
        if (leads()) {
            print(kind, text);
        }
    }

    /** Prints a message from this rank. Control characters of the user's text must not reach a terminal as such. */
    void print(String kind, String text) {
        err.println("ankh: " + kind + ": " + text.replaceAll("[\\p{Cc}&&[^\n]]", "?"));
    }
}
