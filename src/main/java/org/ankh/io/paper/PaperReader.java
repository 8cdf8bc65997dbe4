package org.ankh.io.paper;

import java.nio.file.Path;
import java.util.Arrays;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.GlobalMoments;
import org.ankh.io.frame.TextFrameReader;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.ankh.model.Moments;

/**
 * Reads the two input files of the ANKH paper's own code. The first has coordinates in Tinker's format. The second has
 * the edge of the cubic cell, and then each atom's moments in the laboratory frame.
 */
public final class PaperReader extends TextFrameReader {
    /** The Coulomb constant of the paper's code. */
    private static final double COULOMB = 332.063714;

    private final Path multipoles;
    private int field;

    public PaperReader(TextFile file, Path multipoles, FileDivision division, ReadLog log) {
        super(file, division, log);
        this.multipoles = multipoles;
    }

    @Override
    public FramePositions head() {
        AtomCount count = AtomCount.read(file);
        skipBoxLine(file, count);
        return startBlock(count);
    }

    @Override
    public FrameContents body(FramePositions sites) {
        for (int atom = sites.range().first(); atom < sites.range().end(); atom++) {
            Line line = block().advance(atom);
            line.separateNumbers(2);
            sites.add(line, 2);
        }
        block().leave();
        if (file.advance()) {
            throw file.line()
                    .error("the file goes on after " + block().count() + "; with --multipoles it holds one frame");
        }
        try (TextFile numbers = log.open(multipoles)) {
            double edge = next(numbers, "the edge of the box");
            Cell cell = Cells.ofParameters(numbers.line().place(), edge, edge, edge, 90, 90, 90);
            GlobalMoments moments = new GlobalMoments(Moments.QUADRUPOLES, COULOMB);
            return moments.finish(cell, readMoments(numbers, sites.range(), moments.start(sites.range())));
        }
    }

    /** Skips the second line, as the paper's code does, unless that line is already the first atom. */
    private static void skipBoxLine(TextFile file, AtomCount count) {
        Line line = count.advance(file, 0);
        line.separateNumbers(2);
        if (!line.isNumber(1) && line.isNumber(2) && line.isNumber(3) && line.isNumber(4)) {
            file.hold();
        }
    }

    private AtomRows readMoments(TextFile numbers, AtomRange range, AtomRows rows) {
        double[] values = new double[Moments.QUADRUPOLE + 9];
        String what = "one of the 13 moments for each of the " + range.total() + " atoms";
        for (int atom = 0; atom < range.total(); atom++) {
            Arrays.setAll(values, i -> next(numbers, what));
            if (range.holds(atom)) {
                int row = rows.add();
                for (int column = 0; column < Moments.QUADRUPOLE; column++) {
                    rows.set(row, column, values[column]);
                }
                double[] tensor = Arrays.copyOfRange(values, Moments.QUADRUPOLE, values.length);
                tensor[3] = tensor[1];
                tensor[6] = tensor[2];
                tensor[7] = tensor[5];
                GlobalMoments.setQuadrupole(rows, row, tensor);
            }
        }
        if (field < numbers.line().count() || numbers.advance()) {
            throw numbers.line().error("there are more than 13 moments for each of the " + range.total() + " atoms");
        }
        return rows;
    }

    private double next(TextFile numbers, String what) {
        if (field == numbers.line().count()) {
            numbers.require(what).separateNumbers(0);
            field = 0;
        }
        return numbers.line().number(field++, what);
    }
}
