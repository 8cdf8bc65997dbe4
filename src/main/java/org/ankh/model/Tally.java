package org.ankh.model;

import java.util.Arrays;

/**
 * Energy and virial of a pass. The virial W[a][b] is dE/dε[a][b] under r[a] += ε[a][b] r[b] at fixed global moments,
 * so it is symmetric only once the torques have been passed on to atoms. The energy is a compensated sum, so the order
 * of its terms changes it by far less than one rounding.
 */
public final class Tally {
    /** Length of the array form: the energy's two parts, then the virial by rows. */
    public static final int LENGTH = 11;

    private final double[] values = new double[LENGTH];

    public void clear() {
        Arrays.fill(values, 0);
    }

    public void addEnergy(double term) {
        double sum = values[0] + term;
        double part = sum - values[0];
        values[1] += (values[0] - (sum - part)) + (term - part);
        values[0] = sum;
    }

    public void addVirial(int a, int b, double term) {
        values[2 + 3 * a + b] += term;
    }

    /** Adds gradient ⊗ separation. */
    public void addVirial(Vec gradient, Vec separation) {
        for (int a = 0; a < 3; a++) {
            addVirial(a, 0, gradient.along(a) * separation.x);
            addVirial(a, 1, gradient.along(a) * separation.y);
            addVirial(a, 2, gradient.along(a) * separation.z);
        }
    }

    public void add(Tally other) {
        addEnergy(other.values[0]);
        for (int i = 1; i < LENGTH; i++) {
            values[i] += other.values[i];
        }
    }

    public double energy() {
        return values[0] + values[1];
    }

    public double virial(int a, int b) {
        return values[2 + 3 * a + b];
    }

    /** The backing array, for summing over ranks. */
    public double[] values() {
        return values;
    }
}
