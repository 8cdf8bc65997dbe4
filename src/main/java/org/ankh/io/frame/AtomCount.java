package org.ankh.io.frame;

import org.ankh.io.text.Line;
import org.ankh.io.text.TextFile;

/**
 * The number of atoms at the head of a text frame, with its line for messages. It only says when to stop reading. No
 * memory is allocated by it, since a damaged file may announce any number.
 */
public record AtomCount(int atoms, long lineNumber) {
    public static AtomCount read(TextFile file) {
        return of(file.require("the atom count"));
    }

    public static AtomCount of(Line line) {
        int atoms = line.integer(0, "the atom count");
        if (atoms <= 0) {
            throw line.error("the atom count is " + atoms + "; there must be at least one atom");
        }
        return new AtomCount(atoms, line.lineNumber());
    }

    /** Moves to the line of an atom, counted from 0. */
    public Line advance(TextFile file, int atom) {
        if (!file.advance()) {
            throw file.line().error("the file is truncated: it ends after " + atom + " of " + this);
        }
        return file.line();
    }

    /** Checks that the frame is followed by nothing or by the count of another. */
    public void checkEnd(TextFile file) {
        if (file.peek() && file.line().count() > 0) {
            Line line = file.line();
            if (!line.isInteger(0) || (line.integer(0, "the atom count") != atoms && line.count() > 3)) {
                throw line.error("the file goes on after " + this + ", and this line starts no frame of that size");
            }
        }
    }

    @Override
    public String toString() {
        return "the " + atoms + " atoms that line " + lineNumber + " announces";
    }
}
