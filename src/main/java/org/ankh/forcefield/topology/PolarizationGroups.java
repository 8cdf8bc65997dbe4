package org.ankh.forcefield.topology;

import java.util.Arrays;

/**
 * AMOEBA's polarization groups, which the d and mutual scales refer to. A group is a set of atoms that are connected by
 * bonds within that group.
 */
final class PolarizationGroups {
    /** The largest group. Every pair in a group is listed, so the cost of a group grows with the square of its size. */
    private static final int MAX_ATOMS = 1000;

    private final Adjacency bonds;
    private final int[] groups;
    private final int[] offsets;
    private final Adjacency members;
    private final Adjacency neighbours;
    private int count;

    PolarizationGroups(Adjacency bonds, TopologyBuilder.Membership membership, int atoms, AtomReporter reporter) {
        this.bonds = bonds;
        groups = new int[atoms];
        offsets = new int[atoms];
        Arrays.fill(groups, -1);
        Adjacency.Builder lists = new Adjacency.Builder(atoms);
        int[] queue = new int[MAX_ATOMS];
        for (int root = 0; root < atoms; root++) {
            if (groups[root] < 0) {
                int size = collect(root, queue, membership, reporter);
                for (int i = 0; i < size; i++) {
                    lists.add(queue[i], offsets[queue[i]]);
                }
                lists.finishAtom();
                count++;
            }
        }
        members = lists.build();
        neighbours = connect();
    }

    int count() {
        return count;
    }

    int group(int atom) {
        return groups[atom];
    }

    /** The image of the atom that belongs to the unshifted image of its group. */
    int offset(int atom) {
        return offsets[atom];
    }

    /** Each group's atoms, with their offsets. */
    Adjacency members() {
        return members;
    }

    /** The graph of groups that are bonded to each other. */
    Adjacency neighbours() {
        return neighbours;
    }

    private int collect(int root, int[] queue, TopologyBuilder.Membership membership, AtomReporter reporter) {
        int size = 0;
        queue[size++] = root;
        groups[root] = count;
        for (int head = 0; head < size; head++) {
            int atom = queue[head];
            for (int entry = bonds.start(atom); entry < bonds.end(atom); entry++) {
                int other = bonds.atom(entry);
                int offset = offsets[atom] + bonds.shift(entry);
                if (!membership.shared(atom, other) || (groups[other] >= 0 && offsets[other] == offset)) {
                    continue;
                }
                if (groups[other] >= 0) {
                    throw reporter.error(atom, "is in an endless polarization group, one bonded to its own image");
                }
                if (size == MAX_ATOMS) {
                    throw reporter.error(atom, "is in a polarization group of more than " + MAX_ATOMS + " atoms");
                }
                groups[other] = count;
                offsets[other] = offset;
                queue[size++] = other;
            }
        }
        return size;
    }

    private Adjacency connect() {
        Adjacency.Builder graph = new Adjacency.Builder(count);
        for (int group = 0; group < count; group++) {
            for (int member = members.start(group); member < members.end(group); member++) {
                int atom = members.atom(member);
                for (int entry = bonds.start(atom); entry < bonds.end(atom); entry++) {
                    int other = bonds.atom(entry);
                    int shift = offsets[atom] + bonds.shift(entry) - offsets[other];
                    if (groups[other] != group || shift != LatticeShift.NONE) {
                        graph.add(groups[other], shift);
                    }
                }
            }
            graph.finishAtom();
        }
        return graph.build();
    }
}
