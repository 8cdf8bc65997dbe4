package org.ankh.accuracy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ankh.ewald.TruncatedSum;
import org.ankh.forcefield.Configuration;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.InputFiles;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;
import org.ankh.plan.Parameter;
import org.ankh.study.Chart;
import org.ankh.study.Chart.Axis;
import org.ankh.study.Chart.Line;

/** The entry point of {@code benchmarks/accuracy}: draws each experiment, and prints its values as a table. */
public final class Experiments {
    private static final double XI = 0.01;
    private static final int IMAGES = 15;
    private static final int[] ORDERS = IntStream.rangeClosed(2, 10).toArray();
    private static final String MOMENTS = "qμΘ";

    private final Team team;
    private final Configuration box;
    private final Path directory;

    private Experiments(Team team, Configuration box, Path directory) {
        this.team = team;
        this.box = box;
        this.directory = directory;
    }

    public static void main(String[] args) throws IOException {
        if (args.length > 1 || (args.length == 1 && args[0].startsWith("-"))) {
            System.err.println("usage: benchmarks/accuracy [DIRECTORY]");
            System.exit(2);
        }
        Path root = Path.of(System.getProperty("ankh.root"));
        Path directory = Files.createDirectories(args.length == 1 ? Path.of(args[0]) : root.resolve("docs/plots"));
        try (SystemReader reader = SystemReader.open(InputFiles.of(root.resolve("examples/water.xyz")));
                Team team =
                        Team.of(LocalCommunicator.single(), Runtime.getRuntime().availableProcessors())) {
            Frame frame = reader.next();
            Experiments experiments = new Experiments(
                    team, new Configuration(frame.topology(), frame.cell(), frame.positions()), directory);
            experiments.interpolation();
            experiments.open();
            experiments.periodic();
        }
    }

    private void interpolation() {
        double edge = box.cell().lattice().length(0) / (1 << EnergyErrors.DEPTH);
        InterpolationErrors experiment = new InterpolationErrors(new TruncatedSum(XI, 0), edge);
        List<double[][]> errors = Arrays.stream(ORDERS).mapToObj(experiment::at).toList();
        List<Line> lines = new ArrayList<>();
        for (int target = 0; target < 3; target++) {
            for (int source = target; source < 3; source++) {
                int a = target;
                int b = source;
                String name = MOMENTS.charAt(a) + "–" + MOMENTS.charAt(b);
                lines.add(line(name, order -> errors.get(order - ORDERS[0])[a][b]));
            }
        }
        publish("interpolation", "Interpolation error by derivative", lines);
    }

    private void open() {
        EnergyErrors experiment = new EnergyErrors(team, box, false);
        double[] truncated = experiment.bruteForce(new TruncatedSum(XI, 0));
        List<Line> lines = byEquispacedOrder(experiment, 0, truncated);
        double dropped = EnergyErrors.error(truncated, experiment.exact());
        Line level = line("truncated against Coulomb sum", order -> dropped);
        lines.add(new Line(level.name(), level.x(), level.y(), true));
        publish("energy-open", "Open boundary: error against the brute-force truncated sum", lines);
    }

    private void periodic() {
        EnergyErrors experiment = new EnergyErrors(team, box, true);
        double[] exact = experiment.exact();
        List<Line> lines = byEquispacedOrder(experiment, IMAGES, exact);
        lines.add(line(
                "exact kernel, Lu = Lc",
                order -> EnergyErrors.error(experiment.interpolated(Map.of(), order, order), exact)));
        publish("energy-periodic", "Periodic boundary: error against the Ewald sum", lines);
    }

    private static List<Line> byEquispacedOrder(EnergyErrors experiment, int images, double[] exact) {
        Map<Parameter, String> kernel =
                Map.of(Parameter.XI, Double.toString(XI), Parameter.IMAGES, Integer.toString(images));
        List<Line> lines = new ArrayList<>();
        for (int fixed : new int[] {4, 6, 8, 0}) {
            lines.add(line(
                    "Lu = " + (fixed == 0 ? "Lc" : fixed),
                    order -> EnergyErrors.error(
                            experiment.interpolated(kernel, order, fixed == 0 ? order : fixed), exact)));
        }
        return lines;
    }

    private static Line line(String name, IntToDoubleFunction error) {
        return new Line(
                name,
                Arrays.stream(ORDERS).asDoubleStream().toArray(),
                Arrays.stream(ORDERS).mapToDouble(error).toArray());
    }

    private void publish(String name, String title, List<Line> lines) {
        Path file = directory.resolve(name + ".png");
        Chart.lines(title, Axis.linear("Chebyshev order Lc"), Axis.log("Relative error"), lines)
                .write(file);
        StringBuilder table = new StringBuilder(title + " (" + file + ")\n\n| Lc |");
        Arrays.stream(ORDERS).forEach(order -> table.append(' ').append(order).append(" |"));
        table.append("\n|").append("---|".repeat(ORDERS.length + 1));
        for (Line line : lines) {
            table.append("\n| ").append(line.name()).append(" |");
            Arrays.stream(line.y()).forEach(error -> table.append(String.format(Locale.ROOT, " %.1e |", error)));
        }
        System.out.println(table.append('\n'));
    }
}
