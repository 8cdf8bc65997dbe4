package org.ankh.io.tinker;

import org.ankh.forcefield.topology.Bonds;
import org.ankh.forcefield.topology.Topology;
import org.ankh.io.frame.AtomCount;
import org.ankh.io.frame.AtomLines;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.FrameSource;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.text.Line;
import org.ankh.io.text.ReadLog;
import org.ankh.io.text.TextFile;
import org.ankh.model.Cell;
import org.jspecify.annotations.Nullable;

/** Reads Tinker coordinates and archives. The first frame gives the types and bonds that the force field applies to. */
public final class TinkerReader implements FrameSource {
    private final InputFiles files;
    private final ReadLog log;
    private @Nullable First first;

    public TinkerReader(InputFiles files, ReadLog log) {
        this.files = files;
        this.log = log;
    }

    @Override
    public Frame read(TextFile file, AtomLines sites) {
        AtomCount count = AtomCount.read(file);
        if (first != null && count.atoms() != first.topology().atoms()) {
            throw AtomCount.otherSize(
                    file.line(), count.atoms(), first.topology().atoms());
        }
        Line second = count.advance(file, 0);
        Line boxLine = TinkerAtoms.isAtomLine(second) ? null : second.part(second.rest(0));
        if (boxLine == null) {
            file.hold();
        }
        if (first != null && first.boxLine() && boxLine == null) {
            throw second.error("this frame lacks the box line that the first frame has");
        }
        TinkerAtoms atoms = new TinkerAtoms(file, count, sites);
        if (first == null) {
            return readFirst(atoms, boxLine, sites);
        }
        first.atoms().checkSame(atoms, sites);
        Cell cell = cell(first.box(), boxLine);
        first.bonds().join(cell, sites.positions(), sites);
        return new Frame(cell, sites.positions(), first.topology());
    }

    private Frame readFirst(TinkerAtoms atoms, @Nullable Line boxLine, AtomLines sites) {
        TinkerKeywords keywords =
                new TinkerKeywords(new TinkerFiles(files.coordinates(), files.key(), log), sites.count(), log);
        Cell cell = cell(keywords.box(), boxLine);
        keywords.checkBoundary(cell);
        Bonds bonds = new Bonds(atoms.ends(), atoms.bonded(), cell, sites.positions(), sites);
        Topology topology = keywords.assign(atoms.types(), bonds, sites);
        first = new First(atoms, boxLine != null, keywords.box(), bonds, topology);
        return new Frame(cell, sites.positions(), topology);
    }

    private static Cell cell(TinkerBox box, @Nullable Line boxLine) {
        return boxLine == null ? box.ofKey() : box.ofLine(boxLine);
    }

    /** What the first frame settles for the rest. */
    private record First(TinkerAtoms atoms, boolean boxLine, TinkerBox box, Bonds bonds, Topology topology) {}
}
