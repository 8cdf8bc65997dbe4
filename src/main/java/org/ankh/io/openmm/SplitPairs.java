package org.ankh.io.openmm;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.topology.NearestImage;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.share.AtomRange;
import org.ankh.model.Cell;
import org.ankh.model.Table;
import org.ankh.parallel.Message;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.SparseExchange;

/**
 * Checks a frame's exceptions and Coulomb bonds where OpenMM and ANKH could pair different images. In a periodic system
 * ANKH takes the nearest images, but OpenMM by default takes the coordinates as they stand. If the two differ, either a
 * program has wrapped the atoms into the cell, and the nearest images are the pair that was meant, or the pair really
 * spans over half the cell, and is refused. It counts as wrapped if it is short enough to be a bond, or if two shorter
 * pairs lead to the same image by way of a third atom; and if no way through a third atom leads to another image.
 */
final class SplitPairs {
    /** In Å: longer than any bond, also between coarse-grained beads. */
    private static final double LONGEST_BOND = 6;

    private final AtomRows rows;
    private final FramePositions sites;
    private final AtomRange range;
    private final Table positions;
    private final NearestImage images;
    private final Map<Integer, Atom> foreign = new HashMap<>();
    private final double[] translation = new double[3];

    private record Atom(double[] position, int[] partners) {}

    SplitPairs(AtomRows rows, Cell cell, FramePositions sites) {
        this.rows = rows;
        this.sites = sites;
        range = sites.range();
        positions = sites.positions();
        images = new NearestImage(cell);
    }

    /** Checks the pairs that OpenMM computes otherwise than the system's boundary says. Collective. */
    void check(Ranks ranks, boolean periodic) {
        if (!range.whole()) {
            fetchPartners(ranks);
        }
        ranks.agree(() -> {
            for (int row = 0; row < range.count(); row++) {
                for (int link = rows.start(row); link < rows.end(row); link++) {
                    if (rows.target(link) > range.first() + row && ParticleTable.differs(rows, link, periodic)) {
                        check(range.first() + row, rows.target(link), periodic);
                    }
                }
            }
            return this;
        });
    }

    private void check(int atom, int other, boolean periodic) {
        if (!split(atom, other)) {
            return;
        }
        if (!periodic) {
            throw sites.error(
                    atom,
                    "has a periodic Coulomb bond to an image of " + sites.describe(other)
                            + ", although the NonbondedForce is not periodic");
        }
        double[] direct = nearest(atom, other);
        boolean wrapped = length(direct) <= LONGEST_BOND;
        boolean contradicted = false;
        int[] others = partners(other);
        for (int third : partners(atom)) {
            if (Arrays.binarySearch(others, third) >= 0) {
                double[] first = nearest(atom, third);
                double[] second = nearest(third, other);
                double[] gap = new double[3];
                Arrays.setAll(gap, axis -> first[axis] + second[axis] - direct[axis]);
                contradicted |= length(gap) > 1e-3;
                wrapped |= Math.max(length(first), length(second)) < length(direct);
            }
        }
        if (contradicted || !wrapped) {
            throw sites.error(
                    atom,
                    String.format(
                            Locale.ROOT,
                            "has an exception or a Coulomb bond with %s that spans over half the cell, and the nearest"
                                    + " image is %.1f Å away; OpenMM would pair the far one, which is not supported:"
                                    + " use a larger cell, or make the pair periodic (exceptionsUsePeriodic)",
                            sites.describe(other),
                            length(direct)));
        }
        sites.note("exceptions that the boundary splits are taken between nearest images, as in a wrapped trajectory;"
                + " OpenMM does so only with exceptionsUsePeriodic");
    }

    /** Whether the nearest image of the other atom is not the one in the file. Sets {@link #translation}. */
    private boolean split(int atom, int other) {
        images.translation(
                coordinate(other, 0) - coordinate(atom, 0),
                coordinate(other, 1) - coordinate(atom, 1),
                coordinate(other, 2) - coordinate(atom, 2),
                translation);
        return translation[0] != 0 || translation[1] != 0 || translation[2] != 0;
    }

    /** The vector from an atom to the nearest image of another. */
    private double[] nearest(int atom, int other) {
        split(atom, other);
        double[] vector = new double[3];
        Arrays.setAll(vector, axis -> coordinate(other, axis) - coordinate(atom, axis) + translation[axis]);
        return vector;
    }

    private static double length(double[] vector) {
        return Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
    }

    private double coordinate(int atom, int axis) {
        return range.holds(atom)
                ? positions.column(axis)[range.row(atom)]
                : fetched(atom).position()[axis];
    }

    /** In ascending order. */
    private int[] partners(int atom) {
        if (!range.holds(atom)) {
            return fetched(atom).partners();
        }
        int row = range.row(atom);
        return IntStream.range(rows.start(row), rows.end(row))
                .map(rows::target)
                .sorted()
                .toArray();
    }

    private Atom fetched(int atom) {
        return Objects.requireNonNull(foreign.get(atom));
    }

    /** Gets the position and the partners of each partner that another rank has read. */
    private void fetchPartners(Ranks ranks) {
        long[] wanted = IntStream.range(0, rows.start(range.count()))
                .map(rows::target)
                .filter(atom -> !range.holds(atom))
                .distinct()
                .asLongStream()
                .toArray();
        LongFunction<Message> replies =
                SparseExchange.lookUp(ranks, LongStream.of(wanted), range::storingRank, (reply, atom) -> {
                    int[] partners = partners((int) atom);
                    reply.putRow(positions, range.row(atom));
                    reply.put(partners.length);
                    Arrays.stream(partners).forEach(reply::put);
                });
        for (long atom : wanted) {
            Message reply = replies.apply(atom);
            double[] position = {reply.next(), reply.next(), reply.next()};
            int[] partners = new int[reply.nextInt()];
            Arrays.setAll(partners, i -> reply.nextInt());
            foreign.put((int) atom, new Atom(position, partners));
        }
    }
}
