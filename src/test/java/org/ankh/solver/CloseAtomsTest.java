package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ankh.model.Moments;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.plan.Tolerances;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Atoms that come very close in a later frame give the right results, or an error that names them. */
@Tag("slow")
class CloseAtomsTest {
    private static final int SIDE = 6;
    private static final int IONS = SIDE * SIDE * SIDE;
    private static final Box BOX = Box.rectangular(3.1 * SIDE, 3.1 * SIDE, 3.1 * SIDE);
    private static final double[] DIRECTION = {0.6, 0.48, 0.64};
    private static final double SATELLITE = -1.7;

    /** A warm crystal with one more atom, at a distance from an ion. */
    private static double[] positions(int ion, double distance) {
        Random random = new Random(4);
        double[] x = new double[3 * IONS + 3];
        for (int i = 0; i < 3 * IONS; i++) {
            x[i] = 3.1 * (i / 3 / (int) Math.pow(SIDE, i % 3) % SIDE) + 0.2 * random.nextGaussian();
        }
        for (int axis = 0; axis < 3; axis++) {
            x[3 * IONS + axis] = x[3 * ion + axis] + distance * DIRECTION[axis];
        }
        return x;
    }

    private static double[] charges(int atoms) {
        double[] q = new double[atoms];
        Arrays.setAll(q, i -> i == IONS ? SATELLITE : 1 - 2 * ((i + i / SIDE + i / SIDE / SIDE) % 2));
        return q;
    }

    /** For each atom some seeded values of a size. */
    private static double[] values(int atoms, int width, double size) {
        return new Random(width)
                .doubles((long) atoms * width, -1, 1)
                .map(value -> size * value)
                .toArray();
    }

    private static double[] filled(int atoms, double value) {
        return DoubleStream.generate(() -> value).limit(atoms).toArray();
    }

    private static Snapshot second(ForceField field, Method method, int ranks, double[] first, double[] second) {
        return LocalCommunicator.run(ranks, communicator -> {
                    boolean passes = communicator.rank() == 0;
                    Solver.Builder builder = Solver.builder().method(method).communicator(communicator);
                    try (ForceFieldSolver solver = builder.plan(field, BOX, Atoms.of(passes ? first : new double[0]))) {
                        Atoms later = Atoms.of(passes ? second : new double[0]);
                        return Snapshot.of(solver.forcesAndVirial(BOX, later, new ForceFieldResult()));
                    }
                })
                .get(0);
    }

    /**
     * To first order in their distance, an excluded pair is one atom with both their moments and the dipole of the
     * displaced charge. What the displaced dipole adds is of second order too, since that dipole is the other atom's.
     */
    @ParameterizedTest
    @CsvSource({
        "1e-4, false, AUTO, 1",
        "1e-4, true, AUTO, 1",
        "1e-3, true, FMM, 3",
        "2e-4, true, EWALD, 2",
        "0, true, FFT, 2"
    })
    void anExcludedPairActsAsOneAtom(double distance, boolean multipoles, Method method, int ranks) {
        double size = multipoles ? 0.1 : 0;
        double[] dipoles = Arrays.copyOf(values(IONS, 3, size), 3 * IONS + 3);
        double[] quadrupoles = Arrays.copyOf(values(IONS, 6, size), 6 * IONS + 6);
        double[] alphas = Arrays.copyOf(filled(IONS, 5 * size), IONS + 1);
        double[] none = {0};
        ForceField pair = ForceField.builder(IONS + 1)
                .charges(charges(IONS + 1))
                .dipoles(dipoles)
                .quadrupoles(quadrupoles)
                .polarizabilities(alphas, filled(IONS + 1, 0))
                .scaledPairs(new long[] {0, IONS}, none, none, none, none)
                .build();
        Snapshot found = second(pair, method, ranks, positions(0, 0.4), positions(0, distance));

        double[] merged = charges(IONS);
        merged[0] += SATELLITE;
        Arrays.setAll(dipoles, i -> dipoles[i] + (i < 3 ? SATELLITE * distance * DIRECTION[i] : 0));
        ForceField one = ForceField.builder(IONS)
                .charges(merged)
                .dipoles(Arrays.copyOf(dipoles, 3 * IONS))
                .quadrupoles(Arrays.copyOf(quadrupoles, 6 * IONS))
                .polarizabilities(Arrays.copyOf(alphas, IONS), filled(IONS, 0))
                .build();
        Snapshot exact = Snapshot.exact(one, BOX, Arrays.copyOf(positions(0, 0), 3 * IONS));
        double[] forces = Arrays.copyOf(found.forces(), 3 * IONS);
        Arrays.setAll(forces, i -> forces[i] + (i < 3 ? found.forces()[3 * IONS + i] : 0));
        double[] induced = Arrays.copyOf(found.dipoles(), exact.dipoles().length);
        new Snapshot(found.permanent(), found.polarization(), found.virial(), forces, induced, 0)
                .assertWithin(1e-5, 5e-4, exact);
        // Each atom's own force is an ordinary one, and no remainder of their mutual force.
        assertThat(Snapshot.norm(Arrays.copyOfRange(found.forces(), 3 * IONS, 3 * IONS + 3)))
                .isLessThan(200);
    }

    private static ForceField.Builder polarizable(double thole) {
        return ForceField.builder(IONS + 1)
                .charges(charges(IONS + 1))
                .quadrupoles(values(IONS + 1, 6, 0.05))
                .polarizabilities(filled(IONS + 1, 0.8), filled(IONS + 1, thole));
    }

    /** The pair crosses a face of the leaves for one of the ions or another. */
    @ParameterizedTest
    @CsvSource({
        "0.03, false, 0, AUTO, 1",
        "0.03, false, 100, FMM, 2",
        "0.01, true, 7, AUTO, 2",
        "0.11, true, 51, FFT, 1"
    })
    void aClosePairOfPolarizableAtomsHoldsTheTolerances(
            double distance, boolean bonded, int ion, Method method, int ranks) {
        ForceField field = polarizable(0.39)
                .scales(ScalePreset.AMOEBA)
                .bonds(bonded ? new long[] {ion, IONS} : new long[0])
                .build();
        second(field, method, ranks, positions(ion, 1.5), positions(ion, distance))
                .assertWithin(1e-5, 5e-4, Snapshot.exact(field, BOX, positions(ion, distance)));
    }

    @ParameterizedTest
    @CsvSource({
        "5e-5, 0.39, true, AUTO, 'index 216 almost coincides with the atom with index 9; the pair is excluded'",
        "0, 0.39, false, AUTO, 'index 9 coincides with the atom with index 216, and the two interact'",
        "0, 0.39, false, EWALD, 'index 9 coincides with the atom with index 216, and the two interact'",
        "2e-3, 0.39, false, FMM, 'index (9|216) almost coincides with the atom with index (9|216): at 0.0020 Å'",
        "0.6, 0, false, AUTO, 'index (9|216) is 0.60 Å from the atom with index (9|216), .* polarization catastrophe'"
    })
    void anErrorNamesBothAtoms(double distance, double thole, boolean excluded, Method method, String message) {
        double[] none = new double[excluded ? 1 : 0];
        ForceField field = polarizable(thole)
                .scaledPairs(excluded ? new long[] {9, IONS} : new long[0], none, none, none, none)
                .build();
        assertThatThrownBy(() -> second(field, method, 2, positions(9, 2.2), positions(9, distance)))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageFindingMatch(message);
    }

    /** The potential of one charge and quadrupole, and minus its gradient, at a separation from the atom. */
    private static double[] ownField(double charge, double[] theta, double[] d) {
        double trace = (theta[0] + theta[1] + theta[2]) / 3;
        double[] turned = new double[3];
        Arrays.setAll(
                turned,
                a -> IntStream.range(0, 3)
                                .mapToDouble(b -> theta[Moments.symmetric(a, b)] * d[b])
                                .sum()
                        - trace * d[a]);
        double r = Snapshot.norm(d);
        double form = turned[0] * d[0] + turned[1] * d[1] + turned[2] * d[2];
        double[] field = new double[4];
        Arrays.setAll(
                field,
                c -> c == 0
                        ? charge / r + 3 * form / Math.pow(r, 5)
                        : (charge / Math.pow(r, 3) + 15 * form / Math.pow(r, 7)) * d[c - 1]
                                - 6 * turned[c - 1] / Math.pow(r, 5));
        return Arrays.stream(field).map(value -> Tolerances.COULOMB * value).toArray();
    }

    /**
     * Beside an atom its own field is known in closed form. What the other atoms add is smooth, so the mean of its
     * values on either side is its value on the atom, to second order in that distance.
     */
    @ParameterizedTest
    @CsvSource({"AUTO, 0", "FMM, 215", "EWALD, 0"})
    void aProbeBesideAnAtomHoldsItsBound(Method method, int ion) {
        double[] x = Arrays.copyOf(positions(0, 0), 3 * IONS);
        Arrays.setAll(x, i -> x[i] - 9.3);
        double[] theta = values(IONS, 6, 0.1);
        ForceField field = ForceField.builder(IONS)
                .charges(charges(IONS))
                .quadrupoles(theta)
                .build();
        double[] probes = new double[9];
        Arrays.setAll(probes, i -> x[3 * ion + i % 3] + (i / 3 - 1) * 0.0035 * DIRECTION[i % 3]);
        try (ForceFieldSolver solver = Solver.builder().method(method).plan(field, BOX, Atoms.of(x))) {
            solver.energy(BOX, Atoms.of(x), new ForceFieldResult());
            double[] found = solver.analysis().potentials(probes);
            double[] others = new double[4];
            for (int probe = 0; probe < 3; probe += 2) {
                int at = 3 * probe;
                double[] d = IntStream.range(0, 3)
                        .mapToDouble(axis -> probes[at + axis] - x[3 * ion + axis])
                        .toArray();
                double[] own = ownField(charges(IONS)[ion], Arrays.copyOfRange(theta, 6 * ion, 6 * ion + 6), d);
                for (int c = 0; c < 4; c++) {
                    others[c] += (found[4 * probe + c] - own[c]) / 2;
                }
            }
            assertThat(others).containsExactly(Arrays.copyOfRange(found, 4, 8), within(5e-4 * 30));
        }
    }

    /** Maps run in single precision, and some of their points fall very close to an atom. */
    @Test
    void aMapHoldsItsBoundAtThePointsBesideAtoms() {
        double[] x = Arrays.copyOf(positions(0, 0), 3 * IONS);
        ForceField field = ForceField.builder(IONS)
                .charges(charges(IONS))
                .quadrupoles(values(IONS, 6, 0.1))
                .build();
        List<double[]> maps = new ArrayList<>();
        for (double tolerance : new double[] {5e-4, 1e-6}) {
            try (ForceFieldSolver solver =
                    Solver.builder().forceTolerance(tolerance).planEnergy(field, BOX, Atoms.of(x))) {
                solver.energy(BOX, Atoms.of(x), new ForceFieldResult());
                maps.add(solver.analysis().map(0.3, false).values());
            }
        }
        assertThat(Snapshot.distance(maps.get(0), maps.get(1)) / Math.sqrt(maps.get(0).length))
                .isLessThan(5e-4 * 30);
    }

    @Test
    void anErrorNamesBothSites() {
        Sites sites = Sites.of(positions(9, 0), charges(IONS + 1));
        assertThatThrownBy(() -> Solver.builder().planEnergy(BOX, sites))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("the site with index 9 and the site with index 216");
    }
}
