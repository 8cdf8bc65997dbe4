package org.ankh.launch.cluster;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import org.ankh.model.InputException;

/** The contents of {@code conf/launch.properties}. A system property {@code ankh.KEY} overrides a key. */
final class LaunchSettings {
    private static final String HOST = "{host}";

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

    int startSeconds() {
        return seconds("start.seconds");
    }

    int silenceSeconds() {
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
        return System.getProperty("ankh." + key, values.getProperty(key, "")).strip();
    }
}
