package org.ankh.forcefield;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.ankh.comm.Workers;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.Table;

/**
 * Guesses the {@link Sizes} of the results from a sample of the unit cell's atoms. A guess that is too high costs a
 * second set-up and one that is too low costs speed, so it aims a little low. It is the same on any number of ranks.
 */
final class SizeEstimate {
    private static final int SAMPLES = 300;
    private static final double LONGEST_CUTOFF = 8;
    private static final double MOST_NEIGHBOURS = 220;

    /** Allows for the long range that the samples lack. */
    private static final double CAUTION = 0.95;

    /** A mean is lowered by this many standard errors, but not below a share of itself. */
    private static final double STANDARD_ERRORS = 1.2;

    /** The samples see only direct polarization. Mutual induction adds about a fifth to that of water. */
    private static final double MUTUAL_GAIN = 1.15;

    private static final double LEAST_SHARE = 0.4;
    private static final double GOLDEN = 0.6180339887498949;

    private SizeEstimate() {}

    static Sizes of(UnitSystem system, Job job, Workers workers) {
        Configuration unit = system.configuration();
        int atoms = unit.topology().atoms();
        int samples = Math.min(SAMPLES, atoms);
        double cutoff = cutoff(unit);
        Bins bins = new Bins();
        bins.fill(unit, cutoff, workers);
        Surroundings surroundings = new Surroundings(system, job, new Neighbours(bins), cutoff);
        double[][] values = new double[4][samples];
        for (int i = 0; i < samples; i++) {
            // One atom from each stretch of the file, at a place that no repeating pattern of molecules can follow.
            int atom = samples == atoms ? i : (int) ((i + i * GOLDEN % 1) * atoms / samples);
            surroundings.visit(atom);
            values[0][i] = surroundings.permanentEnergy();
            values[1][i] = surroundings.polarizationEnergy();
            values[2][i] = surroundings.squaredGradient();
            values[3][i] = surroundings.squaredDipole();
        }
        double coulomb = unit.topology().coulomb();
        double scale = CAUTION * coulomb * atoms * job.copies().count();
        return new Sizes(
                scale * lowMean(values[0], atoms),
                scale * lowMean(values[1], atoms) * (job.polarization() == PolarizationMode.MUTUAL ? MUTUAL_GAIN : 1),
                CAUTION * coulomb * Math.sqrt(lowMean(values[2], atoms)),
                CAUTION * Math.sqrt(lowMean(values[3], atoms)));
    }

    private static double cutoff(Configuration unit) {
        double volume = unit.cell().periodic() ? unit.cell().lattice().volume() : 1;
        for (int axis = 0; axis < 3 && !unit.cell().periodic(); axis++) {
            Table positions = unit.positions();
            DoubleSummaryStatistics values =
                    Arrays.stream(positions.column(axis), 0, positions.rows()).summaryStatistics();
            volume *= Math.max(1, values.getMax() - values.getMin());
        }
        return Math.min(
                LONGEST_CUTOFF,
                Math.cbrt(MOST_NEIGHBOURS
                        * volume
                        / (4.0 / 3 * Math.PI * unit.topology().atoms())));
    }

    /** A low estimate of the magnitude of a population's mean; zero if the sample is not finite. */
    private static double lowMean(double[] sample, int population) {
        double sum = 0;
        double squares = 0;
        for (double value : sample) {
            sum += value;
            squares += value * value;
        }
        double mean = Math.abs(sum) / sample.length;
        double variance = Math.max(0, squares / sample.length - mean * mean);
        double error = Math.sqrt(variance * (1.0 / sample.length - 1.0 / population));
        double low = Math.max(mean - STANDARD_ERRORS * error, LEAST_SHARE * mean);
        return Double.isFinite(low) ? low : 0;
    }
}
