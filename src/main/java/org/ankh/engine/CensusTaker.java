package org.ankh.engine;

import java.util.Arrays;
import org.ankh.domain.Domain;
import org.ankh.domain.Leaves;
import org.ankh.domain.Morton;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.near.ClosePairs;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.Workers;
import org.ankh.plan.Budget;
import org.ankh.plan.LeafModel;

/**
 * Counts this rank's part of a {@link Census}. {@link FastSum} calls it in the first pass after the sites have been
 * placed. The parts of all ranks are combined in the reduction that ends the step, so a census costs no message.
 */
final class CensusTaker {
    private static final int LEAVES_PER_ITEM = 64;

    /** Along each edge of a leaf. */
    private static final int BINS = 16;

    /** The RMS rounding of a separation in single precision, as a share of a leaf's edge. */
    private static final double SINGLE_SHIFT = 6e-8;

    /** The same in double precision, in which the placing of the sites rounds too. */
    private static final double DOUBLE_SHIFT = 5e-16;

    /** The share of their energy that equal pairs all lose alike in single precision. */
    private static final double BIAS = 6e-8;

    private static final double DEVIATIONS = 4;

    /** What is summed over the ranks, followed by the histogram of the sites' places. */
    private enum Sum {
        SITES,
        PAIRS,
        LEAVES,
        SCATTERED,
        LUMPED,
        FAR_ENERGY,
        CLOSE_ENERGIES,
        CLOSE_FORCES,
        CLOSE_STIFFNESSES,
        CLOSE_FIELDS,
        SKIPPED
    }

    private static final int HISTOGRAM = Sum.values().length;
    private static final int SUMS = HISTOGRAM + 3 * BINS;

    /** The maxima are minus the least place along each vector, the greatest, and the largest population. */
    private static final int LARGEST_LEAF = 6;

    private final Workers workers;
    private final double[] weights;
    private final double[] own = new double[SUMS];
    private final double[] ownMaxima = new double[LARGEST_LEAF + 1];
    private final double[] all = new double[SUMS];
    private final double[] allMaxima = new double[LARGEST_LEAF + 1];
    private double[][] byItem = new double[0][];

    CensusTaker(Workers workers, LeafModel model) {
        this.workers = workers;
        weights = model.weights();
    }

    /** Starts a census with the sites and moments that a domain holds. */
    void count(Domain domain, Lattice edges, Moments kind) {
        Leaves leaves = domain.subdomain().leaves();
        int items = (leaves.own() + LEAVES_PER_ITEM - 1) / LEAVES_PER_ITEM;
        byItem = byItem.length < items ? new double[items + items / 8][SUMS] : byItem;
        workers.forRanges(leaves.own(), LEAVES_PER_ITEM, (worker, from, to) -> {
            double[] sums = byItem[from / LEAVES_PER_ITEM];
            Arrays.fill(sums, 0);
            for (int leaf = from; leaf < to; leaf++) {
                addLeaf(domain, edges, kind, leaves.starts()[leaf], leaves.starts()[leaf + 1], sums);
            }
        });
        Arrays.fill(own, 0);
        for (int item = 0; item < items; item++) {
            for (int i = 0; i < SUMS; i++) {
                own[i] += byItem[item][i];
            }
        }
        add(Sum.SITES, leaves.starts()[leaves.own()]);
        add(Sum.LEAVES, leaves.own());
        findExtents(leaves, domain.offsets(), edges);
        ownMaxima[LARGEST_LEAF] = leaves.largestPopulation();
    }

    /**
     * A leaf's lumped strength is (Q² + 2 m·m)/3, from its net charge Q and its dipole m in units of half an edge. That
     * is the mean square of its lowest Chebyshev moments, and on average q² for a single charge.
     */
    private void addLeaf(Domain domain, Lattice edges, Moments kind, int from, int to, double[] sums) {
        double[] xs = domain.offsets().column(0);
        double[] ys = domain.offsets().column(1);
        double[] zs = domain.offsets().column(2);
        double[] charges = domain.moments().column(0);
        double net = 0;
        double alongU = 0;
        double alongV = 0;
        double alongW = 0;
        for (int row = from; row < to; row++) {
            double u = edges.fraction(0, xs[row], ys[row], zs[row]);
            double v = edges.fraction(1, xs[row], ys[row], zs[row]);
            double w = edges.fraction(2, xs[row], ys[row], zs[row]);
            sums[HISTOGRAM + bin(u)]++;
            sums[HISTOGRAM + BINS + bin(v)]++;
            sums[HISTOGRAM + 2 * BINS + bin(w)]++;
            double charge = kind.dipoleSets() > 0 ? 0 : charges[row];
            net += charge;
            alongU += charge * u;
            alongV += charge * v;
            alongW += charge * w;
        }
        double scattered = 0;
        for (int c = 0; c < kind.columns(); c++) {
            double[] column = domain.moments().column(c);
            double sum = 0;
            double squares = 0;
            for (int row = from; row < to; row++) {
                sum += column[row];
                squares += column[row] * column[row];
            }
            scattered += weights[kind.degree(c)] * Moments.multiplicity(c) * squares;
            if (kind.degree(c) == 1) {
                int axis = kind.dipoleSets() > 0 ? c % 3 : c - Moments.DIPOLE;
                alongU += edges.dual(0, axis) * sum;
                alongV += edges.dual(1, axis) * sum;
                alongW += edges.dual(2, axis) * sum;
            }
        }
        double lumped = (net * net + 8 * (alongU * alongU + alongV * alongV + alongW * alongW)) / 3;
        sums[Sum.PAIRS.ordinal()] += 0.5 * (to - from) * (to - from);
        sums[Sum.SCATTERED.ordinal()] += scattered * scattered;
        sums[Sum.LUMPED.ordinal()] += lumped * lumped;
    }

    /** A site on a face may be rounded into the next leaf's first bin, which serves as well. */
    private static int bin(double fraction) {
        return (int) (BINS * (fraction + 1.5)) & (BINS - 1);
    }

    /** Only the outermost leaves along an open vector can hold the outermost sites. */
    private void findExtents(Leaves leaves, Table offsets, Lattice edges) {
        Arrays.fill(ownMaxima, Double.NEGATIVE_INFINITY);
        for (int index = leaves.grid().periods(); index < 3; index++) {
            for (int leaf = 0; leaf < leaves.own(); leaf++) {
                int layer = Morton.coordinate(leaves.key(leaf), index);
                boolean outermost = 0.5 - layer > ownMaxima[index] || layer + 0.5 > ownMaxima[3 + index];
                for (int row = leaves.starts()[leaf]; outermost && row < leaves.starts()[leaf + 1]; row++) {
                    double place = layer + edges.fraction(index, offsets, row);
                    ownMaxima[index] = Math.max(ownMaxima[index], -place);
                    ownMaxima[3 + index] = Math.max(ownMaxima[3 + index], place);
                }
            }
        }
    }

    /** Adds what the search for close pairs has found. */
    void add(ClosePairs.Sensitivity close) {
        add(Sum.CLOSE_ENERGIES, close.energies);
        add(Sum.CLOSE_FORCES, close.squaredForces);
        add(Sum.CLOSE_STIFFNESSES, close.squaredStiffnesses);
        add(Sum.CLOSE_FIELDS, close.squaredFieldSlopes);
        add(Sum.SKIPPED, (double) close.skipped);
    }

    /** Notes this rank's share of the far field's energy. */
    void setFarEnergy(double energy) {
        own[Sum.FAR_ENERGY.ordinal()] = energy;
    }

    /** Adds the squared lumped strengths of this rank's cells above the leaves. */
    void addLumps(double squares) {
        add(Sum.LUMPED, squares);
    }

    private void add(Sum sum, double value) {
        own[sum.ordinal()] += value;
    }

    /** Enters this rank's part, which stays as it is, so that it can be entered again. */
    void enter(Reduction reduction) {
        System.arraycopy(own, 0, all, 0, SUMS);
        System.arraycopy(ownMaxima, 0, allMaxima, 0, allMaxima.length);
        reduction.sum(all);
        reduction.max(allMaxima);
    }

    /** The census of all ranks, once the reduction is complete. */
    Census result(Lattice edges, boolean single) {
        double[] extents = new double[3];
        Arrays.setAll(extents, i -> Math.max(0, allMaxima[i] + allMaxima[3 + i]) * edges.length(i));
        double sites = Math.max(1, total(Sum.SITES));
        double squares = 0;
        for (int i = HISTOGRAM; i < SUMS; i++) {
            squares += all[i] * all[i];
        }
        double shift = SINGLE_SHIFT * edges.longest();
        double energy = DEVIATIONS * shift * Math.sqrt(total(Sum.CLOSE_FORCES)) + BIAS * total(Sum.CLOSE_ENERGIES);
        return new Census(
                total(Sum.PAIRS),
                total(Sum.LEAVES),
                allMaxima[LARGEST_LEAF],
                extents,
                Math.sqrt(total(Sum.SCATTERED)),
                Math.sqrt(total(Sum.LUMPED)),
                Arrays.stream(all, HISTOGRAM, SUMS).map(count -> count / sites).toArray(),
                (BINS * squares / sites - 3 * sites) / (3 * (BINS - 1)),
                total(Sum.FAR_ENERGY),
                new Budget(energy, shift * Math.sqrt(2 * total(Sum.CLOSE_STIFFNESSES) / sites), 10 * energy),
                (single ? SINGLE_SHIFT : DOUBLE_SHIFT) * edges.longest() * Math.sqrt(total(Sum.CLOSE_FIELDS)),
                all[Sum.SKIPPED.ordinal()]);
    }

    /** To five digits, since the last ones depend on how the ranks shared the sum, and a plan must not. */
    private double total(Sum sum) {
        return Double.longBitsToDouble(Double.doubleToLongBits(all[sum.ordinal()]) & (-1L << 35));
    }
}
