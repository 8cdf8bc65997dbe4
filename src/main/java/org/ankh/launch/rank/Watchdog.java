package org.ankh.launch.rank;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.ankh.launch.process.Lifeline;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.model.Threads;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;

/**
 * Tells a {@link RankProcess} when another rank has exited, died or been cut off. The ranks form a ring of
 * {@link Lifeline}s, round which the job's exit status travels. Over TCP every two hosts have a lifeline as well, since
 * the route between them can fail alone. Where a firewall forbids a lifeline, the job does without it.
 */
final class Watchdog {
    private static final int CONNECT_MILLISECONDS = 1000;
    private static final int MOST_ADDRESSES = 6;

    /** Hears how the rank at the other end of a lifeline has ended. */
    @FunctionalInterface
    interface Listener {
        /** The end is an exit status, {@link Lifeline#CLOSED} or {@link Lifeline#CUT}. */
        void ended(int rank, String host, int end);
    }

    private final List<Lifeline> lifelines = new CopyOnWriteArrayList<>();
    private final Listener listener;
    private final int silenceSeconds;

    Watchdog(Listener listener, int silenceSeconds) {
        this.listener = listener;
        this.silenceSeconds = silenceSeconds;
    }

    /**
     * Connects the lifelines. Collective. This rank's port is open only during the call.
     *
     * @param tcpAddress the host's address if the ranks talk over TCP, and "" over MPI, which does not say
     */
    void connect(Ranks ranks, String tcpAddress) {
        int rank = ranks.rank();
        List<String> own = new ArrayList<>(List.of(RankEnvironment.host()));
        own.addAll(tcpAddress.isEmpty() ? networkAddresses() : List.of(tcpAddress));
        List<List<String>> machines = allGather(ranks, own);
        ServerSocket port = Lifeline.openPort(Set.copyOf(machines).size() == 1);
        long token = new SecureRandom().nextLong();
        Lifeline.accept(port, token, silenceSeconds, lifeline -> watch(lifeline, machines));
        List<List<String>> invitations =
                allGather(ranks, List.of(Integer.toString(port.getLocalPort()), Long.toString(token)));
        boolean speaksForHost = !tcpAddress.isEmpty() && machines.indexOf(own) == rank;
        // Two ranks need only one lifeline.
        int end = ranks.size() <= 2 ? ranks.size() : ranks.size() + 1;
        for (int other = rank + 1; other < end; other++) {
            int peer = other % ranks.size();
            if (other == rank + 1 || (speaksForHost && peer > rank && machines.indexOf(machines.get(peer)) == peer)) {
                call(rank, peer, machines, invitations.get(peer));
            }
        }
        ranks.any(false);
        Lifeline.close(port);
    }

    private static List<String> networkAddresses() {
        try {
            return NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
                    .map(InetAddress::getHostAddress)
                    .toList();
        } catch (SocketException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private static List<List<String>> allGather(Ranks ranks, List<String> words) {
        Message message = new Message().putText(String.join("\n", words));
        ranks.allGather(message);
        return IntStream.range(0, ranks.size())
                .mapToObj(rank -> message.nextText().lines().toList())
                .toList();
    }

    /** A machine is its name and its addresses. An address that both machines have, such as Docker's, leads nowhere. */
    private void call(int rank, int peer, List<List<String>> machines, List<String> invitation) {
        List<String> own = machines.get(rank);
        List<String> addresses = machines.get(peer).equals(own)
                ? List.of(InetAddress.getLoopbackAddress().getHostAddress())
                : machines.get(peer).stream()
                        .skip(1)
                        .filter(address -> !own.contains(address))
                        .limit(MOST_ADDRESSES)
                        .toList();
        addresses.stream()
                .flatMap(address -> tryAddress(address, rank, invitation).stream())
                .findFirst()
                .ifPresent(socket -> watch(new Lifeline(socket, peer), machines));
    }

    /** An invitation is the peer's port and its token. */
    private Optional<Socket> tryAddress(String address, int rank, List<String> invitation) {
        InetSocketAddress port = new InetSocketAddress(address, Integer.parseInt(invitation.get(0)));
        long token = Long.parseLong(invitation.get(1));
        try {
            return Optional.of(Lifeline.connect(port, token, rank, silenceSeconds, CONNECT_MILLISECONDS));
        } catch (IOException unreachable) {
            return Optional.empty();
        }
    }

    private void watch(Lifeline lifeline, List<List<String>> machines) {
        lifelines.add(lifeline);
        String host = machines.get(lifeline.rank()).get(0);
        Threads.start("lifeline", () -> listener.ended(lifeline.rank(), host, lifeline.awaitEnd()));
    }

    /** Tells the ranks at the other ends that this rank is about to exit with a status. */
    void announce(int status) {
        lifelines.forEach(lifeline -> lifeline.announce(status));
    }
}
