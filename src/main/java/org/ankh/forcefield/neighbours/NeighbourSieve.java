package org.ankh.forcefield.neighbours;

import static org.ankh.forcefield.neighbours.SiteTree.BOX;
import static org.ankh.forcefield.neighbours.SiteTree.CLUSTER;

import java.util.Arrays;

/**
 * One thread's buffers for finding, among the surroundings of a {@link ClusterGroup}, the sites that lie within reach
 * of a site of one cluster. It tells them apart by which half of the cluster they are near. Every candidate is compared
 * with every site of the cluster, in single precision and in loops that the JIT compiler turns into vector code.
 */
final class NeighbourSieve {
    /** The results: the places near the first half alone, near both halves, and near the second half alone. */
    static final int KINDS = 3;

    /** The coordinate of a place that holds no site, in Å. */
    private static final float NOWHERE = 0x1p50f;

    /** The reach is lengthened by this share of the largest coordinate, which covers the rounding. */
    private static final double MARGIN = 1e-6;

    /** By axis and place, and by surrounding cluster, relative to the centre of the group. */
    private float[][] points = new float[3][0];

    private double[] boxes = new double[0];
    private int surrounding;
    private double squaredReach;

    /** The places of the clusters near one cluster, copied together, and the first place of each such cluster. */
    private float[][] candidates = new float[3][0];

    private int[] firstPlaces = new int[0];

    /** For each half of the cluster, a number that is positive if a candidate is within reach of one of its sites. */
    private float[][] nearness = new float[2][0];

    private int[][] found = new int[KINDS][0];
    private final int[] counts = new int[KINDS];
    private final double[] box = new double[BOX];

    /** Copies a group's surroundings, which are the finds of a search around a node of the tree. */
    void load(SiteTree tree, int node, long[] finds, int count, double reach) {
        surrounding = count;
        if (firstPlaces.length < count) {
            firstPlaces = new int[count + count / 4];
            boxes = new double[BOX * firstPlaces.length];
            points = new float[3][CLUSTER * firstPlaces.length];
            candidates = new float[3][CLUSTER * firstPlaces.length];
            nearness = new float[2][CLUSTER * firstPlaces.length];
            found = new int[KINDS][CLUSTER * firstPlaces.length];
        }
        double largest = reach;
        for (int axis = 0; axis < 3; axis++) {
            largest += tree.boxes()[BOX * node + 3 + axis];
            for (int other = 0; other < count; other++) {
                double translation = ListSkin.translation(tree.lattice(), TreeSearch.image(finds[other]), axis);
                copy(
                        tree,
                        TreeSearch.cluster(finds[other]),
                        other,
                        axis,
                        translation - tree.boxes()[BOX * node + axis]);
            }
        }
        squaredReach = Math.pow(reach + MARGIN * largest, 2);
    }

    private void copy(SiteTree tree, int cluster, int other, int axis, double offset) {
        boxes[BOX * other + axis] = tree.boxes()[BOX * tree.clusterNode(cluster) + axis] + offset;
        boxes[BOX * other + 3 + axis] = tree.boxes()[BOX * tree.clusterNode(cluster) + 3 + axis];
        double[] from = tree.points();
        float[] to = points[axis];
        int first = tree.start(cluster);
        int size = tree.end(cluster) - first;
        for (int k = 0; k < CLUSTER; k++) {
            to[CLUSTER * other + k] = k < size ? (float) (from[3 * (first + k) + axis] + offset) : NOWHERE;
        }
    }

    /** Sifts the surrounding clusters that come after one of the group's own, which has so many sites. */
    void sift(int own, int size) {
        int clusters = gather(own);
        for (float[] half : nearness) {
            Arrays.fill(half, 0, CLUSTER * clusters, 0);
        }
        for (int k = 0; k < size; k++) {
            addNearness(CLUSTER * own + k, nearness[k / SiteTree.HALF], CLUSTER * clusters);
        }
        classify(clusters);
    }

    /** Copies the clusters whose boxes are within reach to the candidates, and returns their number. */
    private int gather(int own) {
        System.arraycopy(boxes, BOX * own, box, 0, BOX);
        int count = 0;
        for (int other = own + 1; other < surrounding; other++) {
            firstPlaces[count] = CLUSTER * other;
            count += TreeSearch.isNegative(TreeSearch.squaredGap(box, boxes, BOX * other) - squaredReach);
        }
        for (int axis = 0; axis < 3; axis++) {
            for (int i = 0; i < count; i++) {
                System.arraycopy(points[axis], firstPlaces[i], candidates[axis], CLUSTER * i, CLUSTER);
            }
        }
        return count;
    }

    private void addNearness(int place, float[] sums, int count) {
        float[] xs = candidates[0];
        float[] ys = candidates[1];
        float[] zs = candidates[2];
        float x = points[0][place];
        float y = points[1][place];
        float z = points[2][place];
        float limit = (float) squaredReach;
        for (int i = 0; i < count; i++) {
            float dx = xs[i] - x;
            float dy = ys[i] - y;
            float dz = zs[i] - z;
            float inside = limit - (dx * dx + dy * dy + dz * dz);
            sums[i] += inside + Math.abs(inside);
        }
    }

    /** Each place is written to all three lists, and kept by moving on: a branch would often be mispredicted. */
    private void classify(int clusters) {
        float[] toFirst = nearness[0];
        float[] toSecond = nearness[1];
        int[] onlyFirst = found[0];
        int[] both = found[1];
        int[] onlySecond = found[2];
        int inFirst = 0;
        int inBoth = 0;
        int inSecond = 0;
        for (int i = 0; i < CLUSTER * clusters; i++) {
            int place = firstPlaces[i / CLUSTER] + (i & (CLUSTER - 1));
            int first = -Float.floatToRawIntBits(toFirst[i]) >>> 31;
            int second = -Float.floatToRawIntBits(toSecond[i]) >>> 31;
            onlyFirst[inFirst] = place;
            both[inBoth] = place;
            onlySecond[inSecond] = place;
            inFirst += first & ~second;
            inBoth += first & second;
            inSecond += second & ~first;
        }
        counts[0] = inFirst;
        counts[1] = inBoth;
        counts[2] = inSecond;
    }

    /** The places of one of the {@link #KINDS}, ascending. */
    int[] found(int kind) {
        return found[kind];
    }

    int count(int kind) {
        return counts[kind];
    }
}
