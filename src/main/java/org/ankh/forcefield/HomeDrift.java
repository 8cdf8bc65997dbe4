package org.ankh.forcefield;

import java.util.Arrays;
import org.ankh.engine.Engine;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.model.Table;
import org.ankh.model.Vec;
import org.ankh.parallel.Reduction;

/**
 * Tells a step when the atoms should get new home ranks, by watching a sample of them. On several ranks an atom has
 * strayed once it has left its rank's subdomain. On a single rank it has strayed once it is so far from where it was
 * sorted that neighbours in space are no longer neighbours in memory.
 */
final class HomeDrift {
    private static final int SAMPLES = 64;

    /** In Å. */
    private static final double FAR = 6;

    /** A single rank keeps its order for at least this many steps, since sorting again takes as long as a few steps. */
    private static final int FEWEST_STEPS = 200;

    /** The atoms want new homes once this share of the sample has strayed. */
    private static final double MOST_STRAYS = 0.25;

    private final LocalAtoms atoms;
    private final double[] strayed = new double[1];
    private final double[] sampled = new double[1];
    private final int[] rows;
    private final Table origins;
    private final Table sample = new Table();
    private long steps;

    HomeDrift(LocalAtoms atoms) {
        this.atoms = atoms;
        rows = new int[Math.min(SAMPLES, atoms.home())];
        Arrays.setAll(rows, i -> (int) ((long) i * atoms.home() / rows.length));
        origins = new Table().gather(atoms.positions(), 3, rows);
    }

    /** Enters this rank's sample of the present step. */
    void enter(Engine engine, Reduction reduction) {
        strayed[0] = count(engine);
        sampled[0] = rows.length;
        reduction.sum(strayed);
        reduction.sum(sampled);
    }

    /** Whether the atoms should get new homes, once the reduction is complete. */
    boolean isLarge() {
        return strayed[0] > MOST_STRAYS * sampled[0];
    }

    private int count(Engine engine) {
        sample.gather(atoms.positions(), 3, rows);
        int count = 0;
        if (atoms.team().ranks().size() > 1) {
            for (int owner : engine.owners(sample)) {
                count += owner == atoms.team().ranks().rank() ? 0 : 1;
            }
        } else if (++steps > FEWEST_STEPS) {
            Vec way = new Vec();
            Vec origin = new Vec();
            for (int row = 0; row < rows.length; row++) {
                way.read(sample, 0, row);
                origin.read(origins, 0, row);
                way.add(-1, origin);
                count += way.dot(way) > FAR * FAR ? 1 : 0;
            }
        }
        return count;
    }
}
