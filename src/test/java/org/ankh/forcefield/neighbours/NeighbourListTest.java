package org.ankh.forcefield.neighbours;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import org.ankh.forcefield.pairterm.Chains;
import org.ankh.forcefield.pairterm.Outcome;
import org.ankh.solver.ForceField;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The list of damped pairs and its ghosts, kept from step to step, against a new solver for each frame. */
@Tag("slow")
class NeighbourListTest {
    private static final double TOLERANCE = 1e-7;

    private static Solver.Builder solver() {
        return Outcome.solver(TOLERANCE).polarization(Polarization.DIRECT);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aKeptListGivesTheEnergiesOfANewOne(int ranks) {
        Chains chains = Chains.of(3, 2, 4, 3);
        ForceField field = chains.forceField()
                .charges(chains.repeated(0.5, -0.4, 0.3, -0.6, 0.4, -0.2))
                .polarizabilities(chains.repeated(1.3, 0.5, 0.8), chains.repeated(0.39, 0.2))
                .build();
        List<Chains> frames = chains.trajectory(new Random(5));
        List<Outcome> kept = Outcome.of(NeighbourListTest::solver, field, ranks, frames);
        for (int frame : new int[] {4, 9, 11, 13, 18, 24, 30}) {
            assertThat(kept.get(frame).energy())
                    .as("frame %d", frame)
                    .isCloseTo(
                            Outcome.of(solver(), field, frames.get(frame)).energy(), withinPercentage(200 * TOLERANCE));
        }
    }
}
