package org.ankh.binding;

import java.util.Objects;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;

/**
 * The settings in {@code ankh_options}, where 0 stands for a default.
 *
 * @param fingerprint a checksum of the options that all ranks must share, which are all but the threads
 */
record NativeOptions(Solver.Builder builder, boolean energyOnly, int fingerprint) {
    static NativeOptions read(long address, NativeExtras extras) {
        NativeStruct struct = NativeStruct.orDefaults("ankh_options", address);
        double tolerance = struct.doubleValue("tolerance");
        double forceTolerance = struct.doubleValue("force_tolerance");
        double coulomb = struct.doubleValue("coulomb_constant");
        double relativeEnergy = struct.doubleValue("relative_energy");
        double relativeForce = struct.doubleValue("relative_force");
        int threads = struct.intValue("threads");
        int method = struct.intValue("method");
        int polarization = struct.intValue("polarization");
        boolean predictor = struct.intValue("predictor") != 0;
        boolean energyOnly = struct.intValue("energy_only") != 0;

        Solver.Builder builder = Solver.builder()
                .threads(threads == 0 ? 1 : threads)
                .method(NativeMemory.constant("method", method, 0, Method.values()))
                .predictor(predictor)
                .replanning(extras.replanning());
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
            builder.polarization(NativeMemory.constant("polarization", polarization, 1, Polarization.values()));
        }
        int numbers = Objects.hash(tolerance, forceTolerance, coulomb, relativeEnergy, relativeForce);
        return new NativeOptions(
                builder,
                energyOnly,
                Objects.hash(numbers, method, polarization, predictor, energyOnly, extras.replanning()));
    }
}
