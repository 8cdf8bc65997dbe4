package org.ankh.ewald;

import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;

/**
 * The multipoles of all sites in one {@link EwaldSum}, with the results at each site. A site's results are called its
 * <em>response</em>: the potential φ, ∇φ and ∇∇φ, in the layout of the moments, followed by the gradient of the energy.
 * A pass over two sets of induced dipoles has one instance for each set.
 */
final class MomentSet {
    /** Values per site in {@link #moments()}, whatever the kind. */
    static final int MOMENTS = 10;

    static final int GRADIENT = 10;
    static final int RESPONSE = 13;

    private final Moments kind;
    private final Output output;
    private final double[] moments;
    private final double[] responses;

    /** Takes the moments site by site: all columns of the kind, or three values for a set of pure dipoles. */
    MomentSet(Moments kind, Output output, double[] rows) {
        this.kind = kind;
        this.output = output;
        boolean pure = kind.dipoleSets() > 0;
        int columns = pure ? 3 : kind.columns();
        int count = rows.length / columns;
        moments = new double[MOMENTS * count];
        responses = new double[RESPONSE * count];
        for (int site = 0; site < count; site++) {
            System.arraycopy(rows, columns * site, moments, MOMENTS * site + (pure ? Moments.DIPOLE : 0), columns);
            // A trace left by rounding would make the total depend on κ.
            double third = (quadrupole(site, 0, 0) + quadrupole(site, 1, 1) + quadrupole(site, 2, 2)) / 3;
            for (int a = 0; a < 3; a++) {
                moments[MOMENTS * site + Moments.QUADRUPOLE + a] -= third;
            }
        }
    }

    Output output() {
        return output;
    }

    int order() {
        return kind.order();
    }

    /** The highest derivative of φ that the output needs. */
    int depth() {
        return switch (output) {
            case ENERGY -> order();
            case FORCES -> order() + 1;
            case POTENTIAL_GRADIENT -> Math.max(1, order());
            case FIELDS -> kind.dipoleSets() > 0 ? 1 : 2;
        };
    }

    double[] moments() {
        return moments;
    }

    double[] responses() {
        return responses;
    }

    double charge(int site) {
        return moments[MOMENTS * site];
    }

    double dipole(int site, int a) {
        return moments[MOMENTS * site + Moments.DIPOLE + a];
    }

    double quadrupole(int site, int a, int b) {
        return moments[MOMENTS * site + Moments.QUADRUPOLE + Moments.symmetric(a, b)];
    }

    void addResponse(int site, double[] response) {
        for (int c = 0; c < RESPONSE; c++) {
            responses[RESPONSE * site + c] += response[c];
        }
    }

    /** qφ + μ·∇φ + Θ:∇∇φ. */
    double energy(int site, double[] response) {
        double energy = 0;
        for (int c = 0; c < MOMENTS; c++) {
            energy += Moments.multiplicity(c) * moments[MOMENTS * site + c] * response[c];
        }
        return energy;
    }

    /** μ[b] ∂φ/∂a + 2 Θ[b][c] ∂²φ/∂c∂a: the change in energy as the site's moments are sheared from b towards a. */
    double shear(int site, double[] response, int a, int b) {
        double sum = dipole(site, b) * response[Moments.DIPOLE + a];
        for (int c = 0; c < 3; c++) {
            sum += 2 * quadrupole(site, b, c) * response[Moments.QUADRUPOLE + Moments.symmetric(c, a)];
        }
        return sum;
    }

    /**
     * Writes the results of the sites from {@code start} on. The field of a set of pure dipoles goes to the three
     * columns from {@code column} on.
     */
    void report(int start, Table results, int column) {
        double[] response = new double[RESPONSE];
        for (int row = 0; row < results.rows(); row++) {
            int site = start + row;
            System.arraycopy(responses, RESPONSE * site, response, 0, RESPONSE);
            if (kind.dipoleSets() > 0 || output == Output.POTENTIAL_GRADIENT) {
                for (int a = 0; a < 3; a++) {
                    results.column(column + a)[row] = response[Moments.DIPOLE + a];
                }
            } else {
                for (int c = 0; c < results.columns(); c++) {
                    results.column(c)[row] =
                            output == Output.FIELDS ? response[c] : gradientOrTorque(site, response, c);
                }
            }
        }
    }

    private double gradientOrTorque(int site, double[] response, int column) {
        int a = (column + 1) % 3;
        int b = (column + 2) % 3;
        return column < 3 ? response[GRADIENT + column] : shear(site, response, a, b) - shear(site, response, b, a);
    }
}
