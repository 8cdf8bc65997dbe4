package org.ankh.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.ankh.engine.Runs;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.parallel.Ranks;
import org.ankh.solver.Method;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {
    private static final TestSystem WATER = Specimen.WATER.generate(1500, 1);
    private static final int[] ONCE = {1, 1, 1};

    @Test
    void thePreviewIsThePlanThatRuns() {
        Budget budget = budget(WATER.atoms());
        assertThat(preview("auto", WATER, ONCE, 1).parameters())
                .isEqualTo(Runs.run(Requests.parse("auto"), budget, Output.FORCES, WATER)
                        .plan()
                        .parameters());
    }

    @Test
    void aFewRanksShareATransformAndManyTakeATree() {
        int[] copies = {4, 4, 4};
        assertThat(preview("auto", WATER, copies, 2).method()).isEqualTo(Method.FFT);
        assertThat(preview("auto", WATER, copies, 256).method()).isEqualTo(Method.FMM);
        assertThat(preview("fft", WATER, copies, 256).method()).isEqualTo(Method.FFT);
    }

    @Test
    void theDepthOfFftIsThePapers() {
        assertThat(preview("fft depth=3", WATER, ONCE, 1).parameters()).containsEntry("grid", "8x8x8");
    }

    @Test
    void emptySpaceCostsNoMemory() {
        TestSystem droplet = Specimen.DROPLET.generate(3000, 1);
        TestSystem lost = new TestSystem(
                Cell.of(Lattice.box(1e5, 1e5, 1e5)),
                droplet.positions(),
                droplet.kind(),
                droplet.moments(),
                droplet.excluded());
        Plan plan = preview("auto", lost, ONCE, 1);
        assertThat(plan.method()).isEqualTo(Method.FMM);
        assertThat(plan.bytesPerRank())
                .isLessThan(3 * preview("fmm", droplet, ONCE, 1).bytesPerRank());
        assertThat(1e5 / plan.shape().grid().nx()).isLessThan(30);
    }

    @Test
    void ranksDivideTheMemoryAndGatherOnlyAFewRoots() {
        int[] copies = {40, 40, 40};
        Plan plan = preview("auto", WATER, copies, 4096);
        assertThat(plan.shape().roots().cells()).isLessThanOrEqualTo(343);
        assertThat(plan.bytesPerRank())
                .isLessThan(preview("fmm", WATER, copies, 1).bytesPerRank() / 200);
    }

    @ParameterizedTest
    @CsvSource({
        "fmm order=1, order must be a whole number from 2 to 15",
        "fmm grid=4x4, three counts",
        "fmm grid=6x6x6 depth=2, multiples of 4",
        "fmm depth=1 reach=2, needs depth 0",
        "hybrid block=6, a power of two",
        "auto precision=half, single or double",
        "auto compression=nan, a number from",
        "ewald order=4, no parameters",
        "fft xi=0.01, only the permanent energy",
        "fft grid=1x1x200, no grid and order meet the tolerance"
    })
    void impossibleRequestsAreNamed(String words, String message) {
        assertThatThrownBy(() -> preview(words, WATER, ONCE, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static Plan preview(String words, TestSystem system, int[] copies, int ranks) {
        Budget budget = budget((long) system.atoms() * copies[0] * copies[1] * copies[2]);
        Request request = Requests.parse(words);
        Survey unit =
                Survey.of(Ranks.single(), request, system.cell(), system.positions(), system.kind(), system.moments());
        return new Planner(request, unit.replicated(system.cell().lattice(), copies), ranks)
                .choose(budget, 1)
                .plan();
    }

    private static Budget budget(long atoms) {
        return Tolerances.DEFAULT.budget(atoms, 3.0 * atoms, 15, Tolerances.COULOMB);
    }
}
