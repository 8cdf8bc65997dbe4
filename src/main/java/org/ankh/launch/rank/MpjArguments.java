package org.ankh.launch.rank;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The three words that MPJ Express puts before the user's arguments when it starts a rank, and needs back in
 * {@code MPI.Init}.
 *
 * @param configuration in multicore mode, the number of ranks; over niodev, entries between semicolons, among which
 *     {@code mpjrun} puts {@code ADDRESS@0@0@RANK@0} for each rank
 * @param device {@code smpdev} for multicore mode, {@code niodev} for TCP, {@code native} or {@code hybdev}
 */
public record MpjArguments(int rank, String configuration, String device) {
    /** The number of words. */
    public static final int COUNT = 3;

    /** MPJ's native device learns the rank and the size from MPI. */
    static final MpjArguments NATIVE = new MpjArguments(0, "0", "native");

    /** Empty for a command line that a user typed. */
    public static Optional<MpjArguments> of(String[] words) {
        if (words.length < COUNT
                || !List.of("smpdev", "niodev", "hybdev", "native").contains(words[2])
                || !words[0].matches("\\d{1,9}")) {
            return Optional.empty();
        }
        return Optional.of(new MpjArguments(Integer.parseInt(words[0]), words[1], words[2]));
    }

    /** For a rank that asks the launcher where the other ranks listen. The protocol switch is MPJ's default. */
    static MpjArguments forTcp(int rank, int ranks, String launcher, int port) {
        String configuration = "#Number of Processes;" + ranks + ";#Protocol Switch Limit;131072;#Server Name;"
                + launcher + ";#Server Port;" + port;
        return new MpjArguments(rank, configuration, "niodev");
    }

    String[] forInit() {
        return new String[] {Integer.toString(rank), configuration, device};
    }

    /** The address of this rank's host, over niodev under {@code mpjrun}. */
    String address() {
        return addresses().get(rank);
    }

    /** The ranks on this rank's host, over niodev under {@code mpjrun}. */
    int localRanks() {
        return Collections.frequency(addresses(), address());
    }

    private List<String> addresses() {
        return Arrays.stream(configuration.split(";"))
                .filter(entry -> entry.contains("@") && !entry.startsWith("#"))
                .map(entry -> entry.substring(0, entry.indexOf('@')))
                .toList();
    }
}
