package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.domain.Octree;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.Tensors;
import org.ankh.kernel.Dense;

/**
 * M2M and its adjoint L2L between a cell and its children, one axis at a time: eight children, four pairs along z, two
 * halves along x. An instance serves one thread.
 */
final class Transfers {
    private final Dense dense;
    private final int order;
    private final int plane;
    private final int cube;

    /** The parent's polynomials at the children's nodes, as [lower or upper half][child's node][parent's node]. */
    private final double[] toChildren;

    /** Its transpose. */
    private final double[] toParent;

    /** Two children merged along z. */
    private final double[] pair;

    /** As [x node][y half][y node][z node]. */
    private final double[] quarters;

    /** As [x half][x node][y node][z node]. */
    private final double[] halves;

    private final double[] child;

    Transfers(Chebyshev basis, Dense dense) {
        this.dense = dense;
        order = basis.order();
        plane = order * order;
        cube = basis.cube();
        toChildren = Arrays.copyOf(basis.atNodes(0.5, -0.5, 0), 2 * plane);
        System.arraycopy(basis.atNodes(0.5, 0.5, 0), 0, toChildren, plane, plane);
        toParent = Tensors.transposed(toChildren, order);
        pair = new double[cube];
        quarters = new double[2 * cube];
        halves = new double[2 * cube];
        child = new double[cube];
    }

    /** Sets a cell's modified charges from its children's. */
    void m2m(Octree octree, int height, int slot, double[] charges) {
        for (int x = 0; x < 2; x++) {
            for (int y = 0; y < 2; y++) {
                Arrays.fill(pair, 0);
                for (int z = 0; z < 2; z++) {
                    int source = octree.child(height, slot, 4 * x + 2 * y + z);
                    if (source >= 0) {
                        dense.multiply(plane, order, order, charges, source * cube, toChildren, z * plane, child, 0);
                        dense.addScaled(cube, 1, child, 0, pair, 0);
                    }
                }
                for (int i = 0; i < order; i++) {
                    System.arraycopy(pair, i * plane, quarters, (2 * i + y) * plane, plane);
                }
            }
            for (int i = 0; i < order; i++) {
                dense.multiply(
                        order, order, 2 * order, toParent, 0, quarters, 2 * i * plane, halves, x * cube + i * plane);
            }
        }
        dense.multiply(order, plane, 2 * order, toParent, 0, halves, 0, charges, slot * cube);
    }

    /** Adds a cell's potential to its children's. */
    void l2l(Octree octree, int height, int slot, double[] locals) {
        dense.multiply(2 * order, plane, order, toChildren, 0, locals, slot * cube, halves, 0);
        for (int quarter = 0; quarter < 4; quarter++) {
            for (int i = 0; i < order; i++) {
                dense.multiply(
                        order,
                        order,
                        order,
                        toChildren,
                        quarter % 2 * plane,
                        halves,
                        quarter / 2 * cube + i * plane,
                        pair,
                        i * plane);
            }
            for (int z = 0; z < 2; z++) {
                int target = octree.child(height, slot, 2 * quarter + z);
                if (target >= 0) {
                    dense.multiply(
                            plane, order, order, pair, 0, order, 1, toParent, z * order, 2 * order, child, 0, order,
                            false);
                    dense.addScaled(cube, 1, child, 0, locals, target * cube);
                }
            }
        }
    }
}
