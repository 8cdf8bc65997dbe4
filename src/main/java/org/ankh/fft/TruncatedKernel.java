package org.ankh.fft;

import java.util.Arrays;
import org.ankh.domain.Grid;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Dense;
import org.ankh.model.Lattice;
import org.ankh.parallel.Workers;

/**
 * The kernel of the paper's truncated sum, which {@link PairLaw} chooses: erfc(ξr)/r over a cube of periodic images,
 * less every image that touches the target cell. The nearest images are summed directly. The sum of the others is
 * smooth over all differences within the box, and is interpolated.
 */
final class TruncatedKernel implements CellKernel {
    /** The interpolated images are two box lengths away or more, so this order leaves about 1e-11 of their sum. */
    private static final Chebyshev FAR_BASIS = new Chebyshev(16);

    private final Lattice edges;
    private final Grid grid;
    private final PairLaw law;
    private final int[] direct = new int[3];
    private final double[] farImages = new double[FAR_BASIS.cube()];

    TruncatedKernel(Lattice edges, Grid grid, PairLaw law, Workers workers) {
        this.edges = edges;
        this.grid = grid;
        this.law = law;
        Lattice box = edges.scaled(grid.nx(), grid.ny(), grid.nz());
        for (int axis = 0; axis < 3; axis++) {
            direct[axis] = (int) Math.min(law.images(), Math.ceil(2 * box.longest() / box.height(axis) - 1e-9));
        }
        workers.forEach(farImages.length / 2, (worker, node) -> {
            farImages[node] = sumFarImages(box, node);
            farImages[farImages.length - 1 - node] = farImages[node];
        });
    }

    private double sumFarImages(Lattice box, int node) {
        int order = FAR_BASIS.order();
        double u = FAR_BASIS.node(node / (order * order));
        double v = FAR_BASIS.node(node / order % order);
        double w = FAR_BASIS.node(node % order);
        double sum = 0;
        for (int a = -law.images(); a <= law.images(); a++) {
            for (int b = -law.images(); b <= law.images(); b++) {
                for (int c = -law.images(); c <= law.images(); c++) {
                    if (Math.abs(a) > direct[0] || Math.abs(b) > direct[1] || Math.abs(c) > direct[2]) {
                        sum += law.at(box.distance(u + a, v + b, w + c));
                    }
                }
            }
        }
        return sum;
    }

    @Override
    public CellKernel strained(double[] stretch) {
        throw new UnsupportedOperationException("the truncated sum has a scale, so every new cell rebuilds it");
    }

    @Override
    public int range(int axis) {
        return grid.count(axis) - 1;
    }

    @Override
    public void sample(int[] n, double[] steps, boolean strain, double[] values) {
        if (strain) {
            throw new IllegalArgumentException("the truncated sum has no virial");
        }
        double[][] weights = new double[3][];
        Arrays.setAll(weights, axis -> weights(n[axis], steps, grid.count(axis)));
        new TensorProduct(Dense.create(false))
                .transform(farImages, 0, weights[0], weights[1], weights[2], steps.length, values, 0);
        for (int a = -direct[0]; a <= direct[0]; a++) {
            for (int b = -direct[1]; b <= direct[1]; b++) {
                for (int c = -direct[2]; c <= direct[2]; c++) {
                    addImage(n[0] + a * grid.nx(), n[1] + b * grid.ny(), n[2] + c * grid.nz(), steps, values);
                }
            }
        }
    }

    private void addImage(int x, int y, int z, double[] steps, double[] values) {
        int at = 0;
        for (int i = 0; i < steps.length && !Grid.within(1, x, y, z); i++) {
            for (double v : steps) {
                for (double w : steps) {
                    values[at++] += law.at(edges.distance(x + steps[i], y + v, z + w));
                }
            }
        }
    }

    private static double[] weights(int offset, double[] steps, int cells) {
        double[] byStep = new double[steps.length * FAR_BASIS.order()];
        for (int i = 0; i < steps.length; i++) {
            double[] lagrange = FAR_BASIS.lagrange((offset + steps[i]) / cells, 0);
            System.arraycopy(lagrange, 0, byStep, i * lagrange.length, lagrange.length);
        }
        return TensorProduct.transposed(byStep, FAR_BASIS.order());
    }
}
