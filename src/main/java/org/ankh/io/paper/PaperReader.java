package org.ankh.io.paper;

import java.nio.file.Path;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.AtomCount;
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

/** Reads the pair of files of the paper's own code: Tinker-style coordinates, and a cube's edge with global moments. */
public final class PaperReader implements FrameSource {
    /** The Coulomb constant of the paper's code. */
    private static final double COULOMB = 332.063714;

    private final Path multipoles;
    private final ReadLog log;
    private int field;

    public PaperReader(Path multipoles, ReadLog log) {
        this.multipoles = multipoles;
        this.log = log;
    }

    @Override
    public Frame read(TextFile file, AtomLines sites) {
        AtomCount count = AtomCount.read(file);
        skipBoxLine(file, count);
        for (int atom = 0; atom < count.atoms(); atom++) {
            Line line = count.advance(file, atom);
            line.separateNumbers(2);
            sites.add(line, 2);
        }
        if (file.advance()) {
            throw file.line().error("the file goes on after " + count + "; with --multipoles it holds one frame");
        }
        try (TextFile numbers = log.open(multipoles)) {
            double edge = next(numbers, "the edge of the box");
            Cell cell = Cells.ofParameters(numbers.line().place(), edge, edge, edge, 90, 90, 90);
            Topology global = readMoments(numbers, count.atoms());
            return new Frame(cell, sites.positions(), global.withCoulomb(COULOMB));
        }
    }

    /** The format discards its second line. Where that is blank, or is already the first atom, no atom is lost. */
    private static void skipBoxLine(TextFile file, AtomCount count) {
        Line line = count.advance(file, 0);
        line.separateNumbers(2);
        if (!line.isNumber(1) && line.isNumber(2) && line.isNumber(3) && line.isNumber(4)) {
            file.hold();
        }
    }

    private Topology readMoments(TextFile numbers, int atoms) {
        GlobalMoments moments = new GlobalMoments(Moments.QUADRUPOLES);
        double[] tensor = new double[9];
        String what = "one of the 13 moments for each of the " + atoms + " atoms";
        for (int atom = 0; atom < atoms; atom++) {
            for (int column = 0; column < Moments.QUADRUPOLE; column++) {
                moments.set(atom, column, next(numbers, what));
            }
            for (int i = 0; i < tensor.length; i++) {
                tensor[i] = next(numbers, what);
            }
            tensor[3] = tensor[1];
            tensor[6] = tensor[2];
            tensor[7] = tensor[5];
            moments.setQuadrupole(atom, tensor);
        }
        if (field < numbers.line().count() || numbers.advance()) {
            throw numbers.line().error("there are more than 13 moments for each of the " + atoms + " atoms");
        }
        return moments.finish(atoms);
    }

    private double next(TextFile numbers, String what) {
        if (field == numbers.line().count()) {
            numbers.require(what).separateNumbers(0);
            field = 0;
        }
        return numbers.line().number(field++, what);
    }
}
