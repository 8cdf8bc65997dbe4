package org.ankh.fft;

import java.util.Arrays;
import org.ankh.comm.Message;
import org.ankh.comm.Team;
import org.ankh.domain.FarField;
import org.ankh.domain.Grid;
import org.ankh.domain.Octree;
import org.ankh.domain.Shape;
import org.ankh.domain.Subdomain;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Tally;
import org.ankh.model.Work;

/**
 * The far field among a tree's roots and all their periodic images, by a {@link GridOperator}. It is the top level of
 * the FMM, or the whole far field of a tree without levels, whose leaves are the roots. Every rank receives all roots;
 * no other part of the FMM is collective.
 */
public final class RootField implements FarField {
    private static final double[] NONE = new double[0];

    private final Team team;
    private final Grid roots;
    private final int cube;
    private final GridOperator operator;
    private final int[] slots;
    private final Message gathered = new Message();
    private final Tally uncounted = new Tally();
    private final double[][] allCharges = {NONE, NONE};
    private double[] allLocals = NONE;
    private Output output = Output.ENERGY;
    private int sets;
    private int first;
    private int end;

    /** The place of this rank's first root among all the gathered roots. */
    private int ownPlace;

    /** For a grid whose leaves have these edges. */
    public RootField(Team team, Shape shape, Lattice edges, PairLaw law, Expansion expansion) {
        this.team = team;
        roots = shape.roots();
        cube = expansion.basis().cube();
        double side = 1 << shape.depth();
        operator =
                new GridOperator(roots, edges.scaled(side, side, side), shape.reach(), law, expansion, team.workers());
        slots = new int[Math.toIntExact(roots.cells())];
    }

    @Override
    public void begin(Subdomain subdomain, double[][] charges, Output wanted) {
        output = wanted;
        sets = charges.length;
        Octree octree = subdomain.tree().octree();
        first = octree.first(octree.depth());
        end = octree.end(octree.depth());
        Arrays.fill(slots, -1);
        if (team.ranks().size() > 1) {
            gather(octree, charges);
            return;
        }
        System.arraycopy(charges, 0, allCharges, 0, sets);
        for (int slot = first; slot < end; slot++) {
            slots[roots.index(octree.key(slot))] = slot;
        }
        if (octree.depth() == 0) {
            team.profile().count(Work.FFT_LEAVES, end);
            team.profile().count(Work.FFT_BLOCKS, 1);
        }
    }

    private void gather(Octree octree, double[][] charges) {
        gathered.clear();
        for (int slot = first; slot < end; slot++) {
            gathered.put(roots.index(octree.key(slot)));
            for (double[] set : charges) {
                gathered.put(set, slot * cube, cube);
            }
        }
        team.ranks().allGather(gathered);
        int count = gathered.size() / (sets * cube + 1);
        allLocals = allLocals.length < count * cube ? new double[count * cube] : allLocals;
        for (int set = 0; set < sets; set++) {
            allCharges[set] = allCharges[set].length < count * cube ? new double[count * cube] : allCharges[set];
        }
        for (int place = 0; place < count; place++) {
            slots[gathered.nextInt()] = place;
            for (int set = 0; set < sets; set++) {
                gathered.next(allCharges[set], place * cube, cube);
            }
        }
        ownPlace = end > first ? slots[roots.index(octree.key(first))] : 0;
        team.profile().lap(Phase.EXCHANGE);
    }

    /**
     * Writes the potential to {@code locals} for this rank's roots only. Rank 0 alone adds the energy and the virial.
     */
    @Override
    public void finish(double scale, double[][] locals, Tally tally) {
        for (int set = 0; set < sets; set++) {
            apply(allCharges[set], scale, locals[set], tally);
        }
        team.profile().lap(Phase.FFT);
    }

    private void apply(double[] charges, double scale, double[] locals, Tally tally) {
        boolean potentials = output != Output.ENERGY;
        boolean counts = team.ranks().rank() == 0;
        if (team.ranks().size() == 1) {
            if (potentials) {
                Arrays.fill(locals, first * cube, end * cube, 0);
            }
            operator.apply(charges, slots, output, scale, locals, tally);
        } else if (counts || (potentials && end > first)) {
            Arrays.fill(allLocals, 0);
            operator.apply(
                    charges, slots, counts ? output : Output.FIELDS, scale, allLocals, counts ? tally : uncounted);
            if (potentials) {
                System.arraycopy(allLocals, ownPlace * cube, locals, first * cube, (end - first) * cube);
            }
        }
    }
}
