package org.ankh.forcefield.vanderwaals;

import org.ankh.kernel.BufferedFormula;
import org.ankh.kernel.LennardJonesFormula;
import org.ankh.kernel.SoftBufferedFormula;
import org.ankh.kernel.SoftLennardJonesFormula;
import org.ankh.kernel.TermFormula;

/**
 * The shape of the van der Waals energy of a pair: Lennard-Jones or Halgren's buffered 14-7. It picks the generated
 * formula, and turns a {@link Well} into the values that the formula looks up.
 */
interface FunctionalForm {
    /** With {@code soft}, the formula that has a soft core. */
    TermFormula formula(boolean soft);

    /** Writes that formula's lookups, from {@code values[at]} on. Those of a vanishing well give zero even at r = 0. */
    void write(Well well, boolean soft, double[] values, int at);

    /** The shift of a soft core that has the strength alpha, in a window. */
    double shift(double alpha, double lambda);

    /** The energy at a distance, for the tail corrections. */
    double energy(Well well, double r);

    /** The derivative of the energy by the distance. */
    double slope(Well well, double r);

    /** The energy is ε (p² − 2p), with p = 1 / ((r / Rmin)⁶ + shift). */
    record LennardJones() implements FunctionalForm {
        @Override
        public TermFormula formula(boolean soft) {
            return soft ? new SoftLennardJonesFormula() : new LennardJonesFormula();
        }

        @Override
        public void write(Well well, boolean soft, double[] values, int at) {
            boolean none = well.vanishes();
            if (soft) {
                values[at + SoftLennardJonesFormula.INVERSE_DISTANCE] = none ? 0 : 1 / well.distance();
                values[at + SoftLennardJonesFormula.DEPTH] = none ? 0 : well.depth();
                values[at + SoftLennardJonesFormula.SHIFT] = none ? 1 : well.shift();
            } else {
                values[at + LennardJonesFormula.DISTANCE] = none ? 0 : well.distance();
                values[at + LennardJonesFormula.DEPTH] = none ? 0 : well.depth();
            }
        }

        /** Tinker shifts (r/σ)⁶, which is twice (r/Rmin)⁶. */
        @Override
        public double shift(double alpha, double lambda) {
            return 0.5 * alpha * (1 - lambda);
        }

        @Override
        public double energy(Well well, double r) {
            double p = 1 / (sixth(r / well.distance()) + well.shift());
            return well.depth() * p * (p - 2);
        }

        @Override
        public double slope(Well well, double r) {
            double power = sixth(r / well.distance());
            double p = 1 / (power + well.shift());
            return 12 * well.depth() * (1 - p) * p * p * power / r;
        }
    }

    /**
     * The energy is ε (1 + δ)⁷ / A × ((1 + γ) / B − 2), with A = (ρ + δ)⁷ + shift, B = ρ⁷ + γ + shift and ρ = r / Rmin.
     */
    record Buffered(double delta, double gamma) implements FunctionalForm {
        @Override
        public TermFormula formula(boolean soft) {
            return soft ? new SoftBufferedFormula(delta, gamma) : new BufferedFormula(delta, gamma);
        }

        @Override
        public void write(Well well, boolean soft, double[] values, int at) {
            boolean none = well.vanishes();
            double inverse = none ? 1 : 1 / well.distance();
            values[at + (soft ? SoftBufferedFormula.INVERSE_DISTANCE : BufferedFormula.INVERSE_DISTANCE)] = inverse;
            values[at + (soft ? SoftBufferedFormula.DEPTH : BufferedFormula.DEPTH)] = none ? 0 : scaledDepth(well);
            if (soft) {
                values[at + SoftBufferedFormula.SHIFT] = well.shift();
            }
        }

        private double scaledDepth(Well well) {
            return well.depth() * sixth(1 + delta) * (1 + delta);
        }

        @Override
        public double shift(double alpha, double lambda) {
            return alpha * (1 - lambda) * (1 - lambda);
        }

        @Override
        public double energy(Well well, double r) {
            double rho = r / well.distance();
            double a = sixth(rho + delta) * (rho + delta) + well.shift();
            double b = sixth(rho) * rho + gamma + well.shift();
            return scaledDepth(well) / a * ((1 + gamma) / b - 2);
        }

        @Override
        public double slope(Well well, double r) {
            double rho = r / well.distance();
            double a = sixth(rho + delta) * (rho + delta) + well.shift();
            double b = sixth(rho) * rho + gamma + well.shift();
            double byRho = sixth(rho + delta) / a * ((1 + gamma) / b - 2) + sixth(rho) * (1 + gamma) / (b * b);
            return -7 * scaledDepth(well) / a * byRho / well.distance();
        }
    }

    private static double sixth(double x) {
        double cube = x * x * x;
        return cube * cube;
    }
}
