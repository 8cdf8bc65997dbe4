package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.domain.Stencil;
import org.ankh.kernel.Dense;
import org.ankh.kernel.M2lKernel;
import org.ankh.kernel.StaircaseMatrix;

/**
 * The M2L operators of a {@link Stencil}, block-diagonalised by its mirrors, as {@link M2l} applies them.
 *
 * <p>The cells that the mirrors map onto each other form an <em>orbit</em>. If S is the sign that a mirror g gives each
 * pattern, the matrix from the source g s to the target g t is S K(t, s) S. So for each combination of signs χ, called
 * a <em>character</em>, the one operator Σ χ(g) K(t, g s) S(g) takes the signed sum over a source orbit to the signed
 * sum over a target orbit. A rectangular cell then needs 8 products where there were 64.
 */
final class FoldedStencil {
    /** The number of cells in an orbit. */
    final int images;

    /** The targets' places in the window, as [orbit][image]; likewise the sources'. */
    final int[][] targets;

    final int[][] sources;
    final int[] mirrors;

    /** As [image][pattern]. */
    final double[][] signs;

    /** As [source orbit][sum], where sum = (weighting × target orbits + target orbit) × images + character. */
    final StaircaseMatrix[][] operators;

    /** For each source orbit, how many patterns its operators read. */
    final int[] components;

    private final M2lOperators level;

    /** The weights of the sample shapes with which the operators were last interpolated. */
    private double[] weights = new double[0];

    /** Receives one operator as a square matrix. */
    @FunctionalInterface
    private interface Receiver {
        void accept(int source, int sum, double[] matrix, int size);
    }

    /**
     * Builds the operators of each <em>weighting</em>, cut at its threshold. The first is the plain kernel. For the
     * virial two more follow, with the sources weighted by minus their offset along x and along y.
     */
    FoldedStencil(Stencil stencil, M2lOperators level, M2lMatrices matrices, double[] thresholds) {
        this.level = level;
        mirrors = stencil.mirrors();
        images = mirrors.length;
        targets = orbits(stencil.targets());
        sources = orbits(stencil.sources());
        signs = level.signs(mirrors);
        operators = new StaircaseMatrix[sources.length][thresholds.length * M2lKernel.IMAGES];
        foldAll(matrices, (source, sum, matrix, size) -> {
            double threshold = thresholds[sum / M2lKernel.IMAGES] * Math.sqrt(images);
            operators[source][sum] = new StaircaseMatrix(matrix, size, threshold, level.arithmetic());
        });
        components = Arrays.stream(operators)
                .mapToInt(own -> Arrays.stream(own)
                        .mapToInt(StaircaseMatrix::columns)
                        .max()
                        .orElseThrow())
                .toArray();
    }

    /** Adds the operators for the next sample shape of the cell. */
    void addSample(M2lMatrices matrices) {
        foldAll(matrices, (source, sum, matrix, size) -> operators[source][sum].addSample(matrix, size));
    }

    /** Sets the operators for a shape of the cell, from the weights of the samples. */
    void interpolate(double[] newWeights) {
        if (!Arrays.equals(weights, newWeights)) {
            weights = newWeights;
            level.workers().forEach(sources.length, (worker, source) -> {
                for (StaircaseMatrix operator : operators[source]) {
                    operator.interpolate(newWeights);
                }
            });
        }
    }

    /** The memory that the operators take for one shape. */
    long bytes() {
        return Arrays.stream(operators)
                .flatMap(Arrays::stream)
                .mapToLong(StaircaseMatrix::bytes)
                .sum();
    }

    private int[][] orbits(int[] places) {
        return Arrays.stream(places)
                .mapToObj(place -> Arrays.stream(mirrors)
                        .map(mirror -> Stencil.image(place, mirror))
                        .toArray())
                .toArray(int[][]::new);
    }

    private void foldAll(M2lMatrices matrices, Receiver receiver) {
        level.workers().forEach(sources.length, (worker, source) -> {
            Dense dense = Dense.create(level.arithmetic().vector());
            for (int sum = 0; sum < operators[source].length; sum += images) {
                int target = targets[sum % M2lKernel.IMAGES / images][0];
                double[][] characters = fold(matrices, target, sources[source], sum / M2lKernel.IMAGES, dense);
                for (int character = 0; character < images; character++) {
                    double[] matrix = characters[character];
                    receiver.accept(source, sum + character, matrix, M2lMatrices.size(matrix));
                }
            }
        });
    }

    /** The operator of each character, from one source orbit to one target orbit. */
    private double[][] fold(M2lMatrices matrices, int target, int[] orbit, int weighting, Dense dense) {
        int size = Arrays.stream(orbit)
                .map(source -> M2lMatrices.size(matrices.between(target, source)))
                .map(own -> weighting == 0 ? own : Math.min(own, level.virialPatterns()))
                .max()
                .orElseThrow();
        double[] all = new double[images * size * size];
        for (int g = 0; g < images; g++) {
            double[] matrix = matrices.between(target, orbit[g]);
            int length = M2lMatrices.size(matrix);
            int own = Math.min(size, length);
            double weight = weighting == 0 ? 1 : -Stencil.offset(target, orbit[g], weighting - 1);
            for (int row = 0; row < own; row++) {
                dense.addProducts(own, weight, matrix, row * length, signs[g], 0, all, (g * size + row) * size);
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
