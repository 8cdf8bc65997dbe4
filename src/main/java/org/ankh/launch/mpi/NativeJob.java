package org.ankh.launch.mpi;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ankh.comm.Threads;
import org.ankh.launch.cluster.ControlMessage;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.cluster.Host;
import org.ankh.launch.cluster.LaunchSettings;
import org.ankh.launch.process.Exit;
import org.ankh.launch.process.Failure;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.OutputTail;
import org.ankh.launch.process.Scratch;
import org.ankh.model.ComputationException;

/** Has {@code mpirun} start the launcher's script for each rank, and turns what becomes of them into one status. */
public final class NativeJob {
    /** What the script and the JVM read. Other hosts do not inherit the user's environment. */
    private static final List<String> FORWARDED = List.of(
            "ANKH_JAVA_OPTS",
            "ANKH_MPJ_SOURCE",
            "JAVA_TOOL_OPTIONS",
            "JDK_JAVA_OPTIONS",
            "XDG_CACHE_HOME",
            "LC_ALL",
            "LC_CTYPE",
            "LANG",
            "LD_LIBRARY_PATH");

    /** MPI's start is silent until it is complete, and takes longer for more ranks. */
    private static final int RANKS_PER_ALLOWANCE = 256;

    private static final long FAREWELL_MILLISECONDS = 2500;

    /** Ctrl-C reaches {@code mpirun} too, and its end must not be taken for the cause. */
    private static final long INTERRUPT_MILLISECONDS = 300;

    private final LaunchSettings settings = LaunchSettings.installed();
    private final BlockingQueue<ControlMessage> notes = new LinkedBlockingQueue<>();
    private final List<File> temporaries = new CopyOnWriteArrayList<>();
    private final Scratch scratch = new Scratch();
    private final List<Host> hosts;
    private final int ranks;

    /** Without hosts, {@code mpirun} places the ranks: here, or on the nodes of a batch job. */
    public NativeJob(List<Host> hosts, int ranks) {
        this.hosts = hosts.subList(0, Math.min(hosts.size(), ranks));
        this.ranks = ranks;
    }

    /** Returns the worst status of the ranks, or exits with a failure. */
    public int run(String[] arguments) {
        Threads.atExit(scratch::close);
        Process mpirun = start(arguments);
        OutputTail words = new OutputTail(mpirun.getErrorStream(), this::take);
        OutputTail results = new OutputTail(mpirun.getInputStream(), this::take);
        Threads.atExit(() -> stop(mpirun, results, words));
        Threads.start("mpirun", () -> {
            int status = mpirun.onExit().join().exitValue();
            Threads.sleep(status == 0 ? 0 : INTERRUPT_MILLISECONDS);
            notes.add(ControlMessage.of(Kind.LOST, "mpirun ended with status " + status + words.quote()));
        });
        return follow(words);
    }

    private Process start(String[] arguments) {
        Path library = World.library();
        String places = IntStream.range(0, hosts.size())
                .mapToObj(host -> hosts.get(host).name() + ":" + Host.share(ranks, hosts.size(), host))
                .collect(Collectors.joining(","));
        List<String> command = new ArrayList<>(settings.mpirun(ranks, places));
        int at = Collections.indexOfSubList(command, List.of("-host", places));
        if (at >= 0 && version().contains("Intel")) {
            command.set(at, "-machinefile");
            command.set(
                    at + 1,
                    scratch.write("hosts", places.replace(',', '\n') + "\n").toString());
        }
        command.addAll(List.of("env", MpiEnvironment.LIBRARY + "=" + library));
        command.add("JAVA_HOME=" + System.getProperty("java.home"));
        FORWARDED.stream()
                .filter(System.getenv()::containsKey)
                .forEach(name -> command.add(name + "=" + System.getenv(name)));
        command.addAll(
                List.of("sh", Installation.root().resolve("mpi-launch/run-rank").toString()));
        for (String word : arguments) {
            // A colon would begin the next program of the job.
            command.add(word.equals(":") ? "./:" : word);
        }
        ProcessBuilder builder = LaunchSettings.forWholeHosts(command);
        Map<String, String> environment = builder.environment();
        settings.mpiVariables().forEach(environment::putIfAbsent);
        try {
            return builder.start();
        } catch (IOException problem) {
            throw missing(command.get(0));
        }
    }

    /** How the command that starts the ranks names itself. */
    public static String version() {
        String program = LaunchSettings.installed().mpirun(1, "").get(0);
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

    /** Returns whether a line of standard error was a rank's note. */
    private boolean take(String line) {
        ControlMessage note = ControlMessage.parse(line).orElse(null);
        if (note != null && note.kind() == Kind.TEMPORARY) {
            temporaries.add(new File(note.text(0)));
        } else if (note != null) {
            notes.add(note);
        }
        return note != null;
    }

    private int follow(OutputTail words) {
        long patience = (long) settings.startSeconds() * (1 + ranks / RANKS_PER_ALLOWANCE);
        int started = 0;
        int joined = 0;
        while (true) {
            ControlMessage note = Threads.poll(notes, joined < ranks ? 1000 * patience : Long.MAX_VALUE);
            if (note == null) {
                throw new ComputationException("after " + patience + " s, "
                        + (started < ranks
                                ? "mpirun has started only " + started + " of " + ranks + " ranks"
                                : "the ranks have not connected; is a firewall in the way?")
                        + words.quote());
            }
            switch (note.kind()) {
                case STARTED -> started++;
                case JOINED -> {
                    joined++;
                    scratch.close();
                }
                case DIED ->
                    Exit.with(new Failure(Failure.KILLED).at("rank " + note.text(0) + " on host " + note.text(1)));
                case OUT -> {
                    System.out.writeBytes(note.bytes());
                    if (System.out.checkError()) {
                        throw new ComputationException("cannot write to standard output");
                    }
                }
                case DONE -> {
                    return note.number(1);
                }
                case FAILED -> Exit.with(new Failure(note.number(1), note.text(2)));
                case LOST -> throw new ComputationException(note.text(0));
                default -> System.err.writeBytes(note.bytes());
            }
        }
    }

    /** Closing its input ends the ranks in order. Signals to {@code mpirun} follow if that does not end it. */
    private void stop(Process mpirun, OutputTail results, OutputTail words) {
        List<ProcessHandle> helpers = mpirun.descendants().toList();
        try {
            mpirun.getOutputStream().close();
        } catch (IOException endedAlready) {
            mpirun.toHandle().destroy();
        }
        if (!Threads.ends(mpirun, FAREWELL_MILLISECONDS)) {
            mpirun.toHandle().destroy();
            if (!Threads.ends(mpirun, FAREWELL_MILLISECONDS)) {
                mpirun.toHandle().destroyForcibly();
            }
        }
        helpers.forEach(ProcessHandle::destroy);
        results.drain();
        words.drain();
        temporaries.forEach(File::delete);
    }
}
