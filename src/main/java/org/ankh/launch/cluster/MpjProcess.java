package org.ankh.launch.cluster;

import java.io.File;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.ankh.comm.Threads;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.Scratch;

/** MPJ's daemon or its starter, in a small JVM that cannot outlive the process that started it. */
final class MpjProcess {
    /** For JVMs that only pass words along. */
    static final List<String> SMALL_JVM =
            List.of("-Xms8m", "-Xmx128m", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-XX:ParallelGCThreads=1");

    /** The variables that add JVM flags. The ranks get the launcher's flags, which include these. */
    static final List<String> FLAG_VARIABLES = List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    // Below the ports that niodev picks (25000 to 40000) and those that Linux hands out.
    private static final int FIRST_PORT = 10_000;
    private static final int END_PORT = 25_000;

    private MpjProcess() {}

    /** Runs the main class that the first argument names, until standard input closes. */
    public static void main(String[] arguments) throws ReflectiveOperationException {
        Threads.tether(() -> Runtime.getRuntime().halt(1));
        Object rest = Arrays.copyOfRange(arguments, 1, arguments.length);
        Class.forName(arguments[0]).getMethod("main", String[].class).invoke(null, rest);
    }

    /**
     * A process whose MPJ home is the scratch directory, with a configuration of its own.
     *
     * @param words further JVM flags, then this class's name, and MPJ's main class with its arguments
     */
    static ProcessBuilder builder(Path jar, Scratch home, int starterPort, List<String> words) {
        home.write("conf/mpjexpress.conf", """
                mpjexpress.version=0.44
                mpjexpress.mpi.loglevel=OFF
                mpjexpress.mpjdaemon.port.2=0
                mpjexpress.mpjrun.port.1=""" + starterPort + "\n");
        List<String> command = new ArrayList<>(List.of(Installation.java().toString()));
        command.addAll(SMALL_JVM);
        // The daemon deletes ~/.mpj_users after a job, with the files of every other job in it.
        command.add("-Duser.home=" + home.directory());
        command.addAll(List.of("-cp", Installation.classPath() + File.pathSeparator + jar));
        command.addAll(words);
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.directory(home.directory().toFile());
        builder.environment().keySet().removeAll(FLAG_VARIABLES);
        builder.environment().put("MPJ_HOME", home.directory().toString());
        return builder;
    }

    static int randomPort() {
        return ThreadLocalRandom.current().nextInt(FIRST_PORT, END_PORT);
    }

    /** Holds a port, if it is free, until MPJ is about to take it. */
    static Optional<ServerSocket> reserve(int port) {
        try {
            return Optional.of(new ServerSocket(port));
        } catch (IOException taken) {
            return Optional.empty();
        }
    }
}
