package org.ankh.forcefield.topology;

import java.util.Arrays;

/**
 * A breadth-first search along the bonds from one atom, or along the links between polarization groups from one group.
 * Each node that it reaches is a <em>visit</em>, and visit 0 is the start. Periodic images count as different nodes, so
 * a polymer that is bonded through the boundary looks the same in its cell as in any supercell. One object serves many
 * searches.
 */
final class BondSearch {
    private final Adjacency graph;
    private final int[] firstVisit;
    private int[] nodes = new int[64];
    private int[] shifts = new int[64];
    private int[] steps = new int[64];
    private int[] parents = new int[64];
    private int size;

    /** The number of visits whose neighbours have all been visited. */
    private int expanded;

    BondSearch(Adjacency graph, int nodeCount) {
        this.graph = graph;
        firstVisit = new int[nodeCount];
        Arrays.fill(firstVisit, -1);
    }

    /** Visits everything within {@code reach} steps of the start. */
    void from(int start, int reach) {
        for (int visit = 0; visit < size; visit++) {
            firstVisit[nodes[visit]] = -1;
        }
        size = 0;
        expanded = 0;
        add(start, LatticeShift.NONE, 0, 0);
        while (expanded < size && steps[expanded] < reach) {
            expand();
        }
    }

    /** Searches on until it has visited one image of a node, but no more than {@code reach} steps from the start. */
    void seek(int node, int shift, int reach) {
        while (find(node, shift) < 0 && expanded < size && steps[expanded] < reach) {
            expand();
        }
    }

    private void expand() {
        int visit = expanded++;
        for (int entry = graph.start(nodes[visit]), end = graph.end(nodes[visit]); entry < end; entry++) {
            int shift = shifts[visit] + graph.shift(entry);
            if (find(graph.atom(entry), shift) < 0) {
                add(graph.atom(entry), shift, steps[visit] + 1, visit);
            }
        }
    }

    /** The visit from which another was reached. */
    int parent(int visit) {
        return parents[visit];
    }

    int size() {
        return size;
    }

    int node(int visit) {
        return nodes[visit];
    }

    int shift(int visit) {
        return shifts[visit];
    }

    /** The length of the shortest path from the start. */
    int steps(int visit) {
        return steps[visit];
    }

    /** The visit to the image of a node that is fewest steps away, or -1. */
    int find(int node) {
        return firstVisit[node];
    }

    /** The visit to one image of a node, or -1. */
    int find(int node, int shift) {
        for (int visit = firstVisit[node]; visit >= 0 && visit < size; visit++) {
            if (nodes[visit] == node && shifts[visit] == shift) {
                return visit;
            }
        }
        return -1;
    }

    private void add(int node, int shift, int step, int parent) {
        if (size == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * size);
            shifts = Arrays.copyOf(shifts, 2 * size);
            steps = Arrays.copyOf(steps, 2 * size);
            parents = Arrays.copyOf(parents, 2 * size);
        }
        if (firstVisit[node] < 0) {
            firstVisit[node] = size;
        }
        nodes[size] = node;
        shifts[size] = shift;
        parents[size] = parent;
        steps[size++] = step;
    }
}
