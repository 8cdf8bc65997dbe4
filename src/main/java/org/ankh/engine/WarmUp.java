package org.ankh.engine;

import org.ankh.kernel.Vectors;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.near.NearField;
import org.ankh.plan.Method;
import org.ankh.plan.Request;

/** Runs the vector kernels on made-up data. Until the JVM has compiled them they are a hundred times slower. */
final class WarmUp {
    private WarmUp() {}

    static void start(Request request, boolean forces) {
        if (request.portable() || request.method() == Method.EWALD) {
            return;
        }
        Thread thread = new Thread(() -> run(forces), "ankh-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    private static void run(boolean forces) {
        if (Vectors.available()) {
            NearField.warmUp(true, Moments.QUADRUPOLES, forces ? Output.FORCES : Output.ENERGY);
        }
    }
}
