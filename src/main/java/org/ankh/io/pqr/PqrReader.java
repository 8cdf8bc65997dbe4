package org.ankh.io.pqr;

import java.nio.file.Path;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.GlobalMoments;
import org.ankh.io.frame.TextFrameReader;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.jspecify.annotations.Nullable;

/** Reads PQR files, whose atoms end with x, y, z, charge and radius, and the coordinates of PDB files. */
public final class PqrReader extends TextFrameReader {
    private final PqrRecords records;
    private final int atoms;

    /** Null if the file is read only for its coordinates. */
    private final @Nullable PqrFirstPass firstPass;

    private final GlobalMoments moments = new GlobalMoments(Moments.CHARGES, Topology.COULOMB);
    private @Nullable Cell cell;
    private boolean inModel;
    private boolean started;

    private PqrReader(Path path, int atoms, @Nullable PqrFirstPass firstPass, FileDivision division, ReadLog log) {
        super(log.open(path), division, log);
        this.atoms = atoms;
        this.firstPass = firstPass;
        records = new PqrRecords(file, log);
    }

    public static PqrReader withCharges(Path path, FileDivision division, ReadLog log) {
        PqrFirstPass firstPass = PqrFirstPass.of(path, log);
        return new PqrReader(path, firstPass.atoms(), firstPass, division, log);
    }

    /** Reads only the coordinates, for a main input of so many atoms. */
    public static PqrReader positionsOnly(Path path, int atoms, FileDivision division, ReadLog log) {
        return new PqrReader(path, atoms, null, division, log);
    }

    @Override
    public FramePositions head() {
        records.next();
        records.hold();
        return sites(atoms, records.line().lineNumber());
    }

    @Override
    public FrameContents body(FramePositions sites) {
        AtomRows rows = firstPass == null ? null : moments.start(sites.range());
        long count = 0;
        boolean cellGiven = false;
        for (PqrRecords.Kind kind = records.next(); !ends(kind, count); kind = records.next()) {
            if (kind == PqrRecords.Kind.ATOM) {
                if (count < atoms && sites.range().holds((int) count)) {
                    atom(sites, rows);
                }
                count++;
            } else if (kind == PqrRecords.Kind.CELL) {
                cellGiven |= takeCell(cellGiven && count > 0);
            } else if (kind == PqrRecords.Kind.MODEL && count > 0) {
                throw records.line().error("a MODEL starts before the last one's ENDMDL");
            } else {
                inModel |= kind == PqrRecords.Kind.MODEL;
            }
        }
        if (count != atoms) {
            String expected = started || firstPass != null ? "the first has " : "the system has ";
            throw new InputException(sites.place() + ": this frame has " + count + " atoms, but " + expected + atoms);
        }
        inModel = false;
        started = true;
        return rows == null ? FrameContents.of(cell) : moments.finish(cell, rows);
    }

    /**
     * Whether a record ends the frame. In a file of coordinates, END outside a MODEL does so only once the frame has
     * all its atoms, since some programs write END after each chain.
     */
    private boolean ends(PqrRecords.Kind kind, long count) {
        if (kind == PqrRecords.Kind.OVER && inModel) {
            throw records.line().error("the file is truncated: it ends before ENDMDL");
        }
        boolean framed = firstPass == null ? inModel || count >= atoms : firstPass.framed();
        return kind == PqrRecords.Kind.OVER || (kind == PqrRecords.Kind.END && count > 0 && framed);
    }

    /**
     * Takes a CRYST1 record, and returns whether it gives a cell. {@code again} says that the frame has one already.
     */
    private boolean takeCell(boolean again) {
        Cell given = records.cell();
        if (again && given != null && !given.equals(cell)) {
            throw records.line().error("this CRYST1 differs from the one that the earlier atoms of the system have");
        }
        cell = again ? cell : given;
        return given != null;
    }

    private void atom(FramePositions sites, @Nullable AtomRows rows) {
        if (rows == null) {
            sites.add(records.position(), 0);
            return;
        }
        Line line = records.line();
        int x = records.firstNumber();
        if (x < 0) {
            throw line.error("the record does not end with exactly five numbers: x, y, z, charge and radius");
        }
        sites.add(line, x);
        rows.set(rows.add(), 0, line.number(x + 3, "the charge"));
        if (line.number(x + 4, "the radius") < 0) {
            throw line.error("the radius is negative; are charge and radius swapped?");
        }
    }

    @Override
    public boolean hasNext() {
        return records.peek();
    }
}
