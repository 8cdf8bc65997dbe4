package org.ankh.parallel;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.ankh.model.Table;

/** A reusable buffer of values that is filled, sent or received, and then read in order. */
public final class Message {
    private double[] values = new double[16];
    private int size;
    private int position;

    public Message clear() {
        size = 0;
        position = 0;
        return this;
    }

    public int size() {
        return size;
    }

    /** The backing array, valid until the message grows. */
    public double[] values() {
        return values;
    }

    /** Appends {@code count} unspecified values and returns the index of the first. */
    public int extend(int count) {
        int start = size;
        size = Math.addExact(size, count);
        if (size > values.length) {
            values = Arrays.copyOf(values, (int) Math.min(Integer.MAX_VALUE - 8, size + size / 4L));
        }
        return start;
    }

    public void put(double value) {
        int at = extend(1);
        values[at] = value;
    }

    public void put(double[] source, int from, int count) {
        int at = extend(count);
        System.arraycopy(source, from, values, at, count);
    }

    /** Appends a key exactly, as two values. */
    public void putLong(long value) {
        put((int) (value >> 32));
        put((int) value);
    }

    /** Appends a row of a table. */
    public void putRow(Table table, int row) {
        for (int c = 0; c < table.columns(); c++) {
            put(table.column(c)[row]);
        }
    }

    public Message putText(String text) {
        put(text.length());
        text.chars().forEach(this::put);
        return this;
    }

    public boolean hasNext() {
        return position < size;
    }

    public double next() {
        return values[position++];
    }

    public void next(double[] target, int from, int count) {
        System.arraycopy(values, position, target, from, count);
        position += count;
    }

    /** Stores the next values in a stretch of an array, or adds them to it. */
    public void next(double[] target, int from, int count, boolean add) {
        if (add) {
            for (int i = 0; i < count; i++) {
                target[from + i] += values[position + i];
            }
            position += count;
        } else {
            next(target, from, count);
        }
    }

    /** Reads what {@link #putRow} wrote. */
    public void nextRow(Table table, int row) {
        for (int c = 0; c < table.columns(); c++) {
            table.column(c)[row] = next();
        }
    }

    public int nextInt() {
        return (int) next();
    }

    public long nextLong() {
        long high = nextInt();
        return high << 32 | Integer.toUnsignedLong(nextInt());
    }

    public String nextText() {
        char[] text = new char[nextInt()];
        for (int i = 0; i < text.length; i++) {
            text[i] = (char) nextInt();
        }
        return new String(text);
    }

    /** All the values, which must be whole numbers. */
    public LongStream numbers() {
        return Arrays.stream(values, 0, size).mapToLong(value -> (long) value);
    }

    /** Goes back to the first value, to read it again. */
    public Message rewind() {
        position = 0;
        return this;
    }
}
