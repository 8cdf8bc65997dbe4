package org.ankh.io.frame;

import org.ankh.comm.Ranks;
import org.ankh.io.share.AtomRange;
import org.ankh.io.text.Line;
import org.ankh.io.text.LineSearch;
import org.ankh.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/** The lines of a frame's atoms, of which a rank visits those of its own range. */
public final class AtomBlock {
    private final TextFile file;
    private final AtomCount count;
    private final AtomRange range;
    private LineSearch.@Nullable Stretch stretch;
    private int next;

    AtomBlock(TextFile file, AtomCount count, AtomRange range) {
        this.file = file;
        this.count = count;
        this.range = range;
    }

    public AtomCount count() {
        return count;
    }

    void locate(Ranks ranks) {
        stretch = LineSearch.find(file, ranks, range.total(), range.stride());
    }

    /** Moves to the line of the next atom of the range, which has this number in the file. */
    public Line advance(int atom) {
        if (next < atom && stretch != null) {
            file.seek(stretch.own());
            next = atom;
        }
        passTo(atom);
        return count.advance(file, next++);
    }

    /** Moves to the last atom's line, or just past it. */
    public void leave() {
        if (stretch != null) {
            file.seek(stretch.end());
        } else {
            passTo(range.total());
        }
    }

    private void passTo(int atom) {
        while (next < atom) {
            count.advance(file, next++);
        }
    }
}
