package org.ankh.forcefield.atoms;

import java.util.Arrays;
import java.util.function.Function;
import org.ankh.forcefield.description.AtomSource;
import org.ankh.model.Cell;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;
import org.ankh.parallel.Team;
import org.jspecify.annotations.Nullable;

/**
 * The atoms that the calling MD program passes on this rank. The program has its own division of the atoms, which may
 * change in any step. This class sends the positions to the atoms' home ranks and brings the results back. It keeps
 * that <em>route</em> for as long as neither division changes.
 */
public final class CallerAtoms {
    /** The largest coordinate that is accepted, in Å. */
    private static final double FARTHEST = 1e9;

    /** Messages hold doubles, in which an index from here on would not be exact. */
    public static final long INDEX_LIMIT = 1L << 53;

    private static final int BAD = 0;
    private static final int OTHER_ATOMS = 1;
    private static final int AWAY_FROM_HOME = 2;
    private static final int MOVED = 3;

    /** The number of {@link #flags}. */
    private static final int FLAGS = 4;

    private final Team team;

    private final Table results = new Table();
    private final double[] flags = new double[FLAGS];
    private Table positions = new Table();
    private Table previous = new Table();
    private long[] indices = new long[0];
    private Cell cell = Cell.OPEN;

    /** For how many steps in a row some rank has passed other atoms than in the step before. */
    private int changes;

    /** The homes that the route leads to. Without a route, the caller's atoms are the home atoms in their order. */
    private @Nullable LocalAtoms routed;

    private @Nullable RowExchange route;

    public CallerAtoms(Team team) {
        this.team = team;
    }

    /**
     * Starts a step. The maxima of the {@link #flags} over the ranks must follow, and then {@link #settle}.
     *
     * @param passed the global indices, or null for 0, 1, 2 and so on
     * @param xyz x, y, z of each atom in turn
     * @param homes the present division of the atoms, if there is one
     */
    public void take(Cell newCell, long @Nullable [] passed, double[] xyz, @Nullable LocalAtoms homes) {
        Arrays.fill(flags, 0);
        flags[OTHER_ATOMS] = takeIndices(passed, xyz.length / 3) ? 1 : 0;
        flags[AWAY_FROM_HOME] = homes != null && Arrays.equals(indices, homes.indices()) ? 0 : 1;
        flags[MOVED] = takePositions(xyz) || !newCell.lattice().equals(cell.lattice()) ? 1 : 0;
        cell = newCell;
    }

    /** Whether this rank's atoms are faulty, are others than before, are not its home atoms, or have moved. */
    public double[] flags() {
        return flags;
    }

    /** Whether there are routes to these homes, and they are likely to hold for this step. The same on all ranks. */
    @SuppressWarnings("ReferenceEquality")
    public boolean expectsSameAtoms(@Nullable LocalAtoms homes) {
        return team.ranks().size() > 1 && routed == homes && changes < 2;
    }

    /**
     * As {@link #deliver}, before the ranks know whether the routes hold. A rank whose atoms no longer fit the routes
     * sends its last positions again. Collective.
     */
    public void deliverAhead(LocalAtoms homes) {
        deliver(flags[OTHER_ATOMS] + flags[BAD] > 0 ? previous : positions, homes);
    }

    /** Acts on the flags of all ranks, and returns whether each has passed the same atoms as before. Collective. */
    @SuppressWarnings("ReferenceEquality")
    public boolean settle(@Nullable LocalAtoms homes) {
        changes = flags[OTHER_ATOMS] > 0 ? Math.min(changes + 1, 2) : 0;
        if (flags[AWAY_FROM_HOME] == 0) {
            routed = homes;
            route = null;
        } else if (flags[OTHER_ATOMS] > 0 || routed != homes) {
            routed = null;
        }
        if (flags[BAD] > 0) {
            routed = null;
            team.ranks().refuse(fault());
        }
        return changes == 0;
    }

    /** Stores the indices, and returns whether they differ from those of the last step. */
    private boolean takeIndices(long @Nullable [] passed, int count) {
        boolean other = indices.length != count;
        indices = other ? new long[count] : indices;
        for (int row = 0; row < count; row++) {
            long index = passed == null ? row : passed[row];
            other |= index != indices[row];
            indices[row] = index;
            flags[BAD] += index < 0 || index >= INDEX_LIMIT ? 1 : 0;
        }
        return other;
    }

    /** Stores the positions, and returns whether they differ from those of the last step. */
    private boolean takePositions(double[] xyz) {
        Table spare = previous;
        previous = positions;
        positions = spare;
        positions.resize(3, indices.length);
        boolean moved = previous.rows() != indices.length;
        boolean finite = true;
        for (int axis = 0; axis < 3; axis++) {
            double[] column = positions.column(axis);
            double[] before = moved || indices.length == 0 ? column : previous.column(axis);
            for (int row = 0; row < indices.length; row++) {
                double value = xyz[3 * row + axis];
                moved |= value != before[row];
                finite &= Math.abs(value) < FARTHEST;
                column[row] = value;
            }
        }
        flags[BAD] += finite ? 0 : 1;
        return moved;
    }

    private @Nullable String fault() {
        for (int row = 0; row < indices.length; row++) {
            if (indices[row] < 0 || indices[row] >= INDEX_LIMIT) {
                return AtomSource.unknown(indices[row]);
            }
            for (int axis = 0; axis < 3; axis++) {
                if (!(Math.abs(positions.column(axis)[row]) < FARTHEST)) {
                    return "the position of the atom with index " + indices[row]
                            + " is not a finite number within 1e9 Å of the origin";
                }
            }
        }
        return null;
    }

    /** The indices of the atoms that the caller passed last. */
    public long[] indices() {
        return indices;
    }

    public Cell cell() {
        return cell;
    }

    /** Whether the cell, or any rank's positions, differ from those of the previous call. */
    public boolean moved() {
        return flags[MOVED] > 0;
    }

    /**
     * Gives every atom a new home, and returns this rank's home atoms. Collective.
     *
     * @param ownersOf the rank for each of some positions, or null to share the atoms out evenly
     */
    public LocalAtoms divide(AtomSource source, @Nullable Function<Table, int[]> ownersOf) {
        Ranks ranks = team.ranks();
        routed = null;
        if (ranks.size() == 1) {
            return LocalAtoms.of(team, source, cell, indices, positions);
        }
        int[] owners = ownersOf == null ? SpatialOrder.owners(ranks, cell, positions) : ownersOf.apply(positions);
        SparseExchange exchange = new SparseExchange(ranks);
        for (int row = 0; row < indices.length; row++) {
            ArrivedAtoms.put(exchange.to(owners[row]), indices[row], positions, row);
        }
        ArrivedAtoms arrived = ArrivedAtoms.of(exchange.deliver());
        return LocalAtoms.of(team, source, cell, arrived.indices(), arrived.positions());
    }

    /** Moves the home atoms and their ghosts to the positions of this step. Collective. */
    public void deliver(LocalAtoms homes) {
        deliver(positions, homes);
    }

    private void deliver(Table passed, LocalAtoms homes) {
        RowExchange way = routeTo(homes);
        if (way == null) {
            for (int axis = 0; axis < 3; axis++) {
                System.arraycopy(passed.column(axis), 0, homes.positions().column(axis), 0, homes.home());
            }
        } else {
            way.collect(passed, homes.positions(), 3, false);
        }
        homes.move(cell);
    }

    /** Returns a column of the home atoms, from a value for each of the caller's atoms. Collective. */
    public Table deliver(LocalAtoms homes, double[] values) {
        RowExchange way = routeTo(homes);
        Table passed = new Table(1, indices.length);
        passed.spread(values, 0, 1);
        if (way == null) {
            return passed;
        }
        Table delivered = new Table(1, homes.home());
        way.collect(passed, delivered, 1, false);
        return delivered;
    }

    /**
     * Returns a multiple of the first columns of the home atoms, for each of the caller's atoms in turn. Collective.
     *
     * @param reusable is overwritten and returned if it has the right length
     */
    public double[] fetch(LocalAtoms homes, Table values, int width, double factor, double[] reusable) {
        RowExchange way = routeTo(homes);
        Table source = values;
        if (way != null) {
            results.resize(width, indices.length);
            way.share(values, results, width);
            source = results;
        }
        return source.interleave(0, width, factor, reusable);
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable RowExchange routeTo(LocalAtoms homes) {
        if (routed != homes) {
            route = homes.connect(indices);
            routed = homes;
        }
        return route;
    }
}
