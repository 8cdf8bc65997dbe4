package org.ankh.io.tinker;

import org.ankh.forcefield.description.AtomRows;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.frame.Snapshot;
import org.ankh.io.frame.TextFrames;
import org.ankh.io.share.Division;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/** Reads Tinker coordinates and archives. The first frame gives the types and bonds that the force field applies to. */
public final class TinkerReader extends TextFrames {
    private final @Nullable InputFiles files;
    private @Nullable Line boxLine;
    private @Nullable First first;

    /** Without {@code files}, no key is read and only the coordinates count. */
    public TinkerReader(TextFile file, @Nullable InputFiles files, Division division, ReadLog log) {
        super(file, division, log);
        this.files = files;
    }

    @Override
    public AtomLines head() {
        AtomCount count = AtomCount.read(file);
        Line second = count.advance(file, 0);
        boxLine = TinkerAtoms.isAtomLine(second) ? null : second.part(second.rest(0));
        if (boxLine == null) {
            file.hold();
        }
        if (first != null && first.boxLine() && boxLine == null) {
            throw second.error("this frame lacks the box line that the first frame has");
        }
        return startBlock(count);
    }

    @Override
    public Snapshot body(AtomLines sites) {
        TinkerAtoms atoms = new TinkerAtoms(file, block(), sites);
        if (files == null) {
            return Snapshot.of(boxLine == null ? null : new TinkerBox(log).ofLine(boxLine));
        }
        if (first == null) {
            TinkerKeywords keywords = new TinkerKeywords(
                    new TinkerFiles(files.system(), files.key(), log),
                    sites.range().total(),
                    log);
            first = new First(
                    atoms.rows(),
                    boxLine != null,
                    keywords.box,
                    new TinkerRecipe(keywords, atoms.divisible(), files.slab(), log));
        } else {
            int row = first.rows().mismatch(atoms.rows());
            if (row >= 0) {
                throw sites.error(
                        sites.range().first() + row, "has another type or other bonds than in the first frame");
            }
        }
        return new Snapshot(
                boxLine == null ? first.box().ofKey() : first.box().ofLine(boxLine), first.rows(), first.recipe());
    }

    /** What the first frame settles for the rest. */
    private record First(AtomRows rows, boolean boxLine, TinkerBox box, TinkerRecipe recipe) {}
}
