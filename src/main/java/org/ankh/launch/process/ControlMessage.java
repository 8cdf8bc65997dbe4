package org.ankh.launch.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the launcher learns about one rank. A rank writes each message as one line on its standard error, which
 * {@code mpirun} or the remote shell passes back. {@code mpi-launch/run-rank} writes the same format.
 *
 * @param number a process id or an exit status, as the kind says; otherwise 0
 */
public record ControlMessage(Kind kind, int rank, String host, int number, String text) {
    private static final Pattern LINE = Pattern.compile("@ankh ([A-Z_]+) (\\d+) (\\S+) (\\d+) ([^\\s;@]*);$");

    /** The kinds from {@link #KILLED} on are alarms. Each alarm can be the cause of those listed after it. */
    public enum Kind {
        /** The rank's JVM is up, and the number is its process id. */
        STARTED,
        /** The rank is connected to all other ranks. */
        JOINED,
        /** The text is for the user's standard output, with a character for each byte. */
        OUTPUT,
        /** The text is for the user's standard error, with a character for each byte. */
        NOTICE,
        /** The text names a half-written output file, which must be deleted if the rank is killed. */
        TEMPORARY_FILE,
        /** The rank has finished the command, with the number as its status. */
        DONE,
        /** The rank's process has vanished. */
        KILLED,
        /** The rank's host no longer answers the host that the text names. */
        LINK_CUT,
        /** The rank has thrown an exception. The number and the text are those of its {@link Failure}. */
        FAILED,
        /** The rank's JVM has exited, with the number as its status. It is no alarm after {@link #DONE}. */
        EXITED,
        /** From the launcher itself: {@code mpirun} or a remote shell has ended, as the text describes. */
        CHILD_ENDED;

        public boolean isAlarm() {
            return compareTo(KILLED) >= 0;
        }
    }

    /** Empty for any other line, such as a warning of MPI's, or a message that its sender's death cut short. */
    public static Optional<ControlMessage> parse(String line) {
        Matcher fields = LINE.matcher(line);
        if (!fields.find()) {
            return Optional.empty();
        }
        return Optional.of(new ControlMessage(
                Kind.valueOf(fields.group(1)),
                Integer.parseInt(fields.group(2)),
                fields.group(3),
                Integer.parseInt(fields.group(4)),
                URLDecoder.decode(fields.group(5), UTF_8)));
    }

    public String line() {
        return "@ankh " + kind + " " + rank + " " + host + " " + number + " " + URLEncoder.encode(text, UTF_8) + ";";
    }

    /** How an error message names the rank. */
    public String place() {
        return "rank " + rank + " on host " + host;
    }
}
