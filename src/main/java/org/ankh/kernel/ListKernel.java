package org.ankh.kernel;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A formula over a list of chosen pairs. The build generates the implementations from the {@code list} entries of
 * {@code src/generator/kernels/formulas.txt}, which name the columns of each argument. They keep no state.
 */
public abstract class ListKernel {
    /** Zero and one, to be chosen without a branch. */
    static final double[] WEIGHTS = {0, 1};

    private static final Map<String, ListKernel> LOADED = new ConcurrentHashMap<>();

    ListKernel() {}

    public static ListKernel named(String formula) {
        return LOADED.computeIfAbsent(formula, ListKernel::load);
    }

    private static ListKernel load(String formula) {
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
     * @param end the row after the stretch
     * @param size the number of pairs, each of a row and a partner
     */
    public abstract void run(
            int end,
            int size,
            int[] rows,
            int[] partners,
            double[][] pairs,
            double[][] columns,
            double[][] results,
            double[] constants,
            double[] sums);
}
