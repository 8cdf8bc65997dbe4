package org.ankh.io.share;

import org.ankh.parallel.Ranks;

/**
 * Says which atoms of a frame each rank reads. Every reader asks it for its {@link AtomRange}.
 *
 * @param least the fewest atoms of a frame that is divided; each rank reads the whole of a smaller one
 */
public record FileDivision(Ranks ranks, int least) {
    /** Below this, reading a whole frame takes less time than the messages that a division needs. */
    public static final int WORTHWHILE = 50_000;

    /** For a reader that works alone. */
    public static FileDivision none() {
        return new FileDivision(Ranks.single(), Integer.MAX_VALUE);
    }

    /** The same ranks, each of which reads everything. */
    public FileDivision undivided() {
        return new FileDivision(ranks, Integer.MAX_VALUE);
    }

    public AtomRange range(int atoms) {
        if (ranks.size() == 1 || atoms < least || least == Integer.MAX_VALUE) {
            return AtomRange.all(atoms);
        }
        long stride = ((long) atoms + ranks.size() - 1) / ranks.size();
        int first = (int) Math.min(atoms, stride * ranks.rank());
        return new AtomRange(atoms, first, (int) Math.min(atoms, first + stride), (int) stride);
    }
}
