package org.ankh.io.openmm;

import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.description.AtomParameters;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.io.frame.VanDerWaalsDraft;
import org.ankh.io.frame.VanDerWaalsDraft.Column;
import org.ankh.io.share.AtomRange;
import org.ankh.parallel.Message;
import org.jspecify.annotations.Nullable;

/**
 * Collects what the forces of a System say about the atoms that this rank keeps, in Å and e. Each atom has a row of
 * parameters, and a link to each atom with which it forms a special pair. {@link OpenMmRecipe} reads the result.
 */
final class ParticleTable {
    /** The column of the NonbondedForce's charge, after those of {@link AtomParameters}. */
    static final int POINT_CHARGE = AtomParameters.END;

    /** The first of the van der Waals {@link Column}s, which exist only if the user asks for that term. */
    static final int VAN_DER_WAALS = POINT_CHARGE + 1;

    /** The values of a link: the kind of pair, its charge product, and with van der Waals its {@link LennardJones}. */
    static final int RELATION = 0;

    static final int PRODUCT = 1;
    static final int REPULSION = 2;
    static final int ATTRACTION = 3;

    /**
     * The kinds of pair. OpenMM takes a periodic exception or Coulomb bond between nearest images, and any other
     * between the coordinates as they stand. From 0 on, the kinds are those of {@link MultipoleXml#scales}.
     */
    static final int EXCEPTION = -1;

    static final int PERIODIC_EXCEPTION = -2;
    static final int BOND = -3;
    static final int PERIODIC_BOND = -4;

    /** A pair that an AmoebaVdwForce or a CustomNonbondedForce leaves out. */
    static final int EXCLUSION = -5;

    /** Null unless the user asks for the term. */
    final @Nullable VanDerWaalsForces vanDerWaals;

    private final AtomRange range;
    private final AtomRows values;
    private long[] lines = new long[0];

    /** For each link its atom's row, the other atom and its values. */
    private final Message links = new Message();

    private final double[] inertAtom;

    ParticleTable(AtomRange range, boolean withVanDerWaals) {
        this.range = range;
        vanDerWaals = withVanDerWaals ? new VanDerWaalsForces() : null;
        inertAtom = withVanDerWaals ? VanDerWaalsDraft.inertAtom() : new double[0];
        values = new AtomRows(
                VAN_DER_WAALS + inertAtom.length, 1 + (withVanDerWaals ? ATTRACTION : PRODUCT), range.capacity());
    }

    int total() {
        return range.total();
    }

    boolean holds(int atom) {
        return range.holds(atom);
    }

    /** Announces the next particle of a force. The first force to name an atom gives it its row and its line. */
    void visit(int atom, XmlFile xml) {
        if (atom >= range.total()) {
            throw xml.error("the force has more particles than the System's " + range.total());
        }
        if (holds(atom) && atom - range.first() == values.count()) {
            lines = values.count() == lines.length ? Arrays.copyOf(lines, AtomRows.grown(lines.length)) : lines;
            lines[values.add()] = xml.lineNumber();
            for (int column = 0; column < inertAtom.length; column++) {
                set(atom, VAN_DER_WAALS + column, inertAtom[column]);
            }
        }
    }

    void checkCount(int count, XmlFile xml) {
        if (count != range.total()) {
            throw xml.error("the force has " + count + " particles, but the System has " + range.total());
        }
    }

    long line(int row) {
        return lines[row];
    }

    /** Sets a parameter of an atom, unless another rank keeps the atom. */
    void set(int atom, int column, double value) {
        if (holds(atom)) {
            values.set(atom - range.first(), column, value);
        }
    }

    void set(int atom, Column column, double value) {
        set(atom, VAN_DER_WAALS + column.ordinal(), value);
    }

    /** Gives each atom the radius and the well depth of its van der Waals type. */
    void setByType(List<double[]> wells) {
        for (int atom = range.first(); atom < range.end(); atom++) {
            double[] well = wells.get((int) values.get(range.row(atom), VAN_DER_WAALS + Column.TYPE.ordinal()));
            set(atom, Column.RADIUS, well[0]);
            set(atom, Column.EPSILON, well[1]);
        }
    }

    /** Links the two particles that the present element names. */
    void pair(XmlFile xml, int relation, double product, LennardJones well) {
        int first = xml.integer("p1", 0, total() - 1);
        int second = xml.integer("p2", 0, total() - 1);
        if (first == second) {
            throw xml.error("the " + xml.name() + " pairs particle " + first + " with itself");
        }
        pair(first, second, relation, product, well);
    }

    /** Links two atoms to each other, as far as this rank keeps them. */
    void pair(int first, int second, int relation, double product, LennardJones well) {
        for (int end = 0; end < 2; end++) {
            int atom = end == 0 ? first : second;
            if (holds(atom)) {
                links.put(atom - range.first());
                links.put(first + second - atom);
                links.put(relation);
                links.put(product);
            }
            if (holds(atom) && vanDerWaals != null) {
                links.put(well.repulsion());
                links.put(well.attraction());
            }
        }
    }

    static boolean isException(int relation) {
        return relation == EXCEPTION || relation == PERIODIC_EXCEPTION;
    }

    /** Whether OpenMM chooses the images of a link otherwise than the system's boundary does. */
    static boolean differs(AtomRows rows, int link, boolean periodic) {
        int relation = (int) rows.weight(link, RELATION);
        return periodic ? relation == EXCEPTION || relation == BOND : relation == PERIODIC_BOND;
    }

    /** The rows with their links, once all forces have been read. */
    AtomRows finish() {
        values.linkAll(links);
        return values;
    }
}
