package org.ankh.interpolation;

import org.ankh.kernel.RowProgram;
import org.ankh.model.Lattice;

/**
 * The part of the P2M and L2P programs that evaluates the Lagrange polynomials, and their derivatives, at a site. It
 * writes statements to a {@link RowProgram}, and computes nothing itself.
 */
final class LagrangeRows {
    private final RowProgram program;
    private final Lattice edges;
    private final int order;
    private final int width;

    /** The first row of the {@link Chebyshev} coefficients H Dⁿ, stored as [degree][n][node]. */
    private final int coefficients;

    /**
     * The first row of the Chebyshev polynomials T at the site. Each axis has twice the coordinate in place of T[0],
     * and then T[1] and up.
     */
    private final int chebyshev;

    /** Prepares for the polynomials and their first {@code terms} − 1 derivatives. */
    LagrangeRows(RowProgram program, Chebyshev basis, Lattice edges, int terms) {
        this.program = program;
        this.edges = edges;
        order = basis.order();
        width = terms * order;
        double[] table = new double[order * width];
        for (int i = 0; i < table.length; i++) {
            table[i] = basis.coefficients()[i % width * order + i / width];
        }
        coefficients = program.constants(table);
        chebyshev = program.rows(3 * order);
    }

    /**
     * Writes the statements for a site whose Cartesian offset is in three rows from {@code offset} on. The results of
     * each axis go to the rows from {@code results[axis]} on, as [derivative][node].
     */
    void write(int offset, int... results) {
        int one = program.constant(1);
        for (int m = 0; m < order; m++) {
            for (int axis = 0; axis < 3; axis++) {
                int twice = chebyshev + axis * order;
                program.set(twice + m);
                if (m < 2) {
                    for (int c = 0; c < 3; c++) {
                        program.plusTimes((m == 0 ? 4 : 2) * edges.dual(axis, c), offset + c);
                    }
                } else {
                    program.plus(twice, twice + m - 1).plusTimes(-1, m == 2 ? one : twice + m - 2);
                }
            }
        }
        for (int axis = 0; axis < 3; axis++) {
            for (int i = 0; i < width; i++) {
                program.set(results[axis] + i)
                        .plus(one, coefficients + i)
                        .plus(order - 1, chebyshev + axis * order + 1, 1, coefficients + width + i, width);
            }
        }
    }
}
