package org.ankh.io.tinker;

import java.util.List;
import org.ankh.io.frame.Cells;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.jspecify.annotations.Nullable;

/** Works out the cell of a Tinker system, from the key's box keywords or from a frame's box line. */
final class TinkerBox {
    /** The keywords of a, b, c, α, β, γ, then the aliases of the lengths. */
    static final List<String> KEYWORDS =
            List.of("a-axis", "b-axis", "c-axis", "alpha", "beta", "gamma", "x-axis", "y-axis", "z-axis");

    private static final int VALUES = 6;

    private final double[] values = new double[VALUES];
    private final long[] lines = new long[VALUES];
    private final ReadLog log;
    private String place = "";
    private String shape = "";
    private String shapePlace = "";

    TinkerBox(ReadLog log) {
        this.log = log;
    }

    /** Takes a line of the key, and returns whether it is about the box. */
    boolean accept(String keyword, Line line) {
        if (keyword.equals("octahedron") || keyword.equals("dodecahedron")) {
            if (!shape.isEmpty() && !shape.equals(keyword)) {
                throw line.error("the cell cannot be both an octahedron and a dodecahedron");
            }
            shape = keyword;
            shapePlace = line.place();
            return true;
        }
        int index = KEYWORDS.indexOf(keyword) % VALUES;
        if (index < 0) {
            return false;
        }
        if (lines[index] > 0) {
            log.warn(line.place() + ": " + keyword + " repeats the box keyword on line " + lines[index]
                    + "; as in Tinker, the first counts");
        }
        if (values[index] == 0) {
            values[index] = line.number(1, "the value of " + keyword);
            lines[index] = line.lineNumber();
            place = line.place();
        }
        return true;
    }

    /** The cell of a frame without a box line, if the key has one. */
    @Nullable
    Cell ofKey() {
        if (lines[0] + lines[1] + lines[2] > 0) {
            return cell(place, values.clone(), Math.max(values[0], Math.max(values[1], values[2])));
        }
        return null;
    }

    /** Refuses angles or a shape for a frame that has no cell. */
    void checkShape(Cell cell) {
        if (!cell.periodic() && lines[0] + lines[1] + lines[2] == 0 && (!place.isEmpty() || !shape.isEmpty())) {
            throw new InputException((place.isEmpty() ? shapePlace : place) + ": the cell has a shape but no a-axis");
        }
    }

    /** Applies the key's octahedron or dodecahedron, which Tinker's trajectories store as a box with right angles. */
    Cell shaped(Cell cell) {
        Lattice lattice = cell.lattice();
        boolean box = cell.periods() == 3
                && lattice.metric(0, 1) == 0
                && lattice.metric(0, 2) == 0
                && lattice.metric(1, 2) == 0;
        return box && !shape.isEmpty() ? cell(shapePlace, new double[] {lattice.length(0), 0, 0, 0, 0, 0}, 1) : cell;
    }

    /** The cell of a box line. Some programs write zeros for no box, and the key's cell then applies. */
    @Nullable
    Cell ofLine(Line line) {
        line.separateNumbers(0);
        double[] box = new double[VALUES];
        for (int i = 0; i < Math.min(VALUES, line.count()); i++) {
            box[i] = line.number(i, "the box line's " + KEYWORDS.get(i));
            if (i > 0 && i < 3 && (box[i] == 0) != (box[0] == 0)) {
                throw line.error("the cell is flat: one of its lengths is zero");
            }
        }
        return box[0] == 0 ? ofKey() : cell(line.place(), box, box[0]);
    }

    private Cell cell(String where, double[] box, double missingLength) {
        for (int i = 0; i < VALUES; i++) {
            if (box[i] == 0) {
                box[i] = i < 3 ? missingLength : 90;
            }
        }
        if (shape.isEmpty() || box[0] <= 0) {
            return Cells.ofParameters(where, box);
        }
        double a = box[0];
        double height = shape.equals("octahedron") ? a / 2 : a / Math.sqrt(2);
        return Cells.ofVectors(where, a, 0, 0, 0, a, 0, a / 2, a / 2, height);
    }
}
