package org.ankh.launch.mpi;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import jdk.net.ExtendedSocketOptions;
import org.ankh.comm.Message;
import org.ankh.comm.Ranks;
import org.ankh.comm.Tag;
import org.ankh.comm.Threads;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;

/**
 * An idle TCP connection from each rank to the next, which breaks if either dies or their link is cut. MPI promises to
 * notice neither. The kernels send its keep-alive probes, so no pause of a JVM looks like a death. The only byte that
 * it ever carries is the job's exit status. Where a firewall forbids a connection, the job does without.
 */
final class Ring {
    private static final int CONNECT_MILLISECONDS = 1000;
    private static final int MOST_ADDRESSES = 6;
    private static final int MOST_PROBES = 100;

    /** Both neighbours of a lost rank notice it. The later one speaks only if no status has reached it by then. */
    private static final long DEFERENCE_MILLISECONDS = 3000;

    private final Ranks ranks;
    private final int silenceSeconds;
    private final List<Link> links = new ArrayList<>();

    private record Link(Socket socket, int rank, String host, long deference) {}

    /** Collective. */
    Ring(Ranks ranks, int silenceSeconds) {
        this.ranks = ranks;
        this.silenceSeconds = silenceSeconds;
        try {
            if (ranks.size() > 1) {
                connect((ranks.rank() + ranks.size() - 1) % ranks.size(), (ranks.rank() + 1) % ranks.size());
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** A machine is its name and its addresses. A port is open only until the previous rank has connected. */
    private void connect(int previous, int next) throws IOException {
        List<String> own = machine();
        List<String> before = pass(next, own, previous);
        long token = ThreadLocalRandom.current().nextLong();
        try (ServerSocket door = new ServerSocket(0, 1, before.equals(own) ? InetAddress.getLoopbackAddress() : null)) {
            List<String> after = pass(previous, own, next);
            List<String> invitation =
                    pass(previous, List.of(Integer.toString(door.getLocalPort()), Long.toString(token)), next);
            List<String> addresses = after.equals(own)
                    ? List.of(InetAddress.getLoopbackAddress().getHostAddress())
                    : after.stream()
                            .skip(1)
                            .filter(address -> !own.contains(address))
                            .toList();
            Optional<Socket> out = addresses.stream()
                    .limit(MOST_ADDRESSES)
                    .flatMap(address -> call(address, invitation).stream())
                    .findFirst();
            out.ifPresent(socket -> links.add(new Link(socket, next, after.get(0), 0)));
            if (Boolean.parseBoolean(pass(next, List.of(Boolean.toString(out.isPresent())), previous)
                    .get(0))) {
                admit(door, token)
                        .ifPresent(
                                socket -> links.add(new Link(socket, previous, before.get(0), DEFERENCE_MILLISECONDS)));
            }
        }
        for (Link link : links) {
            keepAlive(link.socket());
        }
    }

    private static List<String> machine() throws IOException {
        List<String> words = new ArrayList<>(List.of(Installation.hostName().orElse("localhost")));
        NetworkInterface.networkInterfaces()
                .flatMap(NetworkInterface::inetAddresses)
                .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
                .forEach(address -> words.add(address.getHostAddress()));
        return words;
    }

    /** Sends words to one neighbour through MPI, and returns those of the other. */
    private List<String> pass(int to, List<String> words, int from) {
        ranks.send(to, Tag.OUTPUT, new Message().putText(String.join("\n", words)));
        return ranks.receive(from, Tag.OUTPUT, new Message()).nextText().lines().toList();
    }

    private static Optional<Socket> call(String address, List<String> invitation) {
        Socket socket = new Socket();
        try {
            socket.connect(new InetSocketAddress(address, Integer.parseInt(invitation.get(0))), CONNECT_MILLISECONDS);
            new DataOutputStream(socket.getOutputStream()).writeLong(Long.parseLong(invitation.get(1)));
            return Optional.of(socket);
        } catch (IOException unreachable) {
            return Optional.empty();
        }
    }

    /** The previous rank has connected already, but a stranger may have come first. */
    private static Optional<Socket> admit(ServerSocket door, long token) {
        try {
            door.setSoTimeout(CONNECT_MILLISECONDS);
            while (true) {
                Socket socket = door.accept();
                if (presents(socket, token)) {
                    return Optional.of(socket);
                }
                socket.close();
            }
        } catch (IOException nobody) {
            return Optional.empty();
        }
    }

    private static boolean presents(Socket socket, long token) {
        try {
            socket.setSoTimeout(CONNECT_MILLISECONDS);
            return new DataInputStream(socket.getInputStream()).readLong() == token;
        } catch (IOException mute) {
            return false;
        }
    }

    private void keepAlive(Socket socket) throws IOException {
        int idle = Math.min(silenceSeconds / 3, 60);
        int interval = (silenceSeconds - idle + MOST_PROBES - 1) / MOST_PROBES;
        socket.setSoTimeout(0);
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, idle);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, interval);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, (silenceSeconds - idle) / interval);
    }

    /** Reports a status that a neighbour announces, or the loss of a neighbour that announced none. */
    void watch(IntConsumer announced, Consumer<Failure> lost) {
        for (Link link : links) {
            Threads.start("ring", () -> {
                String fate = Failure.KILLED;
                try {
                    int status = link.socket().getInputStream().read();
                    if (status >= 0) {
                        announced.accept(status);
                        return;
                    }
                } catch (IOException broken) {
                    fate = "its link is cut; no contact with rank " + ranks.rank() + " for " + silenceSeconds + " s";
                }
                Threads.sleep(link.deference());
                lost.accept(new Failure(fate).at("rank " + link.rank() + " on host " + link.host()));
            });
        }
    }

    /** Tells the neighbours that this rank is about to exit. Returns whether all of them could be told. */
    boolean announce(int status) {
        boolean told = true;
        for (Link link : links) {
            try {
                link.socket().getOutputStream().write(status);
            } catch (IOException gone) {
                told = false;
            }
        }
        return told;
    }
}
