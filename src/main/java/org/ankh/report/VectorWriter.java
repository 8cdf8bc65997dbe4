package org.ankh.report;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.ankh.comm.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Writes per-atom values, a line for each atom, with the fewest digits that read back as the same doubles. It formats
 * and writes on a thread of its own, in the order of the calls, while the caller computes.
 */
public final class VectorWriter implements AutoCloseable {
    private static final int FLUSH_AT = 1 << 16;

    /** The caller waits once this many pieces are unwritten. */
    private static final int MOST_WAITING = 12;

    private final Semaphore room = new Semaphore(MOST_WAITING);
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> Threads.daemon("writer", work));
    private volatile @Nullable Throwable failure;
    private volatile boolean closed;

    /** The line above a frame's first atom. */
    public void comment(OutputFile file, String text) {
        submit(() -> file.write("# " + text + "\n"));
    }

    /** Takes over the values of the next atoms, {@code width} for each. They are multiplied by {@code scale}. */
    public void rows(OutputFile file, double[] values, int width, double scale) {
        submit(() -> format(file, values, width, scale));
    }

    /** Throws what writing has thrown so far. Nothing is written after that. */
    public void check() {
        Threads.rethrow(failure);
    }

    /** Returns once all has been written, or has failed. */
    public void await() {
        room.acquireUninterruptibly(MOST_WAITING);
        room.release(MOST_WAITING);
    }

    /** Drops what is unwritten. */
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
