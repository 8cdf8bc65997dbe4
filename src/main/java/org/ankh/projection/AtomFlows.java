package org.ankh.projection;

import java.util.Arrays;
import org.ankh.domain.KeyIndex;

/** Counts the atoms whose values go from rank to rank. All those from one rank to another travel in one message. */
final class AtomFlows {
    private final KeyIndex[] destinations;
    private final int[] sources;
    private final long[] leaving;
    private final long[] arriving;

    AtomFlows(int ranks) {
        destinations = new KeyIndex[ranks];
        Arrays.setAll(destinations, rank -> new KeyIndex());
        sources = new int[ranks];
        leaving = new long[ranks];
        arriving = new long[ranks];
    }

    void add(int from, int to) {
        int known = destinations[from].size();
        sources[to] += destinations[from].add(to) == known ? 1 : 0;
        leaving[from]++;
        arriving[to]++;
    }

    /** What a rank sends if each of its leaving atoms carries this many values. */
    Traffic sent(int rank, int values) {
        return new Traffic(destinations[rank].size(), leaving[rank] * values);
    }

    /** What a rank sends if it returns this many values for each atom that has arrived. */
    Traffic returned(int rank, int values) {
        return new Traffic(sources[rank], arriving[rank] * values);
    }

    /** How many of the other ranks get no atom from this rank. */
    long unreached(int rank, int[] others) {
        return Arrays.stream(others)
                .filter(other -> destinations[rank].find(other) == KeyIndex.ABSENT)
                .count();
    }
}
