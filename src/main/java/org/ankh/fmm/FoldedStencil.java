package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.domain.Stencil;
import org.ankh.kernel.Dense;
import org.ankh.kernel.M2lKernel;
import org.ankh.kernel.StaircaseMatrix;

/**
 * The operators of a {@link Stencil}, block-diagonalised by its mirrors. If S is the sign that a mirror g gives each
 * pattern, the matrix from g s to g t is S K(t, s) S. So for each character χ of the mirrors, the one operator
 * Σ χ(g) K(t, g s) S(g) takes the folded images of a source to those of a target: 8 products where there were 64.
 */
final class FoldedStencil {
    final int images;

    /** As [orbit][image]. */
    final int[][] targets;

    final int[][] sources;
    final int[] mirrors;

    /** As [image][pattern]. */
    final double[] signs;

    /** As [source orbit][sum], where sum = (weighting × target orbits + target orbit) × images + character. */
    final StaircaseMatrix[][] operators;

    /** For each source orbit, how many patterns its operators read. */
    final int[] components;

    /**
     * One operator for each threshold: first the plain one, then any with the sources weighted by minus their offset
     * along x and along y.
     */
    FoldedStencil(Stencil stencil, M2lOperators level, double[] thresholds) {
        mirrors = stencil.mirrors();
        images = mirrors.length;
        targets = orbits(stencil.targets());
        sources = orbits(stencil.sources());
        signs = level.signs(mirrors);
        operators = new StaircaseMatrix[sources.length][thresholds.length * M2lKernel.IMAGES];
        components = new int[sources.length];
        level.workers().forEach(sources.length, (worker, source) -> {
            Dense dense = Dense.create(level.arithmetic().vector());
            for (int sum = 0; sum < operators[source].length; sum += images) {
                int weighting = sum / M2lKernel.IMAGES;
                double[][] characters =
                        fold(level, targets[sum % M2lKernel.IMAGES / images][0], sources[source], weighting, dense);
                for (int character = 0; character < images; character++) {
                    double[] matrix = characters[character];
                    operators[source][sum + character] = new StaircaseMatrix(
                            matrix,
                            M2lMatrices.size(matrix),
                            thresholds[weighting] * Math.sqrt(images),
                            level.arithmetic());
                }
            }
            components[source] = Arrays.stream(operators[source])
                    .mapToInt(StaircaseMatrix::columns)
                    .max()
                    .orElseThrow();
        });
    }

    private int[][] orbits(int[] places) {
        return Arrays.stream(places)
                .mapToObj(place -> Arrays.stream(mirrors)
                        .map(mirror -> Stencil.image(place, mirror))
                        .toArray())
                .toArray(int[][]::new);
    }

    private double[][] fold(M2lOperators level, int target, int[] orbit, int weighting, Dense dense) {
        int size = Arrays.stream(orbit)
                .map(source -> M2lMatrices.size(level.coupling(target, source)))
                .map(own -> weighting == 0 ? own : Math.min(own, level.virialPatterns()))
                .max()
                .orElseThrow();
        int stride = signs.length / images;
        double[] all = new double[images * size * size];
        for (int g = 0; g < images; g++) {
            double[] coupling = level.coupling(target, orbit[g]);
            int length = M2lMatrices.size(coupling);
            int own = Math.min(size, length);
            double weight = weighting == 0 ? 1 : -Stencil.offset(target, orbit[g], weighting - 1);
            for (int row = 0; row < own; row++) {
                dense.addProducts(own, weight, coupling, row * length, signs, g * stride, all, (g * size + row) * size);
            }
        }
        dense.hadamard(images, size * size, all, 0, size * size);
        double[][] characters = new double[images][];
        Arrays.setAll(
                characters,
                character -> Arrays.copyOfRange(all, character * size * size, (character + 1) * size * size));
        return characters;
    }
}
