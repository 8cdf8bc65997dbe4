package org.ankh.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import picocli.CommandLine;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Runs a command line on one rank. {@link RankLayout} says beforehand how many ranks it needs. */
public final class Commands {
    /** The exit status for a failure at run time. */
    public static final int FAILED = 1;

    /** The exit status for bad usage or input. */
    public static final int REFUSED = 2;

    private Commands() {}

    /** Each command is a {@link Callable} that returns its exit status, annotated or wrapped in its specification. */
    private static Map<String, Supplier<Object>> commands(Context context) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("energy", () -> EnergyCommand.of(context));
        commands.put("plan", () -> PlanCommand.of(context));
        commands.put("scale", () -> ScaleCommand.of(context));
        commands.put("doctor", Overview::doctor);
        return commands;
    }

    /**
     * Runs a command, with the same arguments on every rank. An error that all ranks know of is printed once, and each
     * returns its status. Any other exception escapes, since other ranks may be waiting: the caller must end the job.
     *
     * @param localRanks the ranks of the job on this rank's host
     */
    public static int run(
            String[] arguments, Communicator communicator, int localRanks, PrintStream out, PrintStream err) {
        Context context = new Context(communicator, localRanks, out, err);
        try {
            return execute(parser(context, arguments).parseArgs(arguments));
        } catch (ParameterException misuse) {
            context.tell("error", Overview.explain(misuse));
            return REFUSED;
        } catch (Agreement.Stopped stopped) {
            return stopped.status();
        } catch (InputException | ComputationException problem) {
            if (communicator.size() > 1) {
                throw problem;
            }
            context.print("error", String.valueOf(problem.getMessage()));
            return status(problem);
        }
    }

    static int status(RuntimeException problem) {
        return problem instanceof InputException ? REFUSED : FAILED;
    }

    private static CommandLine parser(Context context, String[] arguments) {
        // Otherwise picocli loads java.sql and java.time, and looks for Groovy.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        CommandLine parser = new CommandLine(Overview.root());
        Map<String, Supplier<Object>> commands = commands(context);
        boolean named = arguments.length > 0 && commands.containsKey(arguments[0]);
        commands.forEach((name, command) -> {
            if (!named || name.equals(arguments[0])) {
                parser.addSubcommand(name, command.get());
            }
        });
        OutputStream help = context.leads() ? context.out() : OutputStream.nullOutputStream();
        return parser.setOut(new PrintWriter(help, true, StandardCharsets.UTF_8))
                .setColorScheme(CommandLine.Help.defaultColorScheme(Ansi.OFF))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(28);
    }

    private static int execute(ParseResult parsed) {
        Integer helped = CommandLine.executeHelpRequest(parsed);
        if (helped != null) {
            return helped;
        }
        CommandSpec command = (parsed.hasSubcommand() ? parsed.subcommand() : parsed).commandSpec();
        if (!(command.userObject() instanceof Callable)) {
            throw new ParameterException(command.commandLine(), "name a command, such as: ankh energy FILE");
        }
        try {
            return new CommandLine.RunLast().execute(parsed);
        } catch (ExecutionException wrapped) {
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }
}
