package org.ankh.forcefield.neighbours;

import org.ankh.model.Table;

/** How far an interaction reaches between the rows of a rank's atoms. A {@link NeighbourList} is made from one. */
public interface PairRange {
    /** In Å, between any two atoms of any ranks. */
    double longestReach();

    /** In Å, from a home atom to any other; 0 if the atom takes no part. */
    double reach(int row);

    /**
     * 0 if two atoms surely do not interact at a distance or beyond it, and otherwise 1. The answer is a number so that
     * the list's loops need no branch.
     */
    int mayInteract(int first, int second, double squaredDistance);

    /** The values by row that the interaction reads. The list brings them along with each new ghost. */
    Table parameters();
}
