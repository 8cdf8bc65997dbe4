package org.ankh.cli;

import org.ankh.study.CommandRunner;
import org.ankh.study.LauncherProcess;
import org.ankh.study.Study;
import org.ankh.study.StudyRunner;
import picocli.CommandLine.Model.CommandSpec;

/** The command {@code ankh scale}. It runs on one rank, and starts the launcher anew for each case of the study. */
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

    static void run(CommandSpec spec, CommandContext context) {
        if (!context.isRoot()) {
            return;
        }
        StudyOptions options = new StudyOptions(spec);
        Study study = options.study();
        CommandRunner launcher = new LauncherProcess(System.getProperty("ankh.launcher"));
        new StudyRunner(study, launcher, context::output, context.err()::println).run(options.output());
    }
}
