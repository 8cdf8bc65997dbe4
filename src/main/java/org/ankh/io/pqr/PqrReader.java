package org.ankh.io.pqr;

import java.util.List;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.GlobalMoments;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.Moments;

/** Reads PQR: an atom's last five numbers are x, y, z, charge and radius. Each MODEL is a frame. */
public final class PqrReader implements FrameSource {
    private static final int NUMBERS = 5;

    /** Record name, serial, atom, residue and residue number, of which neighbours may have run together. */
    private static final int LEADING_FIELDS = 3;

    private final ReadLog log;
    private final GlobalMoments moments = new GlobalMoments(Moments.CHARGES);
    private Cell cell = Cell.OPEN;

    public PqrReader(ReadLog log) {
        this.log = log;
    }

    public static boolean isAtom(Line line) {
        return line.startsWith(0, "atom") || line.startsWith(0, "hetatm");
    }

    @Override
    public Frame read(TextFile file, AtomLines sites) {
        Line line = file.line();
        boolean inModel = false;
        while (file.advance()) {
            if (isAtom(line)) {
                atom(line, sites);
            } else if (line.startsWith(0, "end") && sites.count() > 0) {
                inModel = false;
                break;
            } else {
                inModel |= line.startsWith(0, "model");
                other(line, sites);
            }
        }
        if (sites.count() == 0) {
            throw line.error("the file ends without an ATOM or HETATM record");
        }
        if (inModel) {
            throw line.error("the file is truncated: it ends before ENDMDL");
        }
        skipToNextFrame(file);
        return new Frame(cell, sites.positions(), moments.finish(sites.count()));
    }

    private void other(Line line, AtomLines sites) {
        String name = line.lowerCase(0);
        if (line.startsWith(0, "cryst")) {
            cell = cell(line);
        } else if (line.startsWith(0, "model") && sites.count() > 0) {
            throw line.error("a MODEL starts before the last one's ENDMDL");
        } else if (line.count() == 1 && ("atom".startsWith(name) || "hetatm".startsWith(name))) {
            throw line.error("the record " + line.quoted(0) + " is truncated");
        } else if (endsLikeAtom(line)) {
            throw line.error("the line has the numbers of an atom, but starts with " + line.quoted(0)
                    + " instead of ATOM or HETATM");
        }
    }

    private static void skipToNextFrame(TextFile file) {
        Line line = file.line();
        while (file.advance()) {
            if (isAtom(line) || line.startsWith(0, "model") || line.startsWith(0, "cryst") || endsLikeAtom(line)) {
                file.hold();
                return;
            }
        }
    }

    private static boolean endsLikeAtom(Line line) {
        line.separateNumbers(1);
        boolean decimals = line.count() > NUMBERS + 1;
        for (int field = line.count() - NUMBERS; decimals && field < line.count(); field++) {
            decimals = line.isNumber(field) && !line.isInteger(field);
        }
        return decimals && !line.startsWith(0, "remark");
    }

    private void atom(Line line, AtomLines sites) {
        line.separateNumbers(1);
        int end = line.count();
        // An element symbol may follow the radius.
        end -= line.looksNumeric(end - 1) || line.width(end - 1) > 4 ? 0 : 1;
        int x = end - NUMBERS;
        if (x < LEADING_FIELDS || !startsNumbers(line, x)) {
            throw line.error("the record does not end with exactly five numbers: x, y, z, charge and radius");
        }
        int atom = sites.add(line, x);
        moments.set(atom, 0, line.number(x + 3, "the charge"));
        if (line.number(x + 4, "the radius") < 0) {
            throw line.error("the radius is negative; are charge and radius swapped?");
        }
    }

    /** A number too many would precede x as a decimal; one too few would put the residue number in its place. */
    private static boolean startsNumbers(Line line, int x) {
        if (!line.looksNumeric(x) || line.indexOf(x - 1, '.') >= 0) {
            return false;
        }
        return !line.isInteger(x) || line.isInteger(x - 1);
    }

    private Cell cell(Line line) {
        if (!line.lowerCase(0).equals("cryst1") && line.width(0) > "cryst1".length()) {
            line.cut(0, "cryst1".length());
        }
        line.separateNumbers(1);
        double[] box = new double[6];
        for (int i = 0; i < box.length; i++) {
            box[i] = line.number(1 + i, i < 3 ? "a length of CRYST1" : "an angle of CRYST1");
        }
        if (box[0] == box[1] && box[1] == box[2] && (box[0] == 1 || box[0] == 0)) {
            log.note(line.place() + ": this CRYST1 is the placeholder for no cell; the boundary is open");
            return Cell.OPEN;
        }
        String group = line.rest(7).replace(" ", "").replace("\t", "");
        if (!List.of("", "1", "P1", "P11", "p1", "p11").contains(group)) {
            log.warn(line.place() + ": the space group is not applied; the file must hold every atom of the cell");
        }
        return Cells.ofParameters(line.place(), box);
    }
}
