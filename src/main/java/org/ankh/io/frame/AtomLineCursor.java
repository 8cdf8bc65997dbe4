package org.ankh.io.frame;

import org.ankh.io.share.AtomRange;
import org.ankh.io.text.Line;
import org.ankh.io.text.ParallelLineSearch;
import org.ankh.io.text.TextFile;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/** Steps a text reader through the atom lines of one frame, and skips the lines that other ranks read. */
public final class AtomLineCursor {
    private final TextFile file;
    private final AtomCount count;
    private final AtomRange range;
    private ParallelLineSearch.@Nullable Stretch stretch;
    private int next;

    AtomLineCursor(TextFile file, AtomCount count, AtomRange range) {
        this.file = file;
        this.count = count;
        this.range = range;
    }

    public AtomCount count() {
        return count;
    }

    void locate(Ranks ranks) {
        stretch = ParallelLineSearch.find(file, ranks, range.total(), range.stride());
    }

    /** Moves to the line of an atom of this rank's range. Atoms count from 0, and must be asked for in order. */
    public Line advance(int atom) {
        if (next < atom && stretch != null) {
            file.seek(stretch.own());
            next = atom;
        }
        passTo(atom);
        return count.advance(file, next++);
    }

    /** Skips the remaining atoms, so that the file's next line is the one after the frame's atoms. */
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
