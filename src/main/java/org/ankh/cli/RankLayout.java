package org.ankh.cli;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a command's ranks run. It is read without the full parser, which takes longer to load than a JVM to start.
 *
 * @param hosts the host file as typed, or null for this machine
 */
public record RankLayout(int ranks, @Nullable String hosts, Device device) {
    static final String RANKS = "--ranks";
    static final String HOSTS = "--hosts";
    static final String DEVICE = "--device";
    static final int MOST_RANKS = 1 << 20;

    private static final List<String> INFORMATION = List.of("-h", "--help", "-V", "--version");

    /** What carries the messages: MPJ Express's own devices, or the system's MPI library. */
    public enum Device {
        MPJ,
        NATIVE
    }

    /**
     * Empty if the command needs no ranks, or if its rank count is malformed: {@link Commands#run} on a single
     * communicator then does the work or reports the mistake.
     */
    public static Optional<RankLayout> of(String... arguments) {
        List<String> words = List.of(arguments);
        if (words.contains("--")) {
            words = words.subList(0, words.indexOf("--"));
        }
        if (words.indexOf("energy") != 0 || INFORMATION.stream().anyMatch(words::contains)) {
            return Optional.empty();
        }
        String ranks = value(words, RANKS);
        try {
            int count = ranks == null ? 1 : Integer.parseInt(ranks);
            Device device = Device.NATIVE.name().equalsIgnoreCase(value(words, DEVICE)) ? Device.NATIVE : Device.MPJ;
            return count < 1 || count > MOST_RANKS
                    ? Optional.empty()
                    : Optional.of(new RankLayout(count, value(words, HOSTS), device));
        } catch (NumberFormatException malformed) {
            return Optional.empty();
        }
    }

    private static @Nullable String value(List<String> words, String option) {
        for (int i = 0; i < words.size(); i++) {
            if (words.get(i).startsWith(option + "=")) {
                return words.get(i).substring(option.length() + 1);
            }
            if (words.get(i).equals(option) && i + 1 < words.size()) {
                return words.get(i + 1);
            }
        }
        return null;
    }
}
