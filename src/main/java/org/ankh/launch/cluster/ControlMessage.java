package org.ankh.launch.cluster;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One line between the launcher, an agent and a rank. Its fields are escaped, so any text passes unchanged. */
public record ControlMessage(Kind kind, List<String> fields) {
    private static final String MARK = "@ankh ";

    /** The kinds of note, with their fields. */
    public enum Kind {
        /** Either way between launcher and agent, once a second. */
        BEAT,
        /** From an agent that is up: its port for pulses. */
        HELLO,
        /** To an agent: a port for the daemon. In reply: whether it is free. */
        PORT,
        /** To an agent: see {@link AgentAssignment}. In reply, once the daemon listens: nothing. */
        START,
        /** From a rank whose JVM is up: rank, process. */
        STARTED,
        /** From a rank that has met all others: rank. */
        JOINED,
        /** From a rank: bytes for standard output, a character each. */
        OUT,
        /** The same for standard error. */
        ERR,
        /** From a rank to its agent: a file to delete if it is still there when the rank has gone. */
        TEMPORARY,
        /** From a rank that has returned: rank, status. */
        DONE,
        /** From a rank whose connections have closed: rank. */
        DISCONNECTED,
        /** From a rank that has thrown: rank, status, message. */
        FAILED,
        /** From an agent that no longer hears another: that host's index. */
        SILENT,
        /** From an agent whose rank has vanished: rank. */
        DIED,
        /** From the launcher's own end of a remote shell: what became of the host. */
        LOST
    }

    public static ControlMessage of(Kind kind, Object... fields) {
        return new ControlMessage(
                kind, Arrays.stream(fields).map(String::valueOf).toList());
    }

    /** Empty for a line that is no note, such as a login script's greeting, or one cut off by its sender's death. */
    public static Optional<ControlMessage> parse(String line) {
        int start = line.lastIndexOf(MARK);
        if (start < 0 || !line.endsWith(";")) {
            return Optional.empty();
        }
        List<String> words = Arrays.stream(
                        line.substring(start + MARK.length(), line.length() - 1).split(" ", -1))
                .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
                .toList();
        return Optional.of(new ControlMessage(Kind.valueOf(words.get(0)), words.subList(1, words.size())));
    }

    String line() {
        StringBuilder line = new StringBuilder(MARK).append(kind);
        for (String field : fields) {
            line.append(' ').append(URLEncoder.encode(field, StandardCharsets.UTF_8));
        }
        return line.append(';').toString();
    }

    /** What a note of output carries. */
    public byte[] bytes() {
        return text(0).getBytes(StandardCharsets.ISO_8859_1);
    }

    public String text(int field) {
        return fields.get(field);
    }

    public int number(int field) {
        return Integer.parseInt(text(field));
    }
}
