package org.ankh.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.solver.ForceField;
import org.ankh.solver.SystemFile;
import org.jspecify.annotations.Nullable;

/** Reads the input of {@code energy} and {@code plan} frame by frame, on all ranks together, and prints its notices. */
final class InputFrames implements AutoCloseable {
    private final CommandContext context;
    private final EnergyOptions options;
    private @Nullable SystemFile file;
    private long number;
    private int noticesPrinted;

    InputFrames(CommandContext context, EnergyOptions options) {
        this.context = context;
        this.options = options;
    }

    /** Collective. Reads the first frame, and checks the options against its force field. */
    SystemFile open() {
        context.failTogether(() ->
                file = options.reader().communicator(context.communicator()).open());
        beginFrame();
        context.failTogether(() -> checkOptions(file().forceField()));
        return file();
    }

    private void checkOptions(ForceField forceField) {
        boolean wanted = options.wantsPolarization(forceField);
        boolean polarized = wanted && forceField.polarizable();
        boolean truncated = requireNonNull(options.parameters.get("xi")).given();
        if (truncated && options.analyses()) {
            throw new InputException("the paper's truncated sum (--xi) gives only the permanent energy as a whole");
        }
        if (truncated && (options.forces.given() || polarized)) {
            throw new InputException("the paper's truncated sum (--xi) gives only the permanent energy: "
                    + (options.forces.given() ? "leave out --forces" : "add --polarization none"));
        }
        if (!polarized && options.dipoles.given()) {
            String reason = forceField.polarizable() ? "polarization is switched off" : "no atom is polarizable";
            throw new InputException(options.input() + ": --dipoles has nothing to write: " + reason);
        }
        if (wanted && !polarized) {
            context.tell("notice", "no atom is polarizable, so --polarization has no effect");
        }
    }

    /** Collective. Moves to the next frame, which must exist. */
    void advance() {
        context.failTogether(file()::next);
        beginFrame();
    }

    /** Counts the frame, and prints the notices that reading it has added. */
    private void beginFrame() {
        number++;
        List<String> notices = file().notices();
        for (String notice : notices.subList(noticesPrinted, notices.size())) {
            int colon = notice.indexOf(':');
            context.tell(notice.substring(0, colon), notice.substring(colon + 2));
        }
        noticesPrinted = notices.size();
    }

    /** Runs a computation on the present frame. An error that names no input file gets the frame's file and line. */
    <T> T namingFrame(Supplier<T> computation) {
        try {
            return computation.get();
        } catch (InputException problem) {
            throw new InputException(withFrame(problem));
        } catch (ComputationException problem) {
            throw new ComputationException(withFrame(problem));
        }
    }

    private String withFrame(RuntimeException problem) {
        String message = String.valueOf(problem.getMessage());
        boolean named = file().files().stream()
                .anyMatch(path -> message.startsWith(path + ",") || message.startsWith(path + ":"));
        return named ? message : file().place() + ": " + message;
    }

    /** The number of the present frame, counted from 1. */
    long number() {
        return number;
    }

    /** Every file that the job reads. */
    List<Path> files() {
        return Stream.concat(file().files().stream(), options.otherInputs()).toList();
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
