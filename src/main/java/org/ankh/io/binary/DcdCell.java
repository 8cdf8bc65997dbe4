package org.ankh.io.binary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ankh.io.frame.Cells;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Turns the six numbers of a DCD frame into its cell, for {@link DcdReader}. Programs write them in four layouts, and
 * the header does not say which. Among the layouts that give a sensible cell, one with the angles of the main input's
 * cell wins. Next comes one with the angles of a common simulation box. Failing that, the file's version and title
 * decide.
 */
final class DcdCell {
    /**
     * The version that cpptraj writes by default, and the one that it writes with {@code namdcell} or {@code shape}.
     */
    private static final int CPPTRAJ_DEFAULT = 21;

    private static final int CPPTRAJ_OTHER = 35;

    /** CHARMM has written the matrix since version 22, but most other programs claim version 24. */
    private static final int LAST_BORROWED_VERSION = 25;

    /** In degrees: of a box, a hexagonal prism, a rhombic dodecahedron and a truncated octahedron. */
    private static final double[] USUAL_ANGLES = {90, 60, 120, 109.4712206, 70.5287794};

    /** In degrees: what single precision, or a PDB file's two decimals, leave of an angle. */
    private static final double SAME_ANGLE = 0.006;

    /** In degrees: no simulation cell has an angle further than this from 90. */
    private static final double MOST_SKEW = 70;

    private final int version;
    private final boolean byCharmm;
    private final boolean byCpptraj;
    private final @Nullable Cell expected;
    private final ReadLog log;
    private @Nullable Layout chosen;

    private enum Layout {
        COSINES("a, cos γ, b, cos β, cos α, c"),
        DEGREES("a, γ, b, β, α, c"),
        EDGES_FIRST("a, b, c, α, β, γ"),
        MATRIX("CHARMM's symmetric matrix");

        private final String title;

        Layout(String title) {
            this.title = title;
        }

        /** a, b, c in Å and α, β, γ in degrees. An impossible angle is NaN. */
        double[] parameters(double[] v) {
            return switch (this) {
                case COSINES -> new double[] {v[0], v[2], v[5], angle(v[4]), angle(v[3]), angle(v[1])};
                case DEGREES -> new double[] {v[0], v[2], v[5], v[4], v[3], v[1]};
                case EDGES_FIRST -> v;
                case MATRIX -> Cells.parameters(vectors(v));
            };
        }

        private static double angle(double cosine) {
            return 90 - Math.toDegrees(Math.asin(cosine));
        }

        private static double[] vectors(double[] v) {
            return new double[] {v[0], v[1], v[3], v[1], v[2], v[4], v[3], v[4], v[5]};
        }
    }

    /** {@code expected} is the cell of the main input. */
    DcdCell(int version, String title, @Nullable Cell expected, ReadLog log) {
        this.version = version;
        this.expected = expected;
        this.log = log;
        byCharmm = title.startsWith("*");
        byCpptraj = title.toLowerCase(Locale.ROOT).contains("cpptraj");
    }

    /** The cell of a frame, or null for the placeholders that programs write for an open system. */
    @Nullable
    Cell of(double[] v, String place) {
        boolean edgesFirst = v[0] == v[1] && v[1] == v[2];
        if ((v[0] == 0 || v[0] == 1) && (edgesFirst || (v[0] == v[2] && v[2] == v[5]))) {
            return null;
        }
        if (v[1] == 0 && v[3] == 0 && v[4] == 0) {
            return Cells.ofParameters(place, Layout.COSINES.parameters(v));
        }
        // Joined trajectories may change their layout, so a choice lasts only while it makes sense.
        if (chosen == null || !sensible(chosen, v)) {
            chosen = choose(v, place);
        }
        return chosen == Layout.MATRIX
                ? Cells.ofVectors(place, Layout.vectors(v))
                : Cells.ofParameters(place, chosen.parameters(v));
    }

    private Layout choose(double[] v, String place) {
        List<Layout> layouts = byHeader(v);
        Layout likeliest = layouts.get(0);
        layouts.removeIf(layout -> !sensible(layout, v));
        layouts.sort(Comparator.comparingInt(layout -> -evidence(layout, v)));
        if (layouts.isEmpty()) {
            return likeliest;
        }
        Layout best = layouts.get(0);
        boolean sure = byCharmm || version <= LAST_BORROWED_VERSION;
        if (layouts.size() > 1 && !sure && evidence(best, v) == evidence(layouts.get(1), v)) {
            log.note(place + ": the cell is read as " + best.title + ", which gives "
                    + Cells.describe(best.parameters(v)) + "; it could also be " + layouts.get(1).title);
        }
        return best;
    }

    /** The layouts that the version and the title allow, the likeliest first. */
    private List<Layout> byHeader(double[] v) {
        boolean small = Math.abs(v[1]) <= 1 && Math.abs(v[3]) <= 1 && Math.abs(v[4]) <= 1;
        List<Layout> layouts = new ArrayList<>();
        if (small) {
            layouts.add(Layout.COSINES);
        } else {
            layouts.add(Layout.DEGREES);
            boolean cpptraj = version == CPPTRAJ_DEFAULT || (byCpptraj && version != CPPTRAJ_OTHER);
            layouts.add(cpptraj ? 0 : 1, Layout.EDGES_FIRST);
        }
        boolean late = version > LAST_BORROWED_VERSION;
        if (late || (byCharmm && version > CPPTRAJ_DEFAULT)) {
            // LOOS writes degrees under version 27, and cpptraj cosines under 35.
            boolean first = byCharmm || (small ? version != CPPTRAJ_OTHER && !byCpptraj : version >= CPPTRAJ_OTHER);
            layouts.add(first ? 0 : small ? layouts.size() : 1, Layout.MATRIX);
        }
        return layouts;
    }

    private static boolean sensible(Layout layout, double[] v) {
        double[] cell = layout.parameters(v);
        double sum = cell[3] + cell[4] + cell[5];
        return sum < 360
                && IntStream.range(0, 3)
                        .allMatch(i -> cell[i] > 0 && Math.abs(cell[3 + i] - 90) <= MOST_SKEW && 2 * cell[3 + i] < sum)
                && (layout != Layout.MATRIX || (v[0] > 0 && v[0] * v[2] > v[1] * v[1] && v[0] * v[5] > v[3] * v[3]));
    }

    /** How well a layout fits: 2 if it gives the main input's angles, 1 if it gives common ones, and otherwise 0. */
    private int evidence(Layout layout, double[] v) {
        double[] angles = Arrays.copyOfRange(layout.parameters(v), 3, 6);
        // Any small cosines, taken as a matrix, give what is nearly a box.
        if (layout == Layout.MATRIX && Arrays.stream(angles).allMatch(angle -> same(angle, 90))) {
            return 0;
        }
        if (expected != null && expected.periodic()) {
            double[] main = Cells.parameters(expected.lattice().components(3));
            if (IntStream.range(0, 3).allMatch(i -> same(angles[i], main[3 + i]))) {
                return 2;
            }
        }
        // With its edges first, a monoclinic cell whose c is 60 Å would pass for a hexagonal one.
        if (layout == Layout.EDGES_FIRST && !byCpptraj && version != CPPTRAJ_DEFAULT && angles[0] != angles[2]) {
            return 0;
        }
        return Arrays.stream(angles)
                        .allMatch(angle -> Arrays.stream(USUAL_ANGLES).anyMatch(usual -> same(angle, usual)))
                ? 1
                : 0;
    }

    private static boolean same(double angle, double other) {
        return Math.abs(angle - other) < SAME_ANGLE;
    }
}
