package org.ankh.binding;

import java.nio.ByteBuffer;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;

/**
 * {@code ankh_options}.
 *
 * @param fingerprint of the options that all ranks must share
 */
record NativeOptions(Solver.Builder builder, boolean energyOnly, int fingerprint) {
    private static final int BYTES = 60;
    private static final int THREADS_AT = 40;

    static NativeOptions read(long address) {
        ByteBuffer struct = address == 0 ? ByteBuffer.allocate(BYTES) : NativeMemory.at("options", address, BYTES);
        int fingerprint = 31 * struct.slice(0, THREADS_AT).hashCode()
                + struct.slice(THREADS_AT + 4, BYTES - THREADS_AT - 4).hashCode();
        Solver.Builder builder = Solver.builder();
        double tolerance = struct.getDouble();
        double forceTolerance = struct.getDouble();
        double coulomb = struct.getDouble();
        double relativeEnergy = struct.getDouble();
        double relativeForce = struct.getDouble();
        int threads = struct.getInt();
        builder.threads(threads == 0 ? 1 : threads);
        builder.method(NativeMemory.constant("method", struct.getInt(), Method.values()));
        int polarization = struct.getInt();
        builder.predictor(struct.getInt() != 0);
        if (tolerance != 0) {
            builder.tolerance(tolerance);
        }
        if (forceTolerance != 0) {
            builder.forceTolerance(forceTolerance);
        }
        if (coulomb != 0) {
            builder.coulombConstant(coulomb);
        }
        if (relativeEnergy != 0 || relativeForce != 0) {
            builder.relativeTo(relativeEnergy, relativeForce);
        }
        if (polarization != 0) {
            builder.polarization(NativeMemory.constant("polarization - 1", polarization - 1, Polarization.values()));
        }
        return new NativeOptions(builder, struct.getInt() != 0, fingerprint);
    }
}
