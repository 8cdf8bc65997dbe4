package org.ankh.launch.cluster;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.ankh.launch.process.Installation;
import org.ankh.model.InputException;

/** The contents of {@code conf/launch.properties}. A system property {@code ankh.KEY} overrides a key. */
public final class LaunchSettings {
    private static final String HOST = "{host}";
    private static final String VARIABLE = "mpi.variable.";

    private final Path file;
    private final Properties values = new Properties();

    LaunchSettings(Path file) {
        this.file = file;
        try (Reader reader = Files.newBufferedReader(file)) {
            values.load(reader);
        } catch (IOException | IllegalArgumentException problem) {
            throw new InputException("cannot read " + file + ": " + problem);
        }
    }

    public static LaunchSettings installed() {
        return new LaunchSettings(Installation.root().resolve("conf/launch.properties"));
    }

    /** For a command that starts one process for all ranks of a host. Slurm would confine it to one task's CPUs. */
    public static ProcessBuilder forWholeHosts(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment()
                .keySet()
                .removeAll(List.of("SLURM_CPUS_PER_TASK", "SRUN_CPUS_PER_TASK", "SLURM_TRES_PER_TASK"));
        return builder;
    }

    /** The words that start MPI ranks, on the hosts of a list that may be empty. */
    public List<String> mpirun(int ranks, String hosts) {
        String command = text("mpi.run", "mpirun -n {ranks}") + " "
                + (hosts.isEmpty() ? "" : text("mpi.hosts", "-host {hosts}"));
        return Arrays.stream(command.split("\\s+"))
                .map(word -> word.replace("{ranks}", Integer.toString(ranks)).replace("{hosts}", hosts))
                .toList();
    }

    /** Whether {@code mpi.run} has no option that could name hosts. */
    public boolean mpirunIsPlain() {
        return mpirun(1, "").size() <= 3;
    }

    /** Defaults for the environment of {@link #mpirun}. Open MPI's daemons give up on each other as the ranks do. */
    public Map<String, String> mpiVariables() {
        Map<String, String> variables = new HashMap<>();
        String third = Integer.toString(silenceSeconds() / 3);
        variables.put("OMPI_MCA_oob_tcp_keepalive_time", third);
        variables.put("OMPI_MCA_oob_tcp_keepalive_intvl", third);
        variables.put("OMPI_MCA_oob_tcp_keepalive_probes", "4");
        for (String key : values.stringPropertyNames()) {
            if (key.startsWith(VARIABLE)) {
                variables.put(key.substring(VARIABLE.length()), text(key));
            }
        }
        return variables;
    }

    public int startSeconds() {
        return seconds("start.seconds");
    }

    public int silenceSeconds() {
        return seconds("silence.seconds");
    }

    /**
     * The words that run a command on a host.
     *
     * @param choice the name of a shell, a command with {@code {host}} in it, or "" for the default, which on this
     *     machine is none
     */
    List<String> remoteShell(String choice, Host host) {
        if (choice.isBlank() && host.isLocal()) {
            return List.of();
        }
        String name = choice.isBlank() ? text("shell.default") : choice.strip();
        String command = text("shell." + name).isEmpty() ? name : text("shell." + name);
        if (!command.contains(HOST)) {
            throw new InputException("the remote shell \"" + name + "\" is neither named in " + file
                    + " nor a command with " + HOST + " in it");
        }
        return Arrays.stream(command.split("\\s+"))
                .map(word -> word.replace(HOST, host.name()))
                .toList();
    }

    private int seconds(String key) {
        String text = text(key);
        if (!text.matches("\\d{1,6}") || Integer.parseInt(text) < 3) {
            throw new InputException(file + ": " + key + " must be a whole number from 3 up, not \"" + text + "\"");
        }
        return Integer.parseInt(text);
    }

    private String text(String key) {
        return text(key, "");
    }

    private String text(String key, String otherwise) {
        return System.getProperty("ankh." + key, values.getProperty(key, otherwise))
                .strip();
    }
}
