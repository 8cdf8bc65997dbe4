package org.ankh.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ankh.parallel.LocalCommunicator;

/** What a command printed on all its ranks together, and the status that they all returned. */
record Outcome(int status, String out, String err) {
    static final String WATER = "examples/water.xyz";

    /** Runs the ranks as threads. */
    static Outcome of(int ranks, Object... words) {
        String[] arguments = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        List<Integer> statuses = LocalCommunicator.run(
                ranks,
                communicator -> Commands.run(
                        arguments,
                        communicator,
                        ranks,
                        new PrintStream(out, true, UTF_8),
                        new PrintStream(err, true, UTF_8)));
        assertThat(statuses).containsOnly(statuses.get(0));
        return new Outcome(statuses.get(0), out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Runs one rank in a JVM of its own, for what depends on a process's flags or environment. */
    static Outcome inNewJvm(Path folder, List<String> flags, Map<String, String> environment, Object... words)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
        command.addAll(flags);
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
        command.add(Outcome.class.getName());
        Arrays.stream(words).map(String::valueOf).forEach(command::add);
        Path out = folder.resolve("jvm.out");
        Path err = folder.resolve("jvm.err");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
        builder.environment().putAll(environment);
        return new Outcome(builder.start().waitFor(), Files.readString(out), Files.readString(err));
    }

    public static void main(String[] arguments) {
        System.exit(Commands.run(arguments, LocalCommunicator.single(), 1, System.out, System.err));
    }

    List<Json> results() {
        assertThat(status).as(err).isZero();
        return out.lines().map(Json::parse).toList();
    }

    Json result() {
        List<Json> results = results();
        assertThat(results).hasSize(1);
        return results.get(0);
    }

    /** Status 2, no result, and the error told exactly once. */
    void assertRefused(String... causes) {
        assertThat(status).as(err).isEqualTo(Commands.REFUSED);
        assertThat(out).isEmpty();
        assertThat(err).containsOnlyOnce("ankh: error: ").contains(causes).doesNotContain("Exception");
    }
}
