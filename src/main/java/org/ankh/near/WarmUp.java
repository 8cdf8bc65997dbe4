package org.ankh.near;

import org.ankh.kernel.PairKernel;
import org.ankh.kernel.Vectors;
import org.ankh.model.Moments;
import org.ankh.model.Output;

final class WarmUp {
    private WarmUp() {}

    static void run(boolean single, Moments kind, Output output) {
        PairKernel kernel = PairKernel.of(Vectors.available(), single, kind, output, 0);
        kernel.begin(1, 1);
        for (int call = 0; call < 6000; call++) {
            kernel.gather(1, 0, 1);
            kernel.interact(0, 1, 0, 1);
            kernel.scatter(1, 0, 1);
        }
    }
}
