package org.ankh.io.tinker;

import java.util.BitSet;
import org.ankh.io.text.Line;

/** Parses the list of atoms after a Tinker keyword. Atoms count from 1, and "-4 9" means atoms 4 to 9. */
final class AtomList {
    private AtomList() {}

    /** The atoms from a field on, counted from 0. As in Tinker, a word or a zero ends the list. */
    static BitSet read(Line source, int first, int atoms) {
        Line line = source.part(source.rest(first).replace(',', ' '));
        BitSet listed = new BitSet();
        int field = 0;
        while (line.looksNumeric(field)) {
            int number = line.integer(field++, "an atom's number");
            int last = number < 0 ? Math.abs(line.integer(field++, "the end of the range")) : number;
            if (number == 0) {
                break;
            }
            if (Math.abs(number) > atoms) {
                throw line.error("there is no atom " + Math.abs(number));
            }
            if (last < Math.abs(number)) {
                throw line.error("the range from atom " + -number + " to atom " + last + " is empty");
            }
            listed.set(Math.abs(number) - 1, Math.min(atoms, last));
        }
        return listed;
    }
}
