package org.ankh.launch.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.Lifeline;
import org.ankh.model.ComputationException;
import org.ankh.model.Threads;

/**
 * The process through which a {@link SupervisedJob} starts ranks: {@code mpirun}, or the remote shell to one host. This
 * class picks the ranks' control messages out of what the process prints, and keeps the last few other lines to
 * explain a failure.
 */
final class ChildProcess {
    private static final int KEPT_LINES = 3;
    private static final long DRAIN_MILLISECONDS = 500;
    private static final long EXIT_MILLISECONDS = 2500;

    /** Stack frames, rules, and what a JVM or a shell always says. */
    private static final Pattern NOISE =
            Pattern.compile("[\\s-]*|\\s+(at|\\.\\.\\.) .*|(NOTE: Picked up|Picked up|WARNING: Using incubator).*");

    /**
     * MPICH and Intel MPI report a failed job on standard output, below an empty line and a rule of "=". The first
     * group is the whole rule. Without it, the match is an end of the text that may yet become such a rule.
     */
    private static final Pattern MPI_BANNER = Pattern.compile("(?<=\n)\n?(?:(={80})|=*\\z)");

    private final Deque<String> lastLines = new ArrayDeque<>();
    private final Process process;
    private final Thread errorReader;
    private final Thread outputReader;

    /** When results were last printed, in milliseconds. It lies in the future while printing is under way. */
    private volatile long lastOutput;

    /**
     * Starts a command. Slurm would confine one that serves all ranks of a host to the CPUs of one task.
     *
     * @param variables defaults for its environment
     * @param printsResults whether its standard output is copied to the user, and not searched for messages
     */
    ChildProcess(
            List<String> command, Map<String, String> variables, boolean printsResults, Consumer<ControlMessage> inbox)
            throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command);
        List.of("SLURM_CPUS_PER_TASK", "SRUN_CPUS_PER_TASK", "SLURM_TRES_PER_TASK")
                .forEach(builder.environment()::remove);
        variables.forEach(builder.environment()::putIfAbsent);
        process = builder.start();
        errorReader = Threads.start("messages", () -> readMessages(process.getErrorStream(), inbox));
        outputReader = Threads.start(
                "output", printsResults ? this::copyResults : () -> readMessages(process.getInputStream(), inbox));
    }

    private void readMessages(InputStream stream, Consumer<ControlMessage> inbox) {
        Scanner lines = new Scanner(stream, Charset.defaultCharset().name());
        while (lines.hasNextLine()) {
            String line = lines.nextLine();
            ControlMessage.parse(line).ifPresentOrElse(inbox, () -> keep(line));
        }
    }

    private synchronized void keep(String line) {
        if (!NOISE.matcher(line).matches()) {
            lastLines.add(line.replace("ankh: error: ", "").strip());
        }
        if (lastLines.size() > KEPT_LINES) {
            lastLines.remove();
        }
    }

    private void copyResults() {
        byte[] bytes = new byte[1 << 16];
        // The last character that was printed, and then whatever is held back.
        String rest = "\n";
        try (InputStream output = process.getInputStream()) {
            for (int count = output.read(bytes); count >= 0; count = output.read(bytes)) {
                String text = rest + new String(bytes, 0, count, ISO_8859_1);
                Matcher banner = MPI_BANNER.matcher(text);
                int end = banner.find(1) ? banner.start() : text.length();
                rest = text.substring(end - 1);
                print(text.substring(1, end));
                if (end < text.length() && banner.group(1) != null) {
                    output.transferTo(OutputStream.nullOutputStream());
                    return;
                }
            }
            print(rest.substring(1));
        } catch (IOException closed) {
            System.out.flush();
        }
    }

    private void print(String results) {
        lastOutput = Long.MAX_VALUE;
        printResults(results);
        lastOutput = System.currentTimeMillis();
    }

    /** Prints a text that has a character for each byte. */
    static void printResults(String results) {
        System.out.writeBytes(results.getBytes(ISO_8859_1));
        if (System.out.checkError()) {
            throw new ComputationException("cannot write to standard output");
        }
    }

    /** Calls the listener with the exit status, once the process has ended and its last messages are read. */
    void onExit(IntConsumer listener) {
        Threads.start("child", () -> {
            int status = process.onExit().join().exitValue();
            awaitReaders(EXIT_MILLISECONDS);
            listener.accept(status);
        });
    }

    /** Writes to its standard input. If the process has ended, {@link #onExit} says so. */
    void write(String text) {
        try {
            process.getOutputStream().write(text.getBytes(Charset.forName(System.getProperty("native.encoding"))));
            process.getOutputStream().flush();
        } catch (IOException ended) {
            closeInput();
        }
    }

    void closeInput() {
        Lifeline.close(process.getOutputStream());
    }

    /** The kept lines, in brackets after a space, or "" if there were none. */
    String quote() {
        awaitReaders(DRAIN_MILLISECONDS);
        synchronized (this) {
            return lastLines.isEmpty() ? "" : " (" + String.join(" / ", lastLines) + ")";
        }
    }

    /** Waits for the last results. The user may take any time to read them, but the process may not fall silent. */
    void awaitOutput(int silenceSeconds) {
        long since;
        do {
            since = System.currentTimeMillis();
            Threads.join(outputReader, 1000L * silenceSeconds);
        } while (outputReader.isAlive() && lastOutput >= since);
    }

    /** Closes its standard input, which ends the process in order. If that fails, SIGTERM and SIGKILL follow. */
    void stop() {
        List<ProcessHandle> descendants = process.descendants().toList();
        closeInput();
        if (!Threads.ends(process, EXIT_MILLISECONDS)) {
            process.toHandle().destroy();
            if (!Threads.ends(process, EXIT_MILLISECONDS)) {
                process.toHandle().destroyForcibly();
            }
        }
        descendants.forEach(ProcessHandle::destroy);
        awaitReaders(DRAIN_MILLISECONDS);
    }

    private void awaitReaders(long milliseconds) {
        Threads.join(outputReader, milliseconds);
        Threads.join(errorReader, milliseconds);
    }
}
