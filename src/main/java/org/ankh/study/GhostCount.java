package org.ankh.study;

import java.util.Arrays;
import java.util.List;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Partition;
import org.ankh.forcefield.Copies;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.Shift;

/** The force field's ghosts: other ranks' atoms, or images of them, that a rank's frames and scaled pairs name. */
final class GhostCount {
    /** Beyond any {@link Shift}. */
    private static final int MARGIN = 512;

    private final Replica replica;
    private final Partition partition;
    private final KeyIndex[] borrowed;
    private final KeyIndex[] lenders;
    private final long[] lent;
    private final int[] borrowers;

    /** The homes of the atoms of the copy that is being visited. */
    private final int[] homes;

    GhostCount(Replica replica, PermanentTerm term, Partition partition, int ranks) {
        this.replica = replica;
        this.partition = partition;
        borrowed = new KeyIndex[ranks];
        lenders = new KeyIndex[ranks];
        Arrays.setAll(borrowed, rank -> new KeyIndex());
        Arrays.setAll(lenders, rank -> new KeyIndex());
        lent = new long[ranks];
        borrowers = new int[ranks];
        homes = new int[replica.unitAtoms()];
        List<Adjacency> lists = List.of(term.frameAtoms(), term.partners().links());
        replica.forEachCopy((a, b, c) -> {
            Arrays.setAll(homes, atom -> partition.owner(replica.key(a, b, c, atom)));
            lists.forEach(links -> follow(links, a, b, c));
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
        int home = partition.owner(replica.key(
                Math.floorMod(a, copies.a()), Math.floorMod(b, copies.b()), Math.floorMod(c, copies.c()), atom));
        long line = (long) (a + MARGIN) * (copies.b() + 2 * MARGIN) + b + MARGIN;
        long image = line * (copies.c() + 2 * MARGIN) + c + MARGIN;
        if (home != rank && addNew(borrowed[rank], image * homes.length + atom)) {
            lent[home]++;
            borrowers[home] += addNew(lenders[rank], home) ? 1 : 0;
        }
    }

    private static boolean addNew(KeyIndex set, long key) {
        int known = set.size();
        return set.add(key) == known;
    }
}
