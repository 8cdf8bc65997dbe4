package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.model.Lattice;

/**
 * One thread's search of a {@link SiteTree} for the clusters that come within some reach of a box, in any periodic
 * image. Each find is a cluster and an image in one number, and the finds come in ascending order.
 */
final class TreeSearch {
    /** A wrapped site may lie outside the cell by this share of it, through rounding. */
    private static final double ROUNDING = 1e-9;

    private final SiteTree tree;
    private final int[] lowest = new int[3];
    private final int[] highest = new int[3];

    /** The box, moved against the image that is being searched. */
    private final double[] moved = new double[SiteTree.BOX];

    private double squaredReach;
    private int image;
    private long[] finds = new long[64];
    private int count;

    /** Says where in each part of the tree and each image a search starts. */
    @FunctionalInterface
    interface Scope {
        /** Clusters before the one returned are passed over. */
        int firstCluster(int part, int image);
    }

    TreeSearch(SiteTree tree) {
        this.tree = tree;
    }

    static long find(int image, int cluster) {
        return (long) image << Integer.SIZE | cluster;
    }

    /** The image of a find, packed as a {@link LatticeShift}. */
    static int image(long find) {
        return (int) (find >> Integer.SIZE);
    }

    static int cluster(long find) {
        return (int) find;
    }

    /** Searches around the box that starts at {@code boxes[at]}, and returns the number of {@link #finds}. */
    int around(double[] boxes, int at, double reach, Scope scope) {
        limitImages(boxes, at, reach);
        System.arraycopy(boxes, at, moved, 0, SiteTree.BOX);
        squaredReach = reach * reach;
        count = 0;
        int[] roots = tree.roots();
        for (int c = lowest[2]; c <= highest[2]; c++) {
            for (int b = lowest[1]; b <= highest[1]; b++) {
                for (int a = lowest[0]; a <= highest[0]; a++) {
                    image = LatticeShift.of(a, b, c);
                    for (int axis = 0; axis < 3; axis++) {
                        moved[axis] = boxes[at + axis] - tree.lattice().cartesian(axis, a, b, c);
                    }
                    for (int part = 0; part < roots.length; part++) {
                        descend(roots[part], scope.firstCluster(part, image));
                    }
                }
            }
        }
        return count;
    }

    private void limitImages(double[] boxes, int at, double reach) {
        Lattice lattice = tree.lattice();
        Arrays.fill(lowest, 0);
        Arrays.fill(highest, 0);
        for (int index = 0; index < tree.periods(); index++) {
            double centre = lattice.fraction(index, boxes[at], boxes[at + 1], boxes[at + 2]);
            double spread = reach / lattice.height(index) + ROUNDING;
            for (int axis = 0; axis < 3; axis++) {
                spread += Math.abs(lattice.dual(index, axis)) * boxes[at + 3 + axis];
            }
            lowest[index] = (int) Math.floor(centre - spread);
            highest[index] = (int) Math.floor(centre + spread);
        }
    }

    private void descend(int node, int firstCluster) {
        if (node < 0
                || tree.endCluster(node) <= firstCluster
                || squaredGap(moved, tree.boxes(), SiteTree.BOX * node) > squaredReach) {
            return;
        }
        if (tree.isCluster(node)) {
            finds = count < finds.length ? finds : Arrays.copyOf(finds, 2 * count);
            finds[count++] = find(image, tree.firstCluster(node));
        } else {
            descend(node + 1, firstCluster);
            descend(tree.secondChild(node), firstCluster);
        }
    }

    /** The squared distance between a box and the one that starts at {@code boxes[at]}. */
    static double squaredGap(double[] box, double[] boxes, int at) {
        return squaredExcess(
                Math.abs(boxes[at] - box[0]) - (boxes[at + 3] + box[3]),
                Math.abs(boxes[at + 1] - box[1]) - (boxes[at + 4] + box[4]),
                Math.abs(boxes[at + 2] - box[2]) - (boxes[at + 5] + box[5]));
    }

    /** The squared length of a vector whose negative components count as zero. It needs no branch. */
    static double squaredExcess(double x, double y, double z) {
        double twiceX = x + Math.abs(x);
        double twiceY = y + Math.abs(y);
        double twiceZ = z + Math.abs(z);
        return 0.25 * (twiceX * twiceX + twiceY * twiceY + twiceZ * twiceZ);
    }

    /** 1 for a negative number and otherwise 0, from the sign bit. */
    static int isNegative(double number) {
        return (int) (Double.doubleToRawLongBits(number) >>> 63);
    }

    /** Valid until the next search. */
    long[] finds() {
        return finds;
    }
}
