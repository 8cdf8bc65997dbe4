package org.ankh.io.frame;

import java.util.Arrays;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/** Refuses atoms that lie on each other or on an image. Hashed bins keep the cost linear, whatever the volume. */
public final class Coincidence {
    /** In Å: above what rounding to three decimals leaves between an atom and its copy on the opposite face. */
    static final double DISTANCE = 0.002;

    /** In Å: wide enough that few atoms are within reach of a second bin. */
    private static final double BIN = 32 * DISTANCE;

    private final int periods;
    private final Lattice lattice;
    private final Table positions;
    private final double[] bins = new double[3];
    private final double[] reaches = new double[3];
    private final long[] low = new long[3];
    private final long[] own = new long[3];
    private final long[] high = new long[3];
    private final int[] heads;
    private final int[] next;

    private Coincidence(Cell cell, Table positions) {
        this.positions = positions;
        periods = cell.periods();
        lattice = cell.lattice().reduced();
        for (int index = 0; index < 3; index++) {
            bins[index] = Math.ceil(lattice.height(index) / BIN);
            reaches[index] = DISTANCE / lattice.height(index) * bins[index];
        }
        heads = new int[2 * Integer.highestOneBit(positions.rows())];
        next = new int[positions.rows()];
        Arrays.fill(heads, -1);
    }

    public static void check(Cell cell, AtomLines sites) {
        Coincidence search = new Coincidence(cell, sites.positions());
        for (int atom = 0; atom < sites.count(); atom++) {
            int other = search.insert(atom);
            if (other >= 0) {
                String image = search.near(atom, other, false) ? "" : "a periodic image of ";
                throw sites.error(atom, "coincides with " + image + sites.describe(other));
            }
        }
    }

    /** Returns an earlier atom at the same place, or -1. */
    private int insert(int atom) {
        for (int index = 0; index < 3; index++) {
            double fraction = lattice.fraction(
                    index,
                    positions.column(0)[atom],
                    positions.column(1)[atom],
                    positions.column(2)[atom]);
            // Half a bin keeps round coordinates off the bins' faces.
            double place = fraction * bins[index] + 0.5;
            low[index] = (long) Math.floor(place - reaches[index]);
            own[index] = (long) Math.floor(place);
            high[index] = (long) Math.floor(place + reaches[index]);
        }
        for (long u = low[0]; u <= high[0]; u++) {
            for (long v = low[1]; v <= high[1]; v++) {
                for (long w = low[2]; w <= high[2]; w++) {
                    int other = search(slot(u, v, w), atom);
                    if (other >= 0) {
                        return other;
                    }
                }
            }
        }
        int slot = slot(own[0], own[1], own[2]);
        next[atom] = heads[slot];
        heads[slot] = atom;
        return -1;
    }

    private int search(int slot, int atom) {
        int other = heads[slot];
        while (other >= 0 && !near(atom, other, periods > 0)) {
            other = next[other];
        }
        return other;
    }

    private int slot(long u, long v, long w) {
        return (int) mix(mix(mix(wrap(u, 0)) + wrap(v, 1)) + wrap(w, 2)) & (heads.length - 1);
    }

    private long wrap(long bin, int index) {
        return index < periods ? Math.floorMod(bin, (long) bins[index]) : bin;
    }

    private static long mix(long value) {
        long product = value * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 32);
    }

    private boolean near(int atom, int other, boolean imaged) {
        double x = positions.column(0)[atom] - positions.column(0)[other];
        double y = positions.column(1)[atom] - positions.column(1)[other];
        double z = positions.column(2)[atom] - positions.column(2)[other];
        if (imaged) {
            double u = Math.rint(lattice.fraction(0, x, y, z));
            double v = Math.rint(lattice.fraction(1, x, y, z));
            double w = periods == 2 ? 0 : Math.rint(lattice.fraction(2, x, y, z));
            x -= lattice.cartesian(0, u, v, w);
            y -= lattice.cartesian(1, u, v, w);
            z -= lattice.cartesian(2, u, v, w);
        }
        return x * x + y * y + z * z < DISTANCE * DISTANCE;
    }
}
