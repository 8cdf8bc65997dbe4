package org.ankh.parallel;

import java.util.ArrayList;
import java.util.List;
import org.ankh.model.Tally;

/**
 * Gathers the totals that several parts of a step want combined over the ranks, so that they share one collective. Each
 * part enters its own arrays, and finds the combined values in those arrays after {@link #complete}.
 */
public final class Reduction {
    private final List<Tally> tallies = new ArrayList<>();
    private final List<double[]> sums = new ArrayList<>();
    private final List<double[]> maxima = new ArrayList<>();
    private final Tally lower = new Tally();
    private final Tally higher = new Tally();
    private double[] packed = new double[0];

    /** Enters an energy and a virial, whose sum over the ranks is compensated for rounding. */
    public void sum(Tally tally) {
        tallies.add(tally);
    }

    /** Enters values that are to be replaced by their sums over the ranks. */
    public void sum(double[] values) {
        sums.add(values);
    }

    /** Enters values that are to be replaced by their maxima over the ranks. */
    public void max(double[] values) {
        maxima.add(values);
    }

    /** Forgets what has been entered, as after a step that failed. */
    public void clear() {
        tallies.clear();
        sums.clear();
        maxima.clear();
    }

    /** Combines all that has been entered, and forgets it. Collective: every rank must have entered the same. */
    public void complete(Ranks ranks) {
        List<double[]> arrays = new ArrayList<>();
        tallies.forEach(tally -> arrays.add(tally.values()));
        arrays.addAll(sums);
        int firstMaximum = length(arrays);
        arrays.addAll(maxima);
        packed = packed.length == length(arrays) ? packed : new double[length(arrays)];
        copy(arrays, true);
        ranks.reduce(packed, (own, other, ownIsLower) -> merge(own, other, ownIsLower, firstMaximum));
        copy(arrays, false);
        clear();
    }

    private static int length(List<double[]> arrays) {
        int length = 0;
        for (double[] array : arrays) {
            length += array.length;
        }
        return length;
    }

    private void copy(List<double[]> arrays, boolean packing) {
        int at = 0;
        for (double[] array : arrays) {
            if (packing) {
                System.arraycopy(array, 0, packed, at, array.length);
            } else {
                System.arraycopy(packed, at, array, 0, array.length);
            }
            at += array.length;
        }
    }

    /** Both partners add the higher rank's tallies to the lower rank's, so that they get the same bits. */
    private void merge(double[] own, Message other, boolean ownIsLower, int firstMaximum) {
        int at = 0;
        for (; at < tallies.size() * Tally.LENGTH; at += Tally.LENGTH) {
            System.arraycopy(own, at, (ownIsLower ? lower : higher).values(), 0, Tally.LENGTH);
            other.next((ownIsLower ? higher : lower).values(), 0, Tally.LENGTH);
            lower.add(higher);
            System.arraycopy(lower.values(), 0, own, at, Tally.LENGTH);
        }
        other.next(own, at, firstMaximum - at, true);
        for (at = firstMaximum; at < own.length; at++) {
            own[at] = Math.max(own[at], other.next());
        }
    }
}
