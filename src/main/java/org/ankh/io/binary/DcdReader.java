package org.ankh.io.binary;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.share.AtomRange;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.ByteSource;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Reads DCD trajectories. The file consists of Fortran records in either byte order, and a mark of 4 or 8 bytes before
 * and after each record gives its length. After the header, each frame has an optional cell and then all x, all y and
 * all z, in Å.
 */
public final class DcdReader extends BinaryFrameReader {
    private static final int HEADER_BYTES = 84;
    private static final int CONTROLS = 20;

    /** Indices of the header's 20 control numbers. Those after {@code FIXED} count only if the version is not 0. */
    private static final int FRAMES = 0;

    private static final int FIXED = 8;
    private static final int HAS_CELL = 10;
    private static final int FOURTH_AXIS = 11;
    private static final int CHARGES = 12;
    private static final int VERSION = 19;

    private static final int TITLE_WIDTH = 80;

    private final @Nullable Cell expected;
    private @Nullable DcdCell cells;
    private final int[] controls = new int[CONTROLS];
    private boolean longMarks;
    private int atoms;

    /** The atoms that move, counted from 0. If any are fixed, frames after the first hold only these. */
    private int[] free = new int[0];

    private float[][] positions = new float[3][0];

    /** {@code expected} is the cell of the main input, which helps to tell how the file's cells are laid out. */
    public DcdReader(Path path, @Nullable Cell expected, FileDivision division, ReadLog log) {
        super(path, division, log);
        this.expected = expected;
    }

    /** From a file's first bytes, as Latin-1. */
    public static boolean recognises(String head) {
        return head.lastIndexOf(0, 3) >= 0 && (head.startsWith("CORD", 4) || head.startsWith("CORD", 8));
    }

    private void readHeader() {
        String head = ByteSource.head(file.path());
        longMarks = head.charAt(4) != 'C';
        file.order(head.charAt(0) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        mark(HEADER_BYTES, "the header");
        file.nextInt();
        Arrays.setAll(controls, i -> file.nextInt());
        mark(HEADER_BYTES, "the header");
        if (controls[VERSION] == 0) {
            Arrays.fill(controls, FIXED + 1, CONTROLS, 0);
        }
        String title = readTitle();
        cells = controls[HAS_CELL] == 0 ? null : new DcdCell(controls[VERSION], title, expected, log);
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

    /** Reads the title and returns its first line. Old MDAnalysis wrote three lines in a record marked for two. */
    private String readTitle() {
        long marked = nextMark();
        long lines = marked < Integer.BYTES ? 0 : file.nextInt();
        long left = Math.max(0, Math.min(marked, Integer.MAX_VALUE) - Integer.BYTES);
        byte[] first = file.nextBytes((int) Math.min(left, TITLE_WIDTH));
        file.skip(left - first.length);
        if (!longMarks && file.peekInt() != marked) {
            file.skip(Math.max(0, TITLE_WIDTH * lines - left));
        }
        mark(marked, "the title");
        return new String(first, StandardCharsets.ISO_8859_1);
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
    public FramePositions head() {
        if (atoms == 0) {
            readHeader();
        }
        file.startFrame();
        if (!file.hasMore()) {
            throw file.error("the file is truncated: its header announces " + controls[FRAMES] + " frames");
        }
        return sites(atoms);
    }

    @Override
    public FrameContents body(FramePositions sites) {
        AtomRange range = sites.range();
        Cell cell = cells == null ? null : cells.of(readCell(), file.place());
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
        return FrameContents.of(cell);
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

    private double[] readCell() {
        double[] values = new double[6];
        mark((long) Double.BYTES * values.length, "the cell");
        Arrays.setAll(values, i -> file.checked(file.nextDouble()));
        mark((long) Double.BYTES * values.length, "the cell");
        return values;
    }

    private long nextMark() {
        return longMarks ? file.nextLong() : Integer.toUnsignedLong(file.nextInt());
    }

    private void mark(long bytes, String what) {
        long found = nextMark();
        if (found != bytes) {
            throw file.error("the file is damaged: the record of " + what + " has " + found + " bytes, not " + bytes);
        }
    }

    @Override
    public boolean hasNext() {
        return file.hasMore() || file.frame() < controls[FRAMES];
    }
}
