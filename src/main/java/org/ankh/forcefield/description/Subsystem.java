package org.ankh.forcefield.description;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongConsumer;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * The raw parameters and positions of a whole system, or of some atoms with their bonded surroundings. A {@link
 * TopologyRecipe} makes a topology of it. Rows are in the order of the atoms' indices, and links lead to rows. As an
 * {@link AtomReporter}, it turns an error about a row into one that names the atom as its source does.
 */
public final class Subsystem implements AtomReporter {
    private final AtomRows rows;
    private final Cell cell;
    private final Table positions;
    private final AtomReporter reporter;
    private final SystemFacts facts;
    private final long @Nullable [] atoms;
    private final @Nullable BitSet own;
    private @Nullable Bonds bonds;

    /** For a whole system. */
    public Subsystem(AtomRows rows, Cell cell, Table positions, AtomReporter reporter) {
        this(rows, cell, positions, reporter, new SystemFacts(Ranks.single()), null, null);
    }

    Subsystem(
            AtomRows rows,
            Cell cell,
            Table positions,
            AtomReporter reporter,
            SystemFacts facts,
            long @Nullable [] atoms,
            @Nullable BitSet own) {
        this.rows = rows;
        this.cell = cell;
        this.positions = positions;
        this.reporter = reporter;
        this.facts = facts;
        this.atoms = atoms;
        this.own = own;
    }

    public AtomRows rows() {
        return rows;
    }

    /** The cell that the positions are in. */
    public Cell cell() {
        return cell;
    }

    public Table positions() {
        return positions;
    }

    public SystemFacts facts() {
        return facts;
    }

    /** A row's place in a file, from 0. */
    public int atom(int row) {
        return (int) index(row);
    }

    /** A row's global index, of any size. */
    long index(int row) {
        return atoms == null ? row : atoms[row];
    }

    /** The row of an atom that is among these. */
    public int row(long atom) {
        return atoms == null ? (int) atom : Arrays.binarySearch(atoms, atom);
    }

    /**
     * Whether a row is one of the atoms that were asked for. The other rows only surround those, and lack some of their
     * own links.
     */
    public boolean owns(int row) {
        return own == null || own.get(row);
    }

    /** The links as bonds. The first call makes the molecules whole. */
    public Bonds bonds() {
        if (bonds == null) {
            bonds = new Bonds(rows.ends(), rows.targets(), cell, positions, this);
        }
        return bonds;
    }

    /** Passes on the indices of the atoms that one row names, such as those of its local frame. */
    @FunctionalInterface
    public interface Naming {
        void forRow(int row, LongConsumer atoms);
    }

    /** For each row that was asked for, the rows of the atoms that it names, with the images that the bonds lead to. */
    public Adjacency namedAtoms(Bonds along, Naming naming) {
        Adjacency.Builder lists = new Adjacency.Builder(rows.count());
        for (int row = 0; row < rows.count(); row++) {
            int own = row;
            if (owns(row)) {
                naming.forRow(row, atom -> lists.add(row(atom), along.shift(own, row(atom))));
            }
            lists.finishAtom();
        }
        return lists.build();
    }

    /** Makes the molecules of a later frame whole, if there are bonds. */
    public void join(Cell later, Table laterPositions, AtomReporter laterReporter) {
        if (bonds != null) {
            bonds.join(later, laterPositions, laterReporter);
        }
    }

    @Override
    public InputException error(long row, String cause) {
        return reporter.error(index((int) row), cause);
    }

    @Override
    public void warn(long row, String cause) {
        if (owns((int) row)) {
            reporter.warn(index((int) row), cause);
        }
    }

    @Override
    public String name(long row) {
        return reporter.name(index((int) row));
    }
}
