package org.ankh.study;

import java.util.Arrays;
import java.util.List;
import org.ankh.comm.LocalCommunicator;
import org.ankh.comm.Ranks;
import org.ankh.domain.KeyIndex;
import org.ankh.domain.Partition;
import org.ankh.forcefield.polarization.CellLoans;
import org.ankh.forcefield.polarization.CellSet;
import org.ankh.forcefield.polarization.DampingGrid;
import org.ankh.forcefield.polarization.Thole;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Shift;

/** The force field's ghosts: other ranks' atoms that are partners of a rank's own, or may be damped with them. */
final class GhostCount {
    private final Replica start;
    private final Partition partition;
    private final KeyIndex[] borrowed;
    private final Flows partners;

    /** Those that are not partners. */
    private final Flows near;

    private final Flows all;

    /** What each rank sends to find its near ghosts, and to tell its borrowers of them, apart from their values. */
    private final Traffic[] search;

    /** The homes of the atoms of the copy that is being visited. */
    private final int[] homes;

    /** The atoms have their homes from {@code start}, and have moved on to {@code now}. */
    GhostCount(Replica start, Replica now, Partition partition, int ranks, double reach) {
        this.start = start;
        this.partition = partition;
        borrowed = new KeyIndex[ranks];
        Arrays.setAll(borrowed, rank -> new KeyIndex());
        partners = new Flows(ranks);
        near = new Flows(ranks);
        all = new Flows(ranks);
        search = new Traffic[ranks];
        Arrays.fill(search, Traffic.NONE);
        homes = new int[start.unitAtoms()];
        start.forEachCopy((a, b, c) -> {
            findHomes(a, b, c);
            follow(start.unit().topology().partners().links(), a, b, c);
        });
        if (reach > 0 && ranks > 1) {
            findNear(now, new DampingGrid(now.cell(), reach));
        }
    }

    /** What a rank sends until all ghosts have their positions. */
    Traffic placing(int rank) {
        long values = near.sent(rank, 3 + Thole.PARAMETERS).bytes();
        return partners.sent(rank, 3).plus(search[rank]).plus(new Traffic(0, values));
    }

    /** What it sends to give the ghosts of its atoms some values each. */
    Traffic sharing(int rank, int values) {
        return all.sent(rank, values);
    }

    /** What it sends to return some values from each of its partners. */
    Traffic returning(int rank, int values) {
        return partners.returned(rank, values);
    }

    private void findHomes(int a, int b, int c) {
        Arrays.setAll(homes, atom -> partition.owner(start.key(a, b, c, atom)));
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
        Copies copies = start.copies();
        int x = Math.floorMod(a, copies.a());
        int y = Math.floorMod(b, copies.b());
        int z = Math.floorMod(c, copies.c());
        int home = partition.owner(start.key(x, y, z, atom));
        int known = borrowed[rank].size();
        if (home != rank && borrowed[rank].add(start.index(x, y, z, atom)) == known) {
            partners.add(home, rank);
            all.add(home, rank);
        }
    }

    /** The brokers are the real ones. */
    private void findNear(Replica now, DampingGrid grid) {
        CellSet[] occupied = new CellSet[search.length];
        Arrays.setAll(occupied, rank -> new CellSet());
        now.forEachCopy((a, b, c) -> {
            findHomes(a, b, c);
            for (int atom = 0; atom < homes.length; atom++) {
                occupied[homes[atom]].add(now.key(grid::key, a, b, c, atom));
            }
        });
        List<CellLoans> loans = LocalCommunicator.run(search.length, communicator -> {
            Ranks ranks = new Ranks(communicator);
            CellLoans found = new CellLoans(ranks, grid, occupied[ranks.rank()], now.atoms());
            search[ranks.rank()] = new Traffic(ranks.messages() + found.borrowers().length, ranks.bytes());
            return found;
        });
        now.forEachCopy((a, b, c) -> {
            findHomes(a, b, c);
            for (int atom = 0; atom < homes.length; atom++) {
                lend(homes[atom], loans.get(homes[atom]), now.key(grid::key, a, b, c, atom), now.index(a, b, c, atom));
            }
        });
    }

    private void lend(int home, CellLoans loans, long cell, long index) {
        loans.forBorrowers(cell, rank -> {
            if (borrowed[rank].find(index) == KeyIndex.ABSENT) {
                near.add(home, rank);
                all.add(home, rank);
            }
        });
    }
}
