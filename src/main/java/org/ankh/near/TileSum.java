package org.ankh.near;

import org.ankh.fft.PairLaw;
import org.ankh.kernel.PairKernel;
import org.ankh.kernel.ScaledColumns;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * Sums the pairs of one {@link Tile} in a thread's own buffers, and holds the results until the {@link CommitQueue}
 * adds them to the totals.
 *
 * <p>Rounding to single precision would repeat itself in every copy of a molecule or of a unit cell, and add up. So
 * each tile works from its own origin and in its own units of length and charge, drawn from a hash of its key.
 */
final class TileSum {
    private static final int OUTPUTS = Output.values().length;

    private final boolean vector;
    private final boolean single;
    private final PairLaw law;
    private final PairKernel[] kernels = new PairKernel[Moments.values().length * OUTPUTS];
    private final Tile tile = new Tile();
    private final HalfShell halfShell = new HalfShell();
    private final ScaledColumns columns = new ScaledColumns();
    private final Tally tally = new Tally();
    private final double[] virialRow = new double[3];
    private double lengthScale;
    private double chargeScale;
    private long pairs;

    TileSum(boolean vector, boolean single, PairLaw law) {
        this.vector = vector;
        this.single = single && law.hasFastKernels();
        this.law = law;
    }

    /** Sums the own leaves {@code first} up to {@code end}, which are those of one tile. */
    void compute(NearPass pass, int first, int end) {
        PairKernel kernel = kernel(pass);
        tile.select(pass.leaves(), first, end);
        long key = pass.leaves().key(first) >> Tile.bits(pass.leaves().grid());
        lengthScale = single ? dither(2 * key) : 1;
        chargeScale = single ? dither(2 * key + 1) : 1;
        load(pass, kernel);
        tally.clear();
        pairs = 0;
        for (int leaf = first; leaf < end; leaf++) {
            int slot = tile.slot(pass.leaves().key(leaf));
            double energy = halfShell.sum(kernel, tile, slot, pass.closePairs().skipped(leaf));
            tally.addEnergy(energy * energyUnit());
            pairs += halfShell.pairs();
        }
        if (pass.output() == Output.FORCES) {
            addVirial(kernel);
        }
    }

    /** Adds the results to those of the pass, and returns the number of pairs. */
    long commit(NearPass pass) {
        if (pass.output() != Output.ENERGY) {
            columns.clear();
            for (int c = 0; c < pass.output().columns(pass.kind()); c++) {
                columns.add(pass.results().column(c), resultUnit(pass, c));
            }
            tile.unload(kernel(pass), columns);
        }
        pass.tally().add(tally);
        return pairs;
    }

    private PairKernel kernel(NearPass pass) {
        int index = pass.output().ordinal() + OUTPUTS * pass.kind().ordinal();
        if (kernels[index] == null) {
            kernels[index] = law.nearKernel(vector, single, pass.kind(), pass.output());
        }
        return kernels[index];
    }

    private void load(NearPass pass, PairKernel kernel) {
        Moments kind = pass.kind();
        columns.clear();
        for (int axis = 0; axis < 3; axis++) {
            columns.add(pass.offsets().column(axis), lengthScale);
        }
        for (int c = 0; c < kind.columns(); c++) {
            int order = kind.degree(c);
            int factor = order == 2 ? PairKernel.QUADRUPOLE_FACTOR : 1;
            columns.add(pass.moments().column(c), factor * chargeScale * lengthPower(order));
        }
        // A kernel for higher moments than the sites have reads zeros.
        for (int c = kind.columns(); c < Moments.QUADRUPOLES.columns(); c++) {
            columns.add(pass.moments().column(0), 0);
        }
        tile.load(kernel, columns, pass.edges(), lengthScale);
    }

    /** Every image has its own rows, so the virial is the plain sum of gradient ⊗ position. */
    private void addVirial(PairKernel kernel) {
        for (int a = 0; a < 3; a++) {
            kernel.moment(a, virialRow);
            for (int b = 0; b < 3; b++) {
                tally.addVirial(a, b, virialRow[b] * energyUnit());
            }
        }
    }

    private double energyUnit() {
        return lengthScale / (chargeScale * chargeScale);
    }

    private double resultUnit(NearPass pass, int column) {
        if (pass.output() == Output.FORCES) {
            return column < 3 ? energyUnit() * lengthScale : energyUnit();
        }
        int order = pass.output() == Output.POTENTIAL_GRADIENT ? 1 : pass.kind().degree(column);
        return lengthScale * lengthPower(order) / chargeScale;
    }

    private double lengthPower(int order) {
        return order == 0 ? 1 : order == 1 ? lengthScale : lengthScale * lengthScale;
    }

    /** A number from 1 to 2 that looks random. */
    private static double dither(long seed) {
        long bits = (seed + 1) * 0x9E3779B97F4A7C15L;
        bits = (bits ^ bits >>> 32) * 0x9E3779B97F4A7C15L;
        return 1 + (bits >>> 11) * 0x1p-53;
    }
}
