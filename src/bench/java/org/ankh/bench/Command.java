package org.ankh.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Runs another program in a directory and collects what it prints. */
final class Command {
    private static final int TIMEOUT_MINUTES = 30;
    private static final int QUOTED_CHARACTERS = 300;

    private final Path directory;
    private final List<String> words = new ArrayList<>();
    private final Map<String, String> environment = new HashMap<>();
    private String input = "";

    /** Standard output and wall time. */
    record Outcome(String text, double seconds) {
        /** The groups of every match of a pattern, in turn. Fails if there is none. */
        double[] numbers(String regex) {
            List<MatchResult> matches = Pattern.compile(regex, Pattern.MULTILINE)
                    .matcher(text)
                    .results()
                    .toList();
            if (matches.isEmpty()) {
                throw new IllegalStateException("no line like '" + regex + "' in: " + ending(text));
            }
            int groups = matches.get(0).groupCount();
            double[] numbers = new double[groups * matches.size()];
            Arrays.setAll(
                    numbers, i -> Double.parseDouble(matches.get(i / groups).group(1 + i % groups)));
            return numbers;
        }
    }

    Command(Path directory, Object... words) {
        this.directory = directory;
        add(words);
    }

    Command add(Object... more) {
        for (Object word : more) {
            words.add(word.toString());
        }
        return this;
    }

    Command environment(Map<String, String> variables) {
        environment.putAll(variables);
        return this;
    }

    Command input(String text) {
        input = text;
        return this;
    }

    /** Confines the program to consecutive cores, with an OpenMP thread for each. */
    Command pinned(int firstCore, int cores) {
        words.addAll(0, List.of("taskset", "-c", firstCore + "-" + (firstCore + cores - 1)));
        return environment(Map.of("OMP_NUM_THREADS", Integer.toString(cores), "OPENBLAS_NUM_THREADS", "1"));
    }

    /** Throws {@link IllegalStateException} unless the program succeeds. */
    Outcome run() {
        try (Running program = start()) {
            return program.finish();
        }
    }

    Running start() {
        try {
            Files.createDirectories(directory);
            Path err = Files.createTempFile(directory, "stderr", "");
            ProcessBuilder builder = new ProcessBuilder(words)
                    .directory(directory.toFile())
                    .redirectInput(write(Files.createTempFile(directory, "stdin", ""), input)
                            .toFile())
                    .redirectError(err.toFile());
            builder.environment().putAll(environment);
            return new Running(builder, err);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** A program whose output is read as it comes. */
    static final class Running implements AutoCloseable {
        private final long start = System.nanoTime();
        private final StringBuilder text = new StringBuilder();
        private final Process process;
        private final BufferedReader out;
        private final Path err;

        private Running(ProcessBuilder builder, Path err) throws IOException {
            this.err = err;
            process = builder.start();
            out = process.inputReader(StandardCharsets.UTF_8);
            CompletableFuture.delayedExecutor(TIMEOUT_MINUTES, TimeUnit.MINUTES).execute(this::close);
        }

        /** Waits for the next line that holds some words. */
        String await(String mark) {
            for (String line = next(); line != null; line = next()) {
                if (line.contains(mark)) {
                    return line;
                }
            }
            throw new IllegalStateException("no line with '" + mark + "' in: " + ending(finish().text()));
        }

        Outcome finish() {
            String line = next();
            while (line != null) {
                line = next();
            }
            int status = process.onExit().join().exitValue();
            if (status != 0) {
                String said = read(err).isBlank() ? text.toString() : read(err);
                throw new IllegalStateException("exit status " + status + ": " + ending(said));
            }
            return new Outcome(text.toString(), (System.nanoTime() - start) / 1e9);
        }

        private String next() {
            try {
                String line = out.readLine();
                text.append(line == null ? "" : line).append('\n');
                return line;
            } catch (IOException problem) {
                throw new UncheckedIOException(problem);
            }
        }

        void signal(String name) {
            new Command(err.getParent(), "sh", "-c", "kill -" + name + " " + process.pid()).run();
        }

        @Override
        public void close() {
            process.destroyForcibly();
        }
    }

    private static String ending(String text) {
        String line = text.strip().replaceAll("\\s+", " ");
        return line.substring(Math.max(0, line.length() - QUOTED_CHARACTERS));
    }

    /** A line of an input file. */
    static String line(Object... words) {
        return Arrays.stream(words).map(Object::toString).collect(Collectors.joining(" ", "", "\n"));
    }

    static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** Writes a file, and any directory that it needs. */
    static Path write(Path file, CharSequence text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
