package org.ankh.kernel;

/**
 * The pair energy of a short-range term, with its constants. The build generates one subclass from each {@code term}
 * entry of the formula file; the subclass's constructor takes the entry's constants. Immutable.
 */
public abstract class TermFormula {
    /** In Å. It stands for no cutoff, and is still short of the distance of a masked pair. */
    private static final double LONGEST = Math.sqrt(TermKernel.MASKED) / 2;

    private final int columns;
    private final int lookups;
    private final boolean vectorized;
    private final double[] constants;

    TermFormula(int columns, int lookups, boolean vectorized, double[] constants) {
        this.columns = columns;
        this.lookups = lookups;
        this.vectorized = vectorized;
        this.constants = constants;
    }

    /** How many values of each site the formula reads besides the position. */
    public final int columns() {
        return columns;
    }

    /** How many values the formula looks up by the types of a pair. */
    public final int lookups() {
        return lookups;
    }

    /** Whether the formula has vector kernels that this JVM can run. Only those work in single precision. */
    public final boolean vectorized() {
        return vectorized && Vectors.available();
    }

    /**
     * A new kernel for one thread.
     *
     * @param taper the distance in Å at which the energy starts to be switched off. At the cutoff it means truncation
     * @param cutoff in Å, or infinity
     */
    public final TermKernel kernel(Arithmetic arithmetic, boolean forces, double taper, double cutoff) {
        boolean tapered = taper < cutoff;
        double[] all = new double[3 + constants.length];
        all[0] = Math.min(cutoff, LONGEST);
        all[1] = tapered ? taper : 0;
        all[2] = tapered ? 1 / (cutoff - taper) : 0;
        System.arraycopy(constants, 0, all, 3, constants.length);
        return create(arithmetic.vector() && vectorized(), arithmetic.single(), forces, all);
    }

    abstract TermKernel create(boolean vector, boolean single, boolean forces, double[] allConstants);
}
