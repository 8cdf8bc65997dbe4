package org.ankh.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/** The frames of the input. The ranks read them together, and keep in step. */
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
        agreement.attempt(() -> file = settings.open(agreement.context().communicator()));
        arrive();
        agreement.attempt(() -> checkOptions(file().forceField()));
        return file();
    }

    private void checkOptions(ForceField forceField) {
        boolean wanted = settings.wantsPolarization(forceField);
        boolean polarized = wanted && forceField.polarizable();
        settings.checkTruncation(polarized);
        if (!polarized && settings.dipoles() != null) {
            String reason = forceField.polarizable() ? "polarization is switched off" : "no atom is polarizable";
            throw new InputException(settings.files().system() + ": --dipoles has nothing to write: " + reason);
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
    }

    /** Runs a computation on the present frame. A fault that names no input file is given the frame's place. */
    <T> T placing(Supplier<T> computation) {
        try {
            return computation.get();
        } catch (InputException problem) {
            throw new InputException(placed(problem));
        } catch (ComputationException problem) {
            throw new ComputationException(placed(problem));
        }
    }

    private String placed(RuntimeException problem) {
        String message = String.valueOf(problem.getMessage());
        boolean named = file().files().stream()
                .anyMatch(path -> message.startsWith(path + ",") || message.startsWith(path + ":"));
        return named ? message : file().place() + ": " + message;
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
