package org.ankh.cli;

import java.util.concurrent.Callable;
import org.ankh.comm.Communicator;
import org.ankh.comm.LocalCommunicator;
import org.ankh.comm.Ranks;
import org.ankh.report.PlanSummary;
import org.ankh.solver.PlanInfo;
import org.ankh.solver.SystemFile;
import picocli.CommandLine.Model.CommandSpec;

/** {@code ankh plan}. One rank does it, for any number of ranks. */
final class PlanCommand implements Callable<Integer> {
    private final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);
    private final Options options = new Options(spec);
    private final Context context;

    private PlanCommand(Context context) {
        this.context = context;
    }

    static CommandSpec of(Context context) {
        CommandSpec spec = new PlanCommand(context).spec;
        spec.usageMessage()
                .description("Show the method, parameters and memory that energy would use.")
                .footer(
                        "",
                        "The options are those of energy. No rank is started, and no file is written.",
                        "",
                        "Examples:",
                        "  ankh plan examples/water.xyz --tolerance 1e-7",
                        "  ankh plan protein.xyz --replicate 4x4x4 --ranks 64 --forces forces.txt --json");
        return spec;
    }

    @Override
    public Integer call() {
        Settings settings = options.settings(context.localRanks());
        if (!context.leads()) {
            return 0;
        }
        Communicator alone = LocalCommunicator.single();
        try (Frames frames = new Frames(new Agreement(new Ranks(alone), context), alone, settings)) {
            SystemFile system = frames.open();
            PlanInfo plan =
                    frames.placing(() -> settings.solver().preview(system, settings.perAtom(), settings.ranks()));

            context.output(settings.reporter(false)
                    .plan(new PlanSummary(system.forceField().atoms(), settings.ranks(), plan)));
        }
        return 0;
    }
}
