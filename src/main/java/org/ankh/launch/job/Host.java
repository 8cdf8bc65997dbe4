package org.ankh.launch.job;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.channels.DatagramChannel;
import org.ankh.model.ComputationException;

/** One machine of a job, with the name that the host file gives it. */
public record Host(String name, InetAddress address) {
    /** The number of ranks on the host with an index. The ranks go out in even blocks, the larger ones first. */
    static int share(int ranks, int hosts, int host) {
        return ranks / hosts + (host < ranks % hosts ? 1 : 0);
    }

    /** The index of the host whose block holds a rank. There must be at least as many ranks as hosts. */
    static int indexOf(int rank, int ranks, int hosts) {
        return Math.max(rank / (ranks / hosts + 1), (rank - ranks % hosts) / (ranks / hosts));
    }

    /** Whether the host is this machine. */
    boolean isLocal() {
        try {
            return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
        } catch (SocketException unknown) {
            return false;
        }
    }

    /** This machine's address on the way to the host. Connecting a datagram socket only looks up the route. */
    InetAddress returnAddress() {
        try (DatagramChannel channel = DatagramChannel.open()) {
            DatagramSocket socket =
                    channel.connect(new InetSocketAddress(address, 1)).socket();
            return socket.getLocalAddress();
        } catch (IOException problem) {
            throw new ComputationException(this + ": unreachable (" + problem.getMessage() + ")");
        }
    }

    @Override
    public String toString() {
        return "host " + name;
    }
}
