package org.ankh.launch.process;

import java.io.PrintStream;
import org.ankh.comm.Communicator;

/** What each rank runs. Either every rank returns a status, or one throws and the launcher ends the others. */
@FunctionalInterface
public interface RankProgram {
    int run(String[] arguments, Communicator communicator, int localRanks, PrintStream out, PrintStream err);
}
