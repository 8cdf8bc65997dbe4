package org.ankh.plan;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.ankh.domain.Balancer;
import org.ankh.domain.Grid;
import org.ankh.domain.Shape;
import org.ankh.model.Lattice;
import org.ankh.plan.StepTimes.Pass;
import org.ankh.solver.Method;

/**
 * Predicts the time and the memory of one evaluation on one grid, from the {@link StepTimes} of its steps. The {@link
 * Planner} ranks its candidates by that time.
 */
final class CostModel {
    /** The number of evaluations over which the time of set-up is spread. */
    private static final double EVALUATIONS = 300;

    private final Survey survey;
    private final Shape shape;
    private final boolean forces;
    private final int dipolePasses;
    private final double population;
    private final double neighbours;

    /**
     * Whether the ranks share the Fourier transform. Under a tree, each rank that needs the roots' transform runs all
     * of it.
     */
    private final boolean shared;

    /** The occupied cells of each level. */
    private final double[] cells;

    /** How much more M2L costs than in cells with all three mirrors. */
    private final double asymmetry;

    CostModel(Survey survey, Method method, Shape shape, boolean forces, int dipolePasses) {
        this.survey = survey;
        this.shape = shape;
        this.forces = forces;
        this.dipolePasses = dipolePasses;
        shared = method == Method.FFT;
        Lattice edges = survey.region().edges(shape.grid());
        population = survey.population(edges.volume());
        neighbours = Math.pow(2 * shape.reach() + 1, 3);
        cells = new double[shape.depth() + 1];
        for (int height = 0; height < cells.length; height++) {
            cells[height] = survey.occupied(
                    edges.volume() * Math.pow(8, height),
                    shape.grid().coarsened(height).cells());
        }
        asymmetry = edges.volume() < 0.999999 * edges.length(0) * edges.length(1) * edges.length(2) ? 2.6 : 1;
    }

    /** The time of one evaluation on some ranks, in nanoseconds, with its share of set-up. */
    double nanos(StepTimes times, int ranks) {
        double partners =
                Math.min(population * neighbours, shape.grid().periodic() ? Double.MAX_VALUE : (double) survey.sites());
        double divided = overPasses(pass -> survey.sites() * (times.perPair(pass) * partners / 2 + times.perSite(pass))
                + cells[0] * times.perLeaf(pass, neighbours)
                + tree(times, pass, cells));
        double rest = overPasses(pass -> shared ? sharedTransform(times, pass, ranks) : roots(times, pass, ranks));
        return divided / Math.min(ranks, Math.max(1, cells[0])) + rest + setUp(times.orders()) / EVALUATIONS;
    }

    /**
     * The sum of a time over the passes of one evaluation. Polarization adds a pass for the permanent field, and the
     * passes of the dipole solver.
     */
    private double overPasses(ToDoubleFunction<Pass> time) {
        double main = time.applyAsDouble(Pass.of(survey.kind().order(), forces));
        if (dipolePasses == 0) {
            return main;
        }
        Pass permanent = survey.kind().order() == 2 ? Pass.PERMANENT_FIELD : Pass.INDUCED_FIELD;
        return main + time.applyAsDouble(permanent) + dipolePasses * time.applyAsDouble(Pass.INDUCED_FIELD);
    }

    /**
     * The Fourier operator's time on the rank with the most planes. A column of leaves has about ∛ranks owners, and
     * each of them sends the column.
     */
    private double sharedTransform(StepTimes times, Pass pass, int ranks) {
        Grid grid = shape.grid();
        double planes = StepTimes.planes(grid);
        double own = Math.ceil(planes / ranks);
        double split = Math.max(1, StrictMath.cbrt(ranks / 2.0));
        double work = times.fourier(pass, grid)
                * ((1 - StepTimes.ALONG_Z) * own / planes + StepTimes.ALONG_Z * split / ranks);
        double bytes =
                (times.singleFar() ? 8 : 16) * times.cube() * grid.nx() * grid.ny() * split * (own + planes / ranks);
        double exchange = (ranks - 1) * (StepTimes.PER_MESSAGE + StepTimes.PER_BYTE * bytes / ranks);
        return work + (pass.potentials() ? 2 : 1) * exchange;
    }

    /** The roots' transform and all the messages of a tree. */
    private double roots(StepTimes times, Pass pass, int ranks) {
        double transform = times.fourier(pass, shape.roots());
        if (ranks == 1) {
            return transform;
        }
        double gathered = (times.singleFar() ? 4 : 8) * times.cube() * cells[shape.depth()];
        double essential = shape.depth() == 0 ? 0 : 8 * times.patterns() * 16 * Math.pow(cells[0] / ranks, 2.0 / 3);
        double messages = Math.log(ranks) / Math.log(2) + Math.min(ranks - 1, 26) * Math.min(2, shape.depth());
        return transform + StepTimes.PER_MESSAGE * messages + 2 * StepTimes.PER_BYTE * (gathered + essential);
    }

    /**
     * The load balancer's weights for sites and leaves, in near-field pairs. A tree's weights do not depend on the
     * number of ranks.
     */
    Balancer balancer(StepTimes times, int ranks) {
        // The balancer allows for empty neighbours itself, so its weights need no sample of the system.
        double[] full = new double[cells.length];
        Arrays.setAll(full, height -> Math.pow(8, -height));
        double transform = overPasses(pass -> times.fourier(pass, shape.roots()));
        double perLeaf = overPasses(pass -> times.perLeaf(pass, 27) + tree(times, pass, full));
        // For potentials, every rank with a root transforms them all; for the energy, only rank 0 does.
        double rankZero = forces || dipolePasses > 0 ? 0 : transform;
        if (shared) {
            double planes = StepTimes.planes(shape.grid());
            double own = Math.max(1, Math.floor(planes / ranks));
            perLeaf += StepTimes.ALONG_Z * transform / (double) shape.grid().cells();
            rankZero = ranks > planes
                    ? 0
                    : (1 - StepTimes.ALONG_Z) * transform * (own * ranks / planes - 1) / Math.max(1, ranks - 1);
        }
        double pair = overPasses(times::perPair);
        return new Balancer(overPasses(times::perSite) / pair, perLeaf / pair, rankZero / pair);
    }

    /**
     * The time of a tree's levels below the roots, given the number of cells on each, and of the hybrid method's
     * blocks.
     */
    private double tree(StepTimes times, Pass pass, double[] counts) {
        double total = 0;
        for (int height = 1; height < counts.length; height++) {
            total += 8 * counts[height] * times.tree(pass, asymmetry);
        }
        if (shape.block() > 0) {
            Grid block = new Grid(shape.block(), shape.block(), shape.block(), false);
            total += counts[0] / (double) block.cells() * times.fourier(pass, block);
        }
        return total;
    }

    /** The time to build the operators, chiefly the sharper ones that check the plan. */
    private double setUp(Orders orders) {
        Orders built = survey.isSmall() ? orders : orders.sharper();
        double samples = 50 * 60 * Math.pow(2 * built.equispaced() - 1, 3);
        double patterns = 4 * Math.pow(Math.log10(built.compression()), 2);
        return samples + (shape.depth() > 0 ? 6 * asymmetry * asymmetry * Math.pow(patterns, 3) : 0);
    }

    /** The heap that one of some ranks needs, at the larger of its peaks in set-up and in an evaluation. */
    long bytes(StepTimes times, int ranks) {
        Orders orders = times.orders();
        double own = survey.sites() / (double) ranks;
        double halo = ranks == 1 ? 0 : Math.min(2 * own, 3 * StrictMath.cbrt(population * own * own));
        double perSite = 8 * (3 + survey.kind().columns() + (forces ? 6 : 0));
        double sites = own * (2 * perSite + (forces ? 130 : 90)) + halo * perSite;
        double induction = dipolePasses > 0 ? 1700 * own : 0;
        // Several ranks drop their pair lists while they check a plan.
        double check = farBytes(orders.sharper(), false, ranks, false) + (ranks == 1 ? induction : 0);
        return (long) (sites + Math.max(farBytes(orders, times.singleFar(), ranks, true) + induction, check) + 2e7);
    }

    private double farBytes(Orders orders, boolean single, int ranks, boolean wholeSpectrum) {
        Grid roots = shape.roots();
        double planes = StepTimes.planes(roots);
        double precision = single ? 0.5 : 1;
        double share = precision * (shared ? Math.ceil(planes / ranks) / planes : 1);
        // The columns of the planes that other ranks convolve, and the messages that carry them.
        double travelling = shared && ranks > 1 ? 4 * share : 0;
        double sets = wholeSpectrum && dipolePasses > 0 ? 2 : 1;
        double cube = 8 * Math.pow(orders.chebyshev(), 3);
        double frequencies = planes * roots.nx() * roots.ny() * (roots.periodic() ? 1 : 4);
        double perFrequency = 8
                * (Math.pow(2 * orders.equispaced() - 1, 3) + (forces ? 6 * Math.pow(2 * orders.virial() - 1, 3) : 0));
        double stored = wholeSpectrum ? share * frequencies / (asymmetry > 1 ? 1 : 4) : 0;
        double table = roots.periodic() ? 400 : 8.0 * roots.cells();
        double patterns = 3 * Math.pow(Math.log10(orders.compression()), 2);
        double operators = shape.depth() > 0 ? 1500 * asymmetry * patterns * patterns : 0;
        double nodeValues = precision * cube * (forces ? 2 : 1);
        double slots = Arrays.stream(cells).sum() / ranks;
        return slots * sets * (nodeValues + (shape.depth() > 0 ? 8 * patterns + 200 : 50))
                + 2.1 * roots.nx() * roots.ny() * cube * sets * (planes * (share + travelling) + 2)
                + (stored + table) * perFrequency
                + operators;
    }

    /** The reference sum holds every site on every rank. */
    static long ewaldBytes(Survey survey) {
        return survey.sites() * 600 + 20_000_000;
    }
}
