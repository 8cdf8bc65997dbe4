package org.ankh.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.report.PlanSummary;
import org.ankh.solver.PlanInfo;
import org.ankh.solver.SystemFile;
import org.ankh.study.LauncherProcess;
import org.ankh.study.StudyRunner;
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

    /** A command's options and help, and what it does once they have been parsed. */
    private record Command(CommandSpec spec, Consumer<CommandContext> action) {}

    private Commands() {}

    private static Command declare(String name) {
        if (name.equals("doctor")) {
            return new Command(HelpText.doctor(), context -> {
                throw new InputException("doctor checks the launcher: run it as mpi-launch/ankh doctor");
            });
        }
        if (name.equals("scale")) {
            StudyOptions options = new StudyOptions();
            return new Command(HelpText.scale(options.command), context -> scale(context, options));
        }
        EnergyOptions options = new EnergyOptions();
        return name.equals("plan")
                ? new Command(HelpText.plan(options.command), context -> plan(context, options.checked()))
                : new Command(HelpText.energy(options.command), context -> EnergyRun.run(context, options.checked()));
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
            execute(arguments, context);
            return 0;
        } catch (ParameterException misuse) {
            context.tell("error", HelpText.explain(misuse));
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
        patterns.addAll(new EnergyOptions().table.lightArguments());
        return patterns;
    }

    static int status(RuntimeException problem) {
        return problem instanceof InputException ? REFUSED : FAILED;
    }

    private static void execute(String[] arguments, CommandContext context) {
        // Otherwise picocli loads java.sql and java.time, and looks for Groovy.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        CommandLine parser = new CommandLine(HelpText.root());
        // Declaring only the command that is named saves start-up time.
        Command named = arguments.length > 0 && NAMES.contains(arguments[0]) ? declare(arguments[0]) : null;
        for (String name : named == null ? NAMES : List.of(arguments[0])) {
            parser.addSubcommand(name, (named == null ? declare(name) : named).spec());
        }
        OutputStream help = context.isRoot() ? context.out() : OutputStream.nullOutputStream();
        ParseResult parsed = parser.setOut(new PrintWriter(help, true, StandardCharsets.UTF_8))
                .setColorScheme(CommandLine.Help.defaultColorScheme(Ansi.OFF))
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(28)
                .parseArgs(arguments);
        if (CommandLine.executeHelpRequest(parsed) != null) {
            return;
        }
        if (named == null) {
            throw new ParameterException(parser, "name a command, such as: ankh energy FILE");
        }
        named.action().accept(context);
    }

    /** Rank 0 alone previews the plan, whatever the number of ranks that the plan is for. */
    private static void plan(CommandContext context, EnergyOptions options) {
        if (!context.isRoot()) {
            return;
        }
        CommandContext alone = new CommandContext(LocalCommunicator.single(), 1, context.out(), context.err());
        try (InputFrames frames = new InputFrames(alone, options)) {
            SystemFile system = frames.open();
            int ranks = options.ranks.or(1);
            PlanInfo plan = frames.namingFrame(() -> options.solver().preview(system, options.perAtom(), ranks));
            context.output(options.reporter(false)
                    .plan(new PlanSummary(system.forceField().atoms(), ranks, plan)));
        }
    }

    /** Rank 0 alone runs the study, which starts the launcher anew for each of its cases. */
    private static void scale(CommandContext context, StudyOptions options) {
        if (context.isRoot()) {
            LauncherProcess launcher = new LauncherProcess(System.getProperty("ankh.launcher"));
            new StudyRunner(options.study(), launcher, context::output, context.err()::println).run(options.output());
        }
    }
}
