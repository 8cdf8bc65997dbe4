package org.ankh.study;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.ankh.model.ComputationException;
import org.ankh.model.InputException;
import org.ankh.model.Threads;
import org.jspecify.annotations.Nullable;

/** Runs each case of a study through the launcher, in a process that is ended if the study is interrupted. */
public final class LauncherProcess implements CommandRunner {
    /** The launcher needs a moment to stop its daemons on other hosts. */
    private static final long PATIENCE_MILLISECONDS = 20_000;

    private final @Nullable String launcher;
    private @Nullable Process current;
    private boolean exiting;

    /** Takes the path of the launcher script, or null if this JVM was started without it. */
    public LauncherProcess(@Nullable String launcher) {
        this.launcher = launcher;
        Threads.atExit(this::stop);
    }

    @Override
    public Outcome run(List<String> arguments) {
        if (launcher == null) {
            throw new InputException("a study starts its own ranks: run it as mpi-launch/ankh scale");
        }
        List<String> command = new ArrayList<>(List.of(launcher));
        command.addAll(arguments);
        try {
            Process process = start(command);
            process.getOutputStream().close();
            FutureTask<String> out = drain(process.getInputStream());
            FutureTask<String> err = drain(process.getErrorStream());
            int status = process.waitFor();
            blockIfExiting();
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
        blockIfExiting();
        current = new ProcessBuilder(command).start();
        return current;
    }

    /** Once the JVM is exiting, no further run may start, and the killed run must not be reported as a failure. */
    private synchronized void blockIfExiting() throws InterruptedException {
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
        // Unlike Process.destroy, this leaves the pipes open, so the launcher can still print while it cleans up.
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
