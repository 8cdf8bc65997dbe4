package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import org.ankh.forcefield.topology.LatticeShift;

/**
 * The part of a {@link ClusterList} that one thread builds and evaluates at a time: up to 32 clusters that lie
 * together, with their neighbours. The group's <em>surroundings</em> are the clusters and periodic images that those
 * neighbours come from, starting with the group's own clusters. Surrounding cluster k has the 16 <em>places</em> from
 * 16 k on.
 *
 * <p>Each own cluster lists the places of the sites that lie within reach of one of its own. The list has three parts:
 * the sites near the cluster's first half alone, those near both halves, and those near the second half alone. So each
 * site of the cluster goes through two neighbouring parts. The middle part starts with the cluster's own sites, of
 * which each pairs only with the later ones.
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

    /** For each own cluster, where each part of its list starts among the places, and where the last ends. */
    private final int[][] bounds = new int[SiteTree.GROUP][NeighbourSieve.KINDS + 1];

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
    void search(TreeSearch search, NeighbourSieve sieve, double reach) {
        int node = tree.groupNode(index);
        firstCluster = tree.firstCluster(node);
        clusters = tree.endCluster(node) - firstCluster;
        surrounding = search.around(tree.boxes(), SiteTree.BOX * node, reach, this::firstComputed);
        surroundings = surroundings.length < surrounding ? new long[surrounding + surrounding / 8] : surroundings;
        System.arraycopy(search.finds(), 0, surroundings, 0, surrounding);
        if (reach == Double.POSITIVE_INFINITY) {
            listAll();
            return;
        }
        sieve.load(tree, node, surroundings, surrounding, reach);
        int end = 0;
        for (int own = 0; own < clusters; own++) {
            sieve.sift(own, size(own));
            for (int kind = 0; kind < NeighbourSieve.KINDS; kind++) {
                bounds[own][kind] = end;
                end = kind == 1 ? appendCluster(own, end) : end;
                reserve(end + sieve.count(kind));
                System.arraycopy(sieve.found(kind), 0, places, end, sieve.count(kind));
                end += sieve.count(kind);
            }
            bounds[own][NeighbourSieve.KINDS] = end;
        }
    }

    private void listAll() {
        int end = 0;
        for (int other = 0; other < surrounding; other++) {
            end = appendCluster(other, end);
        }
        for (int own = 0; own < clusters; own++) {
            Arrays.fill(bounds[own], end);
            Arrays.fill(bounds[own], 0, 2, CLUSTER * own);
        }
    }

    /** Writes the places of a surrounding cluster, and returns the new end of the places. */
    private int appendCluster(int other, int end) {
        reserve(end + CLUSTER);
        for (int k = 0; k < size(other); k++) {
            places[end + k] = CLUSTER * other + k;
        }
        return end + size(other);
    }

    private void reserve(int length) {
        places = length <= places.length ? places : Arrays.copyOf(places, length + length / 4);
    }

    /** The first cluster of one part of the tree, in one image, whose pairs with this group are this group's work. */
    private int firstComputed(int part, int image) {
        int rankOrder = part == ClusterList.HOME ? 0 : part == ClusterList.LOWER_RANKS ? -1 : 1;
        if (image == LatticeShift.NONE && rankOrder == 0) {
            return firstCluster;
        }
        return ClusterList.computesPair(image, rankOrder) ? 0 : Integer.MAX_VALUE;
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
        int[] parts = bounds[site / CLUSTER];
        int at = -1;
        for (int kind = 0; kind < NeighbourSieve.KINDS && at < 0 && other >= 0 && place > site; kind++) {
            at = Arrays.binarySearch(places, parts[kind], parts[kind + 1], place);
        }
        if (at >= 0) {
            masks = maskCount < masks.length ? masks : Arrays.copyOf(masks, 2 * maskCount);
            masks[maskCount++] = at - parts[0];
            maskStarts[site + 1] = maskCount;
        }
    }

    /** Marks the rows of all sites that the group lists. */
    void markNeighbours(boolean[] listed) {
        for (int at = 0; at < end(clusters - 1); at++) {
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
        return bounds[own][0];
    }

    public int end(int own) {
        return bounds[own][NeighbourSieve.KINDS];
    }

    /** The position of a cluster's own first site in its list. */
    public int ownPosition(int own) {
        return bounds[own][1] - start(own);
    }

    /** The first position in its cluster's list that the own site at a place must go through. */
    public int firstPosition(int site) {
        return site % CLUSTER < SiteTree.HALF ? 0 : ownPosition(site / CLUSTER);
    }

    /** The position after the last that the site must go through. */
    public int endPosition(int site) {
        return bounds[site / CLUSTER][site % CLUSTER < SiteTree.HALF ? 2 : 3] - start(site / CLUSTER);
    }

    /** The number of sites in a surrounding cluster. */
    public int size(int other) {
        return tree.end(cluster(other)) - tree.start(cluster(other));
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
