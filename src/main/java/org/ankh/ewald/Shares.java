package org.ankh.ewald;

import java.util.function.ObjIntConsumer;
import org.ankh.comm.Team;
import org.ankh.model.Tally;

/** Deals items of work to the ranks in turn, and to each rank's threads. */
record Shares(Team team) {
    /** Runs this rank's items, each with a tally of its own, and adds those to the totals in item order. */
    void forEach(int items, Tally totals, ObjIntConsumer<Tally> body) {
        int rank = team.ranks().rank();
        int size = team.ranks().size();
        Tally[] parts = new Tally[(items - rank + size - 1) / size];
        team.workers().forEach(parts.length, (worker, own) -> {
            parts[own] = new Tally();
            body.accept(parts[own], own * size + rank);
        });
        for (Tally part : parts) {
            totals.add(part);
        }
    }
}
