package org.ankh.fmm;

import static org.ankh.kernel.M2lKernel.IMAGES;
import static org.ankh.kernel.M2lKernel.ROWS;

import java.util.Arrays;
import java.util.List;
import org.ankh.domain.EssentialTree;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.M2lKernel;
import org.ankh.kernel.Matrix;
import org.ankh.kernel.RealArray;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * The FMM's M2L step for a batch of <em>families</em>, the children of one parent: from the compressed multipoles of
 * the cells on their interaction lists to the potential at their own nodes. {@link TreeField} runs it on every level.
 * An instance serves one thread.
 *
 * <p>The energy alone takes the mutual lists, with each pair once. Potentials take the full lists, which costs no more
 * than applying each mutual pair both ways, and writes only to this rank's families.
 */
final class M2l {
    private static final int CELLS = 8 * ROWS;

    private final int worker;
    private final M2lKernel kernel;
    private final int stride;

    private final int[] slots = new int[IMAGES];
    private final double[] factors = new double[IMAGES];

    /** The compressed local expansions: plain, and with each source weighted by minus its offset along x and y. */
    private final double[][] sums;

    /** One level of one pass, with the kernel times {@code scale}. */
    record Level(
            EssentialTree tree,
            int height,
            M2lOperators operators,
            List<FoldedStencil> stencils,
            Output output,
            double scale) {}

    /**
     * The arrays of one set of moments.
     *
     * @param multipoles the compressed multipole of each slot, after a row of zeros for slot −1
     */
    record Operands(RealArray charges, Matrix multipoles, RealArray locals) {}

    /** For compressed multipoles that lie {@code stride} apart. */
    M2l(int worker, Arithmetic arithmetic, int stride) {
        this.worker = worker;
        this.stride = stride;
        kernel = new M2lKernel(arithmetic, stride);
        sums = new double[3][CELLS * stride];
    }

    /** Adds the energy of some families to a tally. Unless only the energy is wanted, it sets their potentials. */
    void run(Level level, int fromFamily, int toFamily, Operands operands, Tally tally) {
        int first = level.tree().firstSlot(level.height(), fromFamily);
        int cells = level.tree().firstSlot(level.height(), toFamily) - first;
        for (int weighting = 0; weighting < (level.output() == Output.FORCES ? 3 : 1); weighting++) {
            Arrays.fill(sums[weighting], 0, cells * stride, 0);
        }
        for (int i = 0; i < level.stencils().size(); i++) {
            translate(level, level.stencils().get(i), operands.multipoles().array(), fromFamily, toFamily);
            unfold(level, level.stencils().get(i), fromFamily, toFamily);
        }
        for (int cell = 0; cell < cells; cell++) {
            double energy = 0;
            for (int p = 0; p < level.operators().patterns(); p++) {
                energy += sums[0][cell * stride + p] * operands.multipoles().get(first + cell, p);
            }
            tally.addEnergy(level.output() == Output.ENERGY ? energy : energy / 2);
        }
        if (level.output() != Output.ENERGY) {
            level.operators().compressor(worker).expand(first, first + cells, sums[0], stride, operands.locals());
        }
        if (level.output() == Output.FORCES) {
            level.operators().virial(worker).add(first, first + cells, operands.charges(), sums, stride, tally);
        }
    }

    private void translate(Level level, FoldedStencil stencil, RealArray multipoles, int fromFamily, int toFamily) {
        kernel.setSigns(stencil.signs);
        kernel.clear(stencil.operators[0].length);
        Arrays.fill(slots, -1);
        for (int source = 0; source < stencil.sources.length; source++) {
            boolean occupied = false;
            for (int family = fromFamily; family < toFamily; family++) {
                occupied |= level.tree().lookUp(level.height(), family, stencil.sources[source], slots);
                kernel.fold(family - fromFamily, multipoles, slots, stencil.components[source]);
            }
            kernel.finishFolding(toFamily - fromFamily);
            for (int sum = 0; occupied && sum < stencil.operators[source].length; sum++) {
                kernel.multiply(stencil.operators[source][sum], sum % stencil.images, sum, toFamily - fromFamily);
            }
        }
    }

    private void unfold(Level level, FoldedStencil stencil, int fromFamily, int toFamily) {
        int first = level.tree().firstSlot(level.height(), fromFamily);
        for (int sum = 0; sum < stencil.operators[0].length; sum += stencil.images) {
            int weighting = sum / IMAGES;
            for (int g = 0; g < stencil.images; g++) {
                // A mirror also reverses the offsets that weigh the sources.
                boolean reversed = weighting > 0 && (stencil.mirrors[g] >> (3 - weighting) & 1) != 0;
                factors[g] = (reversed ? -level.scale() : level.scale()) / stencil.images;
            }
            for (int family = fromFamily; family < toFamily; family++) {
                level.tree().lookUp(level.height(), family, stencil.targets[sum % IMAGES / stencil.images], slots);
                for (int g = 0; g < stencil.images; g++) {
                    slots[g] = (slots[g] - first) * stride;
                }
                kernel.unfold(
                        family - fromFamily,
                        sum,
                        weighting == 0 ? stride : level.operators().virialPatterns(),
                        factors,
                        sums[weighting],
                        slots);
            }
        }
    }
}
