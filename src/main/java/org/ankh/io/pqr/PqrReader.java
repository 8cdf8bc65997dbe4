package org.ankh.io.pqr;

import java.nio.file.Path;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.GlobalMoments;
import org.ankh.io.frame.Snapshot;
import org.ankh.io.frame.TextFrames;
import org.ankh.io.share.Division;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Moments;
import org.jspecify.annotations.Nullable;

/** Reads PQR, where an atom's last five numbers are x, y, z, charge and radius, and the coordinates of PDB. */
public final class PqrReader extends TextFrames {
    private final PqrRecords records;
    private final int atoms;

    /** Null where only the coordinates count. */
    private final @Nullable PqrSurvey survey;

    private final GlobalMoments moments = new GlobalMoments(Moments.CHARGES, Topology.COULOMB);
    private @Nullable Cell cell;
    private boolean inModel;
    private boolean started;

    private PqrReader(Path path, int atoms, @Nullable PqrSurvey survey, Division division, ReadLog log) {
        super(log.open(path), division, log);
        this.atoms = atoms;
        this.survey = survey;
        records = new PqrRecords(file, log);
    }

    public static PqrReader withCharges(Path path, Division division, ReadLog log) {
        PqrSurvey survey = PqrSurvey.of(path, log);
        return new PqrReader(path, survey.atoms(), survey, division, log);
    }

    /** For a system whose number of atoms is known. */
    public static PqrReader positionsOnly(Path path, int atoms, Division division, ReadLog log) {
        return new PqrReader(path, atoms, null, division, log);
    }

    @Override
    public AtomLines head() {
        records.next();
        records.hold();
        return sites(atoms, records.line().lineNumber());
    }

    @Override
    public Snapshot body(AtomLines sites) {
        AtomRows rows = survey == null ? null : moments.start(sites.range());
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
            String expected = started || survey != null ? "the first has " : "the system has ";
            throw new InputException(sites.place() + ": this frame has " + count + " atoms, but " + expected + atoms);
        }
        inModel = false;
        started = true;
        return rows == null ? Snapshot.of(cell) : moments.finish(cell, rows);
    }

    /** Where only coordinates count, END outside a MODEL ends a frame once it has all atoms. */
    private boolean ends(PqrRecords.Kind kind, long count) {
        if (kind == PqrRecords.Kind.OVER && inModel) {
            throw records.line().error("the file is truncated: it ends before ENDMDL");
        }
        boolean framed = survey == null ? inModel || count >= atoms : survey.framed();
        return kind == PqrRecords.Kind.OVER || (kind == PqrRecords.Kind.END && count > 0 && framed);
    }

    /** Returns whether the record gives a cell. */
    private boolean takeCell(boolean again) {
        Cell given = records.cell();
        if (again && given != null && !given.equals(cell)) {
            throw records.line().error("this CRYST1 differs from the one that the earlier atoms of the system have");
        }
        cell = again ? cell : given;
        return given != null;
    }

    private void atom(AtomLines sites, @Nullable AtomRows rows) {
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
