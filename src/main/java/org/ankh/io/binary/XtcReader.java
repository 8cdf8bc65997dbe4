package org.ankh.io.binary;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.ReadLog;

/** Reads GROMACS's XTC: big-endian frames, each with its atom count, step, time, cell and positions, in nm. */
public final class XtcReader extends BinaryFrameReader {
    private static final int MAGIC = 1995;

    /** The magic number of a frame that gives its length in 64 bits. */
    private static final int LARGE_MAGIC = 2023;

    /** Up to this many atoms are stored as plain floats. */
    private static final int MOST_UNPACKED = 9;

    private static final double ANGSTROMS = 10;

    private boolean large;

    public XtcReader(Path path, FileDivision division, ReadLog log) {
        super(path, division, log);
    }

    /** From a file's first bytes, as Latin-1. */
    public static boolean recognises(String head) {
        int magic = ByteBuffer.wrap(head.getBytes(StandardCharsets.ISO_8859_1)).getInt();
        return magic == MAGIC || magic == LARGE_MAGIC;
    }

    @Override
    public FramePositions head() {
        file.startFrame();
        int magic = file.nextInt();
        int atoms = file.nextInt();
        if ((magic != MAGIC && magic != LARGE_MAGIC) || atoms <= 0) {
            throw file.error("the file is damaged: no frame starts here");
        }
        large = magic == LARGE_MAGIC;
        return sites(atoms);
    }

    @Override
    public FrameContents body(FramePositions sites) {
        file.skip(Integer.BYTES + Float.BYTES);
        double[] vectors = new double[9];
        Arrays.setAll(vectors, i -> file.checked(ANGSTROMS * file.nextFloat()));
        int atoms = sites.range().total();
        if (file.nextInt() != atoms) {
            throw file.error("the file is damaged: the frame gives two different atom counts");
        }
        if (atoms > MOST_UNPACKED) {
            new XtcDecompressor(file, sites, ANGSTROMS).read(large);
        }
        for (int atom = 0; atoms <= MOST_UNPACKED && atom < atoms; atom++) {
            double x = ANGSTROMS * file.nextFloat();
            double y = ANGSTROMS * file.nextFloat();
            double z = ANGSTROMS * file.nextFloat();
            if (sites.range().holds(atom)) {
                sites.add(x, y, z, 0);
            }
        }
        boolean none = Arrays.stream(vectors).allMatch(value -> value == 0);
        return FrameContents.of(none ? null : Cells.ofVectors(file.place(), vectors));
    }
}
