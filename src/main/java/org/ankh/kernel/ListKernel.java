package org.ankh.kernel;

/**
 * A formula over a list of chosen pairs. The build generates the implementations from the {@code list} entries of
 * {@code src/generator/kernels/formulas.txt}, which name the columns of each argument. They keep no state.
 */
public abstract class ListKernel {
    ListKernel() {}

    public static ListKernel named(String formula) {
        try {
            return Class.forName("org.ankh.kernel.Listed".concat(formula))
                    .asSubclass(ListKernel.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException problem) {
            throw new IllegalStateException("the build lacks the kernel " + formula, problem);
        }
    }

    /**
     * Adds the pairs of a stretch of rows to their results and to the sums. A partner that is later in the stretch gets
     * its results too. Any other must list the pair itself, and each side adds half to the sums.
     *
     * @param starts row i has the pairs from {@code starts[i - from]} up to {@code starts[i - from + 1]}
     */
    public abstract void run(
            int from,
            int to,
            int[] starts,
            int[] partners,
            double[][] pairs,
            double[][] columns,
            double[][] results,
            double[] constants,
            double[] sums);
}
