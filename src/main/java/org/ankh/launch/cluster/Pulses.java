package org.ankh.launch.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import org.ankh.comm.Threads;

/**
 * Datagrams between every two agents. They take the route of the ranks' messages, which can fail while the remote
 * shells, often on another network, stay up.
 */
final class Pulses {
    private static final int BYTES = Long.BYTES + Integer.BYTES;

    private final DatagramSocket socket;

    Pulses() throws IOException {
        socket = new DatagramSocket();
    }

    int port() {
        return socket.getLocalPort();
    }

    void start(AgentAssignment orders, int silenceSeconds, IntConsumer silent) {
        Heartbeat heartbeat = new Heartbeat(orders.agents().size(), silenceSeconds);
        byte[] pulse = ByteBuffer.allocate(BYTES)
                .putLong(orders.job())
                .putInt(orders.host())
                .array();
        heartbeat.start(() -> orders.agents().forEach(agent -> send(pulse, agent)), silent);
        Threads.start("pulses", () -> listen(orders, heartbeat));
    }

    /** Returns whether the pulse left. One that cannot is missed at the other end, which reports it. */
    private boolean send(byte[] pulse, InetSocketAddress agent) {
        try {
            socket.send(new DatagramPacket(pulse, BYTES, agent));
            return true;
        } catch (IOException noRoute) {
            return false;
        }
    }

    private void listen(AgentAssignment orders, Heartbeat heartbeat) {
        ByteBuffer pulse = ByteBuffer.allocate(BYTES);
        try {
            while (!socket.isClosed()) {
                socket.receive(new DatagramPacket(pulse.array(), BYTES));
                int host = pulse.getInt(Long.BYTES);
                boolean ofThisJob = pulse.getLong(0) == orders.job()
                        && host >= 0
                        && host < orders.agents().size();
                if (ofThisJob && host != orders.host()) {
                    heartbeat.heard(host);
                }
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
