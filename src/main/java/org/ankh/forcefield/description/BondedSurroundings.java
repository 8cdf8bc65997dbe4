package org.ankh.forcefield.description;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.ankh.domain.KeyIndex;
import org.ankh.forcefield.topology.Scale;

/**
 * Says which records a rank still lacks for the partners of its own atoms, which are the first rows. Those lie within
 * four steps, where a bond inside a polarization group counts as none.
 */
final class BondedSurroundings {
    private final AtomRecords records = new AtomRecords();
    private final int own;
    private final Deque<Integer> open = new ArrayDeque<>();
    private int[] steps = new int[0];

    BondedSurroundings(int own) {
        this.own = own;
    }

    AtomRecords records() {
        return records;
    }

    /** The atoms to fetch next, ascending. Those that it named before must have been added. */
    long[] missing() {
        KeyIndex wanted = new KeyIndex();
        int known = steps.length;
        steps = Arrays.copyOf(steps, records.size());
        for (int row = known; row < steps.length; row++) {
            steps[row] = row < own ? 0 : Scale.COUNT;
            if (row < own) {
                wantNamed(row, wanted);
                open.add(row);
            }
        }
        List<Integer> waiting = new ArrayList<>();
        while (!open.isEmpty()) {
            int row = open.remove();
            if (!followBonds(row, wanted)) {
                waiting.add(row);
            }
        }
        open.addAll(waiting);
        return wanted.sorted();
    }

    /** Frame atoms and explicit partners need no bond. */
    private void wantNamed(int row, KeyIndex wanted) {
        for (int axis = 1; axis <= 3; axis++) {
            want((long) records.get(row, Description.FRAME + axis), wanted);
        }
        for (int edge = records.firstEdge(row); edge != AtomRecords.NONE; edge = records.nextEdge(edge)) {
            want(records.other(edge), wanted);
        }
    }

    private void want(long index, KeyIndex wanted) {
        if (index >= 0 && records.find(index) == IndexMap.ABSENT) {
            wanted.add(index);
        }
    }

    /** Returns whether all the atoms that a row is bonded to are known. */
    private boolean followBonds(int row, KeyIndex wanted) {
        boolean complete = true;
        for (int edge = records.firstEdge(row); edge != AtomRecords.NONE; edge = records.nextEdge(edge)) {
            if (!records.isBond(edge)) {
                continue;
            }
            int other = records.find(records.other(edge));
            if (other == IndexMap.ABSENT) {
                wanted.add(records.other(edge));
                complete = false;
                continue;
            }
            int reached = steps[row] + (records.shareGroup(row, other) ? 0 : 1);
            if (reached < steps[other]) {
                steps[other] = reached;
                open.add(other);
            }
        }
        return complete;
    }
}
