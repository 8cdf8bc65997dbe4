package org.ankh.io.frame;

import java.util.Objects;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/** The base class of the readers of text formats. It owns the open file, and finds this rank's lines in it. */
public abstract class TextFrameReader implements FrameReader {
    protected final TextFile file;
    protected final ReadLog log;
    private final FileDivision division;
    private @Nullable AtomLineCursor block;

    protected TextFrameReader(TextFile file, FileDivision division, ReadLog log) {
        this.file = file;
        this.division = division;
        this.log = log;
    }

    /** An empty store for this rank's atoms of the frame that starts on a line. */
    protected final FramePositions sites(int atoms, long lineNumber) {
        return new FramePositions(file.path(), Line.place(file.path(), lineNumber), division.range(atoms), log);
    }

    /** As {@link #sites}, for a frame that has one atom on each of the next lines. {@link #block} then visits them. */
    protected final FramePositions startBlock(AtomCount count) {
        FramePositions sites = sites(count.atoms(), count.lineNumber());
        block = new AtomLineCursor(file, count, sites.range());
        return sites;
    }

    protected final AtomLineCursor block() {
        return Objects.requireNonNull(block);
    }

    @Override
    public final void locate(Ranks ranks) {
        if (block != null) {
            block.locate(ranks);
        }
    }

    @Override
    public boolean hasNext() {
        return file.peek();
    }

    @Override
    public final double progress() {
        return file.progress();
    }

    @Override
    public final void close() {
        file.close();
    }
}
