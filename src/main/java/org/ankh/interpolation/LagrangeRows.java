package org.ankh.interpolation;

import org.ankh.kernel.RowProgram;
import org.ankh.model.Lattice;

/** Writes the statements that evaluate the Lagrange polynomials and their derivatives at a site. */
final class LagrangeRows {
    private final RowProgram program;
    private final Lattice edges;
    private final int order;
    private final int width;

    /** H Dⁿ as [degree][n][node]. */
    private final int coefficients;

    /** For each axis, twice the coordinate in place of T[0], and then T[1] and up. */
    private final int chebyshev;

    /** For derivatives below the order {@code terms}. */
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

    /** From the three rows of a Cartesian offset, to rows [n][node] for each axis. */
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
