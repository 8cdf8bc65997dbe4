package org.ankh.study;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.ankh.comm.Threads;
import org.ankh.model.ComputationException;
import org.jspecify.annotations.Nullable;

/** Runs the launcher in a process of its own, which does not outlive an interrupted study. */
public final class Subprocess implements CommandRunner {
    /** The launcher needs a moment to stop its daemons on other hosts. */
    private static final long PATIENCE_MILLISECONDS = 20_000;

    private final String launcher;
    private @Nullable Process current;
    private boolean exiting;

    public Subprocess(String launcher) {
        this.launcher = launcher;
        Threads.atExit(this::stop);
    }

    @Override
    public Outcome run(List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(launcher));
        command.addAll(arguments);
        try {
            Process process = start(command);
            process.getOutputStream().close();
            FutureTask<String> out = drain(process.getInputStream());
            FutureTask<String> err = drain(process.getErrorStream());
            int status = process.waitFor();
            yieldToExit();
            return new Outcome(status, out.get(), err.get());
        } catch (IOException | ExecutionException problem) {
            throw new ComputationException("cannot run " + launcher + ": " + problem.getMessage());
        } catch (InterruptedException interrupted) {
            stop();
            Thread.currentThread().interrupt();
            throw new ComputationException("the study was interrupted");
        }
    }

    private synchronized Process start(List<String> command) throws IOException, InterruptedException {
        yieldToExit();
        current = new ProcessBuilder(command).start();
        return current;
    }

    /** Once the JVM is exiting, no run may start, and the end of the last one is no failure to report. */
    private synchronized void yieldToExit() throws InterruptedException {
        while (exiting) {
            wait();
        }
    }

    private synchronized void stop() {
        exiting = true;
        Process process = current;
        if (process == null || !process.isAlive()) {
            return;
        }
        List<ProcessHandle> descendants = process.descendants().toList();
        // The handle's destroy leaves the pipes open for the launcher's last words.
        process.toHandle().destroy();
        Threads.ends(process, PATIENCE_MILLISECONDS);
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    private static FutureTask<String> drain(InputStream stream) {
        FutureTask<String> text = new FutureTask<>(() -> new String(stream.readAllBytes(), StandardCharsets.UTF_8));
        Threads.start("study-reader", text);
        return text;
    }
}
