package org.ankh.near;

import org.ankh.kernel.PairKernel;
import org.ankh.kernel.ScaledColumns;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/**
 * The near field at probes: the potential of some sites at points that act on nothing. The engine calls it for
 * potentials and maps. A site within {@link #ON_SITE} of a probe is left out for that probe. An instance serves one
 * thread.
 */
public final class ProbeField {
    /** In Å. The probe kernels in formulas.txt have the same distance. */
    public static final double ON_SITE = 1e-3;

    private static final int COLUMNS = ScaledColumns.MOST;

    /** In Å: the position of the dummy probes that fill the last vector. Their results are dropped. */
    private static final double PADDING = 1e3;

    private final PairKernel kernel;
    private final int width;
    private final Table sites = new Table(COLUMNS, 0);
    private final Table scratch = new Table();
    private final ScaledColumns columns = new ScaledColumns();
    private final double[] shifts = new double[COLUMNS];

    /** With {@code gradients}, the results are φ and ∇φ, and otherwise φ alone. */
    public ProbeField(boolean vector, boolean single, boolean gradients) {
        kernel = PairKernel.forProbes(vector, single, gradients);
        width = gradients ? 4 : 1;
    }

    /** Forgets the sites. */
    public void clear() {
        sites.resize(COLUMNS, 0);
    }

    /** Adds sites that are packed as x, y, z and then {@code moments} values each, moved by a vector. */
    public void addSites(double[] packed, int at, int count, int moments, Vec shift) {
        int first = sites.rows();
        if (sites.column(0).length < first + count) {
            sites.resize(COLUMNS, 2 * (first + count));
        }
        sites.resize(COLUMNS, first + count);
        for (int c = 0; c < COLUMNS; c++) {
            double[] column = sites.column(c);
            double offset = c < 3 ? shift.along(c) : 0;
            for (int i = 0; i < count; i++) {
                column[first + i] = c < 3 + moments ? packed[at + i * (3 + moments) + c] + offset : 0;
            }
        }
    }

    /** Adds the sites' potential to some rows of the results, for probes at the same rows of the positions. */
    public void sum(Table probes, int from, int to, Table results) {
        for (int first = from; first < to && sites.rows() > 0; first += PairKernel.RUN) {
            sumRun(probes, first, Math.min(PairKernel.RUN, to - first), results);
        }
    }

    private void sumRun(Table probes, int first, int count, Table results) {
        int sources = sites.rows();
        kernel.begin(sources + count);
        columns.clear();
        for (int c = 0; c < COLUMNS; c++) {
            columns.add(sites.column(c), c < 3 + Moments.QUADRUPOLE ? 1 : PairKernel.QUADRUPOLE_FACTOR);
        }
        kernel.load(columns, shifts, 0, 0, sources);
        columns.clear();
        for (int c = 0; c < COLUMNS; c++) {
            columns.add(probes.column(c < 3 ? c : 0), c < 3 ? 1 : 0);
        }
        kernel.load(columns, shifts, first, sources, count);
        kernel.pad(PADDING);
        kernel.gather(sources, 0, count);
        kernel.interact(0, sources, -sources, count);
        kernel.scatter(sources, 0, count);
        // The kernel would write whole vectors, and so into rows that another thread may hold.
        scratch.reset(width, count + kernel.lanes());
        columns.clear();
        for (int c = 0; c < width; c++) {
            columns.add(scratch.column(c), 1);
        }
        kernel.unload(columns, 0, sources, count);
        for (int c = 0; c < width; c++) {
            double[] sums = results.column(c);
            double[] terms = scratch.column(c);
            for (int i = 0; i < count; i++) {
                sums[first + i] += terms[i];
            }
        }
    }
}
