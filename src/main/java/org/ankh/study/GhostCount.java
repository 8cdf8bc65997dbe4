package org.ankh.study;

import java.util.Arrays;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Partition;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Shift;

/** The force field's ghosts: other ranks' atoms that are partners of a rank's own. */
final class GhostCount {

    private final Replica replica;
    private final Partition partition;
    private final KeyIndex[] borrowed;
    private final KeyIndex[] lenders;
    private final long[] lent;
    private final int[] borrowers;

    /** The homes of the atoms of the copy that is being visited. */
    private final int[] homes;

    GhostCount(Replica replica, Adjacency partners, Partition partition, int ranks) {
        this.replica = replica;
        this.partition = partition;
        borrowed = new KeyIndex[ranks];
        lenders = new KeyIndex[ranks];
        Arrays.setAll(borrowed, rank -> new KeyIndex());
        Arrays.setAll(lenders, rank -> new KeyIndex());
        lent = new long[ranks];
        borrowers = new int[ranks];
        homes = new int[replica.unitAtoms()];

        replica.forEachCopy((a, b, c) -> {
            Arrays.setAll(homes, atom -> partition.owner(replica.key(a, b, c, atom)));
            follow(partners, a, b, c);
        });
    }

    /** What a rank sends to give the ghosts of its atoms some values each. */
    Traffic sharing(int rank, int values) {
        return Traffic.of(borrowers[rank], lent[rank] * values);
    }

    /** What a rank sends to return some values from each of its ghosts. */
    Traffic returning(int rank, int values) {
        return Traffic.of(lenders[rank].size(), (long) borrowed[rank].size() * values);
    }

    private void follow(Adjacency links, int a, int b, int c) {
        for (int atom = 0; atom < homes.length; atom++) {
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                int shift = links.shift(entry);
                if (shift != Shift.NONE || homes[links.atom(entry)] != homes[atom]) {
                    borrow(
                            homes[atom],
                            a + Shift.along(shift, 0),
                            b + Shift.along(shift, 1),
                            c + Shift.along(shift, 2),
                            links.atom(entry));
                }
            }
        }
    }

    private void borrow(int rank, int a, int b, int c, int atom) {
        Copies copies = replica.copies();
        int x = Math.floorMod(a, copies.a());
        int y = Math.floorMod(b, copies.b());
        int z = Math.floorMod(c, copies.c());
        int home = partition.owner(replica.key(x, y, z, atom));
        long copy = ((long) x * copies.b() + y) * copies.c() + z;
        if (home != rank && addNew(borrowed[rank], copy * homes.length + atom)) {
            lent[home]++;
            borrowers[home] += addNew(lenders[rank], home) ? 1 : 0;
        }
    }

    private static boolean addNew(KeyIndex set, long key) {
        int known = set.size();
        return set.add(key) == known;
    }
}
