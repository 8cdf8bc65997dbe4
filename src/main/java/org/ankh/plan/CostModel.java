package org.ankh.plan;

import java.util.Arrays;
import org.ankh.domain.Balancer;
import org.ankh.domain.Grid;
import org.ankh.domain.Shape;
import org.ankh.kernel.Dense;
import org.ankh.kernel.M2lKernel;
import org.ankh.model.Lattice;
import org.ankh.model.Moments;

/**
 * Predicts the time of one evaluation on one grid, in nanoseconds of one core. The constants are fitted to the phase
 * times that {@code ankh energy} reports for water and a solvated protein over a range of grids and orders, with
 * 256-bit vectors. Only their ratios matter.
 */
final class CostModel {
    /** The near field in single precision, as [order of the moments][energy or forces]. */
    private static final double[][] PER_PAIR = {{0.35, 0.65}, {0.8, 2.5}, {1.6, 5.6}};

    private static final double[][] PER_NEAR_SITE = {{45, 60}, {70, 120}, {90, 150}};

    /** The same for a pass with two sets of dipoles. */
    private static final double PER_DIPOLE_PAIR = 1.1;

    private static final double PER_DIPOLE_SITE = 140;
    private static final double PER_NEAR_LEAF = 350;
    private static final double DOUBLE_OVER_SINGLE = 2.8;

    /** The evaluations that set-up is spread over. */
    private static final double EVALUATIONS = 300;

    private final Survey survey;
    private final Shape shape;
    private final boolean forces;
    private final int dipolePasses;
    private final double population;

    /** The occupied cells of each level. */
    private final double[] cells;

    /** How much more M2L costs than in cells with all three mirrors. */
    private final double asymmetry;

    CostModel(Survey survey, Shape shape, boolean forces, int dipolePasses) {
        this.survey = survey;
        this.shape = shape;
        this.forces = forces;
        this.dipolePasses = dipolePasses;
        Lattice edges = survey.region().edges(shape.grid());
        population = survey.population(edges.volume());
        cells = new double[shape.depth() + 1];
        for (int height = 0; height < cells.length; height++) {
            cells[height] = survey.occupied(
                    edges.volume() * Math.pow(8, height),
                    shape.grid().coarsened(height).cells());
        }
        asymmetry = edges.volume() < 0.999999 * edges.length(0) * edges.length(1) * edges.length(2) ? 2.6 : 1;
    }

    /** The time of one evaluation, with its share of set-up. */
    double nanos(Orders orders, boolean single) {
        Grid grid = shape.grid();
        double neighbours = Math.pow(2 * shape.reach() + 1, 3);
        double pairs = survey.sites()
                * Math.min(population * neighbours, grid.periodic() ? Double.MAX_VALUE : (double) survey.sites())
                / 2;
        return pairs * perPair(single)
                + survey.sites() * perSite(orders.chebyshev())
                + cells[0] * perNearLeaf() * neighbours / 27
                + farPasses() * (fourier(shape.roots(), orders) + tree(orders, cells))
                + setUp(orders) / EVALUATIONS;
    }

    /** The weights of sites and leaves, in pairs. */
    Balancer balancer(Orders orders, boolean single) {
        // The balancer allows for empty neighbours itself, so its weights need no sample of the system.
        double[] full = new double[cells.length];
        Arrays.setAll(full, height -> Math.pow(8, -height));
        double perLeaf = perNearLeaf() + farPasses() * tree(orders, full);
        // For potentials, every rank with a root transforms them all; for the energy, only rank 0 does.
        double roots = forces ? 0 : fourier(shape.roots(), orders);
        double pair = perPair(single);
        return new Balancer(perSite(orders.chebyshev()) / pair, perLeaf / pair, roots / pair);
    }

    /** Polarization adds a pass for the permanent field to those of the dipole solver. */
    private int fullPasses() {
        return dipolePasses > 0 ? 2 : 1;
    }

    /** In units of a far field for the energy. One with potentials runs forwards and back. */
    private double farPasses() {
        return (forces ? 2.3 * fullPasses() : 1) + 2 * 1.9 * dipolePasses;
    }

    private double perPair(boolean single) {
        return (single ? 1 : DOUBLE_OVER_SINGLE)
                * (fullPasses() * PER_PAIR[survey.kind().order()][forces ? 1 : 0] + dipolePasses * PER_DIPOLE_PAIR);
    }

    private double perNearLeaf() {
        return PER_NEAR_LEAF * (fullPasses() + dipolePasses);
    }

    /** P2M, L2P and the near field's copying. */
    private double perSite(int order) {
        int terms = survey.kind().order() + 1;
        double own = PER_NEAR_SITE[terms - 1][forces ? 1 : 0]
                + toNodes(order, terms)
                + (forces ? fromNodes(order, terms + 1) : 0);
        return fullPasses() * own
                + dipolePasses * PER_DIPOLE_SITE
                + 2 * dipolePasses * (toNodes(order, Moments.DIPOLE_PAIR.order() + 1) + fromNodes(order, 2));
    }

    private static double toNodes(int order, int terms) {
        return terms * order * (0.14 * order * Dense.padded(order) + 6) + 5 * order;
    }

    private static double fromNodes(int order, int terms) {
        return terms * order * (0.2 * order * order + 2.2 * terms + 2);
    }

    /** ANKH-FFT on a grid. An open one is padded. */
    private static double fourier(Grid grid, Orders orders) {
        double padding = grid.periodic() ? 1 : 2;
        double frequencies = grid.cells() * padding * padding * (grid.periodic(2) ? 1 : 2)
                + grid.nx() * padding * grid.ny() * padding * 1.5;
        double lengths = Math.min(100, grid.nx()) + Math.min(100, grid.ny()) + Math.min(100, grid.nz()) + 12;
        return frequencies * (1.9 * orders.chebyshev() * Math.pow(orders.equispaced(), 3) + 200)
                + grid.cells() * padding * padding * 0.18 * lengths * Math.pow(orders.chebyshev(), 3);
    }

    /** M2M, compression and M2L, and the blocks that take over some of the M2L, for these cells by level. */
    private double tree(Orders orders, double[] counts) {
        double digits = -Math.log10(orders.compression());
        double m2l = 3.5 * Math.pow(digits, 4) * asymmetry * (orders.compression() < M2lKernel.FINEST_SINGLE ? 1.8 : 1)
                + 300;
        double perFamily = 8 * (m2l + 0.8 * Math.pow(orders.chebyshev(), 4));
        double total = 0;
        for (int height = 1; height < counts.length; height++) {
            total += counts[height] * perFamily;
        }
        if (shape.block() > 0) {
            Grid block = new Grid(shape.block(), shape.block(), shape.block(), false);
            total += counts[0] / (double) block.cells() * fourier(block, orders);
        }
        return total;
    }

    /** Building the operators, chiefly those that check the plan. */
    private double setUp(Orders orders) {
        Orders built = survey.isSmall() ? orders : orders.sharper();
        double samples = 100 * 60 * Math.pow(2 * built.equispaced() - 1, 3);
        double patterns = 4 * Math.pow(Math.log10(built.compression()), 2);
        return samples + (shape.depth() > 0 ? 12 * asymmetry * asymmetry * Math.pow(patterns, 3) : 0);
    }

    /** The heap that one of some ranks needs, at the larger of its peaks in set-up and in an evaluation. */
    long bytes(Orders orders, int ranks) {
        double own = survey.sites() / (double) ranks;
        double halo = ranks == 1 ? 0 : Math.min(2 * own, 3 * StrictMath.cbrt(population * own * own));
        double perSite = 8 * (3 + survey.kind().columns() + (forces ? 6 : 0));
        double sites = own * (2 * perSite + (forces ? 130 : 90) + (dipolePasses > 0 ? 1200 : 0)) + halo * perSite;
        return (long) (sites + Math.max(farBytes(orders, ranks, true), farBytes(orders.sharper(), ranks, false)) + 2e7);
    }

    private double farBytes(Orders orders, int ranks, boolean wholeSpectrum) {
        Grid roots = shape.roots();
        double cube = 8 * Math.pow(orders.chebyshev(), 3);
        double frequencies = roots.cells() * (roots.periodic(2) ? 0.5 : roots.periodic() ? 1.3 : 4);
        double perFrequency = 8
                * (Math.pow(2 * orders.equispaced() - 1, 3) + (forces ? 6 * Math.pow(2 * orders.virial() - 1, 3) : 0));
        double stored = wholeSpectrum ? frequencies / (asymmetry > 1 ? 1 : 4) : 0;
        double table = roots.periodic() ? 400 : 8.0 * roots.cells();
        double patterns = 3 * Math.pow(Math.log10(orders.compression()), 2);
        double operators = shape.depth() > 0 ? 1500 * asymmetry * patterns * patterns : 0;
        double slots = Arrays.stream(cells).sum() / ranks;
        return slots * (cube * (forces ? 2 : 1) + (shape.depth() > 0 ? 12 * patterns + 200 : 50))
                + roots.cells() * cube * (roots.periodic(2) ? 1.1 : 2.2)
                + (stored + table) * perFrequency
                + operators;
    }

    /** The reference sum holds every site on every rank. */
    static long ewaldBytes(Survey survey) {
        return survey.sites() * 600 + 20_000_000;
    }
}
