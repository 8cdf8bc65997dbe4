package org.ankh.io.tinker;

import org.ankh.forcefield.description.AtomRows;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.frame.TextFrameReader;
import org.ankh.io.share.FileDivision;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * Reads Tinker coordinate files and archives. The first frame's types and bonds, with the key and the parameter files,
 * give the force field. Later frames must repeat them.
 */
public final class TinkerReader extends TextFrameReader {
    private final @Nullable InputFiles files;
    private @Nullable Line boxLine;
    private @Nullable First first;

    /** With {@code files} null, the file gives only coordinates, and no key is read. */
    public TinkerReader(TextFile file, @Nullable InputFiles files, FileDivision division, ReadLog log) {
        super(file, division, log);
        this.files = files;
    }

    @Override
    public FramePositions head() {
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
    public FrameContents body(FramePositions sites) {
        TinkerAtoms atoms = new TinkerAtoms(file, block(), sites);
        if (files == null) {
            return FrameContents.of(boxLine == null ? null : new TinkerBox(log).ofLine(boxLine));
        }
        if (first == null) {
            TinkerKeywords keywords = new TinkerKeywords(
                    new TinkerFiles(files.system(), files.key(), log),
                    sites.range().total(),
                    files.vanDerWaals(),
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
        return new FrameContents(
                boxLine == null ? first.box().ofKey() : first.box().ofLine(boxLine), first.rows(), first.recipe());
    }

    /** What the first frame fixes for all later ones. */
    private record First(AtomRows rows, boolean boxLine, TinkerBox box, TinkerRecipe recipe) {}
}
