package org.ankh.io.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Routing;

/**
 * Finds the atoms that lie on each other, or on each other's periodic images, for {@link SystemParameters}. Atoms are
 * sorted into small bins, which are hashed so that the cost stays linear however large and empty the cell is.
 */
final class OverlapSearch {
    /**
     * In Å: closer atoms overlap. Rounding to three decimals leaves less between an atom and a copy of it on the cell's
     * opposite face.
     */
    static final double DISTANCE = 0.002;

    /** In Å: the edge of a bin, so wide that few atoms are within {@link #DISTANCE} of a second bin. */
    private static final double BIN = 128 * DISTANCE;

    /** The search stops at an atom with more overlaps than this, since no force field excludes so many pairs. */
    private static final int MOST_PAIRS = 16;

    /** The numbers that are sent for an atom: the receiving rank, the atom's number and its position. */
    private static final int SENT = 5;

    private final int periods;
    private final Lattice lattice;
    private final Table positions;
    private final double[] bins = new double[3];
    private final double[] reaches = new double[3];

    /** The matrix, by rows, that turns a position into coordinates in units of bins. */
    private final double[] toBins = new double[9];

    private final long[] low = new long[3];
    private final long[] own = new long[3];
    private final long[] high = new long[3];

    /** The hashes of the bins that are within reach of an atom, its own first. */
    private final long[] near = new long[8];

    private OverlapSearch(Cell cell, Table positions) {
        this.positions = positions;
        periods = cell.periods();
        lattice = cell.lattice().reduced();
        for (int index = 0; index < 3; index++) {
            bins[index] = Math.ceil(lattice.height(index) / BIN);
            reaches[index] = DISTANCE / lattice.height(index) * bins[index];
            toBins[3 * index] = lattice.fraction(index, bins[index], 0, 0);
            toBins[3 * index + 1] = lattice.fraction(index, 0, bins[index], 0);
            toBins[3 * index + 2] = lattice.fraction(index, 0, 0, bins[index]);
        }
    }

    /** The overlaps among some atoms of a frame that this rank has read whole. */
    static List<Overlap> whole(Cell cell, Table positions, BitSet rows) {
        return new OverlapSearch(cell, positions).search(rows);
    }

    /** The overlaps in a divided frame. The atoms of each bin are sent to one rank, which returns them. Collective. */
    static List<Overlap> divided(Ranks ranks, Cell cell, FramePositions sites, BitSet rows) {
        Message arrived = Routing.deliver(
                ranks,
                new OverlapSearch(cell, sites.positions())
                        .address(ranks, rows, sites.range().first()),
                SENT);
        int count = arrived.size() / SENT;
        Table positions = new Table(SENT, count);
        positions.spread(Arrays.copyOf(arrived.values(), arrived.size()), 0, SENT);
        BitSet all = new BitSet();
        all.set(0, count);
        List<Overlap> overlaps = new ArrayList<>();
        for (Overlap found : whole(cell, positions.view(2, 3), all)) {
            int one = (int) positions.column(1)[found.atom()];
            int two = (int) positions.column(1)[found.other()];
            overlaps.add(new Overlap(Math.max(one, two), Math.min(one, two), found.distance(), found.imaged()));
        }
        overlaps.sort(Comparator.comparingInt(Overlap::atom).thenComparingInt(Overlap::other));
        return overlaps;
    }

    private Message address(Ranks ranks, BitSet rows, int first) {
        Message message = new Message();
        for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
            int count = findBins(row);
            for (int bin = 0; bin < count; bin++) {
                near[bin] = (near[bin] >>> Integer.SIZE) % ranks.size();
                boolean repeated = false;
                for (int earlier = 0; earlier < bin; earlier++) {
                    repeated |= near[earlier] == near[bin];
                }
                if (!repeated) {
                    message.put((double) near[bin]);
                    message.put(first + row);
                    message.putRow(positions, row);
                }
            }
        }
        return message;
    }

    private List<Overlap> search(BitSet rows) {
        List<Overlap> overlaps = new ArrayList<>();
        // A linked list for each hash. An entry is a row plus one, so that 0 ends a list.
        int[] heads = new int[2 * Integer.highestOneBit(Math.max(1, positions.rows()))];
        int[] next = new int[positions.rows()];
        for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
            if (!insert(row, heads, next, overlaps)) {
                break;
            }
        }
        return overlaps;
    }

    /** Compares an atom with those before it, and adds it to its bin. Returns false if the search should stop. */
    private boolean insert(int row, int[] heads, int[] next, List<Overlap> overlaps) {
        int before = overlaps.size();
        for (int bin = findBins(row) - 1; bin >= 0; bin--) {
            for (int other = heads[(int) near[bin] & (heads.length - 1)]; other > 0; other = next[other - 1]) {
                double squared = squaredDistance(row, other - 1, periods > 0);
                if (squared < DISTANCE * DISTANCE) {
                    boolean imaged = squaredDistance(row, other - 1, false) >= DISTANCE * DISTANCE;
                    overlaps.add(new Overlap(row, other - 1, Math.sqrt(squared), imaged));
                }
            }
        }
        int slot = (int) near[0] & (heads.length - 1);
        next[row] = heads[slot];
        heads[slot] = row + 1;
        return overlaps.size() - before <= MOST_PAIRS;
    }

    /** Fills {@link #near} for an atom, and returns the number of bins. */
    private int findBins(int row) {
        double x = positions.column(0)[row];
        double y = positions.column(1)[row];
        double z = positions.column(2)[row];
        boolean alone = true;
        for (int index = 0; index < 3; index++) {
            // Half a bin keeps round coordinates off the bins' faces.
            double place = toBins[3 * index] * x + toBins[3 * index + 1] * y + toBins[3 * index + 2] * z + 0.5;
            double floor = Math.floor(place);
            own[index] = (long) floor;
            low[index] = place - floor < reaches[index] ? own[index] - 1 : own[index];
            high[index] = floor + 1 - place < reaches[index] ? own[index] + 1 : own[index];
            alone &= low[index] == high[index];
        }
        near[0] = hash(own[0], own[1], own[2]);
        int count = 1;
        for (long u = low[0]; !alone && u <= high[0]; u++) {
            for (long v = low[1]; v <= high[1]; v++) {
                for (long w = low[2]; w <= high[2]; w++) {
                    if (u != own[0] || v != own[1] || w != own[2]) {
                        near[count++] = hash(u, v, w);
                    }
                }
            }
        }
        return count;
    }

    private long hash(long u, long v, long w) {
        return mix(mix(mix(wrap(u, 0)) + wrap(v, 1)) + wrap(w, 2));
    }

    private long wrap(long bin, int index) {
        long count = (long) bins[index];
        if (index >= periods || (bin >= 0 && bin < count)) {
            return bin;
        }
        return bin < 0 && bin >= -count ? bin + count : Math.floorMod(bin, count);
    }

    private static long mix(long value) {
        long product = value * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 32);
    }

    private double squaredDistance(int atom, int other, boolean imaged) {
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
        return x * x + y * y + z * z;
    }
}
