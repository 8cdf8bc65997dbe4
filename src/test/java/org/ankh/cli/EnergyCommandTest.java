package org.ankh.cli;

import static org.ankh.cli.Outcome.WATER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnergyCommandTest {
    @Test
    void theExampleMatchesThePlainEwaldSum() {
        Json exact = Outcome.of(1, "energy", WATER, "--json", "--method", "ewald", "--tolerance", "1e-7")
                .result();
        Outcome outcome = Outcome.of(1, "energy", WATER, "--json");
        Json result = outcome.result();
        assertThat(outcome.err()).isEmpty();
        for (String term : List.of("/energy/permanent", "/energy/polarization", "/energy/total")) {
            assertThat(result.number(term)).isCloseTo(exact.number(term), withinPercentage(1e-3));
        }
        assertThat(result.number("/energy/total") / 216)
                .as("kcal/mol per molecule")
                .isBetween(-16.0, -11.0);
        assertThat(result.text("/atoms")).isEqualTo("648");
        assertThat(result.text("/method")).isIn("fmm", "fft");
        assertThat(result.text("/kernel")).matches("vector-\\d+|portable");
        assertThat(result.number("/dipole_iterations")).isGreaterThan(1);
        assertThat(result.under("/virial")).isEmpty();
    }

    @Test
    void eachRankReportsItsTimeWorkAndTraffic() {
        Outcome outcome = permanent(3, "--method", "fft", "--replicate", "2x2x2", "--threads", 1, "--repeat", 3);
        Json result = outcome.result();
        assertThat(result.text("/method")).isEqualTo("fft");
        assertThat(result.text("/ranks")).isEqualTo("3");
        assertThat(result.number("/timing/setup_s")).isPositive();
        double atoms = 0;
        double slowest = 0;
        for (int rank = 0; rank < 3; rank++) {
            Map<String, String> own = result.under("/per_rank/" + rank);
            for (String field : List.of("phases/near", "work/near_pairs", "messages", "bytes")) {
                assertThat(Double.parseDouble(own.get(field))).as(field).isPositive();
            }
            atoms += Double.parseDouble(own.get("work/atoms"));
            slowest = Math.max(slowest, Double.parseDouble(own.get("evaluation_s")));
        }
        assertThat(atoms).isEqualTo(8 * 648).isEqualTo(result.number("/atoms"));
        assertThat(result.number("/timing/evaluation_s")).isEqualTo(slowest);
        double phases = result.under("/timing/phases").values().stream()
                .mapToDouble(Double::parseDouble)
                .sum();
        assertThat(phases).isPositive().isLessThanOrEqualTo(slowest + 1e-6);
        assertThat(result.number("/energy/total"))
                .isCloseTo(8 * permanent(1).result().number("/energy/total"), withinPercentage(2e-3));
    }

    @Test
    void moreThreadsThanCoresAreMarked() {
        int cores = Runtime.getRuntime().availableProcessors();
        assertThat(permanent(1).result().values())
                .containsEntry("/oversubscribed", "false")
                .containsEntry("/threads", Integer.toString(cores));
        assertThat(permanent(2, "--threads", cores).result().text("/oversubscribed"))
                .isEqualTo("true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fmm", "fft", "hybrid"})
    void theChosenParametersCanBeSetByHand(String method) {
        Json chosen = permanent(1, "--method", method, "--replicate", "2x1x1").result();
        List<Object> options = new ArrayList<>(List.of("--method", method, "--replicate", "2x1x1"));
        chosen.under("/parameters").forEach((name, value) -> options.add("--" + name.replace('_', '-') + "=" + value));
        Json repeated = permanent(1, options.toArray()).result();
        assertThat(repeated.under("/parameters")).isNotEmpty().isEqualTo(chosen.under("/parameters"));
        assertThat(repeated.text("/energy/total")).isEqualTo(chosen.text("/energy/total"));
    }

    @Test
    void thePortableKernelCanBeChosen() {
        assertThat(permanent(1, "--kernel", "portable").result().text("/kernel"))
                .isEqualTo("portable");
    }

    @Test
    void aBadParameterIsRefusedByName() {
        permanent(1, "--method", "fmm", "--order", "many").assertRefused("order", "many");
    }

    @Test
    void unitsScaleTheEnergy() {
        double kcal = permanent(1).result().number("/energy/total");
        Json kilojoules = permanent(1, "--units", "kj/mol").result();
        assertThat(kilojoules.text("/units")).isEqualTo("kJ/mol");
        assertThat(kilojoules.number("/energy/total")).isCloseTo(4.184 * kcal, within(1e-9));
        assertThat(permanent(1, "--units", "eV").result().number("/energy/permanent"))
                .isCloseTo(kcal / 23.060547831, within(1e-7));
    }

    @Test
    void theTableHasADecimalPointInAnyLocale() {
        String total = String.format(Locale.ROOT, "%.6f", permanent(2).result().number("/energy/total"));
        Locale usual = Locale.getDefault();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-TR"));
            String table = Outcome.of(2, "energy", WATER, "--polarization", "none", "--verbose")
                    .out();
            assertThat(table).containsOnlyOnce("Total").contains(total, "binning", "near pairs", "messages");
            assertThat(table).doesNotContainPattern("\\d,\\d");
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void theTableLeadsWithTheEnergyAndKeepsDetailForVerbose() {
        String table = Outcome.of(2, "energy", WATER, "--polarization", "none").out();
        assertThat(table)
                .startsWith("Energy (kcal/mol)")
                .contains("Total", "Method")
                .doesNotContain("near pairs", "messages");
    }

    @Test
    void copiesThatCannotFitAreRefusedBeforeTheyAreMade() {
        Outcome.of(1, "energy", WATER, "--replicate", "70x70x70").assertRefused("heap");
    }

    @Test
    void theTruncatedSumGivesOnlyThePermanentEnergy() {
        Outcome.of(2, "energy", WATER, "--xi", "0.01").assertRefused("add --polarization none");
        permanent(2, "--xi", "0.01", "--forces", "/dev/null").assertRefused("leave out --forces");
    }

    @Test
    void planNeedsNoRanksAndWritesNoFile() {
        Json plan = Outcome.of(
                        1, "plan", WATER, "--replicate", "200x200x100", "--ranks", 4096, "--forces", "no/f", "--json")
                .result();
        assertThat(plan.text("/atoms")).isEqualTo("2592000000");
        assertThat(plan.text("/ranks")).isEqualTo("4096");
        assertThat(plan.number("/bytes_per_rank")).isGreaterThan(100 * 2592e6 / 4096);
        assertThat(plan.under("/parameters")).isNotEmpty();
        assertThat(plan.under("/energy")).isEmpty();
        assertThat(Outcome.of(1, "plan", WATER, "--method", "fmm").out()).contains("fmm", "order", "MB per rank");
    }

    private static Outcome permanent(int ranks, Object... options) {
        List<Object> words = new ArrayList<>(List.of("energy", WATER, "--json", "--polarization", "none"));
        words.addAll(List.of(options));
        return Outcome.of(ranks, words.toArray());
    }
}
