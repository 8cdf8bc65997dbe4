package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Workers;

/**
 * A k-d tree of a rank's sites, in which the neighbour lists search. Each node is halved along its longest side, down
 * to compact <em>clusters</em> of 16 sites, so the tree suits a droplet or a slab as well as a liquid. The sites keep
 * the positions that they had when the tree was built.
 *
 * <p>The rows may be divided into parts, such as home sites and ghosts, which then get a tree each. A site's place in
 * the tree's order is its <em>slot</em>. Clusters are numbered through all parts; only a part's last may be short.
 */
final class SiteTree {
    /** The sites in a cluster. */
    static final int CLUSTER = 16;

    /** So many sites of a cluster, from its first, lie on one side of the rest. */
    static final int HALF = CLUSTER / 2;

    /** So many consecutive clusters of the first part lie under one node. */
    static final int GROUP = 32;

    /** A box is its centre and then its half sides. */
    static final int BOX = 6;

    /** By slot: x, y and z in turn, and the row in the caller's table. */
    private double[] points = new double[0];

    private int[] rows = new int[0];

    /** By node. A node's first child follows it, and its second child follows the first child's descendants. */
    private int[] starts = new int[0];

    private int[] ends = new int[0];
    private int[] firstClusters = new int[0];
    private double[] boxes = new double[0];

    private int[] clusterNodes = new int[0];
    private int[] groupNodes = new int[0];

    /** By part; −1 for a part without sites. */
    private int[] roots = new int[0];

    private int clusters;
    private Lattice lattice = Cell.OPEN.lattice();
    private int periods;

    /** Sorts the skin's continuous positions, which lie inside the cell. Each part ends before one of some rows. */
    void build(ListSkin skin, Workers workers, int... partEnds) {
        lattice = skin.lattice();
        periods = skin.periods();
        int count = partEnds[partEnds.length - 1];
        reserve(count, clustersOf(count) + partEnds.length);
        Table positions = skin.continuous();
        for (int row = 0; row < count; row++) {
            rows[row] = row;
            for (int axis = 0; axis < 3; axis++) {
                points[3 * row + axis] = positions.column(axis)[row];
            }
        }
        plantRoots(partEnds);
        groupNodes = new int[(clustersOf(partEnds[0]) + GROUP - 1) / GROUP];
        int[] level = Arrays.stream(roots).filter(root -> root >= 0).toArray();
        while (level.length > 0) {
            int[] nodes = level;
            workers.forEach(nodes.length, (worker, item) -> {
                int node = nodes[item];
                if (!isLarge(node) && starts[node] < partEnds[0]) {
                    groupNodes[firstClusters[node] / GROUP] = node;
                }
                divide(node);
            });
            level = Arrays.stream(nodes)
                    .filter(this::isLarge)
                    .flatMap(node -> IntStream.of(node + 1, secondChild(node)))
                    .toArray();
        }
    }

    private void reserve(int count, int mostClusters) {
        if (rows.length < count) {
            rows = new int[count + count / 32];
            points = new double[3 * rows.length];
        }
        if (clusterNodes.length < mostClusters) {
            clusterNodes = new int[mostClusters + mostClusters / 32];
            starts = new int[2 * clusterNodes.length];
            ends = new int[starts.length];
            firstClusters = new int[starts.length];
            boxes = new double[BOX * starts.length];
        }
    }

    private void plantRoots(int[] partEnds) {
        roots = new int[partEnds.length];
        clusters = 0;
        for (int part = 0, from = 0; part < partEnds.length; from = partEnds[part++]) {
            roots[part] = partEnds[part] > from ? 2 * clusters : -1;
            if (roots[part] >= 0) {
                setNode(roots[part], from, partEnds[part], clusters);
            }
            clusters += clustersOf(partEnds[part] - from);
        }
    }

    private void setNode(int node, int from, int to, int firstCluster) {
        starts[node] = from;
        ends[node] = to;
        firstClusters[node] = firstCluster;
    }

    static int clustersOf(int sites) {
        return (sites + CLUSTER - 1) / CLUSTER;
    }

    private boolean isLarge(int node) {
        return ends[node] - starts[node] > GROUP * CLUSTER;
    }

    /** Finds a node's box and halves the node. The children of a large node are left to other threads. */
    private void divide(int node) {
        int axis = enclose(node);
        if (isCluster(node)) {
            clusterNodes[firstClusters[node]] = node;
            if (ends[node] - starts[node] > HALF) {
                select(starts[node], ends[node] - 1, starts[node] + HALF, axis);
            }
            return;
        }
        int unit = isLarge(node) ? GROUP * CLUSTER : CLUSTER;
        int middle = starts[node] + (ends[node] - starts[node] + unit - 1) / unit / 2 * unit;
        select(starts[node], ends[node] - 1, middle, axis);
        setNode(node + 1, starts[node], middle, firstClusters[node]);
        setNode(secondChild(node), middle, ends[node], firstClusters[node] + (middle - starts[node]) / CLUSTER);
        if (!isLarge(node)) {
            divide(node + 1);
            divide(secondChild(node));
        }
    }

    /** Sets a node's box, and returns the axis of its longest side. */
    private int enclose(int node) {
        double[] all = points;
        double lowX = Double.POSITIVE_INFINITY;
        double lowY = lowX;
        double lowZ = lowX;
        double highX = Double.NEGATIVE_INFINITY;
        double highY = highX;
        double highZ = highX;
        for (int at = 3 * starts[node], end = 3 * ends[node]; at < end; at += 3) {
            lowX = Math.min(lowX, all[at]);
            lowY = Math.min(lowY, all[at + 1]);
            lowZ = Math.min(lowZ, all[at + 2]);
            highX = Math.max(highX, all[at]);
            highY = Math.max(highY, all[at + 1]);
            highZ = Math.max(highZ, all[at + 2]);
        }
        setSide(node, 0, lowX, highX);
        setSide(node, 1, lowY, highY);
        setSide(node, 2, lowZ, highZ);
        int longer = highY - lowY > highX - lowX ? 1 : 0;
        return boxes[BOX * node + 5] > boxes[BOX * node + 3 + longer] ? 2 : longer;
    }

    private void setSide(int node, int axis, double low, double high) {
        boxes[BOX * node + axis] = 0.5 * (low + high);
        boxes[BOX * node + 3 + axis] = 0.5 * (high - low);
    }

    /** Hoare's selection: afterwards no site before the middle slot lies further along the axis than any from it on. */
    private void select(int first, int last, int middle, int axis) {
        int left = first;
        int right = last;
        while (left < right) {
            double a = points[3 * left + axis];
            double b = points[3 * right + axis];
            double pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), points[3 * middle + axis]));
            int low = left;
            int high = right;
            while (low <= high) {
                while (points[3 * low + axis] < pivot) {
                    low++;
                }
                while (points[3 * high + axis] > pivot) {
                    high--;
                }
                if (low <= high) {
                    swap(low++, high--);
                }
            }
            left = high < middle ? low : left;
            right = middle < low ? high : right;
        }
    }

    private void swap(int first, int second) {
        int row = rows[first];
        rows[first] = rows[second];
        rows[second] = row;
        for (int axis = 0; axis < 3; axis++) {
            double coordinate = points[3 * first + axis];
            points[3 * first + axis] = points[3 * second + axis];
            points[3 * second + axis] = coordinate;
        }
    }

    boolean isCluster(int node) {
        return ends[node] - starts[node] <= CLUSTER;
    }

    int secondChild(int node) {
        return node + 2 * ((ends[node + 1] - starts[node + 1]) / CLUSTER);
    }

    int firstCluster(int node) {
        return firstClusters[node];
    }

    /** The cluster after a node's last. */
    int endCluster(int node) {
        return firstClusters[node] + clustersOf(ends[node] - starts[node]);
    }

    int[] roots() {
        return roots;
    }

    int clusters() {
        return clusters;
    }

    int groups() {
        return groupNodes.length;
    }

    int groupNode(int group) {
        return groupNodes[group];
    }

    int clusterNode(int cluster) {
        return clusterNodes[cluster];
    }

    /** A cluster's first slot. */
    int start(int cluster) {
        return starts[clusterNodes[cluster]];
    }

    int end(int cluster) {
        return ends[clusterNodes[cluster]];
    }

    /** Each node's box, from {@code BOX * node} on. */
    double[] boxes() {
        return boxes;
    }

    double[] points() {
        return points;
    }

    int[] rows() {
        return rows;
    }

    /** The cell as it was when the tree was built. */
    Lattice lattice() {
        return lattice;
    }

    int periods() {
        return periods;
    }
}
