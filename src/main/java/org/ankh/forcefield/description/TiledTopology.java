package org.ankh.forcefield.description;

import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;

/**
 * The atoms of one or more copies of a cell whose whole topology every rank holds, as after reading a small file. It
 * describes any atoms without a message.
 *
 * @param reporter words the faults of the cell's atoms
 */
public record TiledTopology(Topology unit, Copies copies, AtomReporter reporter) implements AtomSource {
    @Override
    public long atoms() {
        return copies.count() * unit.atoms();
    }

    @Override
    public long indexLimit() {
        return atoms();
    }

    @Override
    public RankTopology describe(Cell cell, long[] indices, Table positions) {
        Tiling tiling = new Tiling(unit.atoms(), copies);

        int[] atoms = new int[indices.length];
        for (int row = 0; row < atoms.length; row++) {
            atoms[row] = tiling.atom(indices[row]);
        }
        return new RankTopology() {
            @Override
            public Topology topology() {
                return unit;
            }

            @Override
            public int atom(int row) {
                return atoms[row];
            }

            @Override
            public long partner(int row, Adjacency links, int entry) {
                return links.shift(entry) == LatticeShift.NONE
                        ? indices[row] - atoms[row] + links.atom(entry)
                        : tiling.number(indices[row], links.shift(entry), links.atom(entry));
            }
        };
    }

    @Override
    public String name(long index) {
        return reporter.name(index % unit.atoms());
    }

    @Override
    public InputException error(long index, String cause) {
        return reporter.error(index % unit.atoms(), cause);
    }
}
