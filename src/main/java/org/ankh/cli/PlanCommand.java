package org.ankh.cli;

import org.ankh.comm.LocalCommunicator;
import org.ankh.comm.Ranks;
import org.ankh.report.PlanSummary;
import org.ankh.solver.PlanInfo;
import org.ankh.solver.SystemFile;
import picocli.CommandLine.Model.CommandSpec;

/** {@code ankh plan}. One rank does it, for any number of ranks. */
final class PlanCommand {
    private PlanCommand() {}

    static void declare(CommandSpec spec) {
        Options.declare(spec);
        spec.usageMessage()
                .description("Show the method, parameters and memory that energy would use.")
                .footer(
                        "",
                        "The options are those of energy. No rank is started, and no file is written.",
                        "",
                        "Examples:",
                        "  ankh plan examples/water.xyz --tolerance 1e-7",
                        "  ankh plan protein.xyz --replicate 4x4x4 --ranks 64 --forces forces.txt --json");
    }

    static void run(CommandSpec spec, Context context) {
        Settings settings = new Options(spec).settings(context.localRanks());
        if (!context.leads()) {
            return;
        }
        Context alone = new Context(LocalCommunicator.single(), 1, context.out(), context.err());
        try (Frames frames = new Frames(new Agreement(new Ranks(alone.communicator()), alone), settings)) {
            SystemFile system = frames.open();
            PlanInfo plan =
                    frames.placing(() -> settings.solver().preview(system, settings.perAtom(), settings.ranks()));

            context.output(settings.reporter(false)
                    .plan(new PlanSummary(system.forceField().atoms(), settings.ranks(), plan)));
        }
    }
}
