package org.ankh.io.extxyz;

import java.util.Objects;
import java.util.stream.DoubleStream;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.GlobalMoments;
import org.ankh.io.frame.TextFrameReader;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.jspecify.annotations.Nullable;

/** Reads extended XYZ. Each frame is a system of its own, with its own atoms, cell, columns and moments. */
public final class ExtendedXyzReader extends TextFrameReader {
    private final boolean withMoments;
    private final boolean slab;
    private final double[] tensor = new double[9];
    private @Nullable ExtendedXyzHeader header;
    private @Nullable GlobalMoments moments;

    /** Without {@code withMoments} only coordinates are read. With {@code slab}, a cell's third vector is dropped. */
    public ExtendedXyzReader(TextFile file, boolean withMoments, boolean slab, FileDivision division, ReadLog log) {
        super(file, division, log);
        this.withMoments = withMoments;
        this.slab = slab;
    }

    @Override
    public boolean independent() {
        return true;
    }

    @Override
    public FramePositions head() {
        AtomCount count = AtomCount.read(file);
        header = new ExtendedXyzHeader(headerLine(), log);
        return startBlock(count);
    }

    @Override
    public FrameContents body(FramePositions sites) {
        ExtendedXyzHeader keys = Objects.requireNonNull(header);
        ExtendedXyzColumns columns = ExtendedXyzColumns.of(keys.properties(), keys.line(), withMoments, log);
        if (moments == null || moments.kind() != columns.kind()) {
            moments = new GlobalMoments(columns.kind(), Topology.COULOMB);
        }
        AtomRows rows = withMoments ? moments.start(sites.range()) : null;
        readAtoms(columns, sites, rows);
        block().leave();
        Cell cell = ExtendedXyzCell.of(keys, vectorLines(), slab, log);
        if (file.peek() && file.line().count() > 3 && !startsFrame(file.line())) {
            throw file.line().error("the file goes on after " + block().count() + ", and this line starts no frame");
        }
        return rows == null ? FrameContents.of(cell) : moments.finish(cell, rows);
    }

    /** Whether a line is the count of a next frame, which may be followed by a title but not by an atom's numbers. */
    private static boolean startsFrame(Line line) {
        return line.isInteger(0) && !(line.looksNumeric(2) && line.looksNumeric(3));
    }

    /** ASE can write the cell as up to three lines after the atoms: VEC1 x y z, and so on. */
    private double[] vectorLines() {
        DoubleStream.Builder components = DoubleStream.builder();
        for (int vector = 1; vector <= 3 && file.peek() && file.line().startsWith(0, "vec" + vector); vector++) {
            Line line = file.require("the cell");
            for (int axis = 1; axis <= 3; axis++) {
                components.add(line.number(axis, "a component of the cell"));
            }
        }
        return components.build().toArray();
    }

    private void readAtoms(ExtendedXyzColumns columns, FramePositions sites, @Nullable AtomRows rows) {
        int decimalsAbove = -1;
        for (int atom = sites.range().first(); atom < sites.range().end(); atom++) {
            Line line = block().advance(atom);
            columns.check(line);
            sites.add(line, columns.position());
            if (rows != null) {
                readMoments(line, columns, rows);
            }
            int last = line.count() - 1;
            if (!file.terminated() && line.decimals(last) < decimalsAbove) {
                log.warn(line.place() + ": the file stops at " + line.quoted(last)
                        + ", with fewer decimals than the line above; is it truncated?");
            }
            decimalsAbove = line.decimals(last);
        }
    }

    /** Reads the comment line. If that is blank and the next line has the header's keys, the next line is meant. */
    private Line headerLine() {
        Line line = file.line();
        if (!file.advanceAny()) {
            throw line.error("the file is truncated: it ends after the atom count");
        }
        Line own = line.part(line.rest(0));
        if (own.count() == 0 && file.advance()) {
            if (ExtendedXyzHeader.marks(line)) {
                return line;
            }
            file.hold();
        }
        return own;
    }

    private void readMoments(Line line, ExtendedXyzColumns columns, AtomRows rows) {
        int row = rows.add();
        rows.set(row, 0, columns.charge() < 0 ? 0 : line.number(columns.charge(), "the charge"));
        for (int axis = 0; columns.dipole() >= 0 && axis < 3; axis++) {
            rows.set(row, Moments.DIPOLE + axis, line.number(columns.dipole() + axis, "a dipole component"));
        }
        if (columns.quadrupole() >= 0) {
            for (int i = 0; i < tensor.length; i++) {
                tensor[i] = line.number(columns.quadrupole() + i, "a quadrupole component");
            }
            GlobalMoments.setQuadrupole(rows, row, tensor);
        }
    }
}
