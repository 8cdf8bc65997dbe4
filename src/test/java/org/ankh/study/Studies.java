package org.ankh.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ankh.cli.Commands;
import org.ankh.cli.RankLayout;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.plan.Tolerances;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;

/** Small studies whose runs are real, with threads for ranks. */
final class Studies {
    static final Path WATER = Path.of("examples/water.xyz");
    static final Tolerances LOOSE = new Tolerances(1e-2, 1e-2);

    private Studies() {}

    static Workload workload(Path input, boolean forces, String... parameters) {
        return workload(input, Polarization.NONE, forces, parameters);
    }

    /** The further options are parameters of the planner, --predictor or --van-der-waals. */
    static Workload workload(Path input, Polarization mode, boolean forces, String... further) {
        List<String> options = new ArrayList<>(List.of(further));
        options.addAll(List.of("--tolerance=1e-2", "--force-tolerance=1e-2", "--threads=1", "--repeat=3"));
        options.add("--polarization=" + mode);
        if (forces) {
            options.add("--forces=/dev/null");
        }
        Supplier<Solver.Builder> solver = () -> {
            Solver.Builder builder = Solver.builder().tolerance(LOOSE.energy()).forceTolerance(LOOSE.force());
            Stream.of(further)
                    .map(option -> option.substring(2).split("="))
                    .filter(sides -> sides.length == 2)
                    .forEach(sides -> builder.parameter(sides[0], sides[1]));
            return builder.polarization(mode).predictor(options.contains("--predictor"));
        };
        Supplier<SystemFile.Reader> reader = () -> options.contains("--van-der-waals")
                ? SystemFile.reader(input).term("van_der_waals")
                : SystemFile.reader(input);
        return new Workload(input, options, reader, solver, LOOSE, forces);
    }

    static CommandRunner.Outcome inThreads(List<String> words) {
        String[] arguments = words.toArray(String[]::new);
        int ranks = RankLayout.of(arguments).orElseThrow().ranks();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        List<Integer> statuses = LocalCommunicator.run(
                ranks,
                communicator -> Commands.run(
                        arguments,
                        communicator,
                        ranks,
                        new PrintStream(out, true, UTF_8),
                        new PrintStream(err, true, UTF_8)));
        return new CommandRunner.Outcome(statuses.get(0), out.toString(UTF_8), err.toString(UTF_8));
    }

    /** The records of a CSV file without line breaks in its cells, by column name. */
    static List<Map<String, String>> records(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        String[] names = lines.get(0).split(",");
        List<Map<String, String>> records = new ArrayList<>();
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1);
            Map<String, String> record = new LinkedHashMap<>();
            for (int i = 0; i < Math.max(names.length, cells.length); i++) {
                record.put(names[i], cells[i]);
            }
            records.add(record);
        }
        return records;
    }
}
