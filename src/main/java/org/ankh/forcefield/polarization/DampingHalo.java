package org.ankh.forcefield.polarization;

import java.util.function.IntConsumer;
import org.ankh.comm.Ranks;
import org.ankh.comm.SparseExchange;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.Phase;
import org.ankh.model.Table;

/** Makes ghosts of the other ranks' atoms that may lie within the damping's reach of this rank's. */
final class DampingHalo {
    private final LocalAtoms atoms;
    private final Thole thole;
    private final long[] cells;

    DampingHalo(LocalAtoms atoms, Thole thole) {
        this.atoms = atoms;
        this.thole = thole;
        boolean needed = atoms.team().ranks().size() > 1 && thole.longestReach() > 0;
        cells = new long[needed ? atoms.home() : 0];
    }

    /** For where the atoms are now. One collective. */
    void renew() {
        Ranks ranks = atoms.team().ranks();
        if (ranks.size() == 1 || thole.longestReach() == 0) {
            return;
        }
        DampingGrid grid = new DampingGrid(atoms.cell(), thole.longestReach());
        Table positions = atoms.positions();
        atoms.loops().each((worker, from, to) -> {
            for (int row = from; row < to; row++) {
                cells[row] = grid.key(
                        positions.column(0)[row],
                        positions.column(1)[row],
                        positions.column(2)[row]);
            }
        });
        CellSet occupied = new CellSet();
        for (long cell : cells) {
            occupied.add(cell);
        }
        atoms.team().profile().lap(Phase.INDUCTION);
        CellLoans loans = new CellLoans(ranks, grid, occupied, atoms.source().atoms());
        SparseExchange lent = new SparseExchange(ranks);
        int[] row = {0};
        IntConsumer lend = borrower -> lent.to(borrower).put(row[0]);
        for (; row[0] < cells.length; row[0]++) {
            loans.forBorrowers(cells[row[0]], lend);
        }
        atoms.lend(lent.unsent(), loans.lenders(), thole.longestReach(), thole.parameters());
        atoms.team().profile().lap(Phase.EXCHANGE);
    }
}
