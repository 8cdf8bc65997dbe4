package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import org.ankh.forcefield.topology.LatticeShift;

/**
 * The part of a {@link ClusterList} that one thread builds and evaluates at a time: up to 32 clusters that lie
 * together, with their neighbours. The group's <em>surroundings</em> are the clusters and periodic images that those
 * neighbours come from, starting with the group's own clusters. Surrounding cluster k has the 16 <em>places</em> from
 * 16 k on.
 *
 * <p>Each own cluster lists the places of the sites that lie within reach of its box. The list starts with the
 * cluster's own sites, of which each site pairs only with the later ones.
 */
public final class ClusterGroup {
    private static final int CLUSTER = SiteTree.CLUSTER;

    private final SiteTree tree;
    private final int index;
    private int firstCluster;
    private int clusters;

    /** The finds of a {@link TreeSearch}. */
    private long[] surroundings = new long[0];

    private int surrounding;
    private int[] places = new int[0];
    private final int[] starts = new int[SiteTree.GROUP];
    private final int[] ends = new int[SiteTree.GROUP];

    /** For each own site, the positions in its cluster's list of the partners that it excludes. */
    private int[] masks = new int[CLUSTER];

    private final int[] maskStarts = new int[SiteTree.GROUP * CLUSTER + 1];
    private int maskCount;

    ClusterGroup(SiteTree tree, int index) {
        this.tree = tree;
        this.index = index;
    }

    /**
     * Lists the neighbours of each cluster.
     *
     * @param reach in Å, with the skin. If it is infinite, the clusters share one list, which saves memory
     */
    void search(TreeSearch search, double reach) {
        int node = tree.groupNode(index);
        firstCluster = tree.firstCluster(node);
        clusters = tree.endCluster(node) - firstCluster;
        surrounding = search.around(tree.boxes(), SiteTree.BOX * node, reach, this::firstComputed);
        surroundings = surroundings.length < surrounding ? new long[surrounding + surrounding / 8] : surroundings;
        System.arraycopy(search.finds(), 0, surroundings, 0, surrounding);
        double[] box = new double[SiteTree.BOX];
        for (int own = 0; own < clusters; own++) {
            if (own > 0 && reach == Double.POSITIVE_INFINITY) {
                starts[own] = own * CLUSTER;
                ends[own] = ends[0];
            } else {
                starts[own] = own == 0 ? 0 : ends[own - 1];
                ends[own] = listNeighbours(own, reach * reach, box);
            }
        }
    }

    /** The first cluster of one part of the tree, in one image, whose pairs with this group are this group's work. */
    private int firstComputed(int part, int image) {
        int rankOrder = part == ClusterList.HOME ? 0 : part == ClusterList.LOWER_RANKS ? -1 : 1;
        if (image == LatticeShift.NONE && rankOrder == 0) {
            return firstCluster;
        }
        return ClusterList.computesPair(image, rankOrder) ? 0 : Integer.MAX_VALUE;
    }

    private int listNeighbours(int own, double squaredReach, double[] box) {
        double[] boxes = tree.boxes();
        int ownBox = SiteTree.BOX * tree.clusterNode(firstCluster + own);
        System.arraycopy(boxes, ownBox, box, 0, SiteTree.BOX);
        int size = starts[own];
        int image = LatticeShift.NONE;
        for (int other = own; other < surrounding; other++) {
            if (image(other) != image) {
                image = image(other);
                for (int axis = 0; axis < 3; axis++) {
                    box[axis] = boxes[ownBox + axis] - ListSkin.translation(tree.lattice(), image, axis);
                }
            }
            if (TreeSearch.squaredGap(box, boxes, SiteTree.BOX * tree.clusterNode(cluster(other))) <= squaredReach) {
                places = size + CLUSTER <= places.length ? places : Arrays.copyOf(places, size + size / 4 + 1024);
                size = scan(other, box, squaredReach, size);
            }
        }
        return size;
    }

    /** Each site is written, and kept by moving on: a branch here would often be mispredicted. */
    private int scan(int other, double[] box, double squaredReach, int before) {
        double[] points = tree.points();
        int[] list = places;
        int size = before;
        int first = tree.start(cluster(other));
        for (int k = 0, count = tree.end(cluster(other)) - first; k < count; k++) {
            int at = 3 * (first + k);
            double square = TreeSearch.squaredExcess(
                    Math.abs(points[at] - box[0]) - box[3],
                    Math.abs(points[at + 1] - box[1]) - box[4],
                    Math.abs(points[at + 2] - box[2]) - box[5]);
            list[size] = other * CLUSTER + k;
            size += TreeSearch.isNegative(square - squaredReach);
        }
        return size;
    }

    /** Starts the masks of an own site. The sites must come in the order of their places. */
    void beginMasks(int site) {
        maskCount = site == 0 ? 0 : maskCount;
        maskStarts[site] = maskCount;
        maskStarts[site + 1] = maskCount;
    }

    /** Masks the pair of an own site with one image of the site in a slot, if this group has listed that pair. */
    void mask(int site, int partnerCluster, int partnerSlot, int image) {
        int other = Arrays.binarySearch(surroundings, 0, surrounding, TreeSearch.find(image, partnerCluster));
        int place = other * CLUSTER + partnerSlot - tree.start(partnerCluster);
        int own = site / CLUSTER;
        int at = other < 0 || place <= site ? -1 : Arrays.binarySearch(places, starts[own], ends[own], place);
        if (at >= 0) {
            masks = maskCount < masks.length ? masks : Arrays.copyOf(masks, 2 * maskCount);
            masks[maskCount++] = at - starts[own];
            maskStarts[site + 1] = maskCount;
        }
    }

    /** Marks the rows of all sites that the group lists. */
    void markNeighbours(boolean[] listed) {
        for (int at = 0; at < ends[clusters - 1]; at++) {
            listed[tree.rows()[slot(places[at])]] = true;
        }
    }

    /** How many clusters are the group's own. */
    public int clusters() {
        return clusters;
    }

    /** How many clusters the surroundings have. */
    public int surrounding() {
        return surrounding;
    }

    /** Which cluster of the whole list a surrounding cluster is an image of. */
    public int cluster(int other) {
        return TreeSearch.cluster(surroundings[other]);
    }

    /** The periodic image that a surrounding cluster lies in, packed as a {@link LatticeShift}. */
    public int image(int other) {
        return TreeSearch.image(surroundings[other]);
    }

    /** The slot of the site at a place. */
    public int slot(int place) {
        return tree.start(cluster(place / CLUSTER)) + place % CLUSTER;
    }

    /** The lists of the own clusters, each from its {@link #start} to its {@link #end}. */
    public int[] places() {
        return places;
    }

    public int start(int own) {
        return starts[own];
    }

    public int end(int own) {
        return ends[own];
    }

    /** The masked positions of all own sites, each counted from the start of its cluster's list. */
    public int[] masks() {
        return masks;
    }

    /** Where the {@link #masks} of the own site at a place start. They end where those of the next place start. */
    public int firstMask(int site) {
        return maskStarts[site];
    }
}
