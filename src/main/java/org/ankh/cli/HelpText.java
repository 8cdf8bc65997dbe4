package org.ankh.cli;

import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The text of {@code --help} around the lists of options, the version, and the wording of usage errors. */
final class HelpText {
    private HelpText() {}

    static CommandSpec root() {
        String version = HelpText.class.getPackage().getImplementationVersion();
        CommandSpec root = CommandSpec.create().name("ankh");
        root.version("ankh " + (version == null ? "(unpackaged)" : version));
        root.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .scopeType(ScopeType.INHERIT)
                .description("Show this help.")
                .build());
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        root.usageMessage()
                .synopsisSubcommandLabel("COMMAND")
                .description("Electrostatics for molecular dynamics by interpolated Ewald summation.")
                .footerHeading("%nExamples:%n")
                .footer(
                        "  ankh energy examples/water.xyz",
                        "  ankh energy protein.xyz --ranks 4 --forces forces.txt --json",
                        "  ankh plan protein.xyz --replicate 4x4x4 --ranks 64",
                        "",
                        "'ankh COMMAND --help' lists a command's options.");
        return root;
    }

    static CommandSpec energy(CommandSpec command) {
        return describe(command, "Compute the electrostatic energy of each frame, and forces if asked.", """

                The options after --kernel set by hand what the planner otherwise chooses.

                Examples:
                  ankh energy examples/water.xyz
                  ankh energy protein.xyz --polarization none --tolerance 1e-7 --ranks 4
                  ankh energy run.arc --key protein.key --forces forces.txt --json
                  ankh energy water.xyz --replicate 8x8x8 --ranks 64 --hosts hosts.txt

                Exit status: 0 on success, 2 for bad usage or input, 1 for a failure at run time.""");
    }

    static CommandSpec plan(CommandSpec command) {
        return describe(command, "Show the method, parameters and memory that energy would use.", """

                The options are those of energy. No rank is started, and no file is written.

                Examples:
                  ankh plan examples/water.xyz --tolerance 1e-7
                  ankh plan protein.xyz --replicate 4x4x4 --ranks 64 --forces forces.txt --json""");
    }

    static CommandSpec scale(CommandSpec command) {
        return describe(command, "Run a strong or weak scaling study, and write its tables and plots.", """

                A study file has lines such as 'ranks = 1 2 4', named like the options, which override it.

                Examples:
                  ankh scale strong conf/strong.study
                  ankh scale weak conf/weak.study --ranks 1,8,64 --hosts hosts.txt
                  ankh scale weak conf/projection.study
                  ankh scale strong --input protein.xyz --ranks 1,2,4 --method fmm,hybrid --forces yes""");
    }

    /** Only an entry in the help: the launcher runs {@code doctor} itself. */
    static CommandSpec doctor() {
        return describe(CommandSpec.create(), "Check the JDK, the vector width, MPJ Express, MPI and the hosts.", "");
    }

    private static CommandSpec describe(CommandSpec command, String description, String footer) {
        command.usageMessage().description(description).footer(footer.split("\n"));
        return command;
    }

    static String explain(ParameterException misuse) {
        String text = String.valueOf(misuse.getMessage());
        if (misuse instanceof UnmatchedArgumentException unmatched) {
            List<String> guesses = unmatched.getSuggestions();
            if (!guesses.isEmpty()) {
                text += " (did you mean " + String.join(" or ", guesses) + "?)";
            }
        }
        return text + "\nSee '" + misuse.getCommandLine().getCommandSpec().qualifiedName() + " --help'.";
    }
}
