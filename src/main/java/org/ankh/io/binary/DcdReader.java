package org.ankh.io.binary;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.Snapshot;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.Division;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Reads DCD: Fortran records in either byte order, with marks of 4 or 8 bytes around each. After a header, each frame
 * has an optional cell and then all x, all y and all z, in Å.
 */
public final class DcdReader implements FrameSource {
    private static final int HEADER_BYTES = 84;
    private static final int CONTROLS = 20;

    /** Among the header's controls. Those after {@code FIXED} count only if there is a version. */
    private static final int FRAMES = 0;

    private static final int FIXED = 8;
    private static final int HAS_CELL = 10;
    private static final int FOURTH_AXIS = 11;
    private static final int CHARGES = 12;
    private static final int VERSION = 19;

    /** Later versions, which only CHARMM writes, give the cell as a symmetric matrix. */
    private static final int LAST_WITH_ANGLES = 25;

    private final BinaryFile file;
    private final Division division;
    private final ReadLog log;
    private final int[] controls = new int[CONTROLS];
    private boolean longMarks;
    private int atoms;

    /** With fixed atoms, frames after the first hold only the others, which are listed here from 0. */
    private int[] free = new int[0];

    private float[][] positions = new float[3][0];

    public DcdReader(Path path, Division division, ReadLog log) {
        this.division = division;
        this.log = log;
        file = new BinaryFile(path);
    }

    public static boolean recognises(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        return text.indexOf(0) >= 0
                && text.indexOf(0) < 4
                && (text.startsWith("CORD", 4) || text.startsWith("CORD", 8));
    }

    private void readHeader() {
        byte[] head = BinaryFile.head(file.path());
        longMarks = head[4] != 'C';
        file.order(head[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        mark(HEADER_BYTES, "the header");
        file.nextInt();
        Arrays.setAll(controls, i -> file.nextInt());
        mark(HEADER_BYTES, "the header");
        if (controls[VERSION] == 0) {
            Arrays.fill(controls, FIXED + 1, CONTROLS, 0);
        }
        long title = longMarks ? file.nextLong() : Integer.toUnsignedLong(file.nextInt());
        file.skip(Math.max(0, Math.min(title, Integer.MAX_VALUE)));
        mark(title, "the title");
        mark(Integer.BYTES, "the atom count");
        atoms = file.nextInt();
        mark(Integer.BYTES, "the atom count");
        if (atoms <= 0 || controls[FIXED] < 0 || controls[FIXED] > atoms) {
            throw file.error(
                    "the header is damaged: it gives " + atoms + " atoms, " + controls[FIXED] + " of them fixed");
        }
        if (controls[FIXED] > 0) {
            readFreeAtoms(atoms - controls[FIXED]);
        }
        if (!file.hasMore()) {
            throw file.error("the file has no frame");
        }
    }

    private void readFreeAtoms(int count) {
        mark((long) Integer.BYTES * count, "the list of free atoms");
        IntStream.Builder list = IntStream.builder();
        for (int i = 0; i < count; i++) {
            int atom = file.nextInt();
            if (atom < 1 || atom > atoms) {
                throw file.error("the list of free atoms is damaged: it names atom " + atom);
            }
            list.add(atom - 1);
        }
        free = list.build().toArray();
        mark((long) Integer.BYTES * count, "the list of free atoms");
    }

    @Override
    public AtomLines head() {
        if (atoms == 0) {
            readHeader();
        }
        file.startFrame();
        if (!file.hasMore()) {
            throw file.error("the file is truncated: its header announces " + controls[FRAMES] + " frames");
        }
        return new AtomLines(file.path(), file.place(), division.range(atoms), log);
    }

    @Override
    public Snapshot body(AtomLines sites) {
        AtomRange range = sites.range();
        Cell cell = controls[HAS_CELL] == 0 ? null : readCell();
        boolean onlyFree = controls[FIXED] > 0 && file.frame() > 1;
        long bytes = (long) Float.BYTES * (onlyFree ? free.length : atoms);
        positions = file.frame() == 1 ? new float[3][range.count()] : positions;
        for (float[] values : positions) {
            mark(bytes, "the coordinates");
            if (onlyFree) {
                readFree(values, range);
            } else {
                readRange(values, range);
            }
            mark(bytes, "the coordinates");
        }
        for (int extra : new int[] {FOURTH_AXIS, CHARGES}) {
            if (controls[extra] != 0) {
                mark(bytes, "the values after the coordinates");
                file.skip(bytes);
                mark(bytes, "the values after the coordinates");
            }
        }
        for (int row = 0; row < range.count(); row++) {
            sites.add(positions[0][row], positions[1][row], positions[2][row], 0);
        }
        return Snapshot.of(cell);
    }

    private void readRange(float[] values, AtomRange range) {
        file.skip((long) Float.BYTES * range.first());
        for (int row = 0; row < values.length; row++) {
            values[row] = file.nextFloat();
        }
        file.skip((long) Float.BYTES * (atoms - range.end()));
    }

    private void readFree(float[] values, AtomRange range) {
        for (int atom : free) {
            float value = file.nextFloat();
            if (range.holds(atom)) {
                values[atom - range.first()] = value;
            }
        }
    }

    /** The record is a, γ, b, β, α, c. Tinker writes the angles in degrees, and most others write their cosines. */
    private @Nullable Cell readCell() {
        double[] v = new double[6];
        mark((long) Double.BYTES * v.length, "the cell");
        Arrays.setAll(v, i -> file.checked(file.nextDouble()));
        mark((long) Double.BYTES * v.length, "the cell");
        if (v[0] == v[2] && v[2] == v[5] && (v[0] == 0 || v[0] == 1)) {
            return null;
        }
        if (controls[VERSION] > LAST_WITH_ANGLES) {
            return Cells.ofVectors(file.place(), v[0], v[1], v[3], v[1], v[2], v[4], v[3], v[4], v[5]);
        }
        double[] angles = {v[4], v[3], v[1]};
        if (Arrays.stream(angles).allMatch(angle -> Math.abs(angle) <= 1)) {
            Arrays.setAll(angles, i -> 90 - Math.toDegrees(Math.asin(angles[i])));
        }
        return Cells.ofParameters(file.place(), v[0], v[2], v[5], angles[0], angles[1], angles[2]);
    }

    private void mark(long bytes, String what) {
        long found = longMarks ? file.nextLong() : Integer.toUnsignedLong(file.nextInt());
        if (found != bytes) {
            throw file.error("the file is damaged: the record of " + what + " has " + found + " bytes, not " + bytes);
        }
    }

    @Override
    public boolean hasNext() {
        return file.hasMore() || file.frame() < controls[FRAMES];
    }

    @Override
    public double progress() {
        return file.progress();
    }

    @Override
    public void close() {
        file.close();
    }
}
