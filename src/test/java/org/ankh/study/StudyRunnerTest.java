package org.ankh.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.ankh.forcefield.topology.Copies;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.solver.Method;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class StudyRunnerTest {
    private final StringBuilder table = new StringBuilder();

    @TempDir
    Path folder;

    @Test
    void aWeakStudyMeasuresProjectsAndDraws() throws IOException {
        int crowd = Runtime.getRuntime().availableProcessors() + 1;
        run(true, List.of(1, 2), List.of(27), words -> {
            words.replaceAll(
                    word -> word.equals("--threads=1") && words.contains("--ranks=2") ? "--threads=" + crowd : word);
            return Studies.inThreads(words);
        });
        List<Map<String, String>> runs = runs();
        assertThat(column(runs, "kind")).containsExactly("measured", "measured", "projection");
        assertThat(column(runs, "replicate")).containsExactly("1x1x1", "2x1x1", "3x3x3");
        assertThat(column(runs, "oversubscribed")).containsExactly("false", "true", "false");
        assertThat(column(runs, "energy_agrees")).containsExactly("true", "true", "");
        assertThat(column(runs, "counts_match")).containsExactly("true", "true", "");
        double efficiency = number(runs.get(0), "evaluation_s") / number(runs.get(2), "evaluation_s");
        assertThat(number(runs.get(2), "efficiency")).isCloseTo(efficiency, within(1e-9));
        assertThat(number(runs.get(2), "speedup")).isCloseTo(27 * efficiency, within(1e-9));
        List<Map<String, String>> ranks = Studies.records(folder.resolve("ranks.csv"));
        assertThat(ranks).hasSize(30);
        double[] atoms = ranks.stream()
                .skip(3)
                .mapToDouble(rank -> number(rank, "atoms"))
                .sorted()
                .toArray();
        assertThat(number(runs.get(2), "atoms_imbalance")).isCloseTo(atoms[26] / 648 - 1, within(1e-12));
        assertThat(table.toString().lines().skip(2).map(line -> line.replaceAll(".* ", "")))
                .containsExactly("oversubscribed", "projection");
        for (String plot : List.of("speedup", "efficiency", "imbalance", "messages", "bytes", "phases-fmm")) {
            assertThat(folder.resolve(plot + ".png")).isNotEmptyFile();
        }
    }

    @Test
    void autoIsProjectedWithAnOctreeEvenIfItsRunsHadNone() throws IOException {
        Study study = new Study(
                true,
                Studies.workload(Studies.WATER, false),
                List.of(Method.AUTO),
                new Study.Series(List.of(1), Copies.ONE),
                new Study.Series(List.of(8), Copies.ONE),
                new Study.Network(1e-5, 1e9));
        new StudyRunner(study, Studies::inThreads, table::append, notice -> {}).run(folder);
        assertThat(column(runs(), "method_run")).containsExactly("fft", "fmm");
    }

    @Test
    void vanDerWaalsGetsItsOwnColumns() throws IOException {
        Path input = Files.createDirectory(folder.resolve("input"));
        Files.writeString(
                input.resolve("water.key"),
                Files.readString(Path.of("examples/amoeba-water.prm")) + "parameters none\nvdw-cutoff 7\n");
        Study study = new Study(
                false,
                Studies.workload(
                        Files.copy(Studies.WATER, input.resolve("water.xyz")),
                        false,
                        "--van-der-waals",
                        "--grid=4x4x4",
                        "--depth=1"),
                List.of(Method.FMM),
                new Study.Series(List.of(1, 2), Copies.ONE),
                new Study.Series(List.of(4), Copies.ONE),
                new Study.Network(1e-5, 1e9));
        new StudyRunner(study, Studies::inThreads, table::append, notice -> {}).run(folder);
        List<Map<String, String>> runs = runs();
        assertThat(number(runs.get(1), "van_der_waals_energy"))
                .isPositive()
                .isCloseTo(number(runs.get(0), "van_der_waals_energy"), within(1e-2));
        assertThat(number(runs.get(2), "van_der_waals_s")).isPositive();
    }

    @Test
    void theFmmMustAgreeToRounding() throws IOException {
        assertThatThrownBy(() -> run(false, List.of(1, 2, 3), List.of(), skewed(2, 1 + 1e-10)))
                .isInstanceOf(ComputationException.class)
                .hasMessageContainingAll("disagree", "fmm on 2 ranks", "1e-12");
        assertThat(column(runs(), "energy_agrees")).containsExactly("true", "false", "true");
    }

    @Test
    void aWeakStudyComparesEnergiesPerCopy() throws IOException {
        assertThatThrownBy(() -> run(true, List.of(1, 2), List.of(), skewed(2, 1.05)))
                .hasMessageContainingAll("disagree", "2e-02");
    }

    @Test
    void aFailedRunKeepsTheEarlierResults() throws IOException {
        CommandRunner failing = words -> words.contains("--ranks=2")
                ? new CommandRunner.Outcome(1, "", "ankh: error: rank 1: out of memory\n")
                : Studies.inThreads(words);
        assertThatThrownBy(() -> run(false, List.of(1, 2, 3), List.of(), failing))
                .isInstanceOf(ComputationException.class)
                .hasMessage("fmm on 2 ranks: rank 1: out of memory");
        assertThat(column(runs(), "ranks")).containsExactly("1");
        assertThat(folder.resolve("speedup.png")).isNotEmptyFile();
    }

    @Test
    void anEarlierStudyIsNeverReplaced() throws IOException {
        Files.writeString(folder.resolve("runs.csv"), "earlier");
        assertThatThrownBy(() -> run(false, List.of(1), List.of(), Studies::inThreads))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("already holds");
        assertThat(folder.resolve("runs.csv")).hasContent("earlier");
    }

    @Test
    void theSystemGrowsWithTheRanksAndStaysCompact() {
        for (int ranks = 1; ranks <= 500; ranks++) {
            assertThat(Study.grown(new Copies(2, 1, 3), ranks).count()).isEqualTo(6L * ranks);
        }
        assertThat(Study.grown(Copies.ONE, 4096)).isEqualTo(new Copies(16, 16, 16));
        assertThat(Study.grown(Copies.ONE, 12)).isEqualTo(new Copies(3, 2, 2));
    }

    @Test
    void textStaysText() {
        assertThat(StudyTables.text("a,\"b\"\n.xyz")).isEqualTo("\"a,\"\"b\"\"\n.xyz\"");
        for (String formula : List.of("=1+1", "+1", "-1", "@A1", "\t=1")) {
            assertThat(StudyTables.text(formula)).isEqualTo("\"'" + formula + "\"");
        }
    }

    /** Real runs, with the permanent energy of one multiplied. */
    private static CommandRunner skewed(int ranks, double factor) {
        return words -> {
            CommandRunner.Outcome real = Studies.inThreads(words);
            double scale = words.contains("--ranks=" + ranks) ? factor : 1;
            String json = Pattern.compile("(?<=\"permanent\":)[^,]+")
                    .matcher(real.out())
                    .replaceFirst(energy -> Double.toString(scale * Double.parseDouble(energy.group())));
            return new CommandRunner.Outcome(real.status(), json, real.err());
        };
    }

    private void run(boolean weak, List<Integer> measured, List<Integer> projected, CommandRunner program) {
        Study study = new Study(
                weak,
                Studies.workload(Studies.WATER, false),
                List.of(Method.FMM),
                new Study.Series(measured, Copies.ONE),
                new Study.Series(projected, Copies.ONE),
                new Study.Network(1e-5, 1e9));
        new StudyRunner(study, program, table::append, notice -> {}).run(folder);
    }

    private List<Map<String, String>> runs() throws IOException {
        return Studies.records(folder.resolve("runs.csv"));
    }

    private static List<String> column(List<Map<String, String>> records, String name) {
        return records.stream().map(record -> record.get(name)).toList();
    }

    private static double number(Map<String, String> record, String name) {
        return Double.parseDouble(record.get(name));
    }
}
