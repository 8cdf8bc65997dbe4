package org.ankh.kernel;

/**
 * A formula over a list of chosen pairs, for bonded scaling and Thole damping. The build generates one subclass from
 * each {@code list} entry of {@code src/generator/kernels/formulas.txt}. The subclass's constructor takes the entry's
 * constants, and its own constants number the columns of a pair. Immutable.
 */
public abstract class ListKernel {
    /** Zero and one, to be chosen without a branch. */
    static final double[] WEIGHTS = {0, 1};

    ListKernel() {}

    /**
     * Adds the pairs that a range of atoms has listed to those atoms' results and to the sums. A partner that comes
     * later in the range gets its results too. Any other partner must list the pair itself, and each side then adds
     * half to the sums.
     *
     * @param end the row after the range
     * @param size the number of pairs, each of an atom in {@code rows} and one in {@code partners}
     */
    public abstract void run(
            int end,
            int size,
            int[] rows,
            int[] partners,
            double[][] pairs,
            double[][] columns,
            double[][] results,
            double[] sums);
}
