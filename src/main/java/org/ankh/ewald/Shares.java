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
        int own = (items - rank + size - 1) / size;
        team.workers().tally(own, 1, totals, (worker, item, end, tally) -> body.accept(tally, item * size + rank));
    }
}
