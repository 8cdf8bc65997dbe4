package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ankh.comm.Communicator;
import org.ankh.parallel.Ranks;

/** The results of one evaluation, copied, with the vectors of all ranks by atom. */
record Snapshot(
        double permanent, double polarization, double[] virial, double[] forces, double[] dipoles, int iterations) {
    static Snapshot of(ForceFieldResult result) {
        return new Snapshot(
                result.permanent(),
                result.polarization(),
                result.virial().clone(),
                result.forces().clone(),
                result.inducedDipoles().clone(),
                result.iterations());
    }

    /** From a rank that passed some of the atoms, given by their places in the whole. Collective. */
    static Snapshot gather(ForceFieldResult result, int[] places, int atoms, Communicator communicator) {
        double[][] vectors = {result.forces(), result.inducedDipoles()};
        for (int which = 0; which < vectors.length; which++) {
            double[] all = new double[3 * atoms];
            for (int i = 0; i < vectors[which].length; i++) {
                all[3 * places[i / 3] + i % 3] = vectors[which][i];
            }
            new Ranks(communicator).sum(all);
            vectors[which] = all;
        }
        return new Snapshot(
                result.permanent(),
                result.polarization(),
                result.virial().clone(),
                vectors[0],
                vectors[1],
                result.iterations());
    }

    /** The plain Ewald sum at the tightest tolerances. */
    static Snapshot exact(ForceField forceField, Box box, double[] positions) {
        Solver.Builder builder =
                Solver.builder().method(Method.EWALD).tolerance(1e-8).forceTolerance(1e-6);
        try (ForceFieldSolver solver = builder.plan(forceField, box, Atoms.of(positions))) {
            return of(solver.forcesAndVirial(box, Atoms.of(positions), new ForceFieldResult()));
        }
    }

    /** Holds this to the bounds that the tolerances promise. */
    void assertWithin(double tolerance, double forceTolerance, Snapshot exact) {
        double atoms = exact.forces.length / 3.0;
        double size = Math.max(Math.abs(exact.permanent), 0.1 * atoms);
        assertThat(permanent).as("permanent").isCloseTo(exact.permanent, within(tolerance * size));
        assertThat(polarization)
                .as("polarization")
                .isCloseTo(exact.polarization, within(tolerance * Math.max(Math.abs(exact.polarization), 0.1 * atoms)));
        assertThat(distance(forces, exact.forces))
                .as("forces")
                .isLessThanOrEqualTo(forceTolerance * Math.max(norm(exact.forces), Math.sqrt(atoms)));
        assertThat(distance(virial, exact.virial))
                .as("virial")
                .isLessThanOrEqualTo(10 * forceTolerance * Math.max(norm(exact.virial), size));
        assertThat(distance(dipoles, exact.dipoles))
                .as("dipoles")
                .isLessThanOrEqualTo(10 * forceTolerance * norm(exact.dipoles));
    }

    static double norm(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    }

    static double distance(double[] found, double[] exact) {
        return norm(IntStream.range(0, exact.length)
                .mapToDouble(i -> found[i] - exact[i])
                .toArray());
    }
}
