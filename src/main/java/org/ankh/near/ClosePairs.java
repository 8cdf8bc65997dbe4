package org.ankh.near;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.domain.Grid;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Leaves;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.parallel.Workers;

/**
 * Finds the pairs of sites that are much closer than a bond, such as a virtual site or a Drude particle and its atom.
 * The engine searches once for each placement of the sites, for two purposes.
 *
 * <p>The near field leaves out the pairs within the <em>skip radius</em>. A force field adds those at their own scale,
 * because summing an excluded pair and subtracting it again would lose all digits. For the other close pairs, this
 * class sums how strongly a rounded separation would change the results, which decides on the precision.
 */
public final class ClosePairs {
    /** The skip radius with which no pair is left out. */
    public static final double SKIP_NONE = -1;

    /** In Å: the largest skip radius, and how far the search looks across the faces of a leaf. */
    public static final double ACROSS_FACES = 0.12;

    /**
     * In Å: how far the search looks within a leaf. The planner's own estimate of rounding covers longer pairs. Those
     * between the two distances matter only if there are many, and then most of them share a leaf.
     */
    private static final double WITHIN_LEAF = 0.8;

    /** A skipped pair is stored as the site's place in its leaf, the other leaf's offset, and the partner's place. */
    static final int SKIP_LENGTH = 5;

    /** One more than the number of following rows that {@link Search#mayHavePartner} measures. */
    private static final int WINDOW = 6;

    private static final int LEAVES_PER_ITEM = 64;
    private static final int[] NONE = new int[0];

    private final Workers workers;
    private final List<Sensitivity> byItem = new ArrayList<>();
    private int[][] skips = new int[0][];

    /**
     * Sums over the close pairs that the near field does compute, without the Coulomb constant. A separation that is
     * rounded by δ changes the energy by about δ √squaredForces.
     */
    public static final class Sensitivity {
        /** Of the sizes of their energies. */
        public double energies;

        public double squaredForces;

        /** Of the squared derivatives of their forces by the distance. */
        public double squaredStiffnesses;

        /** Of the squared derivatives by the distance of the fields that they make at each other. */
        public double squaredFieldSlopes;

        /** The number of the other close pairs, which the near field leaves out. */
        public long skipped;

        private void add(Sensitivity other) {
            energies += other.energies;
            squaredForces += other.squaredForces;
            squaredStiffnesses += other.squaredStiffnesses;
            squaredFieldSlopes += other.squaredFieldSlopes;
            skipped += other.skipped;
        }
    }

    public ClosePairs(Workers workers) {
        this.workers = workers;
    }

    /** Searches this rank's leaves and their halo, with the arguments of {@link NearField#sum}. */
    public Sensitivity find(Leaves leaves, Lattice edges, Table offsets, Moments kind, Table moments, double radius) {
        skips = skips.length < leaves.own() ? new int[leaves.own() + leaves.own() / 8][] : skips;
        byItem.clear();
        for (int first = 0; first < leaves.own(); first += LEAVES_PER_ITEM) {
            byItem.add(new Sensitivity());
        }
        workers.forRanges(leaves.own(), LEAVES_PER_ITEM, (worker, from, to) -> {
            Search search =
                    new Search(leaves, edges, offsets, kind, moments, radius, byItem.get(from / LEAVES_PER_ITEM));
            Arrays.fill(skips, from, to, NONE);
            search.withinLeaves(from, to);
            search.acrossFaces(from, to);
        });
        Sensitivity total = new Sensitivity();
        byItem.forEach(total::add);
        return total;
    }

    /** The pairs of an own leaf that are to be left out, as {@link #SKIP_LENGTH} numbers each. */
    int[] skipped(int leaf) {
        return skips.length == 0 ? NONE : skips[leaf];
    }

    /** One thread's search of some leaves. */
    private final class Search {
        private final Leaves leaves;
        private final Lattice edges;
        private final double[] xs;
        private final double[] ys;
        private final double[] zs;
        private final Moments kind;
        private final Table moments;
        private final double squaredRadius;
        private final Sensitivity sums;

        /** Along each of a leaf's vectors, the fractional offset beyond which a site is close to the face. */
        private final double[] rims = new double[3];

        private final int[] step = new int[3];

        Search(
                Leaves leaves,
                Lattice edges,
                Table offsets,
                Moments kind,
                Table moments,
                double radius,
                Sensitivity sums) {
            this.leaves = leaves;
            this.edges = edges;
            this.kind = kind;
            this.moments = moments;
            this.sums = sums;
            xs = offsets.column(0);
            ys = offsets.column(1);
            zs = offsets.column(2);
            squaredRadius = radius * Math.abs(radius);
            Arrays.setAll(rims, axis -> 0.5 - ACROSS_FACES / edges.height(axis));
        }

        /** One long loop over the rows of all these leaves is much faster than a short loop for each row. */
        void withinLeaves(int from, int to) {
            Arrays.fill(step, 0);
            int end = leaves.starts()[to];
            int leaf = from;
            for (int row = leaves.starts()[from]; row < end; row++) {
                if (row + WINDOW >= end || mayHavePartner(row)) {
                    leaf = leafOf(row, leaf);
                    withinLeaf(leaf, row);
                }
            }
        }

        /**
         * Whether one of the next rows is close, or the row after those is still level with this one. A leaf's rows are
         * sorted along one direction, so otherwise no later row is close. The next leaf causes only false alarms.
         */
        private boolean mayHavePartner(int row) {
            double x = xs[row];
            double y = ys[row];
            double z = zs[row];
            double limit = WITHIN_LEAF * WITHIN_LEAF;
            int last = row + WINDOW;
            return squared(x, y, z, row + 1) < limit
                    || squared(x, y, z, row + 2) < limit
                    || squared(x, y, z, row + 3) < limit
                    || squared(x, y, z, row + 4) < limit
                    || squared(x, y, z, row + 5) < limit
                    || Math.abs(Leaves.sortKey(xs[last] - x, ys[last] - y, zs[last] - z)) < WITHIN_LEAF;
        }

        private int leafOf(int row, int earliest) {
            int leaf = earliest;
            while (leaves.starts()[leaf + 1] <= row) {
                leaf++;
            }
            return leaf;
        }

        private void withinLeaf(int leaf, int row) {
            int end = leaves.starts()[leaf + 1];
            double x = xs[row];
            double y = ys[row];
            double z = zs[row];
            double limit = Leaves.sortKey(x, y, z) + WITHIN_LEAF;
            for (int other = row + 1; other < end && Leaves.sortKey(xs[other], ys[other], zs[other]) < limit; other++) {
                double squared = squared(x, y, z, other);
                if (squared < WITHIN_LEAF * WITHIN_LEAF) {
                    add(leaf, row, leaf, other, squared);
                }
            }
        }

        private double squared(double x, double y, double z, int row) {
            double dx = xs[row] - x;
            double dy = ys[row] - y;
            double dz = zs[row] - z;
            return dx * dx + dy * dy + dz * dz;
        }

        /** Each forward offset starts with a step up along some vector, so only sites at an upper face need a look. */
        void acrossFaces(int from, int to) {
            int end = leaves.starts()[to];
            int leaf = from;
            for (int row = leaves.starts()[from]; row < end; row++) {
                double u = edges.fraction(0, xs[row], ys[row], zs[row]);
                double v = edges.fraction(1, xs[row], ys[row], zs[row]);
                double w = edges.fraction(2, xs[row], ys[row], zs[row]);
                if (u > rims[0] || v > rims[1] || w > rims[2]) {
                    leaf = leafOf(row, leaf);
                    beyondFaces(leaf, row, u, v, w);
                }
            }
        }

        private void beyondFaces(int leaf, int row, double u, double v, double w) {
            for (int a = 0; a <= (u > rims[0] ? 1 : 0); a++) {
                for (int b = -v > rims[1] ? -1 : 0; b <= (v > rims[1] ? 1 : 0); b++) {
                    for (int c = -w > rims[2] ? -1 : 0; c <= (w > rims[2] ? 1 : 0); c++) {
                        if (9 * a + 3 * b + c > 0) {
                            inNeighbour(leaf, row, a, b, c);
                        }
                    }
                }
            }
        }

        private void inNeighbour(int leaf, int row, int a, int b, int c) {
            long key = leaves.grid().neighbour(leaves.key(leaf), a, b, c);
            int neighbour = key == Grid.OUTSIDE ? KeyIndex.ABSENT : leaves.find(key);
            if (neighbour == KeyIndex.ABSENT) {
                return;
            }
            step[0] = a;
            step[1] = b;
            step[2] = c;
            double x = xs[row] - edges.cartesian(0, a, b, c);
            double y = ys[row] - edges.cartesian(1, a, b, c);
            double z = zs[row] - edges.cartesian(2, a, b, c);
            for (int other = leaves.starts()[neighbour]; other < leaves.starts()[neighbour + 1]; other++) {
                double squared = squared(x, y, z, other);
                if (squared < ACROSS_FACES * ACROSS_FACES) {
                    add(leaf, row, neighbour, other, squared);
                }
            }
        }

        private void add(int leaf, int row, int otherLeaf, int other, double squared) {
            if (squared <= squaredRadius) {
                int at = skips[leaf].length;
                int[] longer = Arrays.copyOf(skips[leaf], at + SKIP_LENGTH);
                longer[at] = row - leaves.starts()[leaf];
                System.arraycopy(step, 0, longer, at + 1, 3);
                longer[at + 4] = other - leaves.starts()[otherLeaf];
                skips[leaf] = longer;
                sums.skipped++;
            } else if (squared > 0) {
                double r = Math.sqrt(squared);
                double first = strength(row, r);
                double second = strength(other, r);
                double force = first * second / squared;
                sums.energies += force * r;
                sums.squaredForces += force * force;
                sums.squaredStiffnesses += 9 * force * force / squared;
                sums.squaredFieldSlopes += 9 * (first * first + second * second) / (squared * squared * squared);
            }
        }

        /** The charge that would push as hard as a site's moments do at a distance. */
        private double strength(int row, double r) {
            double sum = 0;
            for (int c = 0; c < kind.columns(); c++) {
                int degree = kind.degree(c);
                sum += Math.abs(moments.column(c)[row]) * (degree == 0 ? 1 : degree == 1 ? 1.5 / r : 3 / (r * r));
            }
            return sum;
        }
    }
}
