package org.ankh.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.ankh.model.Moments;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.parallel.Ranks;
import org.ankh.parallel.Reduction;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Request;
import org.ankh.plan.Requests;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A site that is split into several at one place must give what it gave whole, as its parts do not interact. */
@Tag("slow")
class CoincidingSitesTest {
    /** The sites that each give a quarter of their moments to a new site. */
    private static final int[] SPLIT = {0, 7, 7, 200};

    @ParameterizedTest
    @CsvSource({
        "WATER, ewald, false, 1e-10",
        "DROPLET, ewald, false, 1e-10",
        "WATER, fft grid=3x3x3 order=4 precision=single, false, 1e-4",
        "CHARGE_WATER, fmm grid=4x4x4 order=4 precision=double, true, 1e-10",
        "WATER, fft grid=1x1x1 reach=1 order=4 precision=double, true, 1e-10"
    })
    void partsOfASiteAddUpToTheWhole(Specimen specimen, String words, boolean portable, double tolerance) {
        TestSystem whole = specimen.generate(600, 5);
        TestSystem split = split(whole);
        Request parsed = Requests.parse(words);
        try (Team team = Team.serial()) {
            Engine engine = new Engine(team, new Request(parsed.method(), parsed.fixed(), portable), false);
            engine.skipWithin(0);
            engine.prepare(whole.cell(), whole.positions(), whole.kind(), whole.moments(), Budget.UNLIMITED);
            for (Output output : Output.values()) {
                Sums expected = whole.sum(engine, output);
                assertThat(skippedPairs(engine)).isZero();
                Sums found = split.sum(engine, output);
                assertThat(skippedPairs(engine)).isEqualTo(5);
                assertThat(found.energy()).isCloseTo(expected.energy(), within(tolerance));
                assertThat(found.virialError(expected)).isLessThan(10 * tolerance);
                for (int c = 0; c < expected.sites().columns(); c++) {
                    double[] column = found.sites().column(c);
                    for (int i = 0; i < SPLIT.length && output == Output.FORCES; i++) {
                        column[SPLIT[i]] += column[whole.atoms() + i];
                    }
                    assertThat(Arrays.copyOf(column, whole.atoms()))
                            .containsExactly(
                                    Arrays.copyOf(expected.sites().column(c), whole.atoms()), within(tolerance));
                }
            }
        }
    }

    private static double skippedPairs(Engine engine) {
        Reduction reduction = new Reduction();
        engine.enterCensus(reduction);
        reduction.complete(Ranks.single());
        return engine.skippedPairs();
    }

    private static TestSystem split(TestSystem whole) {
        Moments kind = whole.kind();
        Table positions = extended(whole.positions(), 1);
        Table moments = extended(whole.moments(), 0.25);
        for (int c = 0; c < kind.columns(); c++) {
            for (int site : SPLIT) {
                moments.column(c)[site] -= 0.25 * whole.moments().column(c)[site];
            }
        }
        return new TestSystem(whole.cell(), positions, kind, moments, List.of());
    }

    private static Table extended(Table table, double factor) {
        Table longer = new Table(table.columns(), table.rows() + SPLIT.length);
        for (int c = 0; c < table.columns(); c++) {
            System.arraycopy(table.column(c), 0, longer.column(c), 0, table.rows());
            for (int i = 0; i < SPLIT.length; i++) {
                longer.column(c)[table.rows() + i] = factor * table.column(c)[SPLIT[i]];
            }
        }
        return longer;
    }
}
