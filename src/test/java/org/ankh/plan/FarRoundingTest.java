package org.ankh.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import org.ankh.engine.Runs;
import org.ankh.kernel.Vectors;
import org.ankh.model.Cell;
import org.ankh.model.Output;
import org.ankh.parallel.Ranks;
import org.ankh.testing.RandomSites;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The error model's term for a far field in single precision, against the same plan in double precision. */
@Tag("slow")
class FarRoundingTest {
    @ParameterizedTest
    @CsvSource({
        "WATER, fft grid=5x5x5 order=6",
        "WATER, fft grid=5x5x5 order=9",
        "WATER, fmm grid=4x4x4 depth=1 order=7 compression=1e-7",
        "CAESIUM_CHLORIDE, fft grid=4x4x4 order=6",
        "MOLECULAR_CRYSTAL, fft grid=6x6x6 order=8",
        "DROPLET, fft grid=5x5x5 order=4"
    })
    void coversCondensedMatter(Specimen specimen, String words) {
        assertCovered(specimen.generate(1500, 3), words);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void coversThePotentialOfANetCharge(boolean open) {
        TestSystem random = RandomSites.generate(1500, 0, 3);
        Arrays.fill(random.moments().column(0), 1);
        Cell cell = open ? Cell.OPEN : random.cell();
        assertCovered(
                new TestSystem(cell, random.positions(), random.kind(), random.moments(), List.of()),
                "fft grid=5x5x5 order=6");
    }

    @Test
    void thePlannerLeavesSinglePrecisionWhenTheBudgetIsTight() {
        assumeTrue(Vectors.available());
        Request request = Requests.parse("fft precision=single");
        Planner planner = new Planner(request, survey(request, Specimen.WATER.generate(3000, 3)), 1);
        double any = Double.POSITIVE_INFINITY;
        assertThat(planner.choose(new Budget(1e-3, any, any), 1).plan().singleFar())
                .isTrue();
        assertThat(planner.choose(new Budget(1e-6, any, any), 1).plan().singleFar())
                .isFalse();
    }

    private static void assertCovered(TestSystem system, String words) {
        assumeTrue(Vectors.available());
        Request request = Requests.parse(words + " reach=1 virial_order=3 precision=double far_precision=single");
        Runs.Run single = Runs.run(request, Budget.UNLIMITED, Output.FORCES, system);
        Sums exact = Runs.run(
                        Requests.parse(words + " reach=1 virial_order=3 precision=double"),
                        Budget.UNLIMITED,
                        Output.FORCES,
                        system)
                .sums();
        Sums found = single.sums();
        Budget errors = new Budget(
                Math.abs(found.energy() - exact.energy()), found.forceError(exact), found.virialError(exact));
        Budget bounds = new ErrorModel(survey(request, system), single.plan().shape(), Coherence.NONE)
                .farRounding(single.plan().orders());
        assertThat(errors.over(bounds)).isBetween(0.01, 1.0);
    }

    private static Survey survey(Request request, TestSystem system) {
        return Survey.of(Ranks.single(), request, system.cell(), system.positions(), system.kind(), system.moments());
    }
}
