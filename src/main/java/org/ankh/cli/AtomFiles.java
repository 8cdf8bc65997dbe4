package org.ankh.cli;

import java.nio.file.Path;
import java.util.List;
import org.ankh.model.InputException;
import org.ankh.report.FrameReport;
import org.ankh.report.OutputFile;
import org.ankh.report.Units;
import org.ankh.report.VectorWriter;
import org.jspecify.annotations.Nullable;

/** The files of forces and induced dipoles. Rank 0 writes them, and every method but {@link #close} is collective. */
final class AtomFiles implements AutoCloseable {
    private final Agreement agreement;
    private final Settings settings;
    private @Nullable OutputFile forces;
    private @Nullable OutputFile dipoles;

    AtomFiles(Agreement agreement, Settings settings) {
        this.agreement = agreement;
        this.settings = settings;
    }

    /** Refuses files that cannot be written or would replace an input, before anything is computed. */
    void open(List<Path> inputs) {
        agreement.attempt(() -> {
            forces = create(settings.forces(), inputs);
            dipoles = create(settings.dipoles(), inputs);
            if (forces != null && dipoles != null && forces.collidesWith(dipoles)) {
                throw new InputException("--forces and --dipoles name the same file, " + settings.forces());
            }
        });
    }

    private @Nullable OutputFile create(@Nullable Path name, List<Path> inputs) {
        return name != null && agreement.context().leads() ? OutputFile.create(name, inputs) : null;
    }

    /** {@code atoms} gives the place in the input of each of this rank's results. */
    void append(FrameReport report, long[] atoms) {
        long frame = report.frame();
        if (settings.forces() == null && settings.dipoles() == null) {
            return;
        }
        InputOrder order = new InputOrder(agreement, report.choice().atoms(), atoms);
        if (settings.forces() != null) {
            Units units = settings.units();
            String comment = "frame " + frame + ": fx fy fz in " + units + "/Angstrom";
            append(order, report.result().forces(), forces, comment, units.perKcal());
        }
        if (settings.dipoles() != null) {
            String comment = "frame " + frame + ": induced dipole x y z in e Angstrom";
            append(order, report.result().inducedDipoles(), dipoles, comment, 1);
        }
    }

    private static void append(
            InputOrder order, double[] vectors, @Nullable OutputFile file, String comment, double scale) {
        order.stream(vectors, file == null ? (none, count) -> {} : new VectorWriter(file, comment, scale)::write);
    }

    void commit() {
        agreement.attempt(() -> {
            if (forces != null) {
                forces.commit();
            }
            if (dipoles != null) {
                dipoles.commit();
            }
        });
    }

    @Override
    public void close() {
        if (forces != null) {
            forces.close();
        }
        if (dipoles != null) {
            dipoles.close();
        }
    }
}
