package org.ankh.forcefield.vanderwaals;

import java.util.stream.DoubleStream;

/**
 * The integrals of a tail correction for one pair of atoms: 2π ∫ r² e(r) (1 − S(r)) dr from the start of the taper
 * outwards, where S is the switch, and the virial that goes with it.
 */
final class TailIntegral {
    /** The last point of each program's midpoint sum, and the number of its points in each Å. */
    private static final double TINKER_END = 100;

    private static final double TINKER_DENSITY = 2;
    private static final double OPENMM_END = 200;
    private static final double OPENMM_DENSITY = 20;

    /** So many three-point Gauss rules cover the taper, and as many the rest. They give about twelve digits. */
    private static final int PANELS = 32;

    private final VanDerWaalsSettings settings;

    /**
     * For each point r, the weight of the energy, and the weights of the energy and of its slope in Tinker's virial.
     */
    private final double[] points;

    /** For Lennard-Jones, whose integrals follow for any pair from those of r⁻¹² and r⁻⁶. */
    private final double[] energyOfPowers = new double[2];

    private final double[] virialOfPowers = new double[2];

    TailIntegral(VanDerWaalsSettings settings) {
        this.settings = settings;
        DoubleStream.Builder all = DoubleStream.builder();
        switch (settings.tail()) {
            case TINKER -> addMidpoints(TINKER_END, TINKER_DENSITY, all);
            case OPENMM_AMOEBA -> addMidpoints(OPENMM_END, OPENMM_DENSITY, all);
            default -> addGaussPoints(all);
        }
        points = all.build().toArray();
        for (int at = 0; at < points.length; at += 4) {
            for (int i = 0; i < 2; i++) {
                int power = 12 - 6 * i;
                double value = Math.pow(points[at], -power);
                energyOfPowers[i] += points[at + 1] * value;
                virialOfPowers[i] += (points[at + 2] - points[at + 3] * power / points[at]) * value;
            }
        }
    }

    private void addMidpoints(double end, double density, DoubleStream.Builder all) {
        double length = end - settings.taper();
        // OpenMM counts in nm, where a whole number of steps may round down differently.
        int count = (int)
                (settings.tail() == TailMethod.TINKER
                        ? density * length
                        : 10 * density * (end / 10 - settings.taper() / 10));
        for (int k = 0; k < count; k++) {
            add(settings.taper() + (k + 0.5) * length / count, length / count, all);
        }
    }

    /** Beyond the cutoff the variable is u = cutoff / r, from 0 to 1. */
    private void addGaussPoints(DoubleStream.Builder all) {
        double width = settings.cutoff() - settings.taper();
        for (int k = 0; k < 3 * PANELS && Double.isFinite(width); k++) {
            double u = (Math.floorDiv(k, 3) + 0.5 + (k % 3 - 1) * Math.sqrt(0.15)) / PANELS;
            double weight = (k % 3 == 1 ? 8 : 5) / (18.0 * PANELS);
            add(settings.taper() + u * width, weight * width, all);
            add(settings.cutoff() / u, weight * settings.cutoff() / (u * u), all);
        }
    }

    private void add(double r, double step, DoubleStream.Builder all) {
        double width = settings.cutoff() - settings.taper();
        double x = r < settings.cutoff() ? (r - settings.taper()) / width : 1;
        double missing = x * x * x * (10 - x * (15 - 6 * x));
        double missingSlope = x < 1 ? 30 * x * x * (1 - x) * (1 - x) / width : 0;
        double shell = 2 * Math.PI * r * r * step;
        all.add(r).add(shell * missing).add(shell * r / 3 * missingSlope).add(shell * r / 3 * missing);
    }

    double energy(Well well) {
        if (well.vanishes() || hasPlainPowers(well)) {
            return ofPowers(well, energyOfPowers);
        }
        double sum = 0;
        for (int at = 0; at < points.length; at += 4) {
            sum += points[at + 1] * settings.form().energy(well, points[at]);
        }
        return sum;
    }

    /** Tinker's: a third of the integral with r d/dr of the missing energy in place of that energy. */
    double virial(Well well) {
        if (well.vanishes() || hasPlainPowers(well)) {
            return ofPowers(well, virialOfPowers);
        }
        double sum = 0;
        for (int at = 0; at < points.length; at += 4) {
            sum += points[at + 2] * settings.form().energy(well, points[at])
                    + points[at + 3] * settings.form().slope(well, points[at]);
        }
        return sum;
    }

    private boolean hasPlainPowers(Well well) {
        return settings.form() instanceof FunctionalForm.LennardJones && well.shift() == 0;
    }

    private static double ofPowers(Well well, double[] integrals) {
        double cube = well.distance() * well.distance() * well.distance();
        return well.depth() * cube * cube * (cube * cube * integrals[0] - 2 * integrals[1]);
    }
}
