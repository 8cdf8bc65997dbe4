package org.ankh.fft;

import java.util.Arrays;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;

/**
 * One set of modified charges after the transform along z, as a plane of columns for each frequency. A rank holds the
 * planes that it convolves whole, and of the others only the columns in which it has cells.
 */
final class Planes {
    /** The planes that are held whole. */
    final int first;

    final int end;

    /** The values of one column in a plane: real parts and then imaginary ones, each padded for this processor. */
    final int row;

    private final Arithmetic arithmetic;
    private final int wholeColumns;
    private final RealArray[] arrays;
    private int capacity = -1;
    private int[] columns = new int[0];
    private int[] slots = new int[0];

    Planes(Arithmetic arithmetic, int count, int first, int end, int wholeColumns, int row) {
        this.arithmetic = arithmetic;
        this.first = first;
        this.end = end;
        this.wholeColumns = wholeColumns;
        this.row = row;
        arrays = new RealArray[count];
        Arrays.setAll(arrays, kz -> arithmetic.array(isWhole(kz) ? Math.multiplyExact(wholeColumns, row) : 0));
    }

    /**
     * Readies the planes for the cells of some columns.
     *
     * @param newColumns each as x × ny + y
     * @param newSlots for each of those and each z, the cell's place among the charges, or −1 if it is empty
     */
    void open(int[] newColumns, int[] newSlots) {
        columns = newColumns;
        slots = newSlots;
        for (int kz = 0; kz < arrays.length; kz++) {
            if (isWhole(kz) && columns.length < wholeColumns) {
                arrays[kz].fill(0, wholeColumns * row, 0);
            } else if (!isWhole(kz) && columns.length > capacity) {
                arrays[kz] = arithmetic.array(Math.multiplyExact(columns.length, row));
            }
        }
        capacity = Math.max(capacity, columns.length);
    }

    int count() {
        return arrays.length;
    }

    /** The number of this rank's columns. */
    int columns() {
        return columns.length;
    }

    int[] slots() {
        return slots;
    }

    RealArray plane(int kz) {
        return arrays[kz];
    }

    /** Where a plane holds one of this rank's columns. */
    int at(int kz, int column) {
        return at(kz, columns, 2 * column);
    }

    /**
     * The same for the real and imaginary parts of any columns in turn. Only a whole plane has other ranks' columns.
     */
    int at(int kz, int[] listed, int part) {
        return (isWhole(kz) ? listed[part / 2] : part / 2) * row + part % 2 * (row / 2);
    }

    private boolean isWhole(int kz) {
        return kz >= first && kz < end;
    }
}
