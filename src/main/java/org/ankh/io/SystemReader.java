package org.ankh.io;

import java.nio.file.Path;
import java.util.List;
import org.ankh.forcefield.topology.AtomReporter;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.Coincidence;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.text.Line;
import org.ankh.io.text.Notice;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.InputException;
import org.jspecify.annotations.Nullable;

/** Streams the frames of a system in any supported format. Bad input throws {@link InputException}. */
public final class SystemReader implements AutoCloseable {
    /** The heap that reading takes at its peak, for a protein with polarization. */
    private static final long BYTES_PER_ATOM = 400;

    private final ReadLog log;
    private final TextFile file;
    private final FrameSource source;
    private final int atoms;
    private final boolean periodic;
    private @Nullable Frame pending;
    private boolean more;
    private AtomReporter reporter = AtomReporter.BY_NUMBER;

    private SystemReader(ReadLog log, TextFile file, FrameSource source) {
        this.log = log;
        this.file = file;
        this.source = source;
        Frame first = read();
        atoms = first.topology().atoms();
        periodic = first.cell().periodic();
        pending = first;
    }

    /** Reads the first frame and the force field. */
    public static SystemReader open(InputFiles files) {
        ReadLog log = new ReadLog();
        TextFile file = log.open(files.coordinates());
        try {
            return new SystemReader(log, file, Formats.choose(files, log));
        } catch (InputException e) {
            file.close();
            throw e;
        } catch (OutOfMemoryError e) {
            file.close();
            throw tooLarge(files.coordinates());
        }
    }

    /** The next frame, or null after the last. The first call always gives one. */
    public @Nullable Frame next() {
        Frame frame = pending;
        pending = null;
        if (frame != null || !more) {
            return frame;
        }
        Line start = file.line().part("");
        frame = read();
        if (frame.topology().atoms() != atoms) {
            throw AtomCount.otherSize(start, frame.topology().atoms(), atoms);
        }
        if (frame.cell().periodic() != periodic) {
            throw start.error("this frame has " + (periodic ? "no cell" : "a cell") + ", unlike the first");
        }
        return frame;
    }

    /** Whether {@link #next} has more to read. */
    public boolean hasNext() {
        return pending != null || more;
    }

    /** The share of the coordinate file read so far, from 0 to 1. */
    public double progress() {
        return more ? file.progress() : 1;
    }

    /** Words the faults of atoms with their lines in the frame read last. */
    public AtomReporter reporter() {
        return reporter;
    }

    /** Every file that is read, complete once the reader is open. */
    public List<Path> files() {
        return log.files();
    }

    /** What the user should be told about the force field and the frames read so far. */
    public List<Notice> notices() {
        return log.notices();
    }

    @Override
    public void close() {
        file.close();
    }

    private Frame read() {
        AtomLines sites = new AtomLines(file.path(), log);
        Frame frame = source.read(file, sites);
        Coincidence.check(frame.cell(), sites);
        reporter = sites;
        more = file.advance();
        if (more) {
            file.hold();
        }
        return frame;
    }

    /** Counts the lines of the first frame, since its own count may be wrong or absent. */
    private static InputException tooLarge(Path path) {
        long lines = 0;
        try (TextFile again = TextFile.open(path)) {
            Line line = again.require("the first atom");
            long announced = line.isInteger(0) ? line.integer(0, "the atom count") : Long.MAX_VALUE;
            while (lines < announced && again.advance()) {
                lines++;
            }
        }
        long heap = Runtime.getRuntime().maxMemory();
        return new InputException(path + ": reading about " + lines + " atoms needs some "
                + (Math.max(lines * BYTES_PER_ATOM, 2 * heap) >> 20) + " MB of heap on each rank, but the JVM has "
                + (heap >> 20) + " MB; raise -Xmx");
    }
}
