package org.ankh.plan;

import org.ankh.model.Table;
import org.ankh.parallel.Ranks;

/**
 * Tells the {@link Survey} whether a system's charges cancel over long distances. Those of molecules, salts and melts
 * do, which makes the far field's errors smaller, and randomly placed charges do not. The test compares the structure
 * factor at a few long waves with that of independent charges.
 */
final class ChargeScreening {
    private static final int WAVES = 16;

    /** In waves per Å: long against a molecule, short against a small cell. */
    private static final double FREQUENCY = 1 / 16.0;

    /** The structure factor below which charges count as screened. Independent charges give 1 ± 0.25. */
    private static final double SCREENED = 0.35;

    private static final int STEPS = 256;
    private static final double[] SINES = new double[STEPS + STEPS / 4];

    static {
        for (int i = 0; i < SINES.length; i++) {
            SINES[i] = StrictMath.sin(2 * Math.PI * i / STEPS);
        }
    }

    private ChargeScreening() {}

    /** Collective. {@code squares} is Σ q² over all ranks. */
    static boolean holds(Ranks ranks, Table positions, double[] charges, double squares) {
        double[] factors = new double[2 * WAVES];
        for (int wave = 0; wave < WAVES; wave++) {
            // A golden spiral over half the sphere.
            double z = (wave + 0.5) / WAVES;
            double across = Math.sqrt(1 - z * z);
            double angle = wave * Math.PI * (3 - Math.sqrt(5));
            double[] direction = {across * StrictMath.cos(angle), across * StrictMath.sin(angle), z};
            add(positions, charges, direction, factors, 2 * wave);
        }
        ranks.sum(factors);
        double power = 0;
        for (double part : factors) {
            power += part * part;
        }
        return power / WAVES < SCREENED * squares;
    }

    private static void add(Table positions, double[] charges, double[] direction, double[] factors, int at) {
        double[] x = positions.column(0);
        double[] y = positions.column(1);
        double[] z = positions.column(2);
        double sine = 0;
        double cosine = 0;
        for (int row = 0; row < positions.rows(); row++) {
            double along = direction[0] * x[row] + direction[1] * y[row] + direction[2] * z[row];
            int step = (int) ((long) (along * (FREQUENCY * STEPS)) & (STEPS - 1));
            sine += charges[row] * SINES[step];
            cosine += charges[row] * SINES[step + STEPS / 4];
        }
        factors[at] = sine;
        factors[at + 1] = cosine;
    }
}
