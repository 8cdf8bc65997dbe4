package org.ankh.launch.cluster;

import java.io.File;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ankh.comm.Threads;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.OutputTail;
import org.ankh.launch.process.Scratch;
import org.ankh.launch.process.ShellWords;
import org.ankh.model.ComputationException;

/** One host's MPJ daemon. It runs whatever anybody sends it, so it is killed as soon as it has started the ranks. */
final class Daemon {
    private static final long POLL_MILLISECONDS = 20;

    private final Process process;
    private final OutputTail words;

    /** The daemon has the ranks' environment and, overridden by its own, their flags: it passes both on. */
    Daemon(Path mpjHome, Scratch scratch, int port, AgentAssignment orders, Path agentSocket) throws IOException {
        List<String> flags =
                new ArrayList<>(orders.rankFlags(Runtime.getRuntime().availableProcessors()));
        scratch.hostsFile().ifPresent(file -> flags.add("-Djdk.net.hosts.file=" + file));
        List<String> main = List.of(MpjProcess.class.getName(), "runtime.daemon.MPJDaemon", Integer.toString(port));
        ProcessBuilder builder = MpjProcess.builder(Installation.mpjJar(mpjHome, "daemon"), scratch, 0, main);
        Map<String, String> environment = builder.environment();
        // It starts the first "java" on its PATH.
        environment.merge(
                "PATH",
                String.valueOf(Installation.java().getParent()),
                (path, bin) -> bin + File.pathSeparator + path);
        environment.put(
                "JDK_JAVA_OPTIONS", flags.stream().map(ShellWords::quote).collect(Collectors.joining(" ")));
        environment.put(Agent.SOCKET_VARIABLE, agentSocket.toString());
        environment.put(Agent.STARTER_VARIABLE, orders.starter());
        process = builder.start();
        words = new OutputTail(process.getInputStream());
    }

    /** Waits until it listens. The connection must stay open: the daemon takes a closed one for an empty job. */
    Socket awaitListening(int port) throws IOException {
        while (process.isAlive()) {
            try {
                return new Socket(InetAddress.getLoopbackAddress(), port);
            } catch (ConnectException notYet) {
                Threads.sleep(POLL_MILLISECONDS);
            }
        }
        throw new ComputationException("the MPJ daemon did not start" + words.quote());
    }

    /** Leaves the ranks running. */
    void retire() {
        process.destroyForcibly();
    }

    /** Also kills the ranks, if it has not retired. */
    void kill() {
        List<ProcessHandle> ranks = process.isAlive() ? process.descendants().toList() : List.of();
        process.destroyForcibly().onExit().join();
        ranks.forEach(ProcessHandle::destroyForcibly);
    }
}
