package org.ankh.forcefield;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.ankh.comm.Message;
import org.ankh.comm.Team;
import org.ankh.domain.Morton;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Shift;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/**
 * Which rank is home to each atom. The global numbers are cut into one range for each rank. That rank is the first home
 * of its range, and afterwards the only one that knows where those atoms went.
 */
final class Homes {
    /** Bits of each coordinate in the keys that order a rank's atoms. */
    private static final int ORDER_BITS = 10;

    /** Several tables of a rank must fit into one array or message. */
    private static final long MOST_ATOMS = 1 << 28;

    private final Team team;
    private final Tiling tiling;
    private final long span;
    private final long first;
    private final int count;
    private int[] owners = new int[0];

    Homes(Team team, Tiling tiling) {
        this.team = team;
        this.tiling = tiling;
        int ranks = team.ranks().size();
        if ((double) tiling.copies().count() * tiling.unitAtoms() > (double) MOST_ATOMS * ranks) {
            throw new InputException("a rank holds at most " + MOST_ATOMS + " atoms: use fewer copies or more ranks");
        }
        span = Math.max(1, (tiling.atoms() + ranks - 1) / ranks);
        first = Math.min(tiling.atoms(), span * team.ranks().rank());
        count = (int) Math.min(span, tiling.atoms() - first);
    }

    /** This rank's range, in spatial order. */
    LocalAtoms start(Configuration unit) {
        return ordered(range(), unit);
    }

    /** Moves every atom to the rank that a function of positions names, and returns this rank's. Collective. */
    LocalAtoms move(Configuration unit, Function<Table, int[]> ownersOf) {
        owners = ownersOf.apply(tiling.positions(range(), unit, team.workers()));
        Mail mail = new Mail();
        for (int i = 0; i < count; i++) {
            mail.to(owners[i]).put((double) (first + i));
        }
        LongStream.Builder numbers = LongStream.builder();
        for (Message message : mail.deliver(team.ranks()).values()) {
            while (message.hasNext()) {
                numbers.add((long) message.next());
            }
        }
        return ordered(numbers.build().toArray(), unit);
    }

    /** The rank to ask for the home of an atom. */
    int keeper(long number) {
        return (int) (number / span);
    }

    /** The home of an atom that this rank is the keeper of. */
    int home(long number) {
        return owners.length == 0 ? team.ranks().rank() : owners[(int) (number - first)];
    }

    private long[] range() {
        return LongStream.range(first, first + count).toArray();
    }

    /** Sorts along a Morton curve, so that neighbours in space are neighbours in memory. */
    private LocalAtoms ordered(long[] numbers, Configuration unit) {
        long[] keys = new long[numbers.length];
        Arrays.setAll(keys, row -> anchor(numbers[row], unit.topology()));
        Table points = tiling.positions(keys, unit, team.workers());
        if (unit.cell().periodic()) {
            wrap(points, tiling.cell(unit.cell()).lattice().reduced());
        }
        double[] low = new double[3];
        double extent = 1;
        for (int axis = 0; axis < 3; axis++) {
            DoubleSummaryStatistics values =
                    Arrays.stream(points.column(axis), 0, numbers.length).summaryStatistics();
            low[axis] = values.getMin();
            extent = Math.max(extent, values.getMax() - low[axis]);
        }
        double scale = ((1 << ORDER_BITS) - 1) / extent;
        Arrays.setAll(keys, row -> {
            int x = (int) (scale * (points.column(0)[row] - low[0]));
            int y = (int) (scale * (points.column(1)[row] - low[1]));
            int z = (int) (scale * (points.column(2)[row] - low[2]));
            return Morton.key(x, y, z) << Integer.SIZE | row;
        });
        Arrays.sort(keys);
        Arrays.setAll(keys, row -> numbers[(int) keys[row]]);
        return new LocalAtoms(team, tiling, keys);
    }

    /** The atom whose place decides the order of another: its first partner, so that small molecules stay together. */
    private long anchor(long number, Topology topology) {
        int atom = tiling.atom(number);
        int lowest = atom;
        for (int term = 0; term < topology.terms().size(); term++) {
            Adjacency links = topology.terms().get(term).partners().links();
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                lowest = links.shift(entry) == Shift.NONE ? Math.min(lowest, links.atom(entry)) : lowest;
            }
        }
        return number - atom + lowest;
    }

    /** Replaces each point with its distances along the vectors of the cell that it is in. */
    private void wrap(Table points, Lattice lattice) {
        double[] lengths = {lattice.length(0), lattice.length(1), lattice.length(2)};
        team.workers().forRanges(points.rows(), Loops.GRAIN, (worker, from, to) -> {
            Vec point = new Vec();
            for (int row = from; row < to; row++) {
                point.read(points, 0, row);
                for (int index = 0; index < 3; index++) {
                    double fraction = lattice.fraction(index, point.x, point.y, point.z);
                    points.column(index)[row] = lengths[index] * (fraction - Math.floor(fraction));
                }
            }
        });
    }
}
