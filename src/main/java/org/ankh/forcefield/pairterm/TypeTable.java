package org.ankh.forcefield.pairterm;

import org.ankh.kernel.TermKernel;

/** The values that a pair term's formula looks up by type, tabulated for the types of a rank's home atoms. */
final class TypeTable {
    /** With more types, as when each atom has parameters of its own, the values are computed for each pair. */
    private static final int MOST_TABULATED = 1024;

    private final PairPotential potential;
    private final int width;

    /** By the first type, the values for each second type. */
    private final double[][] rows;

    TypeTable(PairPotential potential, int[] homeTypes) {
        this.potential = potential;
        width = potential.formula().lookups();
        int types = potential.types();
        rows = new double[types <= MOST_TABULATED ? types : 0][0];
        for (int first : homeTypes) {
            if (first < rows.length && rows[first].length == 0) {
                rows[first] = new double[types * width];
                for (int second = 0; second < types; second++) {
                    potential.lookUp(first, second, rows[first], second * width);
                }
            }
        }
    }

    /** Gives a kernel's run the values for sites of one type. The other arguments are those that loaded the run. */
    void lookUp(int type, TermKernel kernel, int[] types, int[] places, int first, int count) {
        if (type < rows.length) {
            kernel.lookUp(rows[type]);
            return;
        }
        double[] values = new double[width];
        for (int position = 0; position < count; position++) {
            potential.lookUp(type, types[places[first + position]], values, 0);
            kernel.setValues(position, values, 0);
        }
    }
}
