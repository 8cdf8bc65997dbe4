package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.domain.Octree;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Dense;

/**
 * M2M and its adjoint L2L between a cell and its children: along x, and along y and z together. One axis at a time
 * would take fewer products, but on rows shorter than a vector. An instance serves one thread.
 */
final class LevelTransfer {
    private final Dense dense;
    private final int order;
    private final int plane;
    private final int cube;

    /** The parent's polynomials at the children's nodes, as [lower or upper half][child's node][parent's node]. */
    private final double[] toChildren;

    /** Its transpose. */
    private final double[] toParent;

    /** Its products for y and z, for each quarter: as [child's nodes][parent's nodes], and transposed. */
    private final double[][] planesToParent = new double[4][];

    private final double[][] planesToChild = new double[4][];

    /** As [x half][x node][y node][z node]. */
    private final double[] halves;

    private final double[] child;

    LevelTransfer(Chebyshev basis, Dense dense) {
        this.dense = dense;
        order = basis.order();
        plane = order * order;
        cube = basis.cube();
        toChildren = Arrays.copyOf(basis.atNodes(0.5, -0.5, 0), 2 * plane);
        System.arraycopy(basis.atNodes(0.5, 0.5, 0), 0, toChildren, plane, plane);
        toParent = TensorProduct.transposed(toChildren, order);
        for (int quarter = 0; quarter < 4; quarter++) {
            int y = quarter / 2 * plane;
            int z = quarter % 2 * plane;
            planesToParent[quarter] = new double[plane * plane];
            Arrays.setAll(
                    planesToParent[quarter],
                    i -> toChildren[y + i / plane / order * order + i % plane / order]
                            * toChildren[z + i / plane % order * order + i % order]);
            planesToChild[quarter] = TensorProduct.transposed(planesToParent[quarter], plane);
        }
        halves = new double[2 * cube];
        child = new double[cube];
    }

    /** Sets a cell's modified charges from its children's. */
    void m2m(Octree octree, int height, int slot, double[] charges) {
        Arrays.fill(halves, 0);
        for (int octant = 0; octant < 8; octant++) {
            int source = octree.child(height, slot, octant);
            if (source >= 0) {
                dense.multiply(order, plane, plane, charges, source * cube, planesToParent[octant % 4], 0, child, 0);
                dense.addScaled(cube, 1, child, 0, halves, octant / 4 * cube);
            }
        }
        dense.multiply(order, plane, 2 * order, toParent, 0, halves, 0, charges, slot * cube);
    }

    /** Adds a cell's potential to its children's. */
    void l2l(Octree octree, int height, int slot, double[] locals) {
        dense.multiply(2 * order, plane, order, toChildren, 0, locals, slot * cube, halves, 0);
        for (int octant = 0; octant < 8; octant++) {
            int target = octree.child(height, slot, octant);
            if (target >= 0) {
                dense.multiply(order, plane, plane, halves, octant / 4 * cube, planesToChild[octant % 4], 0, child, 0);
                dense.addScaled(cube, 1, child, 0, locals, target * cube);
            }
        }
    }
}
