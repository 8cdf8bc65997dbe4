package org.ankh.forcefield.permanent;

import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ankh.engine.Engine;
import org.ankh.forcefield.atoms.BareSum;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.jspecify.annotations.Nullable;

/**
 * Runs an engine on the home atoms that have moments or can be polarized, for {@link CoulombSources}. The other atoms
 * feel nothing and exert nothing, so they cost no time, and may lie on top of any atom.
 */
public final class ActiveSites implements BareSum {
    private final int[] rows;
    private final int home;
    private final Table positions = new Table();
    private final Table moments = new Table();
    private final Table results = new Table();
    private @Nullable Engine engine;

    /** The engine that has this step's positions already. */
    private @Nullable Engine placed;

    /** {@code acts} tells of an atom of the topology whether the engine sums it. */
    ActiveSites(LocalAtoms atoms, IntPredicate acts) {
        home = atoms.home();
        rows = IntStream.range(0, home)
                .filter(row -> acts.test(atoms.atom(row)))
                .toArray();
    }

    /** The home rows that the engine sums. */
    public int[] rows() {
        return rows;
    }

    /** The active rows of a table of positions, in a table that stays as it is until the next call. */
    Table positions(Table all) {
        return rows.length == home ? all : positions.gather(all, 3, rows);
    }

    /** The active rows of a table of moments, likewise. */
    Table moments(Moments kind, Table all) {
        return rows.length == home ? all : moments.gather(all, kind.columns(), rows);
    }

    /** Whether the engine of the last step can take the sites of this one. */
    public boolean canPlaceAhead(Cell cell) {
        return engine != null && engine.sortsFor(cell);
    }

    /** Places the sites in the engine of the last step, which spares it the next {@link #place}. Collective. */
    public void placeAhead(Cell cell, Table all) {
        engine().place(cell, positions(all));
        placed = engine;
    }

    /** The positions have changed since {@link #placeAhead}. */
    public void unplace() {
        placed = null;
    }

    /** Places the sites in the engine that the following passes run on. Collective. */
    @SuppressWarnings("ReferenceEquality")
    public void place(Engine chosen, Cell cell, Table all) {
        engine = chosen;
        if (placed != engine) {
            engine().place(cell, positions(all));
        }
        placed = null;
    }

    @Override
    public void sum(Moments kind, Table all, Output output, Table allResults, Tally share, double rmsDipole) {
        engine().sumShare(
                        kind, moments(kind, all), output, rows.length == home ? allResults : results, share, rmsDipole);
        spread(allResults);
    }

    /** As {@link Engine#measure}. */
    public void measure(Moments kind, Table all, Table errors) {
        engine().measure(kind, moments(kind, all), rows.length == home ? errors : results);
        spread(errors);
    }

    /** As {@link Engine#findCrowdedSites}, by home row. */
    double[] findCrowded() {
        Table scores = new Table();
        engine().findCrowdedSites(rows.length == home ? scores : results);
        spread(scores);
        return scores.column(0);
    }

    public Engine engine() {
        return Objects.requireNonNull(engine);
    }

    private void spread(Table allResults) {
        if (rows.length < home) {
            results.scatter(allResults, home, rows);
        }
    }
}
