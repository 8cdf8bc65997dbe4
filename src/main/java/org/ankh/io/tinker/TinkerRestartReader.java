package org.ankh.io.tinker;

import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.TextFrameReader;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/** Reads the one frame of a Tinker .dyn file: the count, the box and the positions, each under a heading. */
public final class TinkerRestartReader extends TextFrameReader {
    private @Nullable Cell cell;

    public TinkerRestartReader(TextFile file, FileDivision division, ReadLog log) {
        super(file, division, log);
    }

    public static boolean recognises(Line first) {
        return first.startsWith(0, "number") && first.startsWith(2, "atoms");
    }

    @Override
    public FramePositions head() {
        file.require("the first heading");
        AtomCount count = AtomCount.read(file);
        heading("periodic", "Periodic Box Dimensions");
        Line lengths = three("the lengths of the box");
        String box = lengths.rest(0);
        Line place = lengths.part("");
        cell = new TinkerBox(log)
                .ofLine(place.part(box + " " + three("the angles of the box").rest(0)));
        heading("current", "Current Atomic Positions");
        return startBlock(count);
    }

    @Override
    public FrameContents body(FramePositions sites) {
        for (int atom = sites.range().first(); atom < sites.range().end(); atom++) {
            sites.add(checkThree(block().advance(atom), "the position of atom " + (atom + 1)), 0);
        }
        block().leave();
        heading("current", "the velocities, after " + block().count());
        return FrameContents.of(cell);
    }

    @Override
    public boolean hasNext() {
        return false;
    }

    private void heading(String word, String what) {
        Line line = file.require("the heading of " + what);
        if (!line.startsWith(0, word)) {
            throw line.error("this is not the heading of " + what);
        }
    }

    private Line three(String what) {
        return checkThree(file.require(what), what);
    }

    private static Line checkThree(Line line, String what) {
        line.separateNumbers(0);
        if (line.count() != 3 || !line.looksNumeric(0)) {
            throw line.error("the line does not have the three numbers of " + what);
        }
        return line;
    }
}
