package org.ankh.launch.job;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ankh.launch.process.ControlMessage;
import org.ankh.launch.process.ControlMessage.Kind;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.LaunchSettings;
import org.ankh.launch.process.RankEnvironment;
import org.ankh.launch.process.TemporaryFiles;
import org.ankh.launch.rank.Transport;
import org.ankh.model.ComputationException;

/** A job with {@code --device native}, whose ranks the system's {@code mpirun} starts. */
public final class MpirunJob extends SupervisedJob {
    /** Without hosts, {@code mpirun} places the ranks: on this machine, or on the nodes of a batch job. */
    public MpirunJob(List<Host> hosts, int ranks) {
        super(hosts, ranks);
        RankLimits.checkProcesses(this.hosts, ranks);
    }

    @Override
    void start(String[] arguments) {
        Path library = Transport.mpiLibrary();
        List<String> command = mpirunCommand();
        command.addAll(List.of("env", RankEnvironment.MPI_LIBRARY + "=" + library));
        rankVariables().forEach((name, value) -> command.add(name + "=" + value));
        command.addAll(List.of("sh", Installation.script("run-rank")));
        for (String word : arguments) {
            // To mpirun, a colon begins the job's next program.
            command.add(word.equals(":") ? "./:" : word);
        }
        try {
            ChildProcess mpirun = new ChildProcess(command, settings.mpiVariables(), true, this::receive);
            children.add(mpirun);
            mpirun.onExit(status -> receive(new ControlMessage(
                    Kind.CHILD_ENDED, 0, "", status, "mpirun ended with status " + status + mpirun.quote())));
        } catch (IOException problem) {
            throw missing(command.get(0));
        }
    }

    private List<String> mpirunCommand() {
        String places = IntStream.range(0, hosts.size())
                .mapToObj(host -> hosts.get(host).name() + ":" + Host.share(ranks, hosts.size(), host))
                .collect(Collectors.joining(","));
        List<String> command = new ArrayList<>(settings.mpirun(ranks, places));
        // Intel MPI reads "node01:4" in a machine file alone, and Open MPI on the command line alone.
        int at = Collections.indexOfSubList(command, List.of("-host", places));
        if (at >= 0 && version().contains("Intel")) {
            command.set(at, "-machinefile");
            command.set(at + 1, TemporaryFiles.write(places.replace(',', '\n') + "\n"));
        }
        return command;
    }

    /** The name and version that {@code mpirun} gives for itself. */
    public static String version() {
        String program = new LaunchSettings().mpirun(1, "").get(0);
        try {
            Process process = new ProcessBuilder(program, "--version")
                    .redirectErrorStream(true)
                    .start();
            String said = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
            return said.lines()
                    .filter(line -> line.matches(".*\\d\\.\\d.*"))
                    .findFirst()
                    .orElse(program)
                    .strip();
        } catch (IOException problem) {
            throw missing(program);
        }
    }

    private static ComputationException missing(String program) {
        return new ComputationException("--device native cannot run " + program + ": load your MPI's module, install"
                + " openmpi-bin, or set mpi.run in conf/launch.properties");
    }

    @Override
    String notStarted(int rank, String why) {
        return "mpirun has not started rank " + rank + ": " + why
                + children.get(0).quote();
    }

    @Override
    void awaitResults() {
        children.get(0).awaitOutput(settings.silenceSeconds());
    }

    /** Rank 0 sees its standard input close, and tells the other ranks. */
    @Override
    void stop() {
        children.forEach(ChildProcess::stop);
        temporaryFiles.forEach(file -> new File(file.text()).delete());
    }
}
