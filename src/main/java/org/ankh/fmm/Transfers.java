package org.ankh.fmm;

import java.util.Arrays;
import org.ankh.domain.Octree;
import org.ankh.interpolation.Chebyshev;
import org.ankh.interpolation.Tensors;
import org.ankh.kernel.Dense;

/** M2M and its adjoint L2L between a cell and its children. An instance serves one thread. */
final class Transfers {
    private final Dense dense;
    private final Tensors tensors;
    private final int order;
    private final double[] scratch;

    /** For the lower and the upper half of an edge, the parent's polynomials at the child's nodes. */
    private final double[][] up = new double[2][];

    private final double[][] down = new double[2][];

    Transfers(Chebyshev basis, Dense dense) {
        this.dense = dense;
        tensors = new Tensors(dense);
        order = basis.order();
        scratch = new double[basis.cube()];
        Arrays.setAll(up, half -> basis.atNodes(0.5, half - 0.5, 0));
        Arrays.setAll(down, half -> Tensors.transposed(up[half], order));
    }

    /** Sets a cell's modified charges from its children's. */
    void m2m(Octree octree, int height, int slot, double[] charges) {
        Arrays.fill(charges, slot * scratch.length, (slot + 1) * scratch.length, 0);
        for (int octant = 0; octant < 8; octant++) {
            int child = octree.child(height, slot, octant);
            if (child >= 0) {
                add(up, octant, charges, child, slot);
            }
        }
    }

    /** Adds a cell's potential to its children's. */
    void l2l(Octree octree, int height, int slot, double[] locals) {
        for (int octant = 0; octant < 8; octant++) {
            int child = octree.child(height, slot, octant);
            if (child >= 0) {
                add(down, octant, locals, slot, child);
            }
        }
    }

    private void add(double[][] halves, int octant, double[] values, int from, int to) {
        tensors.transform(values, from * scratch.length, halves[octant >> 2], halves[octant >> 1 & 1], halves[octant & 1], order, scratch, 0);
        dense.addScaled(scratch.length, 1, scratch, 0, values, to * scratch.length);
    }
}
