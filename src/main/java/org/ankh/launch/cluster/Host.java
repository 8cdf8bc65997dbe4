package org.ankh.launch.cluster;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.channels.DatagramChannel;
import org.ankh.model.ComputationException;

/** A machine of a job, by the name that the user gave it. */
public record Host(String name, InetAddress address) {
    /** The ranks on one of some hosts. They go out in even blocks, as MPJ's starter deals them. */
    public static int share(int ranks, int hosts, int host) {
        return ranks / hosts + (host < ranks % hosts ? 1 : 0);
    }

    /** Whether it is this machine. */
    public boolean isLocal() {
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
