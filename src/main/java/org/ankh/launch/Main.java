package org.ankh.launch;

import java.io.PrintStream;
import org.ankh.cli.Commands;
import org.ankh.comm.Communicator;

/** The jar's entry point, for the user's command and for each rank of a job. */
public final class Main {
    private static final Launcher LAUNCHER = new Launcher(Main.class, Main::runRank);

    private Main() {}

    public static void main(String[] arguments) {
        LAUNCHER.enter(
                arguments,
                () -> isDoctor(arguments) ? new Doctor().examine(LAUNCHER, arguments) : LAUNCHER.run(arguments));
    }

    private static int runRank(
            String[] arguments, Communicator ranks, int localRanks, PrintStream out, PrintStream err) {
        return isDoctor(arguments)
                ? Doctor.examineRanks(ranks, out)
                : Commands.run(arguments, ranks, localRanks, out, err);
    }

    private static boolean isDoctor(String[] arguments) {
        return arguments.length > 0 && arguments[0].equals(Doctor.COMMAND);
    }
}
