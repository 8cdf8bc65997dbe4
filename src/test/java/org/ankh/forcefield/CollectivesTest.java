package org.ankh.forcefield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.ankh.forcefield.description.TiledTopology;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.InputException;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;
import org.ankh.plan.Parameter;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How often a step makes all ranks wait for each other, while the atoms drift from rank to rank. */
@Tag("slow")
class CollectivesTest {
    private static final Tolerances LOOSE = new Tolerances(1e-3, 1e-2);
    private static final Request TREE =
            new Request(Method.FMM, Map.of(Parameter.GRID, "4x4x4", Parameter.DEPTH, "1"), false);

    @TempDir
    Path folder;

    /** One rank's way through a run in which everything drifts. */
    private record Drift(Team team, Configuration unit, ForceFieldStep electrostatics) {
        static Drift of(Team team, Configuration unit, Polarization mode) {
            TiledTopology source = new TiledTopology(unit.topology(), Copies.ONE, unit.reporter());
            ForceFieldModel model =
                    new ForceFieldModel(source, mode, unit.topology().coulomb());
            return new Drift(team, unit, new ForceFieldStep(team, TREE, LOOSE, model, false));
        }

        /** The ranks take the atoms in turn, starting with the rank {@code first}. */
        long[] atoms(int first) {
            return LongStream.range(0, unit.topology().atoms())
                    .filter(atom ->
                            (atom + first) % team.ranks().size() == team.ranks().rank())
                    .toArray();
        }

        Totals step(long[] atoms, double shift) {
            double[] positions = new double[3 * atoms.length];
            for (int i = 0; i < positions.length; i++) {
                positions[i] = unit.positions().column(i % 3)[(int) atoms[i / 3]] + shift;
            }
            electrostatics.move(unit.cell(), atoms, positions);
            Totals totals = electrostatics.evaluate(true, true);
            electrostatics.forces(new double[0]);
            return totals;
        }

        /**
         * Of each step once the routes have settled, with its dipole iterations. The sample is a lattice of molecules,
         * so a longer drift through the grid would have its plan measured anew.
         */
        List<long[]> collectives() {
            List<long[]> counts = new ArrayList<>();
            for (int step = 0; step < 6; step++) {
                long before = team.ranks().collectives();
                int iterations = step(atoms(0), 0.01 * step).iterations();
                counts.add(new long[] {team.ranks().collectives() - before, iterations});
            }
            return counts.subList(2, counts.size());
        }
    }

    private List<long[]> collectives(int ranks, Polarization mode, String key) {
        Configuration unit = Sample.liquid(4, 3).read(folder, key);
        return LocalCommunicator.run(
                        ranks, own -> Drift.of(Team.of(own, 1), unit, mode).collectives())
                .get(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5})
    void aForceStepTakesThree(int ranks) {
        assertThat(collectives(ranks, Polarization.NONE, "ewald")).allMatch(step -> step[0] == 3);
    }

    /** Beside the iterations: one each to place, to find ghosts and to sum, and the roots of two or three passes. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDipoleIterationTakesTwo(boolean equalSets) {
        String key = equalSets
                ? "ewald; direct-11-scale 1; polar-12-scale 1; polar-13-scale 1;"
                        + " polar-12-intra 1; polar-13-intra 1; polar-14-intra 1"
                : "ewald";
        assertThat(collectives(3, Polarization.MUTUAL, key))
                .allSatisfy(step -> assertThat(step[0]).isEqualTo((equalSets ? 5 : 6) + 2 * step[1]))
                .allMatch(step -> step[1] > 1);
    }

    /** Such a step finds out only after it has sorted the atoms that it must start again. */
    @Test
    void otherAtomsAndBadPositionsMayComeAtAnyStep() {
        Configuration unit = Sample.liquid(4, 3).read(folder, "ewald");
        LocalCommunicator.run(3, own -> {
            Drift steady = Drift.of(Team.of(own, 1), unit, Polarization.NONE);
            Drift restless = Drift.of(Team.of(own, 1), unit, Polarization.NONE);
            int[] firsts = {0, 0, 0, 1, 1, 2, 0, 1, 1, 1, 1};
            for (int step = 0; step < firsts.length; step++) {
                long[] atoms = restless.atoms(firsts[step]);
                if (step == firsts.length - 2) {
                    assertThatThrownBy(() -> restless.step(atoms, own.rank() == 1 ? Double.NaN : 0))
                            .isInstanceOf(InputException.class)
                            .hasMessageContaining("not a finite number");
                }
                assertThat(restless.step(atoms, 0.1 * step).permanent())
                        .isCloseTo(steady.step(steady.atoms(0), 0.1 * step).permanent(), withinPercentage(1e-10));
            }
            return 0;
        });
    }
}
