package org.ankh.ewald;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;

/**
 * The positions of all ranks' sites, which {@link EwaldSum} needs on every rank. They are in rank order, and wrapped
 * into the cell with the shortest vectors, sorted by length.
 */
final class GatheredSites {
    private final Ranks ranks;
    private final Cell cell;
    private final int ownStart;
    private final int ownCount;
    private final double[] positions;
    private final double[] unwrapped;

    GatheredSites(Ranks ranks, Cell given, Table own) {
        this.ranks = ranks;
        cell = given.periodic() ? Cell.of(ascending(given.lattice().reduced())) : given;
        ownCount = own.rows();
        double[] counts = new double[ranks.size()];
        counts[ranks.rank()] = ownCount;
        ranks.sum(counts);
        ownStart = IntStream.range(0, ranks.rank()).map(r -> (int) counts[r]).sum();
        unwrapped = gather(own, 0, 3);
        positions = unwrapped.clone();
        for (int site = 0; cell.periodic() && site < count(); site++) {
            double u = Math.floor(fraction(site, 0));
            double v = Math.floor(fraction(site, 1));
            double w = Math.floor(fraction(site, 2));
            for (int axis = 0; axis < 3; axis++) {
                positions[3 * site + axis] -= cell.lattice().cartesian(axis, u, v, w);
            }
        }
    }

    private static Lattice ascending(Lattice lattice) {
        return new Lattice(IntStream.range(0, 3)
                .boxed()
                .sorted(Comparator.comparingDouble(lattice::length))
                .flatMapToDouble(index -> IntStream.range(0, 3).mapToDouble(axis -> lattice.vector(index, axis)))
                .toArray());
    }

    /** Some columns of every rank's table, row by row. Collective. */
    double[] gather(Table own, int first, int columns) {
        Message message = new Message();
        for (int row = 0; row < ownCount; row++) {
            for (int column = first; column < first + columns; column++) {
                message.put(own.column(column)[row]);
            }
        }
        ranks.allGather(message);
        double[] all = new double[message.size()];
        message.next(all, 0, all.length);
        return all;
    }

    Cell cell() {
        return cell;
    }

    int count() {
        return positions.length / 3;
    }

    /** The index, among all sites, of this rank's first site. */
    int ownStart() {
        return ownStart;
    }

    int ownCount() {
        return ownCount;
    }

    double position(int site, int axis) {
        return positions[3 * site + axis];
    }

    /** The vector from a source to a target that is roughly x, y, z, without the rounding of their wrapping. */
    double[] separation(int source, int target, double x, double y, double z) {
        double[] separation = new double[3];
        Arrays.setAll(separation, axis -> unwrapped[3 * target + axis] - unwrapped[3 * source + axis]);
        cell.moveToImage(separation, new double[] {x, y, z});
        return separation;
    }

    /** A site's fractional coordinate along one cell vector: between 0 and 1, up to rounding. */
    double fraction(int site, int index) {
        return cell.lattice().fraction(index, position(site, 0), position(site, 1), position(site, 2));
    }
}
