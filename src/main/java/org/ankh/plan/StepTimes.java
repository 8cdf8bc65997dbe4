package org.ankh.plan;

import org.ankh.domain.Grid;
import org.ankh.kernel.M2lKernel;

/**
 * The time of each step of an evaluation, in nanoseconds of one core with 512-bit vectors, from which {@link CostModel}
 * adds up a plan's time. The constants are fitted to what {@code CostCalibration} prints for water over a range of
 * grids and orders. Only their ratios matter.
 *
 * @param single whether the near field is in single precision
 * @param singleFar whether the far field is in single precision, apart from M2L, for which the compression decides
 */
record StepTimes(Orders orders, boolean single, boolean singleFar) {
    /**
     * The latency of a message, for a network between the fastest and plain TCP. The time for a byte includes packing
     * it.
     */
    static final double PER_MESSAGE = 10_000;

    static final double PER_BYTE = 0.4;

    private static final double NEAR_DOUBLE_OVER_SINGLE = 2.4;
    private static final double FAR_DOUBLE_OVER_SINGLE = 1.7;

    /** The share of the Fourier operator's time that the transform along z takes. */
    static final double ALONG_Z = 0.25;

    /** The kinds of pass, with the near field's time for a pair, a leaf and a site in single precision. */
    enum Pass {
        CHARGE_ENERGY(0.16, 270, 5, 1, 0),
        DIPOLE_ENERGY(0.35, 350, 5, 2, 0),
        QUADRUPOLE_ENERGY(0.68, 500, 25, 3, 0),
        CHARGE_FORCES(0.27, 390, 10, 1, 2),
        DIPOLE_FORCES(0.96, 540, 40, 2, 3),
        QUADRUPOLE_FORCES(2.1, 1000, 20, 3, 4),
        PERMANENT_FIELD(1.24, 750, 10, 3, 2),
        INDUCED_FIELD(0.45, 400, 5, 2, 2);

        final double pair;
        final double leaf;
        final double site;

        /**
         * The number of derivatives, the zeroth included, that P2M takes; {@code downward} is that of L2P, and 0 if
         * only the energy is wanted.
         */
        final int upward;

        final int downward;

        Pass(double pair, double leaf, double site, int upward, int downward) {
            this.pair = pair;
            this.leaf = leaf;
            this.site = site;
            this.upward = upward;
            this.downward = downward;
        }

        static Pass of(int momentOrder, boolean forces) {
            return values()[momentOrder + (forces ? 3 : 0)];
        }

        boolean potentials() {
            return downward > 0;
        }
    }

    double perPair(Pass pass) {
        return near() * pass.pair;
    }

    /** The time for one site: P2M, L2P and the near field's copying. */
    double perSite(Pass pass) {
        double upward = pass.upward * (11 + 0.04 * cube());
        double downward = pass.downward * (1.5 + 3.2 * pass.downward + 0.036 * cube());
        return near() * pass.site + far() * (upward + downward);
    }

    /** The time that P2M, L2P and the near field spend on a leaf, apart from its sites, with this many near leaves. */
    double perLeaf(Pass pass, double neighbours) {
        return near() * pass.leaf * neighbours / 27 + (pass.potentials() ? 3.1 : 1.6) * cube();
    }

    /** ANKH-FFT on a grid, whose open axes are padded. */
    double fourier(Pass pass, Grid grid) {
        double across = grid.periodic() ? 1 : 4;
        double frequencies = across * grid.nx() * grid.ny() * 2 * planes(grid);
        double lengths = Math.min(200, grid.nx()) + Math.min(200, grid.ny()) + Math.min(200, grid.nz()) + 12;
        double nodes = 0.3 * orders.chebyshev() * Math.pow(orders.equispaced(), 3) + 1.8 * cube();
        double forward = frequencies * (nodes + 0.027 * lengths * cube());
        return far() * (pass.potentials() ? 1.75 : 1) * forward + 3000 * planes(grid) * cube() / 216;
    }

    /** About how many planes of frequencies the transform of a grid has. */
    static double planes(Grid grid) {
        int period = grid.periodic(2) ? grid.nz() : 2 * grid.nz() + (grid.periodic() ? 3 : -1);
        return Math.floorDiv(period, 2) + 1;
    }

    /**
     * M2M, compression, M2L and L2L for one cell below the roots.
     *
     * @param asymmetry how much more M2L costs than in cells with all three mirrors
     */
    double tree(Pass pass, double asymmetry) {
        double digits = -Math.log10(orders.compression());
        double m2l = 1.55 * Math.pow(digits, 4) * asymmetry * (orders.compression() < M2lKernel.FINEST_SINGLE ? 3.5 : 1)
                + 450;
        // Forces may come with the virial.
        double lists = !pass.potentials() ? 1 : pass.downward > pass.upward ? 2 : 1.45;
        return lists * m2l + far() * (pass.potentials() ? 3.8 : 2.2) * cube();
    }

    /** The length of a compressed multipole. */
    double patterns() {
        return 3 * Math.pow(Math.log10(orders.compression()), 2);
    }

    double cube() {
        return Math.pow(orders.chebyshev(), 3);
    }

    private double near() {
        return single ? 1 : NEAR_DOUBLE_OVER_SINGLE;
    }

    private double far() {
        return singleFar ? 1 : FAR_DOUBLE_OVER_SINGLE;
    }
}
