package org.ankh.launch.cluster;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ankh.comm.Threads;
import org.ankh.launch.cluster.ControlMessage.Kind;
import org.ankh.launch.process.Installation;
import org.ankh.launch.process.OutputTail;
import org.ankh.launch.process.ShellWords;
import org.ankh.model.ComputationException;

/** The launcher's end of the remote shell to one host's {@link Agent}. */
final class RemoteShell {
    private final Process process;
    private final ControlChannel link;
    private final OutputTail words;
    private final Heartbeat heartbeat;
    private final int silenceSeconds;
    private volatile boolean greeted;

    /**
     * Starts the agent. The only remote command is {@code sh}, which reads the rest from standard input: ssh would
     * pass arguments through a login shell of unknown kind, and srun through none.
     */
    RemoteShell(Host host, List<String> remoteShell, Path mpjHome, int silenceSeconds) {
        List<String> command = new ArrayList<>(remoteShell);
        command.add("sh");
        this.silenceSeconds = silenceSeconds;
        try {
            process = LaunchSettings.forWholeHosts(command).start();
        } catch (IOException problem) {
            throw new ComputationException(host + ": cannot run the remote shell (" + problem.getMessage() + ")");
        }
        link = ControlChannel.over(process.getInputStream(), process.getOutputStream());
        words = new OutputTail(process.getErrorStream());
        heartbeat = new Heartbeat(1, silenceSeconds);
        try {
            OutputStream shell = process.getOutputStream();
            shell.write(script(mpjHome).getBytes(Charset.forName(System.getProperty("native.encoding"))));
            shell.flush();
        } catch (IOException endedAlready) {
            process.destroy();
        }
    }

    private String script(Path mpjHome) {
        String locale = Stream.of("LC_ALL", "LC_CTYPE", "LANG")
                .map(name -> System.getenv().getOrDefault(name, ""))
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse("C.UTF-8");
        List<String> agent = new ArrayList<>(List.of(Installation.java().toString(), "-XX:+UseSerialGC"));
        agent.addAll(MpjProcess.SMALL_JVM);
        agent.addAll(List.of("-cp", Installation.classPath(), Agent.class.getName()));
        agent.addAll(List.of(mpjHome.toString(), Integer.toString(silenceSeconds)));
        return "export LC_ALL=" + ShellWords.quote(locale)
                + "; case $(locale charmap 2>/dev/null) in '' | ANSI_X3.4-1968) LC_ALL=C.UTF-8 ;; esac"
                + "; unset " + String.join(" ", MpjProcess.FLAG_VARIABLES)
                + "; cd " + ShellWords.quote(System.getProperty("user.dir"))
                + " && exec " + agent.stream().map(ShellWords::quote).collect(Collectors.joining(" "))
                + "; exit 1\n";
    }

    /** Passes the agent's notes on, and a last one if it falls silent or the shell ends. */
    void listen(Consumer<ControlMessage> listener) {
        Threads.start("session", () -> {
            link.listen(note -> {
                heartbeat.heard(0);
                if (note.kind() == Kind.HELLO) {
                    // Anything sent earlier could have been swallowed by the shell.
                    greeted = true;
                    String silent = "silent for " + silenceSeconds + " s; it is down or its link is cut";
                    heartbeat.start(
                            () -> link.send(Kind.BEAT), peer -> listener.accept(ControlMessage.of(Kind.LOST, silent)));
                }
                if (note.kind() != Kind.BEAT) {
                    listener.accept(note);
                }
            });
            String fate = greeted ? "its part of the job was ended" : "cannot start the job there";
            listener.accept(ControlMessage.of(Kind.LOST, fate + words.quote()));
        });
    }

    void send(ControlMessage note) {
        link.send(note);
    }

    /** What the remote shell has said so far, in brackets. */
    String quote() {
        return words.quote();
    }

    /** Tells the agent to end its ranks and exit. */
    void hangUp() {
        try {
            process.getOutputStream().close();
        } catch (IOException endedAlready) {
            process.destroy();
        }
    }

    /** An agent that this cuts off ends its ranks by itself. One that has not answered yet has none. */
    void killAfter(long milliseconds) {
        if (!Threads.ends(process, greeted ? milliseconds : Math.min(milliseconds, 1000))) {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
            Threads.ends(process, 200);
            process.destroyForcibly();
        }
    }
}
