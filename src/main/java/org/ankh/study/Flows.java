package org.ankh.study;

import java.util.Arrays;
import org.ankh.domain.KeyIndex;

/** Counts atoms that go from rank to rank, with one message for each two ranks that have any between them. */
final class Flows {
    private final KeyIndex[] destinations;
    private final int[] sources;
    private final long[] leaving;
    private final long[] arriving;

    Flows(int ranks) {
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

    /** What a rank sends with some values for each atom. */
    Traffic sent(int rank, int values) {
        return Traffic.of(destinations[rank].size(), leaving[rank] * values);
    }

    /** What it sends the other way. */
    Traffic returned(int rank, int values) {
        return Traffic.of(sources[rank], arriving[rank] * values);
    }

    /** How many of some ranks get no atom from a rank. */
    long unreached(int rank, int[] others) {
        return Arrays.stream(others)
                .filter(other -> destinations[rank].find(other) == KeyIndex.ABSENT)
                .count();
    }
}
