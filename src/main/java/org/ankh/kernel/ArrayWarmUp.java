package org.ankh.kernel;

import org.ankh.kernel.RealArray.Strides;

/** Has the far field's loops compiled before they are needed, on made-up data. */
public final class ArrayWarmUp {
    private final RealArray values;
    private final RowProgram.Runner runner;
    private final CentredDft dft = CentredDft.of(3, 5, 1);
    private final Strides strides;

    public ArrayWarmUp(Arithmetic arithmetic) {
        int lanes = arithmetic.lanes();
        values = arithmetic.array(10 * lanes);
        strides = new Strides(2 * lanes, lanes, 0);
        // A lone statement and a group, because code that meets a new branch is compiled again.
        RowProgram program = new RowProgram(arithmetic);
        int row = program.rows(6);
        for (int i = 0; i < 3; i++) {
            program.set(row + 3 + i).plus(2, row + i / 2, 0, row + i % 2, 1);
        }
        runner = program.finish();
    }

    /** Calls each loop once, for a few turns. */
    public void call() {
        runner.run();
        values.transform(dft, 1, values, 0, strides, 0, strides);
        values.butterfly(strides.row(), 1, values, 0, 0, 0, 0);
        values.weigh(strides.row(), values, 0, 0, 0, 0);
    }
}
