package org.ankh.forcefield.topology;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The pairs whose scales a source gives one by one, such as OpenMM's exceptions, while a topology is built. Once
 * sorted, each pair is listed at both of its atoms. The type {@code S} holds a term's scales of a pair.
 */
final class ExplicitPairs<S> {
    private final Map<S, Integer> relationOfScales = new LinkedHashMap<>();

    /** For each pair as it was added: its two atoms and its relation, which is an index into the scales. */
    private int[] added = new int[0];

    private int size;
    private int[] ends = new int[0];

    /** For each listed pair, the other atom in the upper 32 bits and the relation in the lower. */
    private long[] entries = new long[0];

    void add(int first, int second, S values) {
        int relation = relationOfScales.computeIfAbsent(values, absent -> relationOfScales.size());
        added = size == added.length ? Arrays.copyOf(added, 2 * size + 3) : added;
        added[size++] = first;
        added[size++] = second;
        added[size++] = relation;
    }

    /** Sorts the pairs by atom. A pair may repeat, but only with the same scales. */
    void sort(int atoms, AtomReporter reporter) {
        if (size == 0) {
            return;
        }
        ends = new int[atoms + 1];
        for (int at = 0; at < size; at += 3) {
            ends[added[at] + 1]++;
            ends[added[at + 1] + 1]++;
        }
        for (int atom = 0; atom < atoms; atom++) {
            ends[atom + 1] += ends[atom];
        }
        entries = new long[ends[atoms]];
        for (int at = 0; at < size; at += 3) {
            entries[ends[added[at]]++] = (long) added[at + 1] << Integer.SIZE | added[at + 2];
            entries[ends[added[at + 1]]++] = (long) added[at] << Integer.SIZE | added[at + 2];
        }
        for (int atom = 0, from = 0; atom < atoms; atom++) {
            int to = ends[atom];
            ends[atom] = keepDistinct(atom, from, to, reporter);
            from = to;
        }
    }

    private int keepDistinct(int atom, int from, int to, AtomReporter reporter) {
        Arrays.sort(entries, from, to);
        int kept = start(atom);
        for (int pair = from; pair < to; pair++) {
            if (partner(pair) == atom) {
                throw reporter.error(atom, "is in a scaled pair with itself");
            }
            if (kept == start(atom) || partner(pair) != partner(kept - 1)) {
                entries[kept++] = entries[pair];
            } else if (entries[pair] != entries[kept - 1]) {
                throw reporter.error(
                        atom, "is paired with " + reporter.name(partner(pair)) + " at two different scales");
            }
        }
        return kept;
    }

    Set<S> distinctScales() {
        return relationOfScales.keySet();
    }

    int start(int atom) {
        return atom == 0 ? 0 : end(atom - 1);
    }

    int end(int atom) {
        return size == 0 ? 0 : ends[atom];
    }

    int partner(int pair) {
        return (int) (entries[pair] >> Integer.SIZE);
    }

    int relation(int pair) {
        return (int) entries[pair];
    }
}
