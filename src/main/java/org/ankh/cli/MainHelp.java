package org.ankh.cli;

import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The text of {@code ankh --help} and {@code ankh --version}, and the wording of usage errors. */
final class MainHelp {
    private MainHelp() {}

    static CommandSpec root() {
        String version = MainHelp.class.getPackage().getImplementationVersion();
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

    /** Lists {@code doctor} in the help. The launcher runs that command itself. */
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
