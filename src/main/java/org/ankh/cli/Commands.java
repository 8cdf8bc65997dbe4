package org.ankh.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Parses a command line and runs the command on one rank. The launcher calls it on every rank, after {@link RankLayout}
 * has told it how many ranks to start.
 */
public final class Commands {
    /** The exit status for a failure at run time. */
    public static final int FAILED = 1;

    /** The exit status for bad usage or input. */
    public static final int REFUSED = 2;

    private static final List<String> NAMES = List.of("energy", "plan", "scale", "doctor");

    private Commands() {}

    /** Gives a command its options and its help. */
    private static CommandSpec declare(String name) {
        CommandSpec command = CommandSpec.create();
        switch (name) {
            case "energy" -> EnergyCommand.declare(command);
            case "plan" -> PlanCommand.declare(command);
            case "scale" -> ScaleCommand.declare(command);
            default -> MainHelp.doctor(command);
        }
        return command;
    }

    /**
     * Runs a command, with the same arguments on every rank. An error that all ranks know of is printed once, and each
     * returns its status. Any other exception escapes, since other ranks may be waiting: the caller must end the job.
     *
     * @param localRanks the number of the job's ranks on this rank's host
     */
    public static int run(
            String[] arguments, Communicator communicator, int localRanks, PrintStream out, PrintStream err) {
        CommandContext context = new CommandContext(communicator, localRanks, out, err);
        try {
            return execute(parser(context, arguments).parseArgs(arguments), context);
        } catch (ParameterException misuse) {
            context.tell("error", MainHelp.explain(misuse));
            return REFUSED;
        } catch (CommandContext.Stopped stopped) {
            return stopped.status;
        } catch (InputException | ComputationException problem) {
            if (communicator.size() > 1) {
                throw problem;
            }
            context.print("error", String.valueOf(problem.getMessage()));
            return status(problem);
        }
    }

    /**
     * Shell patterns for the arguments that add little work to a job. A job that has only such arguments and a small
     * input is short, and the launcher script gives it JVM flags that start quickly.
     */
    public static List<String> lightArguments() {
        List<String> patterns = new ArrayList<>(List.of("energy", "plan", "doctor", "--help", "--version"));
        patterns.addAll(new EnergyOptions(CommandSpec.create()).declare());
        return patterns;
    }

    static int status(RuntimeException problem) {
        return problem instanceof InputException ? REFUSED : FAILED;
    }

    private static CommandLine parser(CommandContext context, String[] arguments) {
        // Otherwise picocli loads java.sql and java.time, and looks for Groovy.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        CommandLine parser = new CommandLine(MainHelp.root());
        boolean named = arguments.length > 0 && NAMES.contains(arguments[0]);
        for (String name : named ? List.of(arguments[0]) : NAMES) {
            parser.addSubcommand(name, declare(name));
        }
        OutputStream help = context.isRoot() ? context.out() : OutputStream.nullOutputStream();
        return parser.setOut(new PrintWriter(help, true, StandardCharsets.UTF_8))
                .setColorScheme(CommandLine.Help.defaultColorScheme(Ansi.OFF))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(28);
    }

    private static int execute(ParseResult parsed, CommandContext context) {
        Integer helped = CommandLine.executeHelpRequest(parsed);
        if (helped != null) {
            return helped;
        }
        CommandSpec command = (parsed.hasSubcommand() ? parsed.subcommand() : parsed).commandSpec();
        switch (command.name()) {
            case "energy" -> EnergyCommand.run(command, context);
            case "plan" -> PlanCommand.run(command, context);
            case "scale" -> ScaleCommand.run(command, context);
            default -> throw new ParameterException(command.commandLine(), "name a command, such as: ankh energy FILE");
        }
        return 0;
    }
}
