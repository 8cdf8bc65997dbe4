package org.ankh.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.io.text.Notice;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/** The frames of the input. Every rank reads them itself, and the ranks keep in step. */
final class Frames implements AutoCloseable {
    private final Agreement agreement;
    private final Settings settings;
    private @Nullable SystemReader reader;
    private @Nullable Frame frame;
    private boolean more;
    private long number;
    private int told;

    Frames(Agreement agreement, Settings settings) {
        this.agreement = agreement;
        this.settings = settings;
    }

    /** Collective. Reads the first frame, and returns what is to be computed. */
    Job open() {
        agreement.attempt(() -> reader = SystemReader.open(settings.files()));
        advance();
        Job job = settings.job(current().topology());
        if (job.polarization() == PolarizationMode.NONE) {
            agreement.attempt(this::checkUnpolarized);
        }
        return job;
    }

    private void checkUnpolarized() {
        boolean polarizable = current().topology().polarization() != null;
        if (settings.dipoles() != null) {
            String reason = polarizable ? "polarization is switched off" : "no atom is polarizable";
            throw new InputException("--dipoles has nothing to write: " + reason);
        }
        if (settings.polarization() != null && settings.polarization() != PolarizationMode.NONE) {
            agreement.context().tell("notice", "no atom is polarizable, so --polarization has no effect");
        }
    }

    /** Collective. Moves to the next frame, which must exist, and passes on the reader's new notices. */
    void advance() {
        agreement.attempt(() -> {
            frame = reader().next();
            more = reader().hasNext();
        });
        number++;
        List<Notice> notices = reader().notices();
        for (Notice notice : notices.subList(told, notices.size())) {
            agreement.context().tell(notice.warning() ? "warning" : "notice", notice.text());
        }
        told = notices.size();
        if (agreement.ranks().size() > 1) {
            compareRanks();
        }
    }

    /** A stale copy on one host would otherwise give a wrong result, or leave the others waiting. */
    private void compareRanks() {
        Table positions = current().positions();
        long hash = 2L * positions.rows() + (more ? 1 : 0);
        for (int axis = 0; axis < 3; axis++) {
            for (int atom = 0; atom < positions.rows(); atom++) {
                hash = 31 * hash + Float.floatToIntBits((float) positions.column(axis)[atom]);
            }
        }
        int own = Long.hashCode(hash);
        double[] first = {own};
        agreement.ranks().broadcast(first);
        agreement.attempt(() -> {
            if (first[0] != own) {
                throw new InputException(settings.files().coordinates()
                        + " differs from the file that rank 0 reads, at frame " + number);
            }
        });
    }

    Configuration current() {
        Frame read = requireNonNull(frame);
        return new Configuration(read.topology(), read.cell(), read.positions());
    }

    /** Of the current frame, from 1. */
    long number() {
        return number;
    }

    boolean hasNext() {
        return more;
    }

    /** From 0 to 1. */
    double progress() {
        return reader().progress();
    }

    /** Every file that the job reads. */
    List<Path> files() {
        List<Path> files = new ArrayList<>(reader().files());
        if (settings.hosts() != null) {
            files.add(settings.hosts());
        }
        return files;
    }

    private SystemReader reader() {
        return requireNonNull(reader);
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
        }
    }
}
