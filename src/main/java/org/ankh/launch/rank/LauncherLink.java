package org.ankh.launch.rank;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.ControlMessage.Kind;
import org.ankh.launch.process.Lifeline;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.launch.process.TemporaryFiles;
import org.ankh.model.ComputationException;
import org.ankh.model.Threads;
import org.ankh.report.OutputFile;

/** How a {@link RankProcess} that ANKH's launcher has started reports to it, and learns that the job is over. */
final class LauncherLink {
    /** The ranks of a host share a pipe, which keeps writes of up to 4,096 bytes whole. An escaped byte takes six. */
    private static final int TEXT_BYTES = 600;

    private static final int CONNECT_MILLISECONDS = 8000;

    private final PrintStream errors = System.err;
    private final String host = RankEnvironment.host();
    private final int rank = RankEnvironment.rank();

    /** From here on, what the rank prints on standard error is sent as notices, to set it apart from MPI's words. */
    LauncherLink() {
        send(Kind.STARTED, (int) ProcessHandle.current().pid(), "");
        OutputFile.announceTemporaries(
                file -> send(Kind.TEMPORARY_FILE, 0, file.toAbsolutePath().toString()));
        System.setErr(sentAs(Kind.NOTICE));
    }

    private PrintStream sentAs(Kind kind) {
        OutputStream messages = new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int from, int count) {
                for (int at = 0; at < count; at += TEXT_BYTES) {
                    int length = Math.min(TEXT_BYTES, count - at);
                    send(kind, 0, new String(bytes, from + at, length, StandardCharsets.ISO_8859_1));
                }
            }
        };
        return new PrintStream(new BufferedOutputStream(messages), true, Charset.defaultCharset());
    }

    /** Sends a message about this rank. */
    void send(Kind kind, int number, String text) {
        send(new ControlMessage(kind, rank, host, number, text));
    }

    void send(ControlMessage message) {
        errors.writeBytes((message.line() + "\n").getBytes(StandardCharsets.UTF_8));
    }

    /**
     * Joins the job. {@code dismissed} runs when the launcher ends the job, dies or is cut off. Over MPI only rank 0
     * learns of that, because {@code mpirun} gives it the launcher's pipe as standard input.
     */
    Transport join(int silenceSeconds, Runnable dismissed, Runnable disconnected) {
        String invitation = System.getenv(RankEnvironment.LAUNCHER);
        if (invitation == null) {
            if (rank == 0) {
                Threads.onEndOfInput(dismissed);
            }
            return Transport.overMpi();
        }
        System.setOut(sentAs(Kind.OUTPUT));
        TemporaryFiles.resolveOwnHostName();
        String[] words = invitation.split(" ", -1);
        InetSocketAddress port = new InetSocketAddress(words[0], Integer.parseInt(words[1]));
        try {
            long token = Long.parseLong(words[3]);
            Lifeline lifeline =
                    new Lifeline(Lifeline.connect(port, token, rank, silenceSeconds, CONNECT_MILLISECONDS), 0);
            Threads.start("lifeline", () -> {
                if (lifeline.awaitEnd() == Lifeline.CUT) {
                    send(Kind.LINK_CUT, 0, "the launcher");
                }
                dismissed.run();
            });
        } catch (IOException problem) {
            throw new ComputationException("cannot reach the launcher at " + words[0] + ", port " + words[1] + " ("
                    + problem.getMessage() + "); is a firewall in the way?");
        }
        return Transport.overTcp(words[0], Integer.parseInt(words[2]), disconnected);
    }
}
