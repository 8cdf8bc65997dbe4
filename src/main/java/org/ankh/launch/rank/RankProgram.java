package org.ankh.launch.rank;

import java.io.PrintStream;
import org.ankh.comm.Communicator;

/** The command that each rank runs. Either every rank returns a status, or one throws and the whole job is ended. */
@FunctionalInterface
public interface RankProgram {
    /** Returns the exit status. {@code localRanks} is the number of ranks that share this rank's cores. */
    int run(String[] arguments, Communicator communicator, int localRanks, PrintStream out, PrintStream err);
}
