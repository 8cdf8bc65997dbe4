package org.ankh.launch.cluster;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.OutputTail;
import org.ankh.launch.process.Scratch;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;

/** MPJ's {@code mpjrun}, which hands the daemons their ranks and tells each rank where the others listen. */
final class Starter implements AutoCloseable {
    private static final int CONNECT_MILLISECONDS = 8000;
    private static final int PORT_ATTEMPTS = 100;
    private static final int TABLE_BYTES = 65_535;
    private static final String TABLE_HEADING = "#Peer Information";

    private final List<Socket> probes = new ArrayList<>();
    private final Scratch scratch;
    private final Process process;
    private final OutputTail words;

    Starter(Path mpjHome, List<Host> hosts, int daemonPort, List<String> job) {
        for (Host host : hosts) {
            probe(host, daemonPort);
        }
        scratch = new Scratch();
        String machines = hosts.stream()
                .map(host -> host.address().getHostAddress() + "\n")
                .collect(Collectors.joining());
        List<String> command = new ArrayList<>();
        scratch.hostsFile().ifPresent(file -> command.add("-Djdk.net.hosts.file=" + file));
        // The starter puts its MPJ home and its working directory on the ranks' class path. As "." and the user's
        // directory, they name no temporary path that somebody else could create on another host.
        command.add("-Duser.dir=" + System.getProperty("user.dir"));
        command.addAll(List.of(MpjProcess.class.getName(), "runtime.starter.MPJRun", "-dev", "niodev"));
        command.addAll(
                List.of("-machinesfile", scratch.write("machines", machines).toString()));
        command.addAll(List.of("-dport", Integer.toString(daemonPort), "-cp", classPath(mpjHome)));
        command.addAll(job);
        try {
            ProcessBuilder builder =
                    MpjProcess.builder(Installation.mpjJar(mpjHome, "starter"), scratch, freePort(), command);
            builder.environment().put("MPJ_HOME", ".");
            process = builder.start();
        } catch (IOException problem) {
            scratch.close();
            throw new UncheckedIOException(problem);
        }
        words = new OutputTail(process.getInputStream());
    }

    /** The starter sends every rank the table of all, as one string whose length must fit in 16 bits. */
    static void checkCapacity(List<Host> hosts, int ranks) {
        if (tableBytes(hosts, ranks) > TABLE_BYTES) {
            int most = 1;
            while (tableBytes(hosts.subList(0, Math.min(hosts.size(), most + 1)), most + 1) <= TABLE_BYTES) {
                most++;
            }
            throw new InputException("over TCP, MPJ Express can start at most " + most + " ranks on these hosts, not "
                    + ranks + ": add --device native, or use fewer ranks with more --threads");
        }
    }

    private static long tableBytes(List<Host> hosts, int ranks) {
        long bytes = TABLE_HEADING.length();
        int rank = 0;
        for (int host = 0; host < hosts.size(); host++) {
            int fixed = hosts.get(host).address().getHostAddress().length() + ";@25000@25001@@0".length();
            for (int end = rank + Host.share(ranks, hosts.size(), host); rank < end; rank++) {
                bytes += fixed + Integer.toString(rank).length();
            }
        }
        return bytes;
    }

    private static String classPath(Path mpjHome) {
        return String.join(
                File.pathSeparator,
                Installation.mpjJar(mpjHome, "loader1").toString(),
                Installation.mpjJar(mpjHome, "mpj").toString(),
                Installation.classPath());
    }

    /** The starter would wait for minutes behind a firewall, and not say for whom. */
    private void probe(Host host, int port) {
        Socket socket = new Socket();
        probes.add(socket);
        try {
            socket.connect(new InetSocketAddress(host.address(), port), CONNECT_MILLISECONDS);
        } catch (IOException problem) {
            throw new ComputationException(
                    host + ": cannot reach its MPJ daemon on port " + port + " (" + problem.getMessage() + ")");
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = Stream.generate(MpjProcess::randomPort)
                .limit(PORT_ATTEMPTS)
                .flatMap(port -> MpjProcess.reserve(port).stream())
                .findFirst()
                .orElseThrow(() -> new ComputationException("found no free port for MPJ's starter"))) {
            return free.getLocalPort();
        }
    }

    /** What it and the ranks' JVMs have said so far, in brackets. */
    String quote() {
        return words.quote();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        scratch.close();
    }
}
