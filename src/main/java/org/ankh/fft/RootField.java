package org.ankh.fft;

import java.util.Arrays;
import org.ankh.domain.FarField;
import org.ankh.domain.Grid;
import org.ankh.domain.Octree;
import org.ankh.domain.Shape;
import org.ankh.domain.Subdomain;
import org.ankh.interpolation.Deformation;
import org.ankh.kernel.RealArray;
import org.ankh.model.Lattice;
import org.ankh.model.Output;
import org.ankh.model.Phase;
import org.ankh.model.Tally;
import org.ankh.model.Work;
import org.ankh.parallel.Message;
import org.ankh.parallel.Team;

/**
 * The far field among a tree's roots and all their periodic images, by a {@link GridOperator}. It is the top level of
 * the FMM, or the whole far field of a tree without levels, whose leaves are the roots. Every rank receives all roots;
 * no other part of the FMM is collective.
 */
public final class RootField implements FarField {
    private final Team team;
    private final Grid roots;
    private final Expansion expansion;
    private final int stride;
    private final GridOperator operator;
    private final int[] slots;
    private final Message gathered = new Message();
    private final Tally uncounted = new Tally();

    /** For each set, the charges of all roots: gathered from the ranks, or on one rank the tree's own array. */
    private final RealArray[] allCharges = new RealArray[2];

    private RealArray allLocals;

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
        this.expansion = expansion;
        stride = expansion.stride();
        operator = new GridOperator(roots, edges, 1 << shape.depth(), shape.reach(), law, expansion, team.workers());
        allLocals = expansion.arithmetic().array(0);
        Arrays.fill(allCharges, allLocals);
        slots = new int[Math.toIntExact(roots.cells())];
    }

    @Override
    public void begin(Subdomain subdomain, Deformation deformation, RealArray[] charges, Output wanted) {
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

    private void gather(Octree octree, RealArray[] charges) {
        int packed = expansion.packed();
        gathered.clear();
        for (int slot = first; slot < end; slot++) {
            gathered.put(roots.index(octree.key(slot)));
            for (RealArray set : charges) {
                int to = gathered.extend(packed);
                set.pack(slot * stride, expansion.travelling(), gathered.values(), to);
            }
        }
        team.ranks().allGather(gathered);
        int count = gathered.size() / (sets * packed + 1);
        if (count * stride > allLocals.length()) {
            allLocals = expansion.arithmetic().array(count * stride);
            Arrays.setAll(allCharges, set -> expansion.arithmetic().array(count * stride));
        }
        for (int place = 0, from = 0; place < count; place++) {
            slots[(int) gathered.values()[from++]] = place;
            for (int set = 0; set < sets; set++, from += packed) {
                allCharges[set].fill(place * stride, stride, 0);
                allCharges[set].addPacked(place * stride, expansion.travelling(), gathered.values(), from);
            }
        }
        ownPlace = end > first ? slots[roots.index(octree.key(first))] : 0;
        team.profile().lap(Phase.EXCHANGE);
    }

    /**
     * Writes the potential to {@code locals} for this rank's roots only. Rank 0 alone adds the energy and the virial.
     */
    @Override
    public void finish(Deformation deformation, RealArray[] locals, Tally tally) {
        for (int set = 0; set < sets; set++) {
            apply(allCharges[set], deformation, locals[set], tally);
        }
        team.profile().lap(Phase.FFT);
    }

    @Override
    public long operatorBytes() {
        return operator.bytes();
    }

    private void apply(RealArray charges, Deformation deformation, RealArray locals, Tally tally) {
        boolean potentials = output != Output.ENERGY;
        boolean counts = team.ranks().rank() == 0;
        if (team.ranks().size() == 1) {
            if (potentials) {
                locals.fill(first * stride, (end - first) * stride, 0);
            }
            operator.apply(charges, slots, output, deformation, locals, tally);
        } else if (counts || (potentials && end > first)) {
            allLocals.fill(0, allLocals.length(), 0);
            operator.apply(
                    charges,
                    slots,
                    counts ? output : Output.FIELDS,
                    deformation,
                    allLocals,
                    counts ? tally : uncounted);
            if (potentials) {
                locals.copy(first * stride, (end - first) * stride, allLocals, ownPlace * stride);
            }
        }
    }
}
