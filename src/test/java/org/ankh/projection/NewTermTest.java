package org.ankh.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.ForceFieldModel;
import org.ankh.forcefield.ForceFieldStep;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.Terms;
import org.ankh.forcefield.description.TiledTopology;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.TermConstants;
import org.ankh.forcefield.topology.TermDeclaration;
import org.ankh.forcefield.topology.TermParameter;
import org.ankh.forcefield.topology.TermTopology;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.model.Table;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.junit.jupiter.api.Test;

/** The toy pair term of the tests appears in the projection, which has no code for it. */
class NewTermTest {
    private static final int RANKS = 6;
    private static final Job JOB = new Job(
            new Request(
                    Method.FMM,
                    Map.of(
                            Parameter.GRID,
                            "12x8x8",
                            Parameter.DEPTH,
                            "2",
                            Parameter.ORDER,
                            "3",
                            Parameter.EQUISPACED_ORDER,
                            "5"),
                    false),
            new Tolerances(1e-2, 1e-2),
            new Copies(3, 2, 2),
            Polarization.NONE,
            true);

    /** What a rank has sent. */
    private record Sent(long messages, long bytes) {}

    @Test
    void theToyTermsMessagesAreCounted() {
        Configuration water = water();
        Configuration withTerm =
                new Configuration(water.topology().with(toyTerm(water)), water.cell(), water.positions());
        List<Map<String, Long>> without = new Projection(JOB, List.of(water), RANKS, false, Map.of()).count();
        List<Map<String, Long>> with = new Projection(JOB, List.of(withTerm), RANKS, false, Map.of()).count();
        List<Sent> real = LocalCommunicator.run(RANKS, own -> warmStep(Team.of(own, 1), withTerm));
        for (int rank = 0; rank < RANKS; rank++) {
            assertThat(with.get(rank).get("messages")).isEqualTo(real.get(rank).messages());
            assertThat(with.get(rank).get("bytes")).isCloseTo(real.get(rank).bytes(), withinPercentage(2));
            assertThat(without.get(rank).get("bytes")).isLessThan(real.get(rank).bytes() * 9 / 10);
        }
    }

    private static Configuration water() {
        try (SystemReader reader = SystemReader.open(InputFiles.of(Path.of("examples/water.xyz")))) {
            Frame frame = reader.next();
            return new Configuration(frame.topology(), frame.cell(), frame.positions());
        }
    }

    private static TermTopology toyTerm(Configuration water) {
        TermDeclaration term = Terms.named("gaussian_core");
        int atoms = water.topology().atoms();
        Table ones = new Table(1, atoms);
        Arrays.fill(ones.column(0), 1);
        TermTopology.Builder builder = new TermTopology.Builder(
                new TermConstants(term, Map.of(), Map.of("cutoff", "9")),
                Bonds.none(water.cell(), water.positions(), AtomReporter.BY_NUMBER),
                AtomReporter.BY_NUMBER);
        for (TermParameter heightOrWidth : term.parameters().subList(0, 2)) {
            builder.column(heightOrWidth, ones);
        }
        return builder.build(atom -> true);
    }

    private static Sent warmStep(Team team, Configuration unit) {
        try (team) {
            Topology topology = unit.topology();
            TiledTopology source = new TiledTopology(topology, JOB.copies(), AtomReporter.BY_NUMBER);
            ForceFieldModel model = new ForceFieldModel(source, JOB.polarization(), topology.coulomb());
            ForceFieldStep step = new ForceFieldStep(team, JOB.request(), JOB.tolerances(), model, false);
            move(
                    step,
                    unit,
                    LongStream.range(0, team.ranks().rank() == 0 ? source.atoms() : 0)
                            .toArray());
            step.prepare(true);
            long[] atoms = step.homeAtoms();
            Sent before = new Sent(0, 0);
            for (int repeat = 0; repeat < 3; repeat++) {
                before = new Sent(team.ranks().messages(), team.ranks().bytes());
                move(step, unit, atoms);
                step.evaluate(true, true);
            }
            return new Sent(
                    team.ranks().messages() - before.messages(), team.ranks().bytes() - before.bytes());
        }
    }

    private static void move(ForceFieldStep step, Configuration unit, long[] atoms) {
        Tiling tiling = new Tiling(unit.topology().atoms(), JOB.copies());
        double[] positions = new double[3 * atoms.length];
        tiling.place(unit.cell(), unit.positions(), atoms, positions);
        step.move(tiling.cell(unit.cell()), atoms, positions);
    }
}
