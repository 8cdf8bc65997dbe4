package org.ankh.cli;

import picocli.CommandLine.Model.CommandSpec;

/** The command {@code ankh energy}: its help, and its start. {@link EnergyRun} does the work. */
final class EnergyCommand {
    private EnergyCommand() {}

    static void declare(CommandSpec spec) {
        new EnergyOptions(spec).declare();
        spec.usageMessage()
                .description("Compute the electrostatic energy of each frame, and forces if asked.")
                .footer(
                        "",
                        "The options after --kernel set by hand what the planner otherwise chooses.",
                        "",
                        "Examples:",
                        "  ankh energy examples/water.xyz",
                        "  ankh energy protein.xyz --polarization none --tolerance 1e-7 --ranks 4",
                        "  ankh energy run.arc --key protein.key --forces forces.txt --json",
                        "  ankh energy water.xyz --replicate 8x8x8 --ranks 64 --hosts hosts.txt",
                        "",
                        "Exit status: 0 on success, 2 for bad usage or input, 1 for a failure at run time.");
    }

    static void run(CommandSpec spec, CommandContext context) {
        EnergyRun.run(context, new EnergyOptions(spec).settings(context.localRanks()));
    }
}
