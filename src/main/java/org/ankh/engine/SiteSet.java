package org.ankh.engine;

import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;

/** A rank's share of some sites in one frame, with their global moments. */
public record SiteSet(Cell cell, Table positions, Moments kind, Table moments) {
    /** What the planner needs to know of all ranks' sites. Collective. */
    public Survey survey(Ranks ranks, Request request) {
        return Survey.of(ranks, request, cell, positions, kind, moments);
    }
    /** Fills two tables with these sites, followed by some of the probes as sites without moments. */
    void with(Table probes, int[] chosen, Table allPositions, Table allMoments) {
        int count = positions.rows();
        allPositions.resize(3, count + chosen.length);
        allMoments.reset(kind.columns(), count + chosen.length);
        for (int c = 0; c < kind.columns(); c++) {
            System.arraycopy(moments.column(c), 0, allMoments.column(c), 0, count);
        }
        for (int axis = 0; axis < 3; axis++) {
            System.arraycopy(positions.column(axis), 0, allPositions.column(axis), 0, count);
            for (int i = 0; i < chosen.length; i++) {
                allPositions.column(axis)[count + i] = probes.column(axis)[chosen[i]];
            }
        }
    }
}
