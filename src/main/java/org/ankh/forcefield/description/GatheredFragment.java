package org.ankh.forcefield.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Damping;
import org.ankh.forcefield.topology.FrameKind;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.Polarizability;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.ScaleFactors;
import org.ankh.forcefield.topology.Topology;
import org.ankh.forcefield.topology.TopologyBuilder;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.slf4j.LoggerFactory;

/** Makes a topology of a rank's own atoms, which are the first rows, and of their bonded surroundings. */
record GatheredFragment(AtomRecords records, int own, boolean warn) implements AtomReporter {
    private record Assembled(Topology topology, long[] indices) implements Fragment {
        @Override
        public int atom(int row) {
            return row;
        }

        @Override
        public long partner(int row, int entry) {
            return indices[topology.partners().links().atom(entry)];
        }
    }

    /** The kind and whether any atom is polarizable are those of the whole system. */
    Fragment assemble(Cell cell, Moments kind, boolean polarizable, ScaleFactors factors) {
        Bonds bonds = bonds(cell);
        PermanentTerm term = multipoles(kind, bonds);
        TopologyBuilder builder =
                new TopologyBuilder(bonds, this).scales(factors).term(term);
        for (int row = 0; row < own; row++) {
            for (int edge = records.firstEdge(row); edge != AtomRecords.NONE; edge = records.nextEdge(edge)) {
                if (!records.isBond(edge)) {
                    builder.pair(row, records.find(records.other(edge)), records.scales(edge));
                }
            }
        }
        if (polarizable) {
            builder.polarization(polarization(term), records::shareGroup);
        }
        long[] indices = new long[records.size()];
        Arrays.setAll(indices, records::index);
        return new Assembled(builder.build(Topology.COULOMB, false, own), indices);
    }

    /** Bonds that leave the surroundings are cut, and those that were given twice count once. */
    private Bonds bonds(Cell cell) {
        int[] ends = new int[records.size()];
        int[] bonded = new int[16];
        int size = 0;
        for (int row = 0; row < ends.length; row++) {
            int start = size;
            for (int edge = records.firstEdge(row); edge != AtomRecords.NONE; edge = records.nextEdge(edge)) {
                int other = records.isBond(edge) ? records.find(records.other(edge)) : IndexMap.ABSENT;
                if (other != IndexMap.ABSENT && Arrays.binarySearch(bonded, start, size, other) < 0) {
                    bonded = size == bonded.length ? Arrays.copyOf(bonded, 2 * size) : bonded;
                    bonded[size++] = other;
                    Arrays.sort(bonded, start, size);
                }
            }
            ends[row] = size;
        }
        return new Bonds(ends, bonded, cell, table(AtomRecords.POSITION, 3, records.size()), this);
    }

    private PermanentTerm multipoles(Moments kind, Bonds bonds) {
        FrameKind[] kinds = FrameKind.values();
        FrameKind[] frames = new FrameKind[own];
        Adjacency.Builder frameAtoms = new Adjacency.Builder(own);
        for (int row = 0; row < own; row++) {
            frames[row] = kinds[(int) records.get(row, Description.FRAME)];
            for (int axis = 1; axis <= 3 && records.get(row, Description.FRAME + axis) >= 0; axis++) {
                int other = records.find((long) records.get(row, Description.FRAME + axis));
                frameAtoms.add(other, bonds.shift(row, other));
            }
            frameAtoms.finishAtom();
        }
        return PermanentTerm.local(kind, table(0, kind.columns(), own), new int[0], frames, frameAtoms.build());
    }

    private PolarizationModel polarization(PermanentTerm source) {
        int[] species = new int[own];
        List<Polarizability> values = new ArrayList<>();
        for (int row = 0; row < own; row++) {
            Damping damping =
                    new Damping(records.get(row, Description.THOLE), records.get(row, Description.DIRECT_THOLE));
            values.add(new Polarizability(records.get(row, Description.POLARIZABILITY), damping));
            species[row] = row;
        }
        return new PolarizationModel(PolarizationMode.MUTUAL, source, species, values);
    }

    private Table table(int firstColumn, int columns, int rows) {
        Table table = new Table(columns, rows);
        for (int column = 0; column < columns; column++) {
            for (int row = 0; row < rows; row++) {
                table.column(column)[row] = records.get(row, firstColumn + column);
            }
        }
        return table;
    }

    @Override
    public InputException error(int atom, String cause) {
        return new InputException(name(atom) + " " + cause);
    }

    @Override
    public void warn(int atom, String cause) {
        if (warn && atom < own) {
            LoggerFactory.getLogger(GatheredFragment.class).warn("{} {}", name(atom), cause);
        }
    }

    @Override
    public String name(int atom) {
        return DistributedTopology.name(records.index(atom));
    }
}
