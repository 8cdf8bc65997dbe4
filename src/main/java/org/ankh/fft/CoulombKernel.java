package org.ankh.fft;

import java.util.Arrays;
import org.ankh.domain.Grid;
import org.ankh.model.Lattice;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * The real-space part of the exact Coulomb kernel: Ewald's erfc(αr)/r, less the bare 1/r that the near field sums for
 * near cells. {@link ReciprocalSum} has the other part. With α = 0 it is the whole kernel of an open grid.
 *
 * @param cutoff cells further apart than this, in Å, contribute nothing
 * @param limits the cells of an open grid, which bound the range
 */
record CoulombKernel(Lattice edges, int reach, double alpha, double cutoff, Grid limits) implements CellKernel {
    private static final double TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);

    @Override
    public CellKernel strained(double[] stretch) {
        return new CoulombKernel(edges.combined(stretch), reach, alpha, cutoff, limits);
    }

    @Override
    public int range(int axis) {
        return limits.periodic()
                ? Math.max(reach, (int) Math.ceil(cutoff / edges.height(axis)))
                : limits.count(axis) - 1;
    }

    /** The length of the transform across a slab, in cells: twice the slab's thickness plus twice the cutoff. */
    int slabPeriod() {
        return 2 * (limits.nz() + (int) Math.ceil(cutoff / edges.height(2) - 1e-9));
    }

    @Override
    public void sample(int[] n, double[] steps, boolean strain, double[] values) {
        int cube = steps.length * steps.length * steps.length;
        boolean near = Grid.within(reach, n[0], n[1], n[2]);
        if (near ? alpha == 0 : gap(n) > cutoff) {
            Arrays.fill(values, 0, strain ? 6 * cube : cube, 0);
            return;
        }
        for (int line = 0; line < cube; line += steps.length) {
            double u = n[0] + steps[line / (steps.length * steps.length)];
            double v = n[1] + steps[line / steps.length % steps.length];
            for (int k = 0; k < steps.length; k++) {
                double w = n[2] + steps[k];
                double r = edges.distance(u, v, w);
                double value = near ? smoothPart(r) : (alpha == 0 ? 1 : Erfc.value(alpha * r)) / r;
                int at = line + k;
                if (strain) {
                    double slope = r == 0
                            ? 0
                            : -(value + TWO_OVER_ROOT_PI * alpha * StrictMath.exp(-alpha * alpha * r * r)) / (r * r);
                    values[at] = slope * u * u;
                    values[at + cube] = slope * v * v;
                    values[at + 2 * cube] = slope * w * w;
                    values[at + 3 * cube] = slope * u * v;
                    values[at + 4 * cube] = slope * u * w;
                    values[at + 5 * cube] = slope * v * w;
                } else {
                    values[at] = value;
                }
            }
        }
    }

    private double smoothPart(double r) {
        return r == 0 ? -TWO_OVER_ROOT_PI * alpha : -Erf.value(alpha * r) / r;
    }

    /** A lower bound on the distance between points of two cells: their separation along the line of centres. */
    private double gap(int[] n) {
        double distance = edges.distance(n[0], n[1], n[2]);
        double extent = 0;
        for (int i = 0; i < 3; i++) {
            extent += Math.abs(edges.metric(i, 0) * n[0] + edges.metric(i, 1) * n[1] + edges.metric(i, 2) * n[2]);
        }
        return distance - extent / distance;
    }
}
