package org.ankh.report;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.ankh.model.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Writes the per-atom files, such as the forces: a line for each atom, with the fewest digits that read back as the
 * same doubles. A thread of its own formats and writes, in the order of the calls, while the command computes on.
 */
public final class ColumnWriter implements AutoCloseable {
    private static final int FLUSH_AT = 1 << 16;

    /** The caller waits once this many calls have not been written yet. */
    private static final int MOST_WAITING = 12;

    private final Semaphore room = new Semaphore(MOST_WAITING);
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> Threads.daemon("writer", work));
    private volatile @Nullable Throwable failure;
    private volatile boolean closed;

    /** Writes the comment line that stands above a frame's first atom. */
    public void comment(OutputFile file, String text) {
        submit(() -> file.write("# " + text + "\n"));
    }

    /** Writes {@code width} values for each of the next atoms, times {@code scale}. The array must stay unchanged. */
    public void rows(OutputFile file, double[] values, int width, double scale) {
        submit(() -> format(file, values, width, scale));
    }

    /** Throws the writing thread's failure, if it has had one. Nothing is written after a failure. */
    public void check() {
        Threads.rethrow(failure);
    }

    /** Returns once all has been written, or has failed. */
    public void await() {
        room.acquireUninterruptibly(MOST_WAITING);
        room.release(MOST_WAITING);
    }

    /** Ends the thread, and drops whatever has not been written yet. */
    @Override
    public void close() {
        closed = true;
        await();
        thread.shutdown();
    }

    private void submit(Runnable step) {
        room.acquireUninterruptibly();
        thread.execute(() -> {
            try {
                if (failure == null && !closed) {
                    step.run();
                }
            } catch (RuntimeException | VirtualMachineError problem) {
                failure = problem;
            } finally {
                room.release();
            }
        });
    }

    private static void format(OutputFile file, double[] values, int width, double scale) {
        StringBuilder text = new StringBuilder();
        for (int start = 0; start < values.length; start += width) {
            for (int column = 0; column < width; column++) {
                text.append(NumberOutput.toString(scale * values[start + column], true));
                text.append(column == width - 1 ? '\n' : ' ');
            }
            if (text.length() >= FLUSH_AT || start + width == values.length) {
                file.write(text);
                text.setLength(0);
            }
        }
    }
}
