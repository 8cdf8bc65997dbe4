package org.ankh.fft;

import org.ankh.model.Lattice;

/**
 * The interaction that a {@link GridOperator} applies, as {@link SpectrumBuilder} samples it. K(n, d) is the
 * interaction of two nodes whose cells are n apart, and whose places within their cells differ by d, both in units of
 * the cell's edges. K is zero for near cells, and K(−n, −d) = K(n, d). Calls may come from several threads.
 */
interface CellKernel {
    /** The same kernel for a cell whose edges are {@link Lattice#combined} by a stretch. */
    CellKernel strained(double[] stretch);

    /** The largest |n| along an axis for which {@link #sample} is not negligible. */
    int range(int axis);

    /**
     * Writes K for one n and every d in steps × steps × steps. With {@code strain} it writes six such cubes S, as uu,
     * vv, ww, uv, uw, vw, for which the derivative of K by strain is Σ S[i][j] edge[i] ⊗ edge[j].
     */
    void sample(int[] n, double[] steps, boolean strain, double[] values);
}
