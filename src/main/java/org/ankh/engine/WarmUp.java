package org.ankh.engine;

import org.ankh.kernel.Arithmetic;
import org.ankh.kernel.ArrayWarmUp;
import org.ankh.kernel.Dense;
import org.ankh.kernel.Vectors;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.near.NearField;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Request;

/** Runs the vector kernels on made-up data. Until the JVM has compiled them they are a hundred times slower. */
final class WarmUp {
    /** The JIT compiler counts calls, and optimises a method after about this many. */
    private static final int CALLS = 6000;

    private WarmUp() {}

    static void start(Request request, boolean forces) {
        if (request.portable() || request.method() == Algorithm.EWALD) {
            return;
        }
        Thread thread = new Thread(() -> run(forces), "ankh-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    /** In the order in which set-up needs them. */
    private static void run(boolean forces) {
        if (!Vectors.available()) {
            return;
        }
        Dense dense = Dense.create(true);
        double[] zeros = new double[8 * Dense.PAD];
        ArrayWarmUp arrays = new ArrayWarmUp(new Arithmetic(true, true));
        int width = Dense.PAD;
        // Code that meets a new branch is compiled again, so the sizes and flags vary.
        for (int call = 0; call < CALLS; call++) {
            boolean odd = call % 2 == 1;
            dense.multiply(odd ? 5 : 1, width, 2, zeros, 0, 2, 1, zeros, 0, width, zeros, 0, width, odd);

            dense.addScaled(width + call % 2, 1, zeros, 0, zeros, 0);
            arrays.call();
        }
        NearField.warmUp(true, Moments.QUADRUPOLES, forces ? Output.FORCES : Output.ENERGY);
    }
}
