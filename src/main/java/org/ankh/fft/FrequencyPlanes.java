package org.ankh.fft;

import java.util.Arrays;
import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.RealArray;

/**
 * One set of modified charges after {@link GridOperator}'s transform along z: for each frequency kz, a plane of the
 * columns (x, y). A rank holds all columns of the planes that it convolves. Of the other planes it holds only the
 * columns in which it has cells.
 */
final class FrequencyPlanes {
    /** This rank convolves the planes from {@code first} up to {@code end}. */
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

    FrequencyPlanes(Arithmetic arithmetic, int count, int first, int end, int wholeColumns, int row) {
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
     * Where a plane holds a part of some listed columns: part 2i is the real part of column i, and part 2i + 1 its
     * imaginary part. Only a plane that this rank convolves has other ranks' columns.
     */
    int at(int kz, int[] listed, int part) {
        return (isWhole(kz) ? listed[part / 2] : part / 2) * row + part % 2 * (row / 2);
    }

    private boolean isWhole(int kz) {
        return kz >= first && kz < end;
    }
}
