package org.ankh.forcefield.polarization;

import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.Loops;
import org.ankh.forcefield.term.Continuity;
import org.ankh.model.Table;

/**
 * Extrapolates sets of dipoles over equal steps, with the coefficients of Kolafa's always stable predictor
 * (J. Comput. Chem. 25, 335). Its error is even in time up to a high order, so what the solver leaves of it does not
 * heat or cool the dynamics, as the error of a polynomial or a least-squares fit would.
 */
final class Predictor {
    private static final int LENGTH = 10;

    private final Loops loops;
    private final int rows;
    private final int columns;

    /**
     * As [step][column][row], newest first, after a slot for the present step. Single precision is ample for a guess.
     */
    private final float[][][] history = new float[LENGTH + 1][][];

    private int size;
    private boolean recorded;

    Predictor(LocalAtoms atoms, int columns) {
        this.columns = columns;
        loops = atoms.loops();
        rows = atoms.home();
    }

    /** Forgets the earlier steps. */
    void clear() {
        size = 0;
    }

    /** Starts an evaluation, and returns whether there are steps to go by. */
    boolean begin(Continuity continuity) {
        if (continuity == Continuity.INDEPENDENT || continuity == Continuity.FIRST) {
            size = 0;
            recorded = false;
        } else if (continuity == Continuity.NEXT && recorded) {
            float[][] oldest = history[LENGTH];
            System.arraycopy(history, 0, history, 1, LENGTH);
            history[0] = oldest;
            size = Math.min(LENGTH, size + 1);
            recorded = false;
        }
        return size > 0;
    }

    /** Keeps the difference of two tables as the value of the present step. */
    void record(Table dipoles, Table base) {
        history[0] = history[0] != null ? history[0] : new float[columns][rows];
        loops.columns(columns, (c, from, to) -> {
            float[] kept = history[0][c];
            for (int row = from; row < to; row++) {
                kept[row] = (float) (dipoles.column(c)[row] - base.column(c)[row]);
            }
        });
        recorded = true;
    }

    /** Adds the value expected at the present step. */
    void addTo(Table dipoles) {
        double[] weights = weights(size);
        loops.columns(columns, (c, from, to) -> {
            double[] sum = dipoles.column(c);
            for (int age = 0; age < weights.length; age++) {
                float[] past = history[age + 1][c];
                for (int row = from; row < to; row++) {
                    sum[row] += weights[age] * past[row];
                }
            }
        });
    }

    /** For j steps ago, of n: (−1)^(j+1) j C(2n, n − j) / C(2n − 2, n − 1). */
    static double[] weights(int n) {
        double[] weights = new double[n];
        double ratio = (4.0 * n - 2) / (n + 1);
        for (int j = 1; j <= n; j++) {
            weights[j - 1] = j * ratio;
            ratio *= -(double) (n - j) / (n + j + 1);
        }
        return weights;
    }
}
