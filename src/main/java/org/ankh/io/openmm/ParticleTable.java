package org.ankh.io.openmm;

import java.util.Arrays;
import org.ankh.comm.Message;
import org.ankh.forcefield.description.AtomParameters;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.io.share.AtomRange;

/**
 * Collects what the forces of a System say about the atoms that this rank keeps, in Å and e. Each atom has a row of
 * parameters, and a link to each atom with which it forms a special pair. {@link OpenMmRecipe} reads the result.
 */
final class ParticleTable {
    /** The column of the NonbondedForce's charge, after those of {@link AtomParameters}. */
    static final int POINT_CHARGE = AtomParameters.END;

    /** The two values of a link: the kind of pair, and the charge product of an exception or a Coulomb bond. */
    static final int RELATION = 0;

    static final int PRODUCT = 1;

    /**
     * The kinds of pair. OpenMM takes a periodic exception or Coulomb bond between nearest images, and any other
     * between the coordinates as they stand. From 0 on, the kinds are those of {@link MultipoleXml#scales}.
     */
    static final int EXCEPTION = -1;

    static final int PERIODIC_EXCEPTION = -2;
    static final int BOND = -3;
    static final int PERIODIC_BOND = -4;

    private final AtomRange range;
    private final AtomRows values;
    private long[] lines = new long[0];

    /** Four numbers for each link: its atom's row, the other atom, the kind of pair and the charge product. */
    private final Message links = new Message();

    ParticleTable(AtomRange range) {
        this.range = range;
        values = new AtomRows(POINT_CHARGE + 1, 2, range.capacity());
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

    /** Links the first atom to the second, unless another rank keeps the first. */
    void link(int atom, int other, int relation, double product) {
        if (holds(atom)) {
            links.put(atom - range.first());
            links.put(other);
            links.put(relation);
            links.put(product);
        }
    }

    /** Links the two particles that the present element names. */
    void pair(XmlFile xml, int relation, double product) {
        int first = xml.integer("p1", 0, total() - 1);
        int second = xml.integer("p2", 0, total() - 1);
        if (first == second) {
            throw xml.error("the " + xml.name() + " pairs particle " + first + " with itself");
        }
        link(first, second, relation, product);
        link(second, first, relation, product);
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
