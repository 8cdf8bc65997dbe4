package org.ankh.launch.process;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The arguments with which MPJ starts a rank.
 *
 * @param configuration in multicore mode the number of ranks; over niodev, entries between semicolons, among them
 *     {@code ADDRESS@0@0@RANK@0} for each rank
 * @param rest the user's own arguments
 */
public record RankArguments(int rank, String configuration, String device, List<String> rest) {
    private static final int MPJ_WORDS = 3;

    /** Empty for a command line that a user typed. */
    public static Optional<RankArguments> of(String[] words) {
        if (words.length < MPJ_WORDS
                || !List.of("smpdev", "niodev", "hybdev", "native").contains(words[2])
                || !words[0].matches("\\d{1,9}")) {
            return Optional.empty();
        }
        List<String> rest = List.of(words).subList(MPJ_WORDS, words.length);
        return Optional.of(new RankArguments(Integer.parseInt(words[0]), words[1], words[2], rest));
    }

    public String[] mpj() {
        return new String[] {Integer.toString(rank), configuration, device};
    }

    public String[] user() {
        return rest.toArray(String[]::new);
    }

    /** Hides the user's words from MPJ's starter, which acts on any that looks like an option of its own. */
    public static List<String> disguise(String[] words) {
        return Arrays.stream(words)
                .map(word -> "=" + URLEncoder.encode(word, StandardCharsets.UTF_8))
                .toList();
    }

    /** The user's words, if they went through {@link #disguise}. */
    public String[] undisguised() {
        return rest.stream()
                .map(word -> URLDecoder.decode(word.substring(1), StandardCharsets.UTF_8))
                .toArray(String[]::new);
    }

    /** The ranks of the job on this rank's host. */
    public int localRanks() {
        if (device.equals("smpdev")) {
            return Integer.parseInt(configuration);
        }
        List<String> addresses = Arrays.stream(configuration.split(";"))
                .filter(entry -> entry.contains("@") && !entry.startsWith("#"))
                .map(entry -> entry.substring(0, entry.indexOf('@')))
                .toList();
        return (int) addresses.stream().filter(addresses.get(rank)::equals).count();
    }

    /** Meets the other ranks at this address of the starter. MPJ gives its host name, which others may not resolve. */
    public RankArguments meetingAt(String address) {
        return new RankArguments(rank, configuration + ";#Server Name;" + address, device, rest);
    }
}
