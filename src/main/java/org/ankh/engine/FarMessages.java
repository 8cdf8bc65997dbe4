package org.ankh.engine;

import org.ankh.comm.Team;
import org.ankh.domain.Domain;
import org.ankh.domain.FarField;
import org.ankh.fft.LeafField;
import org.ankh.fft.PlaneShares;
import org.ankh.fmm.TreeField;
import org.ankh.model.Lattice;
import org.ankh.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * The sizes that the projection needs to count the messages of a plan's far field.
 *
 * @param multipoleWidth the values that travel for each cell of an essential tree
 * @param planes how the ranks share the transform, for the fft method
 */
public record FarMessages(int multipoleWidth, @Nullable PlaneShares planes) {
    /** For leaves with these edges, on some number of ranks. Not collective. */
    public static FarMessages of(Plan plan, Lattice edges, int ranks) {
        try (Team team = Team.serial()) {
            Domain empty = new Domain(team, plan.shape(), plan.balancer());
            FarField field = new FarPass(team, empty, plan, plan.orders(), plan.singleFar(), edges, true).field();
            return new FarMessages(
                    field instanceof TreeField tree ? tree.multipoleWidth() : 0,
                    field instanceof LeafField leaves ? leaves.shares(ranks) : null);
        }
    }
}
