package org.ankh.interpolation;

import java.util.List;
import org.ankh.model.Lattice;

/**
 * How the present leaves differ from those for which a far field's operators were built. The operators follow a uniform
 * resizing exactly, because 1/r has no scale. They follow a change of shape by interpolation between sample shapes.
 *
 * @param edges the present vectors of a leaf, divided by {@code size}
 * @param size the factor by which all lengths have grown
 * @param stretches for each sample shape, the argument of {@link Lattice#combined} that turns the reference vectors
 *     into its vectors. They are the same for the whole life of the operators
 * @param weights the weight of each sample shape's difference from the reference
 */
public record Deformation(Lattice edges, double size, List<double[]> stretches, double[] weights) {
    /** The factor on the kernel. */
    public double scale() {
        return 1 / size;
    }
}
