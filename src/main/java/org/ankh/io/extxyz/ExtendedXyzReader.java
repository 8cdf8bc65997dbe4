package org.ankh.io.extxyz;

import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.GlobalMoments;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.Moments;
import org.jspecify.annotations.Nullable;

/** Reads extended XYZ. Each frame has its own cell, columns and moments. */
public final class ExtendedXyzReader implements FrameSource {
    private final ReadLog log;
    private final double[] tensor = new double[9];
    private @Nullable GlobalMoments moments;

    public ExtendedXyzReader(ReadLog log) {
        this.log = log;
    }

    @Override
    public Frame read(TextFile file, AtomLines sites) {
        AtomCount count = AtomCount.read(file);
        ExtendedXyzHeader header = new ExtendedXyzHeader(headerLine(file), log);
        Cell cell = header.cell();
        ExtendedXyzColumns columns = ExtendedXyzColumns.of(header.properties(), header.line(), log);
        if (moments == null) {
            moments = new GlobalMoments(columns.kind());
            if (!columns.named()) {
                log.warn(header.line().place() + ": there is no Properties; the fifth column is taken as the charge");
            }
        } else if (moments.kind() != columns.kind()) {
            throw header.line().error("this frame has other orders of moments than the first");
        }
        readAtoms(file, count, columns, sites, moments);
        count.checkEnd(file);
        return new Frame(cell, sites.positions(), moments.finish(count.atoms()));
    }

    private void readAtoms(
            TextFile file, AtomCount count, ExtendedXyzColumns columns, AtomLines sites, GlobalMoments into) {
        int decimalsAbove = 0;
        for (int atom = 0; atom < count.atoms(); atom++) {
            Line line = count.advance(file, atom);
            checkFields(line, columns);
            readMoments(line, columns, sites.add(line, columns.position()), into);
            int last = line.count() - 1;
            int point = line.indexOf(last, '.');
            int decimals = point < 0 ? 0 : line.width(last) - point;
            if (!file.terminated() && decimals < decimalsAbove) {
                log.warn(line.place() + ": the file stops at " + line.quoted(last)
                        + ", with fewer decimals than the line above; is it truncated?");
            }
            decimalsAbove = decimals;
        }
    }

    /** The comment line may be blank, but a blank line may also precede it. */
    private static Line headerLine(TextFile file) {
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

    private static void checkFields(Line line, ExtendedXyzColumns columns) {
        if (line.count() < columns.fields()) {
            line.separateNumbers(0);
        }
        if (line.count() != columns.fields()) {
            String expected = columns.named()
                    ? "Properties describes " + columns.fields()
                    : "without Properties it must have 5 (symbol, x, y, z, charge); name the columns, as in"
                            + " Properties=species:S:1:pos:R:3:charge:R:1";
            throw line.error("the line has " + line.count() + " columns, but " + expected);
        }
    }

    private void readMoments(Line line, ExtendedXyzColumns columns, int atom, GlobalMoments into) {
        into.set(atom, 0, columns.charge() < 0 ? 0 : line.number(columns.charge(), "the charge"));
        for (int axis = 0; columns.dipole() >= 0 && axis < 3; axis++) {
            into.set(atom, Moments.DIPOLE + axis, line.number(columns.dipole() + axis, "a dipole component"));
        }
        if (columns.quadrupole() >= 0) {
            for (int i = 0; i < tensor.length; i++) {
                tensor[i] = line.number(columns.quadrupole() + i, "a quadrupole component");
            }
            into.setQuadrupole(atom, tensor);
        }
    }
}
