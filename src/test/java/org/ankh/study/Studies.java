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
import java.util.Locale;
import java.util.Map;
import org.ankh.cli.Commands;
import org.ankh.cli.RankLayout;
import org.ankh.comm.LocalCommunicator;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.topology.Copies;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;

/** Small studies whose runs are real, with threads for ranks. */
final class Studies {
    static final Path WATER = Path.of("examples/water.xyz");
    static final Tolerances LOOSE = new Tolerances(1e-2, 1e-2);

    private Studies() {}

    static Study.Subject subject(Path input, boolean forces, String... parameters) {
        return subject(input, PolarizationMode.NONE, forces, parameters);
    }

    static Study.Subject subject(Path input, PolarizationMode mode, boolean forces, String... parameters) {
        List<String> options = new ArrayList<>(List.of(
                "--polarization=" + mode.name().toLowerCase(Locale.ROOT),
                "--tolerance=1e-2",
                "--force-tolerance=1e-2",
                "--threads=1"));
        options.add("--repeat=3");
        options.addAll(List.of(parameters));
        if (forces) {
            options.add("--forces=/dev/null");
        }
        Job job = new Job(Request.of(Algorithm.AUTO), LOOSE, Copies.ONE, mode, forces);
        try (SystemReader reader = SystemReader.open(InputFiles.of(input))) {
            Frame frame = reader.next();
            Configuration first = new Configuration(frame.topology(), frame.cell(), frame.positions());
            Configuration last = first;
            while (reader.hasNext()) {
                frame = reader.next();
                last = new Configuration(frame.topology(), frame.cell(), frame.positions());
            }
            return new Study.Subject(input, options, job, first, last);
        }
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
