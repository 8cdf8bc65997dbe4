package org.ankh.launch.job;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.ankh.launch.process.Lifeline;
import org.ankh.model.InputException;

/**
 * Tells the ranks of a {@link TcpJob} where the other ranks listen, as MPJ's {@code mpjrun} would. Each rank's niodev
 * connects, sends a greeting, its two ports and its rank, and waits for the table of all ranks.
 */
final class PortTable {
    /** The table travels as one string, whose length must fit in 16 bits. */
    private static final int MOST_BYTES = 65_535;

    private final Map<Integer, String> ports = new ConcurrentHashMap<>();
    private final CompletableFuture<String> table = new CompletableFuture<>();
    private final List<Host> hosts;
    private final int ranks;
    private final ServerSocket server;

    PortTable(List<Host> hosts, int ranks, ServerSocket server) {
        this.hosts = hosts;
        this.ranks = ranks;
        this.server = server;
        Lifeline.serve(server, this::answer);
    }

    /** Refuses a job whose table would be too long. Every port of niodev has five digits. */
    static void checkCapacity(List<Host> hosts, int ranks) {
        format(hosts, ranks, rank -> "25000@25001");
    }

    private static String format(List<Host> hosts, int ranks, IntFunction<String> ports) {
        StringBuilder text = new StringBuilder("#Peer Information");
        for (int rank = 0; rank < ranks; rank++) {
            Host host = hosts.get(Host.indexOf(rank, ranks, hosts.size()));
            text.append(";" + host.address().getHostAddress() + "@" + ports.apply(rank) + "@" + rank + "@0");
            if (text.length() > MOST_BYTES) {
                throw new InputException("over TCP, MPJ Express can start at most " + rank + " ranks on these hosts,"
                        + " not " + ranks + ": add --device native, or use fewer ranks with more --threads");
            }
        }
        return text.toString();
    }

    private void answer(Socket socket) {
        try (socket) {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            boolean greeted = in.readUTF().equals("Sending Info");
            int writePort = in.readInt();
            int readPort = in.readInt();
            int rank = in.readInt();
            if (greeted && rank >= 0 && rank < ranks && ports.putIfAbsent(rank, readPort + "@" + writePort) == null) {
                if (ports.size() == ranks) {
                    table.complete(format(hosts, ranks, each -> ports.getOrDefault(each, "")));
                }
                new DataOutputStream(socket.getOutputStream()).writeUTF(table.join());
            }
        } catch (IOException strangerOrDeadRank) {
            return;
        }
    }

    int port() {
        return server.getLocalPort();
    }

    void close() {
        Lifeline.close(server);
    }
}
