package org.ankh.ewald;

import java.util.function.ObjIntConsumer;
import org.ankh.model.Tally;
import org.ankh.parallel.Team;

/**
 * A loop whose items are shared among the ranks in turn, and on each rank among its threads. The real-space and the
 * reciprocal-space part of {@link EwaldSum} divide their work with it.
 */
record DistributedLoop(Team team) {
    /**
     * Runs this rank's items. Each item gets a tally of its own, and the tallies are added to the totals in item order,
     * so that the number of threads changes no bit.
     */
    void forEach(int items, Tally totals, ObjIntConsumer<Tally> body) {
        int rank = team.ranks().rank();
        int size = team.ranks().size();
        int own = (items - rank + size - 1) / size;
        team.workers().tally(own, 1, totals, (worker, item, end, tally) -> body.accept(tally, item * size + rank));
    }
}
