package org.ankh.forcefield.neighbours;

import java.util.function.IntConsumer;
import org.ankh.forcefield.atoms.GhostOffer;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;

/** Chooses the sites that a rank offers to other ranks as ghosts, when a neighbour list is built. */
final class GhostChoice {
    private GhostChoice() {}

    /** Offers each rank all sites that may lie within a reach, plus the skin, of one of its own. One collective. */
    static GhostOffer of(LocalAtoms atoms, Table sites, double reach) {
        Ranks ranks = atoms.team().ranks();
        GhostGrid grid = new GhostGrid(atoms.cell(), reach + ListSkin.WIDTH);
        long[] cells = new long[sites.rows()];
        CellSet occupied = new CellSet();
        for (int row = 0; row < cells.length; row++) {
            cells[row] = grid.key(sites.column(0)[row], sites.column(1)[row], sites.column(2)[row]);
            occupied.add(cells[row]);
        }
        GhostDemand demand =
                new GhostDemand(ranks, grid, occupied, atoms.source().atoms());
        SparseExchange offered = new SparseExchange(ranks);
        int[] row = {0};
        IntConsumer offer = rank -> offered.to(rank).put(row[0]);
        for (; row[0] < cells.length; row[0]++) {
            demand.forReceivers(cells[row[0]], offer);
        }
        return new GhostOffer(offered.unsent(), demand.senders());
    }
}
