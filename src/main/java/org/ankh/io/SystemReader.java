package org.ankh.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.ankh.io.FrameAssembler.RawFrame;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.FrameReader;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Notice;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.model.Table;
import org.ankh.model.Threads;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * Reads a system in any supported format, frame by frame, for {@code SystemFile} and the studies. A second thread reads
 * the next frame while the caller computes the present one. Bad input throws {@link InputException}. On several ranks,
 * opening and {@link #next} are collective, and every rank throws the same refusal.
 */
public final class SystemReader implements AutoCloseable {
    /** The heap that reading takes at its peak, for a protein with polarization. */
    private static final long BYTES_PER_ATOM = 600;

    /** The fewest atoms for which reading on the second thread pays for the hand-over. */
    private static final int LEAST_AHEAD = 1000;

    private final InputFiles files;
    private final FileDivision division;
    private final Ranks ranks;
    private final ReadLog log = new ReadLog();
    private final List<FrameReader> opened = new ArrayList<>();
    private Path path;
    private int announced;
    private @Nullable FrameAssembler assembler;
    private @Nullable ReadAhead<Read> ahead;
    private @Nullable ExecutorService thread;
    private @Nullable Frame pending;
    private List<Notice> notices = List.of();
    private double progress;
    private long frames;

    /**
     * A frame that this rank has parsed.
     *
     * @param frame null if the checks need the other ranks, and so must wait for the caller's thread
     * @param more whether the file goes on
     */
    private record Read(RawFrame raw, @Nullable Frame frame, boolean more) {}

    private SystemReader(InputFiles files, FileDivision division) {
        this.files = files;
        this.division = division;
        ranks = division.ranks();
        path = files.system();
    }

    /** Reads the force field and the first frame on one rank. */
    public static SystemReader open(InputFiles files) {
        return open(files, FileDivision.none());
    }

    /** Reads the force field and the first frame together with the other ranks of a division. */
    public static SystemReader open(InputFiles files, FileDivision division) {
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

    /** Reads up to the first frame. Returns false if the force field turns out to need all atoms on every rank. */
    private boolean start() {
        FrameReader main = source(() -> FormatDetection.system(files, division, log));
        Path coordinates = files.coordinates();
        assembler = coordinates == null ? new FrameAssembler(ranks, files, log, null, main.independent()) : null;
        Read read = agree(begin(main)::get);
        FramePositions sites = read.raw().sites();
        if (!sites.range().whole()
                && ranks.any(
                        !Objects.requireNonNull(read.raw().contents().recipe()).divisible())) {
            return false;
        }
        if (coordinates != null) {
            if (!sites.range().whole()) {
                sites.compareLines(ranks);
            }
            path = coordinates;
            Cell cell = read.raw().contents().cell();
            FrameReader other = source(() -> FormatDetection.coordinates(files, announced, cell, division, log));
            assembler = new FrameAssembler(ranks, files, log, read.raw(), false);
            read = agree(begin(other)::get);
        }
        pending = finish(read);
        return true;
    }

    private FrameReader source(Supplier<FrameReader> opener) {
        FrameReader source = agree(() -> {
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
        ReadAhead<Read> reading = ahead;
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
        for (FrameReader source : opened) {
            source.close();
        }
    }

    /** Reads a frame's header and finds this rank's atoms, which is collective. Returns the remaining work. */
    private ReadAhead<Read> begin(FrameReader source) {
        FrameAssembler frameAssembler = assembler;
        FramePositions sites = agree(() -> {
            FramePositions head = source.head();
            if (frameAssembler != null) {
                frameAssembler.checkSize(head);
            }
            return head;
        });
        announced = sites.range().total();
        compare(announced, "at frame " + (frames + 1));
        if (!sites.range().whole()) {
            source.locate(ranks);
        }
        return new ReadAhead<>(() -> {
            RawFrame raw = new RawFrame(sites, source.body(sites));
            Frame frame = frameAssembler != null && sites.range().whole() ? frameAssembler.complete(raw) : null;
            return new Read(raw, frame, source.hasNext());
        });
    }

    private Frame finish(Read read) {
        Frame frame = read.frame() != null
                ? read.frame()
                : Objects.requireNonNull(assembler).complete(read.raw());
        FrameReader source = opened.get(opened.size() - 1);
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

    private void readAhead(FrameReader source) {
        try {
            ahead = begin(source);
            if (announced >= LEAST_AHEAD) {
                thread = thread != null
                        ? thread
                        : Executors.newSingleThreadExecutor(work -> Threads.daemon("reader", work));
                ahead.start(thread);
            }
        } catch (InputException problem) {
            ahead = new ReadAhead<>(() -> {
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

    /**
     * Refuses a value that differs between the ranks. A stale copy of the file on one host would otherwise give a wrong
     * result, or leave the other ranks waiting.
     */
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

    /** Runs a step that sends no message. If the step refuses the input on any rank, all ranks throw. */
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
