package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.domain.Octree;
import org.ankh.fft.Expansion;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.TensorProduct;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.Matrix;
import org.ankh.kernel.RealArray;

/**
 * M2M, which merges the modified charges of eight children into their parent's, and its adjoint L2L, which hands the
 * parent's potential down. An instance serves one thread.
 *
 * <p>A cube of nodes is a matrix with a row for each x node. M2M first merges each pair of children along x, which
 * leaves one cube for each <em>quarter</em> of the yz plane, and then merges the quarters in one product. Taking y and
 * z apart would need fewer operations, but on rows shorter than a vector.
 */
final class LevelTransfer {
    private final int order;
    private final int plane;
    private final int cube;
    private final int stride;

    /** The parent's polynomials at the children's nodes, as [lower or upper half][child's node] × [parent's node]. */
    private final Matrix toChildren;

    private final Matrix toParent;

    /** The products of those along y and z, as [quarter][child's nodes] × [parent's nodes]. */
    private final Matrix planesToParent;

    private final Matrix planesToChildren;

    /** Two children that are neighbours along x, as [half][x node] × [y node][z node]. */
    private final Matrix pair;

    /** As [parent's x node] × [quarter][child's y node][child's z node]; {@link #quarters} has each one's columns. */
    private final Matrix merged;

    private final Matrix[] quarters = new Matrix[4];
    private final Matrix parent;

    /** One at each node, and zero in the padding. */
    private final RealArray ones;

    LevelTransfer(Expansion expansion) {
        Chebyshev basis = expansion.basis();
        Arithmetic arithmetic = expansion.arithmetic();
        order = basis.order();
        plane = order * order;
        cube = basis.cube();
        stride = expansion.stride();
        double[] halves = Arrays.copyOf(basis.atNodes(0.5, -0.5, 0), 2 * plane);
        System.arraycopy(basis.atNodes(0.5, 0.5, 0), 0, halves, plane, plane);
        toChildren = Matrix.of(arithmetic, halves, order);
        toParent = Matrix.of(arithmetic, TensorProduct.transposed(halves, order), 2 * order);
        double[] planes = new double[4 * plane * plane];
        for (int row = 0; row < 4 * plane; row++) {
            int y = row / plane / 2 * plane + row % plane / order * order;
            int z = row / plane % 2 * plane + row % order * order;
            for (int node = 0; node < plane; node++) {
                planes[row * plane + node] = halves[y + node / order] * halves[z + node % order];
            }
        }
        planesToParent = Matrix.of(arithmetic, planes, plane);
        planesToChildren = Matrix.of(arithmetic, TensorProduct.transposed(planes, plane), 4 * plane);
        int overhang = 2 * arithmetic.lanes();
        pair = new Matrix(arithmetic.array(Matrix.wholeTiles(2 * order) * plane + overhang), 0, plane);
        parent = new Matrix(arithmetic.array(Matrix.wholeTiles(order) * plane + overhang), 0, plane);
        merged = Matrix.zeros(arithmetic, order, 4 * plane + overhang);
        ones = arithmetic.array(stride);
        ones.fill(0, cube, 1);
        Arrays.setAll(quarters, quarter -> merged.from(0, quarter * plane));
    }

    /** Sets a cell's modified charges from its children's. */
    void m2m(Octree octree, int height, int slot, RealArray charges) {
        for (int quarter = 0; quarter < 4; quarter++) {
            for (int half = 0; half < 2; half++) {
                int child = octree.child(height, slot, 4 * half + quarter);
                if (child < 0) {
                    pair.array().fill(half * cube, cube, 0);
                } else {
                    pair.array().copy(half * cube, cube, charges, child * stride);
                }
            }
            quarters[quarter].setProduct(order, plane, 2 * order, toParent, pair);
        }
        parent.setProduct(order, plane, 4 * plane, merged, planesToParent);
        charges.copy(slot * stride, cube, parent.array(), 0);
    }

    /** Adds a cell's potential to its children's. */
    void l2l(Octree octree, int height, int slot, RealArray locals) {
        parent.array().copy(0, cube, locals, slot * stride);
        // A net charge makes the potential large and nearly constant. In the products, its rounding would add up.
        double constant = parent.array().get(cube / 2);
        parent.array().addScaled(0, cube, -constant, ones, 0);
        merged.setProduct(order, 4 * plane, plane, parent, planesToChildren);
        for (int quarter = 0; quarter < 4; quarter++) {
            pair.setProduct(2 * order, plane, order, toChildren, quarters[quarter]);
            for (int half = 0; half < 2; half++) {
                int child = octree.child(height, slot, 4 * half + quarter);
                if (child >= 0) {
                    locals.addScaled(child * stride, cube, 1, pair.array(), half * cube);
                    locals.addScaled(child * stride, stride, constant, ones, 0);
                }
            }
        }
    }
}
