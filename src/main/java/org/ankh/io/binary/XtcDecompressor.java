package org.ankh.io.binary;

import java.math.BigInteger;
import java.util.Arrays;
import org.ankh.io.frame.FramePositions;
import org.ankh.model.InputException;

/**
 * Decompresses the positions of one frame for {@link XtcReader}. XTC rounds coordinates to integers. An anchor atom is
 * stored relative to the frame's bounding box. A run of nearby atoms may follow it, each stored within a small cube
 * around the one before. The first atom of a run comes before its anchor in the system's order, which suits water. The
 * three integers of an atom are stored as one number of mixed radix.
 */
final class XtcDecompressor {
    /** The fewest bits that an atom of a run takes. */
    private static final int LEAST_BITS = 9;

    /** The edge of the small cube for each number of bits from {@link #LEAST_BITS} on: about 2^(bits/3). */
    private static final int[] EDGES = {
        8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 101, 128, 161, 203, 256, 322, 406, 512, 645, 812, 1024, 1290, 1625,
        2048, 2580, 3250, 4096, 5060, 6501, 8192, 10321, 13003, 16384, 20642, 26007, 32768, 41285, 52015, 65536, 82570,
        104031, 131072, 165140, 208063, 262144, 330280, 416127, 524287, 660561, 832255, 1048576, 1321122, 1664510,
        2097152, 2642245, 3329021, 4194304, 5284491, 6658042, 8388607, 10568983, 13316085, 16777216
    };

    /** If the bounding box is wider than this, an anchor's three integers are stored one by one. */
    private static final int WIDEST_MIXED = 0xFFFFFF;

    private static final int RUN_BITS = 5;

    private final BinaryFile file;
    private final FramePositions sites;
    private final double unit;
    private final long[] lowest = new long[3];
    private final long[] spans = new long[3];
    private final long[] anchor = new long[3];
    private final long[] moving = new long[3];
    private final long[] digits = new long[3];
    private double precision;
    private long bytesLeft;
    private long bits;
    private int bitCount;
    private int atom;

    /** {@code unit} is the file's unit of length in Å. */
    XtcDecompressor(BinaryFile file, FramePositions sites, double unit) {
        this.file = file;
        this.sites = sites;
        this.unit = unit;
    }

    /** Reads all positions. With {@code large}, the frame gives the length of its data in 64 bits. */
    void read(boolean large) {
        precision = file.nextFloat();
        Arrays.setAll(lowest, axis -> file.nextInt());
        Arrays.setAll(spans, axis -> file.nextInt() - lowest[axis] + 1);
        int smallBits = file.nextInt();
        long length = large ? file.nextLong() : file.nextInt();
        if (!(precision > 0 && precision < Float.MAX_VALUE) || Math.min(spans[0], Math.min(spans[1], spans[2])) <= 0) {
            throw damaged();
        }
        bytesLeft = length;
        int anchorBits = Math.max(spans[0], Math.max(spans[1], spans[2])) > WIDEST_MIXED
                ? 0
                : BigInteger.valueOf(spans[0] * spans[1])
                        .multiply(BigInteger.valueOf(spans[2]))
                        .bitLength();
        int run = 0;
        while (atom < sites.range().total()) {
            readAnchor(anchorBits);
            int change = 0;
            if (take(1) == 1) {
                int code = (int) take(RUN_BITS);
                run = code / 3;
                change = code % 3 - 1;
            }
            readRun(run, smallBits);
            smallBits += change;
        }
        if (bytesLeft != 0) {
            throw damaged();
        }
        file.skip(-length & (Integer.BYTES - 1));
    }

    private void readAnchor(int anchorBits) {
        if (anchorBits > 0) {
            takeThree(anchorBits, spans[1], spans[2]);
        }
        for (int axis = 0; axis < 3; axis++) {
            anchor[axis] = lowest[axis]
                    + (anchorBits > 0 ? digits[axis] : take(Long.SIZE - Long.numberOfLeadingZeros(spans[axis])));
            moving[axis] = anchor[axis];
        }
    }

    private void readRun(int run, int smallBits) {
        if (run == 0) {
            emit(anchor);
            return;
        }
        if (smallBits < LEAST_BITS || smallBits >= LEAST_BITS + EDGES.length) {
            throw damaged();
        }
        int edge = EDGES[smallBits - LEAST_BITS];
        for (int i = 0; i < run; i++) {
            takeThree(smallBits, edge, edge);
            for (int axis = 0; axis < 3; axis++) {
                moving[axis] += digits[axis] - edge / 2;
            }
            emit(moving);
            if (i == 0) {
                emit(anchor);
            }
        }
    }

    private void emit(long[] steps) {
        for (int axis = 0; axis < 3; axis++) {
            if (steps[axis] < lowest[axis] || steps[axis] >= lowest[axis] + spans[axis]) {
                throw damaged();
            }
        }
        if (atom == sites.range().total()) {
            throw damaged();
        }
        if (sites.range().holds(atom++)) {
            sites.add(unit * steps[0] / precision, unit * steps[1] / precision, unit * steps[2] / precision, 0);
        }
    }

    /** Reads a number of up to 72 bits, stored with its lowest byte first, and splits it into {@link #digits}. */
    private void takeThree(int count, long middleRadix, long lastRadix) {
        long low = 0;
        long high = 0;
        for (int done = 0; done < count; done += Byte.SIZE) {
            long part = take(Math.min(Byte.SIZE, count - done));
            low |= done < Integer.SIZE ? part << done : 0;
            high |= done < Integer.SIZE ? 0 : part << (done - Integer.SIZE);
        }
        // A long division in two halves, since a radix has at most 25 bits.
        long rest = (high % lastRadix) << Integer.SIZE | low;
        long quotient = ((high / lastRadix) << Integer.SIZE) + rest / lastRadix;
        digits[2] = rest % lastRadix;
        digits[1] = quotient % middleRadix;
        digits[0] = quotient / middleRadix;
    }

    /** The next bits, the highest first. */
    private long take(int count) {
        while (bitCount < count) {
            if (bytesLeft-- <= 0) {
                throw damaged();
            }
            bits = bits << Byte.SIZE | file.nextByte();
            bitCount += Byte.SIZE;
        }
        bitCount -= count;
        return bits >>> bitCount & ((1L << count) - 1);
    }

    private InputException damaged() {
        return file.error("the file is damaged: the packed positions do not fit the frame's own description");
    }
}
