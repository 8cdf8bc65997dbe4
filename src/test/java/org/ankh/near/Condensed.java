package org.ankh.near;

import java.util.Random;
import org.ankh.domain.Grid;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;

/** Samples with the densities, bond lengths and moments of real matter. */
final class Condensed {
    private static final double WATER_SPACING = 3.104;
    private static final double SALT_SPACING = 2.82;

    /** For O, H, H in the molecule's frame: x, z, q, μx, μz, Θxx, Θzz. */
    private static final double[][] WATER = {
        {0, 0, -0.52, 0, 0.076, 0.035, 0.004},
        {0.757, 0.586, 0.26, -0.036, -0.003, -0.004, 0.001},
        {-0.757, 0.586, 0.26, 0.036, -0.003, -0.004, 0.001}
    };

    private Condensed() {}

    /**
     * Water with {@code across}³ molecules in each of {@code side}³ leaves.
     *
     * @param crystal whether every leaf is the same, so that every rounding error could repeat
     */
    static Sample water(int side, int across, boolean crystal, long seed) {
        Sample sample = blank(side, across, Moments.QUADRUPOLES, WATER.length, WATER_SPACING);
        Random random = new Random(seed);
        int molecules = across * across * across;
        for (int molecule = 0; molecule < sample.offsets().rows() / 3; molecule++) {
            if (crystal && molecule % molecules == 0) {
                random.setSeed(seed);
            }
            double[][] frame = frame(random);
            double[] centre = new double[3];
            for (int axis = 0; axis < 3; axis++) {
                centre[axis] = WATER_SPACING * mesh(molecule, across, axis) + 0.2 * (random.nextDouble() - 0.5);
            }
            for (int atom = 0; atom < 3; atom++) {
                place(sample, 3 * molecule + atom, WATER[atom], centre, frame);
            }
        }
        return sample;
    }

    /** Rock salt, with an even number of ions across a leaf. */
    static Sample salt(int side, int across, long seed) {
        Sample sample = blank(side, across, Moments.CHARGES, 1, SALT_SPACING);
        double[] shift = new Random(seed).doubles(3).toArray();
        for (int row = 0; row < sample.offsets().rows(); row++) {
            for (int axis = 0; axis < 3; axis++) {
                sample.offsets().column(axis)[row] = SALT_SPACING * mesh(row, across, axis) + shift[axis];
            }
            sample.moments().column(0)[row] = (row + row / across + row / across / across) % 2 == 0 ? 1 : -1;
        }
        return sample;
    }

    private static Sample blank(int side, int across, Moments kind, int atoms, double spacing) {
        int sites = atoms * across * across * across;
        double edge = across * spacing;
        return Sample.dense(new Grid(side, side, side, true), 1, kind, sites, sites)
                .with(Lattice.box(edge, edge, edge));
    }

    private static double mesh(int point, int across, int axis) {
        return point / (int) Math.pow(across, axis) % across - (across - 1) / 2.0;
    }

    /** Three orthogonal unit vectors: the rows of a random reflection. */
    private static double[][] frame(Random random) {
        double[] normal = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
        double squared = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
        double[][] frame = new double[3][3];
        for (int i = 0; i < 9; i++) {
            frame[i / 3][i % 3] = (i % 4 == 0 ? 1 : 0) - 2 * normal[i / 3] * normal[i % 3] / squared;
        }
        return frame;
    }

    private static void place(Sample sample, int row, double[] atom, double[] centre, double[][] frame) {
        double[] x = frame[0];
        double[] y = frame[1];
        double[] z = frame[2];
        sample.moments().column(0)[row] = atom[2];
        for (int a = 0; a < 3; a++) {
            sample.offsets().column(a)[row] = centre[a] + atom[0] * x[a] + atom[1] * z[a];
            sample.moments().column(Moments.DIPOLE + a)[row] = atom[3] * x[a] + atom[4] * z[a];
            for (int b = a; b < 3; b++) {
                sample.moments().column(Moments.QUADRUPOLE + Moments.symmetric(a, b))[row] =
                        atom[5] * (x[a] * x[b] - y[a] * y[b]) + atom[6] * (z[a] * z[b] - y[a] * y[b]);
            }
        }
    }
}
