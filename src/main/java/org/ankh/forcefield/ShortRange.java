package org.ankh.forcefield;

import org.ankh.forcefield.topology.Polarization;
import org.ankh.model.Table;
import org.ankh.model.Tally;

/** What scaling and Thole damping add to the bare interactions of induced dipoles. */
final class ShortRange {
    private final LocalAtoms atoms;
    private final Polarization polarization;
    private final Thole thole;
    private final PairList pairs;

    ShortRange(LocalAtoms atoms, Polarization polarization, Thole thole, PairList pairs) {
        this.atoms = atoms;
        this.polarization = polarization;
        this.thole = thole;
        this.pairs = pairs;
    }

    /** Writes the d and p fields of a stretch from the bare {@link Output#FIELDS}, and keeps its dipole tensors. */
    void permanentFields(Table moments, Table bare, Table fields, int from, int to) {
        PairBlock block = pairs.block(from);
        MomentColumns sites = new MomentColumns(moments);
        Pair pair = new Pair();
        DampedPair kernels = new DampedPair(polarization, thole);
        Vec mean = new Vec();
        Vec difference = new Vec();
        Vec field = new Vec();
        for (int row = from; row < to; row++) {
            kernels.start(atoms.atom(row));
            mean.read(bare, 1, row);
            difference.clear();
            for (int index = block.start(row); index < block.end(row); index++) {
                select(row, index, sites, pair, kernels);
                pair.contractOther();
                pair.addPotentialGradient(kernels.mean(), mean);
                if (kernels.split()) {
                    pair.addPotentialGradient(kernels.halfDifference(), difference);
                }
                block.setTensors(index, kernels.bare, kernels.mutual());
            }
            field.set(-1, mean, 1, difference);
            field.write(fields, 0, row);
            field.set(-1, mean, -1, difference);
            field.write(fields, 3, row);
        }
    }

    private int select(int row, int index, MomentColumns sites, Pair pair, DampedPair kernels) {
        PairBlock block = pairs.block(row);
        int partner = block.partner(index);
        block.separation(index, pair.r);
        sites.read(partner, pair.other);
        kernels.select(index - block.start(row), atoms.atom(partner), pair.r);
        return partner;
    }

    /**
     * Adds the loads and virial of a stretch.
     *
     * @param induced s = (μd + μp)/2, then δ = (μd − μp)/2
     */
    void addLoads(Table moments, Table induced, boolean mutual, Table loads, int from, int to, Tally tally) {
        PairBlock block = pairs.block(from);
        MomentColumns sites = new MomentColumns(moments);
        Pair pair = new Pair();
        DampedPair kernels = new DampedPair(polarization, thole);
        InducedPair mean = new InducedPair();
        InducedPair difference = new InducedPair();
        Load load = new Load();
        for (int row = from; row < to; row++) {
            kernels.start(atoms.atom(row));
            sites.read(row, pair.own);
            mean.own.read(induced, 0, row);
            difference.own.read(induced, 3, row);
            for (int index = block.start(row); index < block.end(row); index++) {
                int partner = select(row, index, sites, pair, kernels);
                pair.contract();
                mean.other.read(induced, 0, partner);
                difference.other.read(induced, 3, partner);
                pair.addInducedLoad(kernels.mean(), mean, load);
                if (kernels.split()) {
                    pair.addInducedLoad(kernels.halfDifference(), difference, load);
                }
                if (mutual) {
                    Radial kernel = kernels.mutual();
                    mean.addMutualLoad(1, kernel, pair.r, load);
                    difference.addMutualLoad(-1, kernel, pair.r, load);
                }
            }
            mean.commit(load);
            difference.commit(load);
            load.commit(pair.own, loads, row);
        }
        load.finish(tally);
    }
}
