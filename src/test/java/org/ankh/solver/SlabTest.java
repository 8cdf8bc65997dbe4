package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.ankh.parallel.LocalCommunicator;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SlabTest {
    private static final double COULOMB = 332.0637133;

    /** A skewed plane that is tilted against all axes. */
    private static final double[] TILTED = {17, 2, 3, -5, 16, 4};

    private static final double[] NORMAL = {-40 / 296.67, -83 / 296.67, 282 / 296.67};

    /** Sites on a jittered lattice in the tilted plane, with a dipole moment across it. */
    private record Sheet(double[] vectors, double[] positions, double[] charges, double[] dipoles, double[] thetas) {
        static Sheet of(int side, int layers) {
            SplittableRandom random = new SplittableRandom(side);
            int count = side * side * layers;
            double[] positions = new double[3 * count];
            double[] charges = new double[count];
            for (int i = 0; i < count; i++) {
                double u = (i % side + 0.5 * random.nextDouble()) / side + random.nextInt(-1, 2);
                double v = (i / side % side + 0.5 * random.nextDouble()) / side;
                double level = 30 + 2.5 * (i / side / side) + random.nextDouble();
                for (int axis = 0; axis < 3; axis++) {
                    positions[3 * i + axis] = u * TILTED[axis] + v * TILTED[3 + axis] + level * NORMAL[axis];
                }
                charges[i] = random.nextDouble(-0.7, 0.7) + 0.004 * level;
            }
            double mean = Arrays.stream(charges).average().orElseThrow();
            Arrays.setAll(charges, i -> charges[i] - mean);
            return new Sheet(
                    TILTED,
                    positions,
                    charges,
                    random.doubles(3L * count, -0.2, 0.3).toArray(),
                    random.doubles(6L * count, -0.2, 0.2).toArray());
        }

        Sites sites() {
            return Sites.of(positions, charges).withDipoles(dipoles).withQuadrupoles(thetas);
        }

        /** With r[a] += strain × r[b]. */
        double strainedEnergy(int a, int b, double strain) {
            double[] cell = vectors.clone();
            double[] moved = positions.clone();
            for (double[] values : new double[][] {cell, moved}) {
                for (int at = 0; at < values.length; at += 3) {
                    values[at + a] += strain * values[at + b];
                }
            }
            return new Sheet(cell, moved, charges, dipoles, thetas).exact().energy();
        }

        Result exact() {
            try (Solver solver = Solver.builder().method(Method.EWALD).plan(Box.slab(vectors), sites())) {
                solver.fields(Box.slab(vectors), sites(), new Result());
                return solver.forces(Box.slab(vectors), sites(), new Result());
            }
        }
    }

    /** The Madelung constants of the square and honeycomb lattices, by the nearest distance. */
    @ParameterizedTest
    @EnumSource(Method.class)
    void sheetsHaveTheirMadelungConstants(Method method) {
        Solver.Builder builder = Solver.builder().method(method).tolerance(1e-7);
        double root = Math.sqrt(3);
        Box square = Box.slab(0, 2, 2, 0, 2, -2);
        Sites pair = Sites.of(new double[] {1, 0, 0, 1, 2, 0}, new double[] {1, -1});
        Box honeycomb = Box.slab(2 * root, 0, 0, root, 3, 0);
        Sites other = Sites.of(new double[] {0, 0, 0, root, 1, 0}, new double[] {1, -1});
        try (Solver solver = builder.planEnergy(square, pair)) {
            assertThat(-2 * solver.energy(square, pair) / COULOMB).isCloseTo(1.6155426267, within(2e-7));
            assertThat(-2 * solver.energy(honeycomb, other) / COULOMB).isCloseTo(1.5422197217, within(2e-7));
        }
    }

    /** Parry's closed form for charges, which shares nothing with the product's sums. */
    private static double parry(double edge, double[] positions, double[] charges) {
        double kappa = 3 / edge;
        double energy = 0;
        for (int pair = 0; pair < charges.length * charges.length; pair++) {
            int i = pair / charges.length;
            int j = pair % charges.length;
            double x = positions[3 * i] - positions[3 * j];
            double y = positions[3 * i + 1] - positions[3 * j + 1];
            double z = positions[3 * i + 2] - positions[3 * j + 2];
            double sum = i == j ? -2 * kappa / Math.sqrt(Math.PI) : 0;
            sum -= 2
                    * Math.PI
                    / (edge * edge)
                    * (z * Erf.value(kappa * z) + Math.exp(-kappa * kappa * z * z) / (kappa * Math.sqrt(Math.PI)));
            for (int image = 0; image < 15 * 15; image++) {
                int u = image / 15 - 7;
                int v = image % 15 - 7;
                double r = Math.hypot(Math.hypot(x + u * edge, y + v * edge), z);
                sum += r > 0 ? Erfc.value(kappa * r) / r : 0;
                double k = 2 * Math.PI * Math.hypot(u, v) / edge;
                double wave = Math.exp(k * z) * Erfc.value(k / (2 * kappa) + kappa * z)
                        + Math.exp(-k * z) * Erfc.value(k / (2 * kappa) - kappa * z);
                sum += k > 0 ? Math.PI / (edge * edge * k) * Math.cos(2 * Math.PI * (u * x + v * y) / edge) * wave : 0;
            }
            energy += charges[i] * charges[j] * sum / 2;
        }
        return COULOMB * energy;
    }

    @ParameterizedTest
    @EnumSource(names = {"EWALD", "FFT", "FMM"})
    void aPolarSlabHasParrysEnergy(Method method) {
        double[] positions = new SplittableRandom(3).doubles(18, 0, 9).toArray();
        double[] charges = {1, 1, 0.5, -0.5, -1, -1};
        Box box = Box.slab(8, 0, 0, 0, 8, 0);
        Sites sites = Sites.of(positions, charges);
        double known = parry(8, positions, charges);
        try (Solver solver = Solver.builder().method(method).tolerance(1e-7).planEnergy(box, sites)) {
            assertThat(solver.energy(box, sites)).isCloseTo(known, within(1e-7 * Math.abs(known)));
        }
    }

    @Test
    void theReferenceHasTheDerivativesOfItsEnergy() {
        Sheet sheet = Sheet.of(2, 2);
        Result result = sheet.exact();
        double step = 1e-5;
        for (int i = 0; i < 9; i++) {
            double slope = (sheet.strainedEnergy(i / 3, i % 3, step) - sheet.strainedEnergy(i / 3, i % 3, -step)) / 2;
            assertThat(result.virial()[i]).isCloseTo(slope / step, within(1e-4));
            sheet.positions()[i] += step;
            double above = sheet.exact().energy();
            sheet.positions()[i] -= 2 * step;
            assertThat(result.forces()[i]).isCloseTo((sheet.exact().energy() - above) / (2 * step), within(1e-5));
            sheet.positions()[i] += step;
        }
    }

    @ParameterizedTest
    @CsvSource({"FFT, 1, 7, 6", "FMM, 1, 7, 6", "FMM, 3, 7, 1", "HYBRID, 2, 7, 12", "EWALD, 2, 3, 2"})
    void everyMethodAgreesWithTheReference(Method method, int ranks, int side, int layers) {
        Sheet sheet = Sheet.of(side, layers);
        Result exact = sheet.exact();
        Box box = Box.slab(sheet.vectors());
        Result found = LocalCommunicator.run(ranks, communicator -> {
                    Sites sites = communicator.rank() == 0 ? sheet.sites() : Sites.of(new double[0], new double[0]);
                    Solver.Builder builder = Solver.builder().communicator(communicator);
                    try (Solver solver = builder.method(method).plan(box, sites)) {
                        return solver.forces(box, sites, new Result());
                    }
                })
                .get(0);
        assertThat(found.energy()).isCloseTo(exact.energy(), within(1e-5 * Math.abs(exact.energy())));
        assertThat(Snapshot.distance(found.forces(), exact.forces())).isLessThan(5e-4 * Snapshot.norm(exact.forces()));
        assertThat(Snapshot.distance(found.virial(), exact.virial())).isLessThan(5e-3 * Snapshot.norm(exact.virial()));
    }

    /** Without a dipole across them, slabs that lie far apart do not see each other. */
    @Test
    void inducedDipolesAreThoseOfFarApartSlabs() {
        SplittableRandom random = new SplittableRandom(5);
        double[] positions = new double[3 * 72];
        double[] charges = new double[72];
        for (int i = 0; i < 36; i++) {
            double[] place = {3 * (i % 6) + random.nextDouble(), 3 * (i / 6) + random.nextDouble(), 1.2 + i % 5};
            System.arraycopy(place, 0, positions, 6 * i, 3);
            place[2] *= -1;
            System.arraycopy(place, 0, positions, 6 * i + 3, 3);
            Arrays.fill(charges, 2 * i, 2 * i + 2, i % 2 == 0 ? 0.5 : -0.5);
        }
        double[] ones = new double[72];
        Arrays.fill(ones, 1);
        ForceField field = ForceField.builder(72)
                .charges(charges)
                .polarizabilities(ones, Arrays.stream(ones).map(one -> 0.39).toArray())
                .build();
        Snapshot far = Snapshot.exact(field, Box.rectangular(18, 18, 90), positions);
        Box slab = Box.slab(18, 0, 0, 0, 18, 0);
        Snapshot.exact(field, slab, positions).assertWithin(1e-7, 1e-6, far);
        LocalCommunicator.run(2, communicator -> {
            Atoms atoms = Atoms.of(communicator.rank() == 0 ? positions : new double[0]);

            try (ForceFieldSolver solver =
                    Solver.builder().communicator(communicator).plan(field, slab, atoms)) {
                Snapshot found = Snapshot.of(solver.forcesAndVirial(slab, atoms, new ForceFieldResult()));
                if (communicator.rank() == 0) {
                    found.assertWithin(1e-5, 5e-4, far);
                }
            }
            return 0;
        });
    }

    @Test
    void aNetChargeIsRefusedWithTheReason() {
        Box box = Box.slab(8, 0, 0, 0, 8, 0);
        double[] positions = {0, 0, 0, 2, 0, 0};
        double[] charges = {1, -0.99};
        assertThatThrownBy(() -> Solver.builder().plan(box, Sites.of(positions, charges)))
                .hasMessageContainingAll("net charge of 0.01", "infinite");
        ForceField field = ForceField.builder(2).charges(charges).build();
        assertThatThrownBy(() -> Solver.builder().plan(field, box, Atoms.of(positions)))
                .hasMessageContaining("net charge");
    }
}
