package org.ankh.forcefield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ankh.forcefield.description.TiledTopology;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Cell;
import org.ankh.model.Lattice;
import org.ankh.model.Table;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Team;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;

/** The results of an evaluation, gathered from all ranks, with x, y, z by global number. */
record Outcome(
        double permanent, double polarization, double[] virial, double[] forces, double[] dipoles, int iterations) {
    static final Tolerances TIGHT = new Tolerances(1e-8, 1e-6);

    /** The plain Ewald sum at the tightest tolerances. */
    static Job exact(Polarization mode, boolean forces) {
        return new Job(Request.of(Method.EWALD), TIGHT, Copies.ONE, mode, forces);
    }

    static Outcome of(Job job, Configuration unit) {
        return of(job, 1, 1, List.of(unit)).get(0);
    }

    /** One outcome for each frame, after a set-up with the first. */
    static List<Outcome> of(Job job, int ranks, int threads, List<Configuration> frames) {
        List<List<Outcome>> byRank = LocalCommunicator.run(ranks, communicator -> {
            try (Team team = Team.of(communicator, threads)) {
                Configuration first = frames.get(0);
                ForceFieldStep electrostatics =
                        new ForceFieldStep(team, job.request(), job.tolerances(), model(job, first), false);
                List<Outcome> outcomes = new ArrayList<>();
                Topology topology = first.topology();
                for (Configuration frame : frames) {
                    if (!frame.topology().equals(topology)) {
                        topology = frame.topology();
                        electrostatics.use(model(job, frame));
                    }
                    outcomes.add(evaluate(electrostatics, job, frame, team.ranks()));
                }
                return outcomes;
            }
        });
        return byRank.get(ranks - 1);
    }

    private static ForceFieldModel model(Job job, Configuration unit) {
        return new ForceFieldModel(
                new TiledTopology(unit.topology(), job.copies(), unit.reporter()),
                job.polarization(),
                unit.topology().coulomb());
    }

    /** The ranks take the atoms in turn. */
    private static Outcome evaluate(ForceFieldStep electrostatics, Job job, Configuration unit, Ranks ranks) {
        Tiling tiling = new Tiling(unit.topology().atoms(), job.copies());
        long[] own = LongStream.range(0, tiling.atoms())
                .filter(atom -> atom % ranks.size() == ranks.rank())
                .toArray();
        double[] positions = new double[3 * own.length];
        tiling.place(unit.cell(), unit.positions(), own, positions);
        electrostatics.move(tiling.cell(unit.cell()), own, positions);
        Totals totals = electrostatics.evaluate(job.forces(), job.forces());
        return new Outcome(
                totals.permanent(),
                totals.polarization(),
                job.forces() ? totals.virial() : new double[9],
                gather(job.forces() ? electrostatics.forces(new double[0]) : new double[0], own, tiling, ranks),
                gather(electrostatics.dipoles(new double[0]), own, tiling, ranks),
                totals.iterations());
    }

    private static double[] gather(double[] vectors, long[] own, Tiling tiling, Ranks ranks) {
        double[] values = new double[(int) (3 * tiling.atoms())];
        for (int i = 0; i < vectors.length; i++) {
            values[(int) (3 * own[i / 3] + i % 3)] = vectors[i];
        }
        ranks.sum(values);
        return values;
    }

    double total() {
        return permanent + polarization;
    }

    static double norm(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    }

    static double distance(double[] a, double[] b) {
        return norm(IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray());
    }

    /** Holds this outcome to the bounds that the tolerances promise. */
    void assertWithin(Tolerances tolerances, Outcome exact) {
        double atoms = forces.length / 3.0;
        double size = Math.max(Math.abs(exact.permanent), 0.1 * atoms);
        double polarizationSize = Math.max(Math.abs(exact.polarization), 0.1 * atoms);
        assertThat(permanent).as("permanent").isCloseTo(exact.permanent, within(tolerances.energy() * size));
        assertThat(polarization)
                .as("polarization")
                .isCloseTo(exact.polarization, within(tolerances.energy() * polarizationSize));
        assertThat(distance(forces, exact.forces))
                .as("forces")
                .isLessThanOrEqualTo(tolerances.force() * Math.max(norm(exact.forces), Math.sqrt(atoms)));
        assertThat(distance(virial, exact.virial))
                .as("virial")
                .isLessThanOrEqualTo(10 * tolerances.force() * Math.max(norm(exact.virial), size));
        assertThat(distance(dipoles, exact.dipoles))
                .as("dipoles")
                .isLessThanOrEqualTo(10 * tolerances.force() * norm(exact.dipoles));
    }

    /** The frame under r ← (1 + ε) r, for a strain ε by rows. */
    static Configuration strained(Configuration unit, double[] strain) {
        Table positions = new Table(3, unit.positions().rows());
        double[] vectors = new double[9];
        for (int a = 0; a < 3; a++) {
            for (int b = 0; b < 3; b++) {
                double weight = (a == b ? 1 : 0) + strain[3 * a + b];
                for (int row = 0; row < positions.rows(); row++) {
                    positions.column(a)[row] += weight * unit.positions().column(b)[row];
                }
                for (int index = 0; index < 3; index++) {
                    vectors[3 * index + a] += weight * unit.cell().lattice().vector(index, b);
                }
            }
        }
        Cell cell = unit.cell().periodic() ? Cell.of(new Lattice(vectors)) : Cell.OPEN;
        return new Configuration(unit.topology(), cell, positions);
    }

    /** The frame with displacements x, y, z by atom. */
    static Configuration displaced(Configuration unit, IntToDoubleFunction displacement) {
        Table positions = new Table(3, unit.positions().rows());
        for (int i = 0; i < 3 * positions.rows(); i++) {
            positions.column(i % 3)[i / 3] = unit.positions().column(i % 3)[i / 3] + displacement.applyAsDouble(i);
        }
        return new Configuration(unit.topology(), unit.cell(), positions);
    }
}
