package org.ankh.io;

import java.util.Objects;
import org.ankh.forcefield.description.AtomRows;
import org.ankh.forcefield.description.TopologyRecipe;
import org.ankh.io.frame.Cells;
import org.ankh.io.frame.FileRecipe;
import org.ankh.io.frame.Frame;
import org.ankh.io.frame.FrameContents;
import org.ankh.io.frame.FramePositions;
import org.ankh.io.frame.InputFiles;
import org.ankh.io.frame.SystemParameters;
import org.ankh.io.text.ReadLog;
import org.ankh.model.Cell;
import org.ankh.model.InputException;
import org.ankh.parallel.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a format's reader has parsed into a checked {@link Frame}, for {@link SystemReader}. It decides the
 * boundary, combines the main input with {@code --coordinates}, and builds the force field again only when the
 * parameters change.
 */
final class FrameAssembler {
    private final Ranks ranks;
    private final InputFiles files;
    private final ReadLog log;
    private final boolean independent;

    /** The first frame of the main input, if another file has the coordinates. */
    private final @Nullable RawFrame main;

    private @Nullable SystemParameters system;
    private @Nullable AtomRows rows;
    private @Nullable Cell first;
    private boolean firstGiven;

    /** A frame as its reader has parsed it, before any check. */
    record RawFrame(FramePositions sites, FrameContents contents) {}

    /** With {@code independent}, as in extended XYZ, frames may differ in their atoms and their kind of boundary. */
    FrameAssembler(Ranks ranks, InputFiles files, ReadLog log, @Nullable RawFrame main, boolean independent) {
        this.ranks = ranks;
        this.files = files;
        this.log = log;
        this.main = main;
        this.independent = independent && main == null;
    }

    /** Refuses a frame of the wrong size before its atoms are read. */
    void checkSize(FramePositions sites) {
        int atoms = sites.range().total();
        if (main != null && atoms != main.sites().range().total()) {
            throw new InputException(sites.place() + ": this frame has " + atoms + " atoms, but " + files.system()
                    + " has " + main.sites().range().total());
        }
        if (system != null && !independent && atoms != system.atoms()) {
            throw new InputException(
                    sites.place() + ": this frame has " + atoms + " atoms, but the first has " + system.atoms());
        }
    }

    /** Checks a frame and attaches its force field. Collective if the ranks have divided the frame. */
    @SuppressWarnings("ReferenceEquality")
    Frame complete(RawFrame raw) {
        FramePositions sites = raw.sites();
        RawFrame described = main == null ? raw : main;
        FileRecipe recipe = Objects.requireNonNull(described.contents().recipe());
        AtomRows now = Objects.requireNonNull(described.contents().rows());
        boolean whole = sites.range().whole();
        Cell cell = whole ? boundary(raw, recipe) : ranks.agree(() -> boundary(raw, recipe));
        boolean changed =
                now != rows || system == null || system.atoms() != sites.range().total();
        if (!whole) {
            sites.compareLines(ranks);
            changed = ranks.any(changed);
        }
        if (system == null || changed) {
            system = new SystemParameters(ranks, now, recipe, cell, sites, described.sites());
            rows = now;
        } else {
            system.join(cell, sites);
        }
        system.checkDistances(cell, sites);
        recipe.checkFrame(whole ? Ranks.single() : ranks, raw.contents().cell(), sites);
        if (!whole) {
            log.share(ranks);
        }
        return new Frame(cell, sites, system);
    }

    private Cell boundary(RawFrame raw, TopologyRecipe recipe) {
        String place = raw.sites().place();
        Cell given = cellOrMain(raw.contents().cell(), place);
        Cell cell = slabIfAsked(recipe.boundary(given == null ? Cell.OPEN : given), place);
        if (first == null) {
            first = cell;
            noteNewCell(cell, place);
        } else if (!independent && cell.periods() != first.periods()) {
            String has = !first.periodic() ? "a cell" : cell.periodic() ? "other periodic directions" : "no cell";
            throw new InputException(place + ": this frame has " + has + ", unlike the first");
        }
        return cell;
    }

    /** A frame of coordinates without a cell gets the cell of the main input. */
    private @Nullable Cell cellOrMain(@Nullable Cell given, String place) {
        firstGiven = first == null ? given != null : firstGiven;
        if (given != null || main == null) {
            return given;
        }
        if (firstGiven) {
            throw new InputException(place + ": this frame has no cell, unlike the first");
        }
        Cell own = main.contents().cell();
        if (own != null && own.periodic()) {
            log.note(place + ": the frame has no cell, so it gets that of " + files.system());
        }
        return own;
    }

    /** Applies {@code --boundary slab}. A slab in the main input also stays one, since DCD and XTC cannot say so. */
    private Cell slabIfAsked(Cell cell, String place) {
        Cell own = main == null ? null : main.contents().cell();
        if (files.slab() && !cell.periodic()) {
            throw new InputException(place + ": a slab needs a cell, and this system has an open boundary");
        }
        if (cell.periods() != 3 || !(files.slab() || (own != null && own.isSlab()))) {
            return cell;
        }
        Cell slab = cell.asSlab();
        double alignment = 0;
        for (int axis = 0; own != null && axis < 3; axis++) {
            alignment += own.lattice().vector(2, axis) * slab.lattice().vector(2, axis);
        }
        if (!files.slab() && Math.abs(alignment) < 0.99) {
            throw new InputException(place + ": the slab of " + files.system() + " does not lie along the first two"
                    + " vectors of this cell");
        }
        return slab;
    }

    private void noteNewCell(Cell cell, String place) {
        Cell own = main == null ? cell : main.contents().cell();
        if (cell.periodic() != (own != null && own.periodic())) {
            log.note(place + ": the boundary is " + (cell.periodic() ? "this frame's cell" : "open") + ", although "
                    + files.system() + " has " + (cell.periodic() ? "no cell" : "one"));
        } else if (own != null && cell.periodic() && !Cells.similar(own, cell)) {
            log.warn(place + ": this frame's cell (" + describe(cell) + ") is far from that of " + files.system() + " ("
                    + describe(own) + "); the frame's is used");
        }
    }

    private static String describe(Cell cell) {
        return Cells.describe(Cells.parameters(cell.lattice().components(3)));
    }
}
