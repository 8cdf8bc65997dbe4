package org.ankh.forcefield;

import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.Shift;

/** The rows that the topology's links lead to from each home atom. The separation of two such rows needs no imaging. */
final class LocalLinks {
    private final int[] starts;
    private final int[] rows;

    /** Adds the ghosts that the links need. */
    LocalLinks(LocalAtoms atoms, Adjacency links) {
        starts = new int[atoms.home() + 1];
        for (int row = 0; row < atoms.home(); row++) {
            int atom = atoms.atom(row);
            starts[row + 1] = Math.addExact(starts[row], links.end(atom) - links.start(atom));
        }
        rows = new int[starts[atoms.home()]];
        atoms.loops().each((worker, from, to) -> {
            for (int row = from; row < to; row++) {
                int entry = links.start(atoms.atom(row));
                for (int link = start(row); link < end(row); link++, entry++) {
                    boolean beside = links.shift(entry) == Shift.NONE;
                    rows[link] = beside ? atoms.findBeside(row, links.atom(entry)) : LocalAtoms.ABSENT;
                }
            }
        });
        for (int row = 0; row < atoms.home(); row++) {
            for (int link = start(row); link < end(row); link++) {
                if (rows[link] == LocalAtoms.ABSENT) {
                    int entry = links.start(atoms.atom(row)) + link - start(row);
                    rows[link] = atoms.add(Tiling.shifted(atoms.tile(row), links.shift(entry)), links.atom(entry));
                }
            }
        }
    }

    int start(int row) {
        return starts[row];
    }

    int end(int row) {
        return starts[row + 1];
    }

    int row(int link) {
        return rows[link];
    }
}
