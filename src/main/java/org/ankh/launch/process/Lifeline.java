package org.ankh.launch.process;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;
import org.ankh.model.ComputationException;
import org.ankh.model.Threads;

/**
 * An idle TCP connection that breaks when the process at its other end dies, or when the network between them fails.
 * Neither MPI nor MPJ Express promises to notice either. The operating systems send the keep-alive probes, so a long
 * computation, a garbage collection or a suspended job never looks like a death.
 *
 * @param rank the rank at the other end, if that is not the launcher
 */
public record Lifeline(Socket socket, int rank) {
    /** From {@link #awaitEnd}: the other process has gone without a word. */
    public static final int CLOSED = -1;

    /** From {@link #awaitEnd}: the other host has not answered for {@code silence.seconds}. */
    public static final int CUT = -2;

    // Below the ports that MPJ's niodev picks, which are 25000 to 40000.
    private static final int FIRST_PORT = 10_000;
    private static final int END_PORT = 25_000;

    private static final int PORT_ATTEMPTS = 100;
    private static final int BACKLOG = 4096;
    private static final int MOST_PROBES = 100;

    /** Opens a free port in the range that the manual asks firewalls to allow. */
    public static ServerSocket openPort(boolean loopbackOnly) {
        String cause = "";
        for (int attempt = 0; attempt < PORT_ATTEMPTS; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(FIRST_PORT, END_PORT);
            try {
                return new ServerSocket(port, BACKLOG, loopbackOnly ? InetAddress.getLoopbackAddress() : null);
            } catch (IOException taken) {
                cause = String.valueOf(taken.getMessage());
            }
        }
        throw new ComputationException("cannot open a TCP port (" + cause + ")");
    }

    /** Until the port is closed, hands each connection to the handler on a thread of its own. */
    public static void serve(ServerSocket port, Consumer<Socket> handler) {
        Threads.start("accept", () -> {
            try {
                while (true) {
                    Socket socket = port.accept();
                    Threads.start("connection", () -> handler.accept(socket));
                }
            } catch (IOException closed) {
                close(port);
            }
        });
    }

    /** Accepts lifelines from callers that know the token. The handler has a lifeline before its caller goes on. */
    public static void accept(ServerSocket port, long token, int silenceSeconds, Consumer<Lifeline> handler) {
        serve(port, socket -> {
            try {
                keepAlive(socket, silenceSeconds);
                DataInputStream in = new DataInputStream(socket.getInputStream());
                if (in.readLong() != token) {
                    throw new IOException("not a rank of this job");
                }
                int caller = in.readInt();
                socket.setSoTimeout(0);
                handler.accept(new Lifeline(socket, caller));
                socket.getOutputStream().write(0);
            } catch (IOException stranger) {
                close(socket);
            }
        });
    }

    /** Connects the calling rank to a port that {@link #accept} serves, within a time in milliseconds. */
    public static Socket connect(InetSocketAddress port, long token, int caller, int silenceSeconds, int milliseconds)
            throws IOException {
        Socket socket = new Socket();
        socket.connect(port, milliseconds);
        keepAlive(socket, silenceSeconds);
        ByteBuffer greeting = ByteBuffer.allocate(Long.BYTES + Integer.BYTES);
        socket.getOutputStream().write(greeting.putLong(token).putInt(caller).array());
        new DataInputStream(socket.getInputStream()).readByte();
        socket.setSoTimeout(0);
        return socket;
    }

    private static void keepAlive(Socket socket, int silenceSeconds) throws IOException {
        int idle = Math.min(silenceSeconds / 3, 60);
        int interval = (silenceSeconds - idle + MOST_PROBES - 1) / MOST_PROBES;
        socket.setSoTimeout(1000 * silenceSeconds);
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, idle);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, interval);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, (silenceSeconds - idle) / interval);
    }

    /** Waits for the exit status that the other process announces, or returns {@link #CLOSED} or {@link #CUT}. */
    public int awaitEnd() {
        try {
            return socket.getInputStream().read();
        } catch (IOException broken) {
            return CUT;
        }
    }

    /** Tells the other process that this one is about to exit with a status. */
    public void announce(int status) {
        try {
            socket.getOutputStream().write(status);
        } catch (IOException gone) {
            close(socket);
        }
    }

    /** Closes a socket or a stream whose other end may have gone already. */
    public static void close(Closeable connection) {
        try {
            connection.close();
        } catch (IOException gone) {
            return;
        }
    }
}
