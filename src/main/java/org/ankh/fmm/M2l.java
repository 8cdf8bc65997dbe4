package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.domain.CellOffset;
import org.ankh.domain.EssentialTree;
import org.ankh.interpolation.Chebyshev;
import org.ankh.kernel.Dense;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * M2L into a few families of cells, offset by offset so that each operator is read once for many pairs. The energy
 * takes the mutual lists. Potentials take the full ones, which costs what applying each mutual pair both ways would,
 * and writes only to own cells. An instance serves one thread.
 */
final class M2l {
    static final int FAMILIES = 16;
    private static final int CELLS = 8 * FAMILIES;

    private final Dense dense;
    private final int cube;
    private final int stride;
    private final TranslationVirial virial;
    private final int[] targets = new int[CELLS + 1];
    private final int[] sources = new int[CELLS + 1];
    private final double[] sums;
    private final double[] scaled;

    /** Minus the sums with each source weighted by its offset along x, and along y. */
    private final double[][] weighted;

    private double[][] weightedAtNodes = new double[2][0];
    private long pairs;

    /** The arrays and settings of one pass. */
    record Pass(EssentialTree tree, Output output, double[] charges, double[] multipoles, double[] locals) {}

    /** For multipoles that lie {@code stride} apart. */
    M2l(Chebyshev basis, int stride, Dense dense) {
        this.dense = dense;
        this.stride = stride;
        cube = basis.cube();
        virial = new TranslationVirial(basis, dense);
        sums = new double[CELLS * stride];
        scaled = new double[sums.length];
        weighted = new double[2][sums.length];
    }

    /** The pairs since the last call. */
    long takePairs() {
        long count = pairs;
        pairs = 0;
        return count;
    }

    /** Tallies the energy of some families, with the kernel times {@code scale}, and sets their potentials if wanted. */
    void run(Pass pass, int height, int fromFamily, int toFamily, Translations translations, double scale, Tally tally) {
        int first = pass.tree().firstSlot(height, fromFamily);
        int cells = pass.tree().firstSlot(height, toFamily) - first;
        int length = cells * stride;
        boolean mutual = pass.output() == Output.ENERGY;
        boolean forces = pass.output() == Output.FORCES;
        Arrays.fill(sums, 0, length, 0);
        for (int axis = 0; axis < 2 && forces; axis++) {
            Arrays.fill(weighted[axis], 0, length, 0);
        }
        for (int i = 0; i < CellOffset.ALL.size(); i++) {
            int count = pass.tree().list(height, fromFamily, toFamily, CellOffset.ALL.get(i), mutual, targets, sources);
            for (int pair = 0; pair < count; pair++) {
                targets[pair] = (targets[pair] - first) * stride;
                sources[pair] *= stride;
            }
            dense.apply(translations.operator(i), count, pass.multipoles(), sources, sums, targets);
            pairs += count;
            if (forces) {
                weighByOffset(i, length, scale);
            }
        }
        for (int at = 0; at < length; at += stride) {
            tally.addEnergy((mutual ? scale : scale / 2) * Dense.dot(stride, sums, at, pass.multipoles(), first * stride + at));
        }
        if (!mutual) {
            Arrays.fill(scaled, 0, length, 0);
            dense.addScaled(length, scale, sums, 0, scaled, 0);
            translations.expand(dense, cells, scaled, stride, pass.locals(), first * cube);
        }
        if (forces) {
            addVirial(pass, first, cells, translations, tally);
        }
    }

    /** Summation by parts: the running sums are added only where the next offset differs. */
    private void weighByOffset(int index, int length, double scale) {
        for (int axis = 0; axis < 2; axis++) {
            int next = index + 1 < CellOffset.ALL.size() ? CellOffset.ALL.get(index + 1).along(axis) : 0;
            int step = next - CellOffset.ALL.get(index).along(axis);
            if (step != 0) {
                dense.addScaled(length, scale * step, sums, 0, weighted[axis], 0);
            }
        }
    }

    private void addVirial(Pass pass, int first, int cells, Translations translations, Tally tally) {
        if (weightedAtNodes[0].length == 0) {
            weightedAtNodes = new double[2][CELLS * cube];
        }
        for (int axis = 0; axis < 2; axis++) {
            translations.expand(dense, cells, weighted[axis], stride, weightedAtNodes[axis], 0);
        }
        for (int cell = 0; cell < cells; cell++) {
            virial.add(pass.charges(), pass.locals(), (first + cell) * cube, weightedAtNodes, cell * cube, tally);
        }
    }
}
