package org.ankh.fmm;

import static org.ankh.kernel.M2lKernel.IMAGES;
import static org.ankh.kernel.M2lKernel.ROWS;

import java.util.Arrays;
import java.util.List;
import org.ankh.domain.EssentialTree;
import org.ankh.fft.Expansion;
import org.ankh.kernel.CompressedMultipoles;
import org.ankh.kernel.Dense;
import org.ankh.kernel.M2lKernel;
import org.ankh.model.Output;
import org.ankh.model.Tally;

/**
 * M2L into a few families of cells at once. The energy takes the mutual lists. Potentials take the full ones, which
 * costs no more than applying each mutual pair both ways, and writes only to own cells. An instance serves one thread.
 */
final class M2l {
    private static final int CELLS = 8 * ROWS;

    private final int worker;
    private final CompressedMultipoles multipoles;
    private final M2lKernel kernel;
    private final int cube;
    private final int stride;

    private final int[] slots = new int[IMAGES];
    private final double[] factors = new double[IMAGES];

    /** The compressed local expansions: plain, and with each source weighted by minus its offset along x and y. */
    private final double[][] sums;

    /** One level of one pass, with the kernel times {@code scale}. */
    record Level(
            EssentialTree tree,
            int height,
            M2lOperators translations,
            List<FoldedStencil> stencils,
            Output output,
            double scale) {}

    M2l(int worker, Expansion expansion, CompressedMultipoles multipoles) {
        this.multipoles = multipoles;
        this.worker = worker;
        kernel = new M2lKernel(multipoles);
        stride = multipoles.stride();
        cube = expansion.basis().cube();
        sums = new double[3][CELLS * stride];
    }

    /** Tallies the energy of some families, and sets their potentials unless only that is wanted. */
    void run(Level level, int fromFamily, int toFamily, double[] charges, double[] locals, Tally tally) {
        int first = level.tree().firstSlot(level.height(), fromFamily);
        int cells = level.tree().firstSlot(level.height(), toFamily) - first;
        for (int weighting = 0; weighting < (level.output() == Output.FORCES ? 3 : 1); weighting++) {
            Arrays.fill(sums[weighting], 0, cells * stride, 0);
        }
        for (int i = 0; i < level.stencils().size(); i++) {
            translate(level, level.stencils().get(i), fromFamily, toFamily);
            unfold(level, level.stencils().get(i), fromFamily, toFamily);
        }
        for (int cell = 0; cell < cells; cell++) {
            double energy = Dense.dot(stride, sums[0], cell * stride, multipoles.values(), multipoles.at(first + cell));
            tally.addEnergy(level.output() == Output.ENERGY ? energy : energy / 2);
        }
        if (level.output() != Output.ENERGY) {
            level.translations().compressor(worker).expand(cells, sums[0], stride, locals, first * cube);
        }
        if (level.output() == Output.FORCES) {
            level.translations().virial(worker).add(cells, charges, first * cube, sums, stride, tally);
        }
    }

    private void translate(Level level, FoldedStencil stencil, int fromFamily, int toFamily) {
        kernel.setSigns(stencil.signs, stencil.images);
        kernel.clear(stencil.operators[0].length);
        Arrays.fill(slots, -1);
        for (int source = 0; source < stencil.sources.length; source++) {
            boolean occupied = false;
            for (int family = fromFamily; family < toFamily; family++) {
                occupied |= level.tree().lookUp(level.height(), family, stencil.sources[source], slots);
                kernel.fold(family - fromFamily, slots, stencil.components[source]);
            }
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
                        weighting == 0 ? stride : level.translations().virialPatterns(),
                        factors,
                        sums[weighting],
                        slots);
            }
        }
    }
}
