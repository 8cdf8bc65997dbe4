package org.ankh.launch.process;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.ankh.model.InputException;

/** The contents of {@code conf/launch.properties}. A system property {@code ankh.KEY} overrides a key. */
public final class LaunchSettings {
    private static final String HOST = "{host}";
    private static final String VARIABLE = "mpi.variable.";

    private final Path file = Installation.root().resolve("conf/launch.properties");
    private final Properties values = new Properties();

    /** A jar that {@code mpjrun} starts may be far from that file, and then has the defaults. */
    public LaunchSettings() {
        if (Files.exists(file)) {
            try (Reader reader = Files.newBufferedReader(file)) {
                values.load(reader);
            } catch (IOException | IllegalArgumentException problem) {
                throw new InputException("cannot read " + file + ": " + problem);
            }
        }
    }

    /** The command that starts MPI ranks, given a list such as "node01:4,node02:4", which may be empty. */
    public List<String> mpirun(int ranks, String hosts) {
        String command = text("mpi.run", "mpirun -n {ranks}") + " "
                + (hosts.isEmpty() ? "" : text("mpi.hosts", "-host {hosts}"));
        return List.of(command.replace("{ranks}", Integer.toString(ranks))
                .replace("{hosts}", hosts)
                .split("\\s+"));
    }

    /** Defaults for the environment of {@link #mpirun}. Open MPI's daemons notice a cut link just after the ranks. */
    public Map<String, String> mpiVariables() {
        Map<String, String> variables = new HashMap<>();
        String third = Integer.toString(silenceSeconds() / 3);
        variables.put("OMPI_MCA_oob_tcp_keepalive_time", third);
        variables.put("OMPI_MCA_oob_tcp_keepalive_intvl", third);
        variables.put("OMPI_MCA_oob_tcp_keepalive_probes", "4");
        for (String key : values.stringPropertyNames()) {
            if (key.startsWith(VARIABLE)) {
                variables.put(key.substring(VARIABLE.length()), text(key, ""));
            }
        }
        return variables;
    }

    public int startSeconds() {
        return seconds("start.seconds", "20");
    }

    public int silenceSeconds() {
        return seconds("silence.seconds", "15");
    }

    /**
     * The command that runs further words on a host.
     *
     * @param choice the name of a remote shell, a command with {@code {host}} in it, or "" for the default
     */
    public List<String> remoteShell(String choice, String host) {
        String name = choice.isBlank() ? text("shell.default", "") : choice.strip();
        String command = text("shell." + name, name);
        if (!command.contains(HOST)) {
            throw new InputException("the remote shell \"" + name + "\" is neither named in " + file
                    + " nor a command with " + HOST + " in it");
        }
        return List.of(command.replace(HOST, host).split("\\s+"));
    }

    private int seconds(String key, String otherwise) {
        String text = text(key, otherwise);
        if (!text.matches("\\d{1,6}") || Integer.parseInt(text) < 3) {
            throw new InputException(file + ": " + key + " must be a whole number from 3 up, not \"" + text + "\"");
        }
        return Integer.parseInt(text);
    }

    private String text(String key, String otherwise) {
        return System.getProperty("ankh." + key, values.getProperty(key, otherwise))
                .strip();
    }
}
