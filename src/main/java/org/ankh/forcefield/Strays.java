package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.engine.Engine;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.Table;
import org.ankh.model.Vec;

/**
 * Watches a sample of the home atoms for those that have strayed: from their rank's subdomain, or on a single rank so
 * far from where they were sorted that neighbours in space are no longer neighbours in memory.
 */
final class Strays {
    private static final int SAMPLES = 64;

    /** In Å. */
    private static final double FAR = 6;

    /** Sorting again takes a few steps' time, so it must last for many. */
    private static final int FEWEST_STEPS = 200;

    private final LocalAtoms atoms;
    private final int[] rows;
    private final Table origins;
    private final Table sample = new Table();
    private long steps;

    Strays(LocalAtoms atoms) {
        this.atoms = atoms;
        rows = new int[Math.min(SAMPLES, atoms.home())];
        Arrays.setAll(rows, i -> (int) ((long) i * atoms.home() / rows.length));
        origins = new Table().gather(atoms.positions(), 3, rows);
    }

    int sampled() {
        return origins.rows();
    }

    /** Of this step's sample. */
    int count(Engine engine) {
        sample.gather(atoms.positions(), 3, rows);
        int count = 0;
        if (atoms.team().ranks().size() > 1) {
            for (int owner : engine.owners(sample)) {
                count += owner == atoms.team().ranks().rank() ? 0 : 1;
            }
        } else if (++steps > FEWEST_STEPS) {
            Vec way = new Vec();
            Vec origin = new Vec();
            for (int row = 0; row < sampled(); row++) {
                way.read(sample, 0, row);
                origin.read(origins, 0, row);
                way.add(-1, origin);
                count += way.dot(way) > FAR * FAR ? 1 : 0;
            }
        }
        return count;
    }
}
