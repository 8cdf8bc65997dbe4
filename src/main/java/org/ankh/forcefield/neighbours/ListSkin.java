package org.ankh.forcefield.neighbours;

import java.util.Arrays;
import java.util.Locale;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Team;

/**
 * Tells a neighbour list when it must be built again. A list holds all pairs within its reach plus the skin, so it
 * stays complete until the strain of the cell and the displacements of two sites together exceed the skin.
 *
 * <p>Callers may wrap atoms into the cell between steps. So this class also keeps <em>continuous</em> positions: each
 * site's image that is nearest to where the site was when the list was built, which was inside the cell.
 */
public final class ListSkin {
    /** In Å. */
    public static final double WIDTH = 1;

    /**
     * An evaluation of unchanged positions searches one in so many parts of its lists again. A timing with repeats then
     * pays about what a step of dynamics pays on average for the building of lists.
     */
    private static final int REPEATS_PER_SEARCH = 8;

    /** The most periodic images of the cell that a list may reach. */
    private static final double MOST_IMAGES = 2e5;

    private static final int GRAIN = 2048;

    private final Team team;
    private final double reach;

    /** Fractional coordinates when the list was built. */
    private final Table origins = new Table();

    private final Table continuous = new Table();
    private double[] largestSquares = new double[0];

    /** The whole-number weights that lead from the caller's cell vectors to the shortest ones. */
    private double[] reduction = new double[0];

    private Lattice original = Cell.OPEN.lattice();
    private Lattice lattice = original;
    private int periods = -1;
    private int watched;
    private double lastUse = -1;
    private boolean repeated;
    private int repeats;

    /** For an interaction that reaches so far, in Å. */
    ListSkin(Team team, double reach) {
        this.team = team;
        this.reach = reach;
    }

    /**
     * Follows the first sites of a table to their new positions, and says whether the list still holds. Collective.
     *
     * @param home how many of the sites are this rank's own. The displacement of a ghost is its home rank's concern
     */
    boolean holds(Cell cell, Table positions, int count, int home) {
        watched = home;
        repeated = false;
        if (cell.periods() != periods) {
            return false;
        }
        lattice = cell.lattice().combined(reduction);
        double shrinkage = 1 - Math.min(1, leastStretch());
        double use = 2 * Math.sqrt(follow(positions, count, false)) + (shrinkage > 0 ? shrinkage * (reach + WIDTH) : 0);
        boolean holds = !team.ranks().any(!(use < WIDTH * (1 - 1e-6)));
        repeated = holds && use == lastUse;
        repeats += repeated ? 1 : 0;
        lastUse = use;
        return holds;
    }

    /** Whether the present evaluation is a repeat that owes the search of one part of the list. */
    boolean owesSearch(int part) {
        return repeated && (part + repeats) % REPEATS_PER_SEARCH == 0;
    }

    /** Takes the present positions as those of a new list, and wraps them into the cell. */
    void restart(Cell cell, Table positions, int count) {
        periods = -1;
        reduction = cell.lattice().reduction();
        original = cell.lattice().combined(reduction);
        lattice = original;
        refuseTooManyImages(cell);
        periods = cell.periods();
        origins.resize(3, count);
        continuous.resize(3, count);
        lastUse = 2 * Math.sqrt(follow(positions, count, true));
    }

    private void refuseTooManyImages(Cell cell) {
        double images = 1;
        boolean nameable = true;
        for (int index = 0; index < cell.periods(); index++) {
            double layers = (reach + WIDTH) / lattice.height(index);
            images *= 2 * layers + 1;
            nameable &= layers < 500;
        }
        if (images > MOST_IMAGES || !nameable) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "a cutoff of %.4g Å reaches too many periodic images of a cell as small as this one",
                    reach));
        }
    }

    /** A lower bound on the factor by which the change of the cell has scaled any length, from Gershgorin's circles. */
    private double leastStretch() {
        if (lattice.equals(original)) {
            return 1;
        }
        double[][] deformation = new double[3][3];
        for (int i = 0; i < 27; i++) {
            deformation[i / 9][i / 3 % 3] += original.dual(i % 3, i / 9) * lattice.vector(i % 3, i / 3 % 3);
        }
        double least = Double.POSITIVE_INFINITY;
        for (int a = 0; a < 3; a++) {
            double bound = 0;
            for (int b = 0; b < 3; b++) {
                double[] u = deformation[a];
                double[] v = deformation[b];
                double product = u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
                bound += a == b ? product : -Math.abs(product);
            }
            least = Math.min(least, bound);
        }
        return Math.sqrt(Math.max(0, least));
    }

    /** Sets the continuous positions, and returns the largest squared displacement that the cell's strain leaves. */
    private double follow(Table positions, int count, boolean anew) {
        int parts = (count + GRAIN - 1) / GRAIN;
        largestSquares = largestSquares.length == parts ? largestSquares : new double[parts];
        team.workers().forRanges(count, GRAIN, (worker, from, to) -> {
            if (anew) {
                setOrigins(positions, from, to);
            }
            largestSquares[from / GRAIN] = followRange(positions, from, to);
        });
        return Arrays.stream(largestSquares).max().orElse(0);
    }

    private void setOrigins(Table positions, int from, int to) {
        for (int index = 0; index < 3; index++) {
            double[] origin = origins.column(index);
            for (int row = from; row < to; row++) {
                double fraction = lattice.fraction(index, positions, row);
                origin[row] = index < periods ? fraction - Math.floor(fraction) : fraction;
            }
        }
    }

    private double followRange(Table positions, int from, int to) {
        Lattice cell = lattice;
        double[] xs = positions.column(0);
        double[] ys = positions.column(1);
        double[] zs = positions.column(2);
        double largest = 0;
        for (int row = from; row < to; row++) {
            double u = cell.fraction(0, xs[row], ys[row], zs[row]) - origins.column(0)[row];
            double v = cell.fraction(1, xs[row], ys[row], zs[row]) - origins.column(1)[row];
            double w = cell.fraction(2, xs[row], ys[row], zs[row]) - origins.column(2)[row];
            double a = periods > 0 ? Math.rint(u) : 0;
            double b = periods > 1 ? Math.rint(v) : 0;
            double c = periods > 2 ? Math.rint(w) : 0;
            double square = 0;
            for (int axis = 0; axis < 3; axis++) {
                continuous.column(axis)[row] = positions.column(axis)[row] - cell.cartesian(axis, a, b, c);
                double moved = cell.cartesian(axis, u - a, v - b, w - c);
                square += moved * moved;
            }
            largest = square > largest && row < watched ? square : largest;
        }
        return largest;
    }

    Table continuous() {
        return continuous;
    }

    /** The present cell, by the vectors in which the list counts its images. */
    Lattice lattice() {
        return lattice;
    }

    int periods() {
        return periods;
    }

    /** One component of the translation to an image, which is packed as a {@link LatticeShift}. */
    static double translation(Lattice lattice, int image, int axis) {
        return lattice.cartesian(
                axis, LatticeShift.along(image, 0), LatticeShift.along(image, 1), LatticeShift.along(image, 2));
    }
}
