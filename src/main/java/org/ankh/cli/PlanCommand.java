package org.ankh.cli;

import org.ankh.comm.LocalCommunicator;
import org.ankh.report.PlanSummary;
import org.ankh.solver.PlanInfo;
import org.ankh.solver.SystemFile;
import picocli.CommandLine.Model.CommandSpec;

/** The command {@code ankh plan}. Rank 0 alone previews the plan, whatever the number of ranks that it is for. */
final class PlanCommand {
    private PlanCommand() {}

    static void declare(CommandSpec spec) {
        new EnergyOptions(spec).declare();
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

    static void run(CommandSpec spec, CommandContext context) {
        EnergySettings settings = new EnergyOptions(spec).settings(context.localRanks());
        if (!context.isRoot()) {
            return;
        }
        CommandContext alone = new CommandContext(LocalCommunicator.single(), 1, context.out(), context.err());
        try (InputFrames frames = new InputFrames(alone, settings)) {
            SystemFile system = frames.open();
            PlanInfo plan = frames.namingFrame(
                    () -> settings.solver().get().preview(system, settings.perAtom(), settings.ranks()));
            context.output(settings.reporter(false)
                    .plan(new PlanSummary(system.forceField().atoms(), settings.ranks(), plan)));
        }
    }
}
