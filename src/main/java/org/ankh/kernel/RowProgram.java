package org.ankh.kernel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Builds the programs that P2M and L2P run. A program is straight-line code on <em>rows</em>, which are variables of
 * one vector each, and every statement sets a row to a sum of products of rows. One short loop runs any such program,
 * so the JIT compiler has one method to compile for all orders and moments.
 *
 * <p>Up to six consecutive statements run together as a <em>group</em> if they share their left factors and their right
 * factors are neighbouring rows.
 */
public final class RowProgram {
    /**
     * Marks a group in its first word, which also has the number of terms above this bit and the first result's row
     * below it. A word for each term follows, with its two rows, and then the places of a group's other results.
     */
    static final int WIDE = 1 << 16;

    private static final int WIDTH = 6;

    /** The row that receives the unused results of a group with fewer than six statements. */
    private static final int WASTE = 0;

    private final Arithmetic arithmetic;
    private final int lanes;
    private final Map<Double, Integer> scalars = new HashMap<>();
    private double[] initial = new double[64];
    private int rows = WASTE + 1;
    private int[] code = new int[1024];
    private int length;

    /** The statement being written. */
    private int[] terms = new int[32];

    private int count;
    private int target;

    /** The result rows of the group that is being formed, which the present statement may join. */
    private final int[] targets = new int[WIDTH];

    private int[] shared = new int[0];
    private int width;

    /** A finished program with its rows, for one thread. Row r starts at r × lanes. */
    public record Runner(RealArray rows, int[] code) {
        public void run() {
            rows.run(code);
        }
    }

    public RowProgram(Arithmetic arithmetic) {
        this.arithmetic = arithmetic;
        lanes = arithmetic.lanes();
    }

    /** Allocates consecutive rows, and returns the first. */
    public int rows(int number) {
        rows += number;
        if (rows >= WIDE) {
            throw new IllegalStateException("a program has too many rows");
        }
        return rows - number;
    }

    /** Allocates a row for each constant, and returns the first. */
    public int constants(double... values) {
        int first = rows(values.length);
        initial = initial.length < rows ? Arrays.copyOf(initial, 2 * rows) : initial;
        System.arraycopy(values, 0, initial, first, values.length);
        return first;
    }

    /** A row that holds a constant. */
    public int constant(double value) {
        Integer known = scalars.get(value);
        int row = known != null ? known : constants(value);
        scalars.put(value, row);
        return row;
    }

    /** Starts a statement that sets a row. */
    public RowProgram set(int row) {
        endStatement();
        target = row;
        return this;
    }

    /** Adds the product of two rows to the statement. */
    public RowProgram plus(int left, int right) {
        terms = count == terms.length ? Arrays.copyOf(terms, 2 * count) : terms;
        terms[count++] = left << 16 | right;
        return this;
    }

    /** Adds several products, whose rows advance by steps. */
    public RowProgram plus(int products, int left, int leftStep, int right, int rightStep) {
        for (int p = 0; p < products; p++) {
            plus(left + p * leftStep, right + p * rightStep);
        }
        return this;
    }

    /** Adds a multiple of a row to the statement. A factor of zero adds no term. */
    public RowProgram plusTimes(double factor, int row) {
        return factor == 0 ? this : plus(constant(factor), row);
    }

    public Runner finish() {
        endStatement();
        endGroup();
        RealArray values = arithmetic.array((rows + WIDTH) * lanes);
        for (int row = 0; row < Math.min(rows, initial.length); row++) {
            values.fill(row * lanes, lanes, initial[row]);
        }
        return new Runner(values, Arrays.copyOf(code, length));
    }

    /** A statement without terms leaves its row as it is. */
    private void endStatement() {
        if (count > 0) {
            if (!joinsGroup()) {
                endGroup();
                shared = Arrays.copyOf(terms, count);
            }
            targets[width++] = target;
            count = 0;
        }
    }

    private boolean joinsGroup() {
        boolean joins = width > 0 && width < WIDTH && count == shared.length;
        for (int p = 0; joins && p < count; p++) {
            joins = terms[p] == shared[p] + width;
            for (int earlier = 0; earlier < width; earlier++) {
                joins &= targets[earlier] != terms[p] >>> 16 && targets[earlier] != (terms[p] & WIDE - 1);
            }
        }
        for (int earlier = 0; earlier < width; earlier++) {
            joins &= targets[earlier] != target;
        }
        return joins;
    }

    private void endGroup() {
        if (width > 0) {
            put(shared.length << 17 | (width > 1 ? WIDE : 0) | targets[0]);
            for (int term : shared) {
                put(term);
            }
            for (int i = 1; width > 1 && i < WIDTH; i++) {
                put((i < width ? targets[i] : WASTE) * lanes);
            }
            width = 0;
        }
    }

    private void put(int word) {
        code = length == code.length ? Arrays.copyOf(code, 2 * length) : code;
        code[length++] = word;
    }
}
