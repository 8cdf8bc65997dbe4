package org.ankh.plan;

import org.ankh.domain.Grid;
import org.ankh.domain.Shape;
import org.ankh.fft.Expansion;
import org.ankh.model.Lattice;

/**
 * Predicts the errors of one grid from the system's own moments and the shape of its cells.
 *
 * <p>Each well-separated pair errs with a random sign, and the nearest such pairs dominate. So on a level whose cells
 * have the size h and hold n sites, the energy errs by a × s × √(N n)/h. The amplitude a falls geometrically with the
 * order. The error varies with a wave number k of about order/h, so a site's strength is s = q² + k² μ² + k⁴ Θ:Θ, and
 * the force errs by about k times more for each site. The constants are fitted to what {@code ErrorCalibration}
 * measures on random sites, and its last table checks them on liquids.
 */
final class ErrorModel {
    /**
     * Energy and virial errors are single draws, so their bound is this many standard deviations, which holds for every
     * frame of a long run. The RMS force error is a mean over the sites, and needs no margin.
     */
    static final double DEVIATIONS = 4.5;

    /**
     * The mean error of a site in a molecular liquid, over its standard deviation. This bias grows faster than the
     * random part, and is the larger one from 300,000 sites on.
     */
    private static final double BIAS = 0.008;

    /** In condensed matter, charges cancel over waves longer than about 2π times this, in Å. */
    private static final double SCREENING_LENGTH = 0.8;

    /** Fewer sites than this have too few pairs for their rounding errors to average out. */
    private static final int MANY_SITES = 500;

    private final Survey survey;
    private final Shape shape;
    private final Coherence coherence;

    /** The leaves' size as the errors see it: that of a cube of their volume, less for skewed ones. */
    private final double size;

    private final double longest;

    /** How much slower than in cubes the error falls with each order. */
    private final double slowdown;

    /** For each level of the tree, the sites in a cell; zero where no two cells are well separated. */
    private final double[] populations;

    /** The errors of one approximation, whose constants are for cells of unit size. */
    private record Source(double amplitude, double squaredWave, double forceFactor, boolean screenable) {}

    ErrorModel(Survey survey, Shape shape, Coherence coherence) {
        this.coherence = coherence;
        this.survey = survey;
        this.shape = shape;
        Lattice edges = survey.region().edges(shape.grid());
        double thinnest = Double.POSITIVE_INFINITY;
        double skew = 1;
        for (int axis = 0; axis < 3; axis++) {
            thinnest = Math.min(thinnest, edges.height(axis));
            skew = Math.min(skew, edges.height(axis) / edges.length(axis));
        }
        longest = edges.longest();
        size = StrictMath.cbrt(edges.volume()) * skew;
        slowdown = Math.pow(rate(shape.reach()) / rate(shape.reach() * thinnest / longest), 0.9);
        populations = new double[shape.depth() + 1];
        for (int height = 0; height < populations.length; height++) {
            Grid level = shape.grid().coarsened(height);
            boolean allNear = !level.periodic() && Grid.within(shape.reach() + 1, level.nx(), level.ny(), level.nz());
            populations[height] = allNear ? 0 : survey.population(edges.volume() * Math.pow(8, height));
        }
    }

    /** The factor gained with each order when the nearest singularity is this many edges from an edge's middle. */
    private static double rate(double distance) {
        return 2 * distance + Math.sqrt(1 + 4 * distance * distance);
    }

    /** The bounds on the far field's errors. */
    Budget far(Orders orders) {
        int terms = Math.min(orders.chebyshev(), Expansion.termsOn(orders.equispaced()));
        int depth = shape.depth();
        double[] variances = new double[2];
        add(interpolation(terms), depth, depth, variances);
        if (depth > 0) {
            add(interpolation(orders.chebyshev()), 0, depth - 1, variances);
            add(compression(orders.compression()), 0, depth - 1, variances);
        }
        if (shape.block() > 0 && terms < orders.chebyshev()) {
            add(interpolation(terms), 0, 0, variances);
        }
        double deviations =
                Math.hypot(DEVIATIONS * coherence.energy() * Math.sqrt((double) survey.sites()), BIAS * survey.sites());
        double energy = deviations * Math.sqrt(variances[0]);
        // The virial differentiates an energy, in the Fourier operator one of its own order.
        int virialTerms = Math.min(terms, Expansion.termsOn(orders.virial()));
        double[] coarse = new double[2];
        add(interpolation(virialTerms), 0, depth, coarse);
        double virial = 1.25 * Math.hypot(terms * energy, virialTerms * deviations * Math.sqrt(coarse[0]));
        return new Budget(energy, coherence.force() * Math.sqrt(variances[1]), virial);
    }

    /** In e·Å: the dipole that is as strong as an average site, at one wave across a leaf. */
    double dipoleScale(Orders orders) {
        return size * Math.sqrt(strength(interpolation(orders.chebyshev()), size));
    }

    /**
     * The errors of a pass over small dipoles at a lower order, as a share of those of the permanent moments at a
     * plan's own order. Fields are linear in the dipoles. Forces are quadratic, and are allowed for being gathered in
     * one molecule.
     *
     * @param dipole the RMS dipole over the plan's {@link #dipoleScale}
     */
    static double shareOfErrors(int lower, int own, int reach, double dipole, boolean forces) {
        Source coarse = interpolation(lower, reach, 1);
        Source fine = interpolation(own, reach, 1);
        double strength = dipole * Math.sqrt(coarse.squaredWave());
        return coarse.amplitude()
                * coarse.forceFactor()
                / (fine.amplitude() * fine.forceFactor())
                * (forces ? 4 * strength * strength : strength);
    }

    /** What this model takes the leaves to hold, for comparison with what they do hold. */
    LeafModel leaves(Orders orders) {
        Source source = interpolation(orders.chebyshev());
        double population =
                survey.population(survey.region().edges(shape.grid()).volume());
        double strength = Math.sqrt(survey.sites() * Math.max(1, population)) * strength(source, size);
        double k2 = source.squaredWave() / (size * size);
        return new LeafModel(new double[] {visible(source, k2), k2, k2 * k2}, strength, size);
    }

    private Source interpolation(int order) {
        return interpolation(order, shape.reach(), slowdown);
    }

    private static Source interpolation(int order, int reach, double slowdown) {
        double amplitude = reach * (0.1 + 14.0 / (order * order * order)) * Math.pow(slowdown / rate(reach), order);
        return new Source(amplitude, 2.3 * order * order / Math.pow(reach, 0.85), 4.5 * order, true);
    }

    private static Source compression(double threshold) {
        double digits = -Math.log10(threshold);
        return new Source(3.8 * Math.pow(threshold, 0.9), 2.7 * digits * digits, 4 * digits, true);
    }

    private double strength(Source source, double side) {
        double k2 = source.squaredWave() / (side * side);
        return visible(source, k2) * survey.strength(0) + k2 * (survey.strength(1) + k2 * survey.strength(2));
    }

    /** The share of the charges' strength that has not cancelled at a squared wave number. */
    private double visible(Source source, double k2) {
        return source.screenable() && survey.screened() ? -Math.expm1(-k2 * SCREENING_LENGTH * SCREENING_LENGTH) : 1;
    }

    /** Adds the variances of the energy for each site, and of the force, over a range of levels. */
    private void add(Source source, int lowest, int highest, double[] variances) {
        for (int height = lowest; height <= highest; height++) {
            double side = size * (1 << height);
            double deviation = source.amplitude() * strength(source, side) / side;
            double force = deviation * source.forceFactor() / side;
            variances[0] += populations[height] * deviation * deviation;
            variances[1] += populations[height] * force * force;
        }
    }

    /**
     * The bounds on the rounding errors of a far field in single precision. Noise in the modified charges acts like
     * an interpolation error, which equispaced nodes amplify from order 7 on. The rounded tables leave a bias besides,
     * and the potential of a net charge is rounded too.
     */
    Budget farRounding(Orders orders) {
        int order = Math.max(orders.chebyshev(), orders.equispaced());
        double amplitude = 4e-7 * Math.pow(2.4, Math.max(0, order - 6));
        Source noise = new Source(amplitude, 2.3 * order * order, 4.5 * order, false);
        double[] variances = new double[2];
        add(noise, 0, shape.depth(), variances);
        double bias = (survey.ordered() ? 1.5 * StrictMath.cbrt(Math.max(1, populations[0])) : 0.2)
                * Math.sqrt(variances[0] / Math.max(1, populations[0]))
                * survey.sites();
        Lattice whole = survey.region().lattice();
        double potential = survey.netCharge() * whole.longest() * whole.longest() / whole.volume();
        double energy = DEVIATIONS * coherence.energy() * Math.sqrt(variances[0] * survey.sites())
                + bias
                + 1.2e-6 * survey.netCharge() * potential;
        double force = (shape.depth() > 0 ? 2e-7 : 1e-7)
                * potential
                * Math.sqrt(strength(noise, size))
                * noise.forceFactor()
                / size;
        // Leaves that cut an ionic crystal between its planes are charged, which doubles the noise in the forces.
        return new Budget(energy, 2.5 * Math.sqrt(variances[1]) + force, 10 * energy);
    }

    /** The bounds on the errors of a near field in single precision, for sites no closer than about 1 Å. */
    Budget singleRounding() {
        // Bonded pairs are large and all alike, so they leave a bias. The factors are their energies at 1 Å.
        double bonded = survey.strength(0) + 2 * survey.strength(1) + 36 * survey.strength(2);
        double strength = bonded * Math.max(1, longest / 8);
        // In a perfect crystal, as among a few sites, the errors do not average out.
        boolean coherent = survey.sites() < MANY_SITES || survey.ordered();
        double energy = (coherent ? 1e-6 : 5e-8) * shape.reach() * strength * survey.sites();
        return new Budget(energy, 5e-7 * strength, 10 * energy);
    }
}
