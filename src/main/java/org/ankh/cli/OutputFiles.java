package org.ankh.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.ankh.cli.OptionTable.Option;
import org.ankh.model.InputException;
import org.ankh.report.ColumnWriter;
import org.ankh.report.FrameReport;
import org.ankh.report.OrderedGather;
import org.ankh.report.OutputFile;
import org.ankh.report.Units;
import org.ankh.study.Chart;
import org.jspecify.annotations.Nullable;

/**
 * The files that {@code ankh energy} writes, each known by its option. Rank 0 writes them. Every method but {@link
 * #close} is collective, so that a failed write stops all ranks.
 */
final class OutputFiles implements AutoCloseable {
    private final CommandContext context;
    private final EnergyOptions options;

    /** Empty on every rank but rank 0. */
    private final Map<String, OutputFile> files = new LinkedHashMap<>();

    private @Nullable ColumnWriter writer;

    OutputFiles(CommandContext context, EnergyOptions options) {
        this.context = context;
        this.options = options;
    }

    /** Refuses files that cannot be written or would replace an input, before anything is computed. */
    void open(List<Path> inputs) {
        context.failTogether(() -> {
            List.of(
                            options.forces,
                            options.dipoles,
                            options.atomEnergies,
                            options.potentials,
                            options.map,
                            options.plot)
                    .forEach(option -> create(option.name, option.get(), inputs));
            if (files.containsKey(options.plot.name)) {
                Chart.requireFonts();
            }
        });
    }

    private void create(String option, @Nullable Path name, List<Path> inputs) {
        if (name == null || !context.isRoot()) {
            return;
        }
        OutputFile file = OutputFile.create(name, inputs);
        files.put(option, file);
        writer = writer == null ? new ColumnWriter() : writer;
        for (Map.Entry<String, OutputFile> other : files.entrySet()) {
            if (!other.getKey().equals(option) && other.getValue().collidesWith(file)) {
                throw new InputException(other.getKey() + " and " + option + " name the same file, " + name);
            }
        }
    }

    /** Adds a frame's forces and induced dipoles to their files. */
    void append(FrameReport report, OrderedGather order) {
        String frame = "frame " + report.frame() + ": ";
        if (options.forces.given()) {
            Units units = options.units();
            String comment = frame + "fx fy fz in " + units + "/Angstrom";
            append(options.forces, order, report.result().forces(), 3, comment, units.perKcal());
        }
        if (options.dipoles.given()) {
            String comment = frame + "induced dipole x y z in e Angstrom";
            append(options.dipoles, order, report.result().inducedDipoles(), 3, comment, 1);
        }
    }

    /** Adds a frame with {@code width} values for each atom to an option's file. The array may be reused on return. */
    void append(Option<Path> option, OrderedGather order, double[] values, int width, String comment, double scale) {
        OutputFile file = files.get(option.name);
        ColumnWriter rows = writer;
        if (file == null || rows == null) {
            order.stream(values, width, piece -> {});
        } else {
            rows.comment(file, comment);
            order.stream(values, width, piece -> rows.rows(file, piece, width, scale));
        }
        context.failTogether(() -> {
            if (file != null && rows != null) {
                // The stream may be standard output, where the frame's result is printed next.
                if (file.isStream()) {
                    rows.await();
                }
                rows.check();
            }
        });
    }

    /** Lets rank 0 write the whole content of an option's file, if the option was given. */
    void write(Option<Path> option, Consumer<OutputFile> content) {
        OutputFile file = files.get(option.name);
        context.failTogether(() -> {
            if (file != null) {
                content.accept(file);
            }
        });
    }

    /** Waits for all writing, and makes the files appear. */
    void commit() {
        context.failTogether(() -> {
            if (writer != null) {
                writer.await();
                writer.check();
            }
            for (OutputFile file : files.values()) {
                file.commit();
            }
        });
    }

    @Override
    public void close() {
        if (writer != null) {
            writer.close();
        }
        for (OutputFile file : files.values()) {
            file.close();
        }
    }
}
