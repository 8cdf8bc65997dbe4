package org.ankh.launch.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.ankh.comm.Threads;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.Scratch;
import org.ankh.model.ComputationException;
import org.jspecify.annotations.Nullable;

/**
 * The launcher's deputy on one host, at the far end of a remote shell. It starts the daemon, relays the ranks' notes,
 * and ends them when its input closes or falls silent. Heartbeats come from here and not from the ranks, so neither a
 * long computation nor a long garbage collection looks like a death.
 */
public final class Agent {
    /** In a rank's environment: where its agent listens. */
    public static final String SOCKET_VARIABLE = "ANKH_AGENT_SOCKET";

    /** In a rank's environment: the address of MPJ's starter. */
    static final String STARTER_VARIABLE = "ANKH_STARTER_ADDRESS";

    private static final long FAREWELL_MILLISECONDS = 3000;

    private final ControlChannel launcher = ControlChannel.over(System.in, System.out);
    private final Pulses pulses = new Pulses();
    private final Scratch scratch = new Scratch();
    private final List<LocalRank> ranks = new CopyOnWriteArrayList<>();
    private final AtomicInteger joined = new AtomicInteger();
    private final Path mpjHome;
    private final int silenceSeconds;
    private Optional<ServerSocket> reservation = Optional.empty();
    private volatile @Nullable Daemon daemon;

    private Agent(Path mpjHome, int silenceSeconds) throws IOException {
        this.mpjHome = mpjHome;
        this.silenceSeconds = silenceSeconds;
    }

    /** Takes the MPJ home and the seconds of silence after which a peer is lost. */
    public static void main(String[] arguments) throws IOException {
        Exit.onUncaught(problem -> quit(Failure.of(problem).message()));
        Path mpjHome = Path.of(arguments[0]);
        if (!Files.isReadable(Installation.mpjJar(mpjHome, "daemon"))) {
            throw new ComputationException("it does not see MPJ Express in " + mpjHome);
        }
        new Agent(mpjHome, Integer.parseInt(arguments[1])).serve();
        System.exit(0);
    }

    /** The launcher quotes what the agent last wrote to standard error. */
    private static void quit(String reason) {
        System.err.println(reason);
        System.exit(1);
    }

    private void serve() {
        Threads.atExit(this::stop);
        launcher.send(Kind.HELLO, pulses.port());
        Heartbeat heartbeat = new Heartbeat(1, silenceSeconds);
        heartbeat.heard(0);
        heartbeat.start(
                () -> launcher.send(Kind.BEAT),
                peer -> quit("it heard nothing from the launcher for " + silenceSeconds + " s"));
        launcher.listen(note -> {
            heartbeat.heard(0);
            try {
                obey(note);
            } catch (IOException problem) {
                throw new UncheckedIOException(problem);
            }
        });
    }

    private void obey(ControlMessage note) throws IOException {
        if (note.kind() == Kind.PORT) {
            releasePort();
            reservation = MpjProcess.reserve(note.number(0));
            launcher.send(Kind.PORT, reservation.isPresent());
        } else if (note.kind() == Kind.START) {
            start(AgentAssignment.from(note));
        }
    }

    private void releasePort() throws IOException {
        if (reservation.isPresent()) {
            reservation.get().close();
        }
    }

    private void start(AgentAssignment orders) throws IOException {
        pulses.start(orders, silenceSeconds, host -> launcher.send(Kind.SILENT, host));
        Path socket = scratch.directory().resolve("agent");
        ServerSocketChannel door = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        door.bind(UnixDomainSocketAddress.of(socket), orders.ranks());
        int port = reservation.orElseThrow().getLocalPort();
        releasePort();
        Daemon started = new Daemon(mpjHome, scratch, port, orders, socket);
        daemon = started;
        Threads.start("door", () -> admit(started, port, door, orders.ranks()));
    }

    private void admit(Daemon started, int port, ServerSocketChannel door, int count) {
        try (door) {
            Socket probe = started.awaitListening(port);
            launcher.send(Kind.START);
            while (ranks.size() < count) {
                ranks.add(new LocalRank(door.accept(), note -> relay(note, count)));
            }
            started.retire();
            probe.close();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private void relay(ControlMessage note, int count) {
        if (note.kind() == Kind.JOINED && joined.incrementAndGet() == count) {
            scratch.close();
        }
        launcher.send(note);
    }

    private void stop() {
        ranks.forEach(LocalRank::dismiss);
        Daemon started = daemon;
        if (started != null) {
            started.kill();
        }
        long deadline = System.currentTimeMillis() + FAREWELL_MILLISECONDS;
        for (LocalRank rank : ranks) {
            rank.killAfter(deadline - System.currentTimeMillis());
        }
        scratch.close();
    }
}
