package org.ankh.io.frame;

import java.util.Arrays;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/** Collects the global moments of each frame of a format without bonds. */
public final class GlobalMoments {
    private final Moments kind;
    private Table table = new Table();
    private Table previous = new Table();
    private @Nullable Topology topology;

    public GlobalMoments(Moments kind) {
        this.kind = kind;
        table.resize(kind.columns(), 0);
    }

    public Moments kind() {
        return kind;
    }

    public void set(int atom, int column, double value) {
        AtomLines.reserve(table, atom);
        table.column(column)[atom] = value;
    }

    /** From nine components by rows. Only the symmetric, traceless part has a field outside the site. */
    public void setQuadrupole(int atom, double[] tensor) {
        double mean = (tensor[0] + tensor[4] + tensor[8]) / 3;
        for (int a = 0; a < 3; a++) {
            for (int b = a; b < 3; b++) {
                double value = (tensor[3 * a + b] + tensor[3 * b + a]) / 2 - (a == b ? mean : 0);
                set(atom, Moments.QUADRUPOLE + Moments.symmetric(a, b), value);
            }
        }
    }

    /** Ends a frame. Its topology is the last frame's if no moment changed. */
    public Topology finish(int atoms) {
        table.resize(kind.columns(), atoms);
        if (topology == null || !unchanged(atoms)) {
            topology = Topology.global(kind, table);
            previous = table;
        }
        table = new Table(kind.columns(), 0);
        return topology;
    }

    private boolean unchanged(int atoms) {
        boolean same = previous.rows() == atoms;
        for (int column = 0; same && column < kind.columns(); column++) {
            same = Arrays.equals(table.column(column), 0, atoms, previous.column(column), 0, atoms);
        }
        return same;
    }
}
