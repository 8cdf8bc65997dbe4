package org.ankh.io.frame;

import java.util.Objects;
import org.ankh.comm.Ranks;
import org.ankh.io.share.Division;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/** What the readers of text formats share. */
public abstract class TextFrames implements FrameSource {
    protected final TextFile file;
    protected final ReadLog log;
    private final Division division;
    private @Nullable AtomBlock block;

    protected TextFrames(TextFile file, Division division, ReadLog log) {
        this.file = file;
        this.division = division;
        this.log = log;
    }

    /** The place for the atoms of a frame that starts on a line. */
    protected final AtomLines sites(int atoms, long lineNumber) {
        return new AtomLines(file.path(), Line.place(file.path(), lineNumber), division.range(atoms), log);
    }

    /** The same, for a frame whose atoms are on the next lines with content, one on each. */
    protected final AtomLines startBlock(AtomCount count) {
        AtomLines sites = sites(count.atoms(), count.lineNumber());
        block = new AtomBlock(file, count, sites.range());
        return sites;
    }

    protected final AtomBlock block() {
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
