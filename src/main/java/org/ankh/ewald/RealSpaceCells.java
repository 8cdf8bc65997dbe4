package org.ankh.ewald;

import java.util.stream.IntStream;
import org.ankh.model.CountingSort;
import org.ankh.model.Lattice;

/**
 * The cell list of {@link RealSpace}. It finds every periodic image of every site within a cutoff, which may span many
 * unit cells or be infinite.
 */
final class RealSpaceCells {
    private static final int PER_CUTOFF = 4;

    /** In Å²: a pair this close interacts so strongly that the rounding of wrapped positions would show. */
    private static final double VERY_CLOSE = 0.01;

    private final GatheredSites sites;
    private final double cutoff;
    private final int[] counts = {1, 1, 1};
    private final int[] reach = new int[3];
    private final int[] starts;
    private final int[] sorted;
    private final double[] positions;

    /** Receives a source and the vector from it to the target. */
    @FunctionalInterface
    interface Visitor {
        void visit(int source, double x, double y, double z);
    }

    RealSpaceCells(GatheredSites sites, double cutoff) {
        this.sites = sites;
        this.cutoff = cutoff;
        for (int index = 0; sites.cell().periodic() && index < 3; index++) {
            double height = sites.cell().lattice().height(index);
            counts[index] = Math.max(1, (int) (PER_CUTOFF * height / cutoff));
            reach[index] = (int) Math.ceil(cutoff * counts[index] / height);
        }
        starts = new int[counts[0] * counts[1] * counts[2] + 1];
        sorted = new int[sites.count()];
        CountingSort.sort(IntStream.range(0, sorted.length).map(this::bin).toArray(), sorted.length, starts, sorted);
        positions = new double[3 * sorted.length];
        for (int slot = 0; slot < sorted.length; slot++) {
            for (int axis = 0; axis < 3; axis++) {
                positions[3 * slot + axis] = sites.position(sorted[slot], axis);
            }
        }
    }

    private int bin(int site) {
        return (layer(site, 0) * counts[1] + layer(site, 1)) * counts[2] + layer(site, 2);
    }

    private int layer(int site, int index) {
        return Math.max(0, Math.min(counts[index] - 1, (int) (sites.fraction(site, index) * counts[index])));
    }

    /** The site at a place in the list, whose order keeps neighbours together. */
    int site(int slot) {
        return sorted[slot];
    }

    /** Visits all images within the cutoff of a target, except the target itself. */
    void forNeighbours(int target, Visitor visitor) {
        int[] home = {layer(target, 0), layer(target, 1), layer(target, 2)};
        for (int i = home[0] - reach[0]; i <= home[0] + reach[0]; i++) {
            for (int j = home[1] - reach[1]; j <= home[1] + reach[1]; j++) {
                int k = home[2] - reach[2];
                while (k <= home[2] + reach[2]) {
                    int run = Math.min(home[2] + reach[2] + 1 - k, counts[2] - Math.floorMod(k, counts[2]));
                    scan(target, new int[] {i, j, k}, run, visitor);
                    k += run;
                }
            }
        }
    }

    /** Visits a run of bins along the third vector, all in one image of the cell. */
    private void scan(int target, int[] first, int run, Visitor visitor) {
        int u = Math.floorDiv(first[0], counts[0]);
        int v = Math.floorDiv(first[1], counts[1]);
        int w = Math.floorDiv(first[2], counts[2]);
        int bin = ((first[0] - u * counts[0]) * counts[1] + first[1] - v * counts[1]) * counts[2]
                + (first[2] - w * counts[2]);
        Lattice lattice = sites.cell().lattice();
        double targetX = sites.position(target, 0) - lattice.cartesian(0, u, v, w);
        double targetY = sites.position(target, 1) - lattice.cartesian(1, u, v, w);
        double targetZ = sites.position(target, 2) - lattice.cartesian(2, u, v, w);
        int itself = u == 0 && v == 0 && w == 0 ? target : -1;
        for (int slot = starts[bin]; slot < starts[bin + run]; slot++) {
            double x = targetX - positions[3 * slot];
            double y = targetY - positions[3 * slot + 1];
            double z = targetZ - positions[3 * slot + 2];
            double squared = x * x + y * y + z * z;
            if (squared < VERY_CLOSE && sorted[slot] != itself) {
                double[] exact = sites.separation(sorted[slot], target, x, y, z);
                visitor.visit(sorted[slot], exact[0], exact[1], exact[2]);
            } else if (squared < cutoff * cutoff && sorted[slot] != itself) {
                visitor.visit(sorted[slot], x, y, z);
            }
        }
    }
}
