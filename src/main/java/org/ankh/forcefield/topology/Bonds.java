package org.ankh.forcefield.topology;

import java.util.Arrays;
import java.util.Locale;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;

/**
 * The bonds of a system, from which the scaled pairs follow. A bond joins an atom to the nearest image of the other
 * atom, so molecules may arrive split by the boundary. This class makes them whole.
 */
public final class Bonds {
    /** In Å; no chemical bond is this long. */
    private static final double SUSPECT_LENGTH = 5;

    /**
     * The most cells that a bond may cross. It keeps the sum along any path of bonds within the range of a {@link
     * LatticeShift}.
     */
    private static final int MAX_CELLS = 60;

    private final Adjacency listed;
    private final int[] order;
    private final int[] parents;
    private final Adjacency links;
    private final Cell firstCell;
    private final Table firstPositions;
    private final NearestImage firstImages;
    private final AtomReporter firstReporter;
    private final BondSearch walk;

    /**
     * Checks the bonds and makes the molecules of the first frame whole.
     *
     * @param ends where each atom's list stops in {@code bonded}
     * @param bonded the lists of all atoms, each ascending
     */
    public Bonds(int[] ends, int[] bonded, Cell cell, Table positions, AtomReporter reporter) {
        listed = new Adjacency(ends, bonded, new int[0]);
        order = new int[ends.length];
        parents = new int[ends.length];
        check(reporter);
        span();
        firstCell = cell;
        firstPositions = positions;
        firstImages = new NearestImage(cell);
        firstReporter = reporter;
        links = cell.periodic() ? joined(cell, positions, reporter) : listed;
        walk = new BondSearch(links, ends.length);
        warnOfLongBond(cell.lattice(), positions, reporter);
    }

    /** Unbonded atoms. */
    public static Bonds none(Cell cell, Table positions, AtomReporter reporter) {
        return new Bonds(new int[positions.rows()], new int[0], cell, positions, reporter);
    }

    public int atoms() {
        return order.length;
    }

    /**
     * The {@link LatticeShift} to the image of another atom that is fewest bonds away, up to four, or else the nearest.
     */
    public int shift(int atom, int other) {
        walk.from(atom, 0);
        walk.seek(other, LatticeShift.NONE, ScaleFamily.COUNT);
        int visit = walk.find(other);
        return visit < 0 ? nearestShift(atom, other) : walk.shift(visit);
    }

    /** The {@link LatticeShift} to the nearest image of another atom in the first frame. */
    int nearestShift(int atom, int other) {
        double[] translation = new double[3];
        translate(firstImages, firstPositions, Math.min(atom, other), Math.max(atom, other), translation);
        int shift = shift(firstCell.lattice(), translation, atom, firstReporter);
        return atom < other ? shift : -shift;
    }

    private static void translate(NearestImage images, Table positions, int from, int to, double[] translation) {
        double[] x = positions.column(0);
        double[] y = positions.column(1);
        double[] z = positions.column(2);
        images.translation(x[to] - x[from], y[to] - y[from], z[to] - z[from], translation);
    }

    /** Each atom's bonded atoms in ascending order. */
    public Adjacency links() {
        return links;
    }

    /** Gives each atom the number of its molecule, from 1 in the order of their first atoms. */
    public void numberMolecules(int[] numbers) {
        int count = 0;
        for (int atom : order) {
            numbers[atom] = parents[atom] == atom ? ++count : count;
        }
    }

    /** Makes the molecules of a later frame whole by moving atoms by lattice vectors. */
    public void join(Cell cell, Table positions, AtomReporter reporter) {
        if (!cell.periodic()) {
            return;
        }
        Adjacency now = joined(cell, positions, reporter);
        for (int atom = 0; atom < order.length; atom++) {
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                if (now.shift(entry) != links.shift(entry)) {
                    throw reporter.error(
                            atom,
                            "is bonded to another image of " + reporter.name(links.atom(entry))
                                    + " than in the first frame: the bond is broken or the cell was redefined");
                }
            }
        }
    }

    private void check(AtomReporter reporter) {
        for (int atom = 0; atom < order.length; atom++) {
            for (int entry = listed.start(atom); entry < listed.end(atom); entry++) {
                int other = listed.atom(entry);
                if (other == atom) {
                    throw reporter.error(atom, "has a bond to itself");
                }
                if (entry > listed.start(atom) && other == listed.atom(entry - 1)) {
                    throw reporter.error(atom, "lists its bond to " + reporter.name(other) + " twice");
                }
                if (!listed.contains(other, atom, LatticeShift.NONE)) {
                    throw reporter.error(atom, "has a bond to " + reporter.name(other) + ", which does not list it");
                }
            }
        }
    }

    /** A spanning tree of each molecule, rooted at its first atom, with parents ordered before their children. */
    private void span() {
        Arrays.fill(parents, -1);
        int size = 0;
        for (int root = 0; root < order.length; root++) {
            if (parents[root] >= 0) {
                continue;
            }
            parents[root] = root;
            order[size++] = root;
            for (int head = size - 1; head < size; head++) {
                int atom = order[head];
                for (int entry = listed.start(atom); entry < listed.end(atom); entry++) {
                    if (parents[listed.atom(entry)] < 0) {
                        parents[listed.atom(entry)] = atom;
                        order[size++] = listed.atom(entry);
                    }
                }
            }
        }
    }

    /**
     * Moves each atom next to its parent in the spanning tree. Afterwards only a bond that closes a ring through the
     * boundary, as in an endless polymer, has a shift.
     */
    private Adjacency joined(Cell cell, Table positions, AtomReporter reporter) {
        NearestImage nearest = new NearestImage(cell);
        double[] translation = new double[3];
        for (int atom : order) {
            translate(nearest, positions, parents[atom], atom, translation);
            for (int axis = 0; axis < 3; axis++) {
                positions.column(axis)[atom] += translation[axis];
            }
        }
        Adjacency.Builder result = new Adjacency.Builder(order.length);
        for (int atom = 0; atom < order.length; atom++) {
            for (int entry = listed.start(atom); entry < listed.end(atom); entry++) {
                int other = listed.atom(entry);
                int shift = LatticeShift.NONE;
                if (parents[atom] != other && parents[other] != atom) {
                    translate(nearest, positions, Math.min(atom, other), Math.max(atom, other), translation);
                    shift = shift(cell.lattice(), translation, atom, reporter);
                }
                result.add(other, atom < other ? shift : -shift);
            }
            result.finishAtom();
        }
        return result.build();
    }

    private static int shift(Lattice lattice, double[] translation, int atom, AtomReporter reporter) {
        int[] cells = new int[3];
        for (int index = 0; index < 3; index++) {
            double count = Math.rint(lattice.fraction(index, translation[0], translation[1], translation[2]));
            if (Math.abs(count) > MAX_CELLS) {
                throw reporter.error(atom, "is bonded or paired across more than " + MAX_CELLS + " cells");
            }
            cells[index] = (int) count;
        }
        return LatticeShift.of(cells[0], cells[1], cells[2]);
    }

    private void warnOfLongBond(Lattice lattice, Table positions, AtomReporter reporter) {
        for (int atom = 0; atom < order.length; atom++) {
            for (int entry = links.start(atom); entry < links.end(atom); entry++) {
                double length = length(lattice, positions, atom, entry);
                if (length > SUSPECT_LENGTH) {
                    String bond = String.format(Locale.ROOT, "%.1f Å to %s", length, reporter.name(links.atom(entry)));
                    reporter.warn(atom, "has a bond of " + bond + "; check the bonds and the cell");
                    return;
                }
            }
        }
    }

    private double length(Lattice lattice, Table positions, int atom, int entry) {
        int shift = links.shift(entry);
        double squared = 0;
        for (int axis = 0; axis < 3; axis++) {
            double component =
                    positions.column(axis)[links.atom(entry)] - positions.column(axis)[atom];
            if (shift != LatticeShift.NONE) {
                component += lattice.cartesian(
                        axis, LatticeShift.along(shift, 0), LatticeShift.along(shift, 1), LatticeShift.along(shift, 2));
            }
            squared += component * component;
        }
        return Math.sqrt(squared);
    }
}
