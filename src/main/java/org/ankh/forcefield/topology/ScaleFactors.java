package org.ankh.forcefield.topology;

/**
 * The rules by which bonds and polarization groups scale a pair. They start as the defaults of each {@link
 * ScaleFamily}.
 */
public final class ScaleFactors {
    /** The separation of pairs that no factor covers. */
    static final int FAR = ScaleFamily.COUNT;

    private final double[][] factors = new double[ScaleFamily.values().length][];
    private boolean directEqualsPolar;

    public ScaleFactors() {
        for (ScaleFamily family : ScaleFamily.values()) {
            factors[family.ordinal()] = family.defaults();
        }
    }

    public void set(ScaleFamily family, int index, double value) {
        factors[family.ordinal()][index] = value;
    }

    public double get(ScaleFamily family, int index) {
        return factors[family.ordinal()][index];
    }

    /** Scales the d field like the p field. */
    public void setDirectEqualsPolar() {
        directEqualsPolar = true;
    }

    /** The scales at these separations, in the parts that a system has. Those of the others are 1. */
    PairScales between(int byBonds, int byGroups, boolean charges, boolean multipoles, boolean polarized) {
        double p = get(byGroups == 0 ? ScaleFamily.POLAR_INTRA : ScaleFamily.POLAR, byBonds);
        double d = directEqualsPolar ? p : get(ScaleFamily.DIRECT, byGroups);
        return new PairScales(
                charges ? get(ScaleFamily.CHARGE, byBonds) : 1,
                0,
                multipoles ? get(ScaleFamily.MULTIPOLE, byBonds) : 1,
                polarized ? d : 1,
                polarized ? p : 1,
                polarized ? get(ScaleFamily.MUTUAL, byGroups) : 1);
    }
}
