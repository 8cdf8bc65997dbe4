package org.ankh.forcefield.polarization;

import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.term.Continuity;
import org.ankh.model.Cell;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * Extrapolates sets of dipoles over equal steps, with the coefficients of Kolafa's always stable predictor
 * (J. Comput. Chem. 25, 335). Its error is even in time up to a high order, so what the solver leaves of it does not
 * heat or cool the dynamics, as the error of a polynomial or a least-squares fit would.
 */
final class Predictor {
    private static final int LENGTH = 10;

    private final LocalAtoms atoms;
    private final AtomLoops loops;
    private final int rows;
    private final int columns;

    /**
     * As [step][column][row], newest first, after a slot for the present step. Single precision is ample for a guess.
     */
    private final float[][][] history = new float[LENGTH + 1][][];

    private int size;
    private boolean recorded;

    /** A Monte Carlo trial's value is kept apart, with the trial's cell, until the next step shows its fate. */
    private float[][] trial = new float[0][];

    private @Nullable Cell trialCell;
    private boolean trying;

    Predictor(LocalAtoms atoms, int columns) {
        this.atoms = atoms;
        this.columns = columns;
        loops = atoms.loops();
        rows = atoms.home();
    }

    /** Forgets the earlier steps, unless it is only a trial that has turned out to be far from them. */
    void clear() {
        size = trying ? size : 0;
    }

    /** Starts an evaluation, and returns whether there are steps to go by. */
    boolean begin(Continuity continuity) {
        trying = continuity == Continuity.TRIAL;
        if (trying) {
            return recorded;
        }
        if (recorded && atoms.cell().equals(trialCell)) {
            followTrial();
        }
        trialCell = null;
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

    /** An accepted trial is a jump and no motion, so all the steps so far are moved by it. */
    private void followTrial() {
        loops.columns(columns, (c, from, to) -> {
            for (int age = size; age >= 0; age--) {
                for (int row = from; row < to; row++) {
                    history[age][c][row] += trial[c][row] - history[0][c][row];
                }
            }
        });
    }

    /** Keeps the difference of two tables as the value of the present step, or of the trial. */
    void record(Table dipoles, Table base) {
        history[0] = history[0] != null ? history[0] : new float[columns][rows];
        trial = trying && trial.length == 0 ? new float[columns][rows] : trial;
        trialCell = trying ? atoms.cell() : null;
        loops.columns(columns, (c, from, to) -> {
            float[] kept = trying ? trial[c] : history[0][c];
            for (int row = from; row < to; row++) {
                kept[row] = (float) (dipoles.column(c)[row] - base.column(c)[row]);
            }
        });
        recorded |= !trying;
    }

    /** Adds the value expected at the present step. For a trial it is that of the step which the trial starts from. */
    void addTo(Table dipoles) {
        double[] weights = weights(trying ? 1 : size);
        loops.columns(columns, (c, from, to) -> {
            double[] sum = dipoles.column(c);
            for (int age = 0; age < weights.length; age++) {
                float[] past = history[trying ? 0 : age + 1][c];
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
