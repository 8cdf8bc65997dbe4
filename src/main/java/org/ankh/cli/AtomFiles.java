package org.ankh.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.ankh.model.InputException;
import org.ankh.report.FrameReport;
import org.ankh.report.OutputFile;
import org.ankh.report.Units;
import org.ankh.report.VectorWriter;
import org.ankh.study.Chart;
import org.jspecify.annotations.Nullable;

/** The files that a job writes, by their options. Rank 0 writes them, and all but {@link #close} is collective. */
final class AtomFiles implements AutoCloseable {
    private final Agreement agreement;
    private final Settings settings;

    /** Only rank 0 has any. */
    private final Map<String, OutputFile> files = new LinkedHashMap<>();

    private @Nullable VectorWriter writer;

    AtomFiles(Agreement agreement, Settings settings) {
        this.agreement = agreement;
        this.settings = settings;
    }

    /** Refuses files that cannot be written or would replace an input, before anything is computed. */
    void open(List<Path> inputs) {
        agreement.attempt(() -> {
            create("--forces", settings.forces(), inputs);
            create("--dipoles", settings.dipoles(), inputs);
            create("--atom-energies", settings.questions().atomEnergies(), inputs);
            create("--potentials", settings.questions().potentials(), inputs);
            create("--map", settings.questions().map(), inputs);
            create("--plot", settings.questions().plot(), inputs);
            if (files.containsKey("--plot")) {
                Chart.requireFonts();
            }
        });
    }

    private void create(String option, @Nullable Path name, List<Path> inputs) {
        if (name == null || !agreement.context().leads()) {
            return;
        }
        OutputFile file = OutputFile.create(name, inputs);
        files.put(option, file);
        writer = writer == null ? new VectorWriter() : writer;
        for (Map.Entry<String, OutputFile> other : files.entrySet()) {
            if (!other.getKey().equals(option) && other.getValue().collidesWith(file)) {
                throw new InputException(other.getKey() + " and " + option + " name the same file, " + name);
            }
        }
    }

    /** {@code atoms} gives the place in the input of each of this rank's results. */
    void append(FrameReport report, long[] atoms) {
        String frame = "frame " + report.frame() + ": ";
        InputOrder order = new InputOrder(agreement.ranks(), report.choice().atoms(), atoms);
        if (settings.forces() != null) {
            Units units = settings.units();
            String comment = frame + "fx fy fz in " + units + "/Angstrom";
            append("--forces", order, report.result().forces(), 3, comment, units.perKcal());
        }
        if (settings.dipoles() != null) {
            String comment = frame + "induced dipole x y z in e Angstrom";
            append("--dipoles", order, report.result().inducedDipoles(), 3, comment, 1);
        }
    }

    /** Adds a frame of {@code width} values for each row to an option's file. The array is free again on return. */
    void append(String option, InputOrder order, double[] values, int width, String comment, double scale) {
        OutputFile file = files.get(option);
        VectorWriter rows = writer;
        if (file == null || rows == null) {
            order.stream(values, width, piece -> {});
        } else {
            rows.comment(file, comment);
            order.stream(values, width, piece -> rows.rows(file, piece, width, scale));
        }
        agreement.attempt(() -> {
            if (file != null && rows != null) {
                // A stream may be the one that the frame's result goes to next.
                if (file.isStream()) {
                    rows.await();
                }
                rows.check();
            }
        });
    }

    /** Lets rank 0 write to a file, if the option was given. */
    void write(String option, Consumer<OutputFile> content) {
        OutputFile file = files.get(option);
        agreement.attempt(() -> {
            if (file != null) {
                content.accept(file);
            }
        });
    }

    void commit() {
        agreement.attempt(() -> {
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
