package org.ankh.cli;

import static java.util.Objects.requireNonNull;

import org.ankh.forcefield.Configuration;
import org.ankh.io.SystemReader;
import org.ankh.io.frame.Frame;
import org.ankh.model.InputException;
import org.ankh.study.Campaign;
import org.ankh.study.Study;
import org.ankh.study.Subprocess;
import picocli.CommandLine.Model.CommandSpec;

/** {@code ankh scale}. It starts the launcher anew for each rank count. */
final class ScaleCommand {
    private ScaleCommand() {}

    static void declare(CommandSpec spec) {
        StudyOptions.declare(spec);
        spec.usageMessage()
                .description("Run a strong or weak scaling study, and write its tables and plots.")
                .footer(
                        "",
                        "A study file has lines such as 'ranks = 1 2 4', named like the options, which override it.",
                        "",
                        "Examples:",
                        "  ankh scale strong conf/strong.study",
                        "  ankh scale weak conf/weak.study --ranks 1,8,64 --hosts hosts.txt",
                        "  ankh scale weak conf/projection.study",
                        "  ankh scale strong --input protein.xyz --ranks 1,2,4 --method fmm,hybrid --forces yes");
    }

    static void run(CommandSpec spec, Context context) {
        if (!context.leads()) {
            return;
        }
        StudyOptions options = new StudyOptions(spec);
        Study study = options.study(read(options));
        String launcher = System.getProperty("ankh.launcher");
        if (launcher == null) {
            throw new InputException("a study starts its own ranks: run it as mpi-launch/ankh scale");
        }
        new Campaign(study, new Subprocess(launcher), context::output, context.err()::println).run(options.output());
    }

    /** Reads the input here too, so that a bad one is refused before any run. The runs give its notices. */
    @SuppressWarnings("ReferenceEquality")
    private static Study.Subject read(StudyOptions options) {
        Settings settings = options.energySettings();
        try (SystemReader reader = SystemReader.open(settings.files())) {
            Frame frame = requireNonNull(reader.next());
            Configuration first = new Configuration(frame.topology(), frame.cell(), frame.positions());
            Configuration last = first;
            while (reader.hasNext()) {
                Frame next = requireNonNull(reader.next());
                if (next.system() != frame.system()) {
                    throw new InputException(
                            settings.files().system() + " has frames of different systems; a study takes one");
                }
                last = new Configuration(frame.topology(), next.cell(), next.positions());
            }
            return new Study.Subject(
                    settings.files().system(), options.forEnergy(), settings.job(frame.topology()), first, last);
        }
    }
}
