package org.ankh.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.ankh.comm.Ranks;
import org.ankh.comm.Threads;
import org.ankh.io.FrameAssembly.RawFrame;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.share.Division;
import org.ankh.io.text.Notice;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * Streams the frames of a system in any supported format, and reads the next while the caller works on the present one.
 * Bad input throws {@link InputException}. On several ranks, opening and {@link #next} are collective and throw on all.
 */
public final class SystemReader implements AutoCloseable {
    /** The heap that reading takes at its peak, for a protein with polarization. */
    private static final long BYTES_PER_ATOM = 600;

    /** A smaller frame takes less time than handing it to another thread. */
    private static final int LEAST_AHEAD = 1000;

    private final InputFiles files;
    private final Division division;
    private final Ranks ranks;
    private final ReadLog log = new ReadLog();
    private final List<FrameSource> opened = new ArrayList<>();
    private Path path;
    private int announced;
    private @Nullable FrameAssembly assembly;
    private @Nullable Ahead<Read> ahead;
    private @Nullable ExecutorService thread;
    private @Nullable Frame pending;
    private List<Notice> notices = List.of();
    private double progress;
    private long frames;

    /** A frame that a rank has read, completed unless that takes the other ranks. */
    private record Read(RawFrame raw, @Nullable Frame frame, boolean more) {}

    private SystemReader(InputFiles files, Division division) {
        this.files = files;
        this.division = division;
        ranks = division.ranks();
        path = files.system();
    }

    /** Reads the force field and the first frame, alone. */
    public static SystemReader open(InputFiles files) {
        return open(files, Division.none());
    }

    /** The same with other ranks. */
    public static SystemReader open(InputFiles files, Division division) {
        SystemReader reader = new SystemReader(files, division);
        boolean started = false;
        try {
            started = reader.start();
        } finally {
            if (!started) {
                reader.close();
            }
        }
        return started ? reader : open(files, division.undivided());
    }

    /** Returns false if the system turns out to be one that cannot be divided. */
    private boolean start() {
        FrameSource main = source(() -> Formats.system(files, division, log));
        Path coordinates = files.coordinates();
        assembly = coordinates == null ? new FrameAssembly(ranks, files, log, null, main.independent()) : null;
        Read read = agree(begin(main)::get);
        AtomLines sites = read.raw().sites();
        if (!sites.range().whole()
                && ranks.any(
                        !Objects.requireNonNull(read.raw().snapshot().recipe()).divisible())) {
            return false;
        }
        if (coordinates != null) {
            if (!sites.range().whole()) {
                sites.compareLines(ranks);
            }
            path = coordinates;
            Cell cell = read.raw().snapshot().cell();
            FrameSource other = source(() -> Formats.coordinates(files, announced, cell, division, log));
            assembly = new FrameAssembly(ranks, files, log, read.raw(), false);
            read = agree(begin(other)::get);
        }
        pending = finish(read);
        return true;
    }

    private FrameSource source(Supplier<FrameSource> opener) {
        FrameSource source = agree(() -> {
            opened.add(opener.get());
            return opened.get(opened.size() - 1);
        });
        if (ranks.size() > 1) {
            compare((double) path.toFile().length(), "in its length");
        }
        return source;
    }

    /** The next frame, or null after the last. The first call always gives one. */
    public @Nullable Frame next() {
        Frame frame = pending;
        Ahead<Read> reading = ahead;
        pending = null;
        if (frame != null || reading == null) {
            return frame;
        }
        ahead = null;
        return finish(agree(reading::get));
    }

    /** Whether {@link #next} has more to read. */
    public boolean hasNext() {
        return pending != null || ahead != null;
    }

    /** The share of the coordinate file read so far, from 0 to 1. */
    public double progress() {
        return progress;
    }

    /** Every file that is read, complete once the reader is open. */
    public List<Path> files() {
        return log.files();
    }

    /** What the user should be told about the force field and the frames given so far. */
    public List<Notice> notices() {
        return notices;
    }

    @Override
    public void close() {
        if (ahead != null) {
            ahead.await();
        }
        ahead = null;
        if (thread != null) {
            thread.shutdown();
        }
        for (FrameSource source : opened) {
            source.close();
        }
    }

    /** Does the collective part of reading a frame, and returns the rest. */
    private Ahead<Read> begin(FrameSource source) {
        FrameAssembly frameAssembly = assembly;
        AtomLines sites = agree(() -> {
            AtomLines head = source.head();
            if (frameAssembly != null) {
                frameAssembly.checkSize(head);
            }
            return head;
        });
        announced = sites.range().total();
        compare(announced, "at frame " + (frames + 1));
        if (!sites.range().whole()) {
            source.locate(ranks);
        }
        return new Ahead<>(() -> {
            RawFrame raw = new RawFrame(sites, source.body(sites));
            Frame frame = frameAssembly != null && sites.range().whole() ? frameAssembly.complete(raw) : null;
            return new Read(raw, frame, source.hasNext());
        });
    }

    private Frame finish(Read read) {
        Frame frame = read.frame() != null
                ? read.frame()
                : Objects.requireNonNull(assembly).complete(read.raw());
        FrameSource source = opened.get(opened.size() - 1);
        frames++;
        if (ranks.size() > 1) {
            compare(
                    2.0 * (frame.system().whole() ? hash(frame.positions()) : 0) + (read.more() ? 1 : 0),
                    "at frame " + frames);
        }
        notices = log.notices();
        progress = read.more() ? source.progress() : 1;
        if (read.more()) {
            readAhead(source);
        }
        return frame;
    }

    private void readAhead(FrameSource source) {
        try {
            ahead = begin(source);
            if (announced >= LEAST_AHEAD) {
                thread = thread != null
                        ? thread
                        : Executors.newSingleThreadExecutor(work -> Threads.daemon("reader", work));
                ahead.start(thread);
            }
        } catch (InputException problem) {
            ahead = new Ahead<>(() -> {
                throw problem;
            });
        }
    }

    private static int hash(Table positions) {
        int hash = 0;
        for (int axis = 0; axis < 3; axis++) {
            double[] column = positions.column(axis);
            for (int row = 0; row < positions.rows(); row++) {
                hash = 31 * hash + Float.floatToIntBits((float) column[row]);
            }
        }
        return hash;
    }

    /** A stale copy on one host would otherwise give a wrong result, or leave the others waiting. */
    private void compare(double own, String where) {
        double[] extremes = {own, -own};
        ranks.max(extremes);
        if (extremes[0] != -extremes[1]) {
            double[] leading = {own};
            ranks.broadcast(leading);
            String cause = path + " differs from the file that rank 0 reads, " + where;
            ranks.refuse(leading[0] == own ? null : "rank " + ranks.rank() + ": " + cause);
        }
    }

    /** Runs a step that sends nothing, and throws its refusal on all ranks. */
    private <T> T agree(Supplier<T> step) {
        return ranks.agree(() -> {
            try {
                return step.get();
            } catch (InputException problem) {
                boolean own = ranks.rank() > 0 && division.range(announced).whole();
                throw own ? new InputException("rank " + ranks.rank() + ": " + problem.getMessage()) : problem;
            } catch (OutOfMemoryError e) {
                throw tooLarge();
            }
        });
    }

    private InputException tooLarge() {
        long atoms = division.range(announced).count();
        long heap = Runtime.getRuntime().maxMemory();
        return new InputException(path + ": reading about " + atoms + " atoms needs some "
                + (Math.max(atoms * BYTES_PER_ATOM, 2 * heap) >> 20) + " MB of heap on each rank, but the JVM has "
                + (heap >> 20) + " MB; raise -Xmx, or use more ranks");
    }
}
