package org.ankh.cli;

import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top-level help, the version, and the wording of usage errors. */
final class Overview {
    private Overview() {}

    static CommandSpec root() {
        String version = Overview.class.getPackage().getImplementationVersion();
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

    /** Only an entry in the help: the launcher runs this command itself. */
    static void doctor(CommandSpec command) {
        command.usageMessage().description("Check the JDK, the vector width, MPJ Express, MPI and the hosts.");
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
