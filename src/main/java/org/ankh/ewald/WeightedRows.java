package org.ankh.ewald;

/**
 * The matrix product of {@link StructureFactors} and {@link FourierSeries}. The reference sum shares no kernel with the
 * fast methods, so it has these plain loops, which the JIT compiler vectorises unaided.
 */
final class WeightedRows {
    private WeightedRows() {}

    /** Adds the first {@code count} rows to a sum, row p with the weight at {@code at + p * step}. */
    static void add(double[] sum, double[][] rows, int count, double[] weights, int at, int step) {
        int p = 0;
        for (; p + 1 < count; p += 2) {
            addTwo(sum, weights[at + p * step], rows[p], weights[at + (p + 1) * step], rows[p + 1]);
        }
        if (p < count) {
            addTwo(sum, weights[at + p * step], rows[p], 0, rows[p]);
        }
    }

    private static void addTwo(double[] sum, double a, double[] first, double b, double[] second) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a * first[i] + b * second[i];
        }
    }
}
