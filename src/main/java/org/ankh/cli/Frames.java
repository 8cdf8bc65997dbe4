package org.ankh.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.Polarization;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/** The frames of the input. Every rank reads them itself, and the ranks keep in step. */
final class Frames implements AutoCloseable {
    private final Agreement agreement;
    private final Settings settings;
    private @Nullable SystemFile file;
    private long number;
    private int told;

    Frames(Agreement agreement, Settings settings) {
        this.agreement = agreement;
        this.settings = settings;
    }

    /** Collective. Reads the first frame, and checks the options against its force field. */
    SystemFile open() {
        agreement.attempt(() -> file = settings.open());
        arrive();
        agreement.attempt(() -> checkOptions(file().forceField()));
        return file();
    }

    private void checkOptions(ForceField forceField) {
        PolarizationMode asked = settings.polarization();
        boolean wanted =
                asked == null ? forceField.polarization() != Polarization.NONE : asked != PolarizationMode.NONE;
        boolean polarized = wanted && forceField.polarizable();
        settings.checkTruncation(polarized);
        if (!polarized && settings.dipoles() != null) {
            String reason = forceField.polarizable() ? "polarization is switched off" : "no atom is polarizable";
            throw new InputException("--dipoles has nothing to write: " + reason);
        }
        if (wanted && !polarized) {
            agreement.context().tell("notice", "no atom is polarizable, so --polarization has no effect");
        }
    }

    /** Collective. Moves to the next frame, which must exist. */
    void advance() {
        agreement.attempt(file()::next);
        arrive();
    }

    /** Passes on the reader's new notices. */
    private void arrive() {
        number++;
        List<String> notices = file().notices();
        for (String notice : notices.subList(told, notices.size())) {
            int colon = notice.indexOf(':');
            agreement.context().tell(notice.substring(0, colon), notice.substring(colon + 2));
        }
        told = notices.size();
        if (agreement.ranks().size() > 1) {
            compareRanks();
        }
    }

    /** A stale copy on one host would otherwise give a wrong result, or leave the others waiting. */
    private void compareRanks() {
        long[] cell =
                new long[(int) (file().forceField().atoms() / settings.copies().count())];
        Arrays.setAll(cell, atom -> atom);
        long hash = 2L * cell.length + (file().hasNext() ? 1 : 0);
        for (double coordinate : file().positions(cell)) {
            hash = 31 * hash + Float.floatToIntBits((float) coordinate);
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

    /** Of the current frame, from 1. */
    long number() {
        return number;
    }

    /** Every file that the job reads. */
    List<Path> files() {
        List<Path> files = new ArrayList<>(file().files());
        files.addAll(settings.questions().inputs());
        if (settings.hosts() != null) {
            files.add(settings.hosts());
        }
        return files;
    }

    private SystemFile file() {
        return requireNonNull(file);
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
    }
}
