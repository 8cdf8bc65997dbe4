package org.ankh.solver;

/**
 * The scale factors of a well-known force field, for {@link ForceField.Builder#scales(ScalePreset)}. All exclude the
 * 1-2 and 1-3 pairs. The families of polarization stay as {@link Scaling} gives them, which is as AMOEBA has them.
 */
public enum ScalePreset {
    /** Electrostatics counts 0.4 in 1-4 pairs and 0.8 in 1-5 pairs. Van der Waals counts in full in both. */
    AMOEBA(0.4, 0.8, 1),
    /** In 1-4 pairs electrostatics counts 1/1.2, and van der Waals a half. */
    AMBER(1 / 1.2, 1, 0.5),
    /** The 1-4 pairs count in full. */
    CHARMM(1, 1, 1),
    /** In 1-4 pairs electrostatics and van der Waals both count a half. */
    OPLS(0.5, 1, 0.5);

    private final double permanent14;
    private final double permanent15;
    private final double vanDerWaals14;

    ScalePreset(double permanent14, double permanent15, double vanDerWaals14) {
        this.permanent14 = permanent14;
        this.permanent15 = permanent15;
        this.vanDerWaals14 = vanDerWaals14;
    }

    double[] permanent() {
        return new double[] {0, 0, permanent14, permanent15};
    }

    double[] vanDerWaals() {
        return new double[] {0, 0, vanDerWaals14, 1};
    }
}
