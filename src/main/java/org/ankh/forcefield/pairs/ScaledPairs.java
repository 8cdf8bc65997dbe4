package org.ankh.forcefield.pairs;

import org.ankh.forcefield.atoms.AtomLoops;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.kernel.ListKernel;
import org.ankh.kernel.ScaledChargeEnergyKernel;
import org.ankh.kernel.ScaledChargeForcesKernel;
import org.ankh.kernel.ScaledMultipoleEnergyKernel;
import org.ankh.kernel.ScaledMultipoleForcesKernel;
import org.ankh.model.Table;
import org.ankh.model.Tally;
import org.jspecify.annotations.Nullable;

/**
 * Bonded scaling of a set of permanent moments. The engine has summed every pair in full, so each scaled pair gets
 * (scale − 1) times its bare interaction. One of the {@link ClosePartners}, which the engine left out, gets its scale.
 */
public final class ScaledPairs {
    private static final int WEIGHT = ScaledChargeEnergyKernel.WEIGHT;
    private static final int PRODUCT = ScaledChargeEnergyKernel.PRODUCT;

    private final LocalAtoms atoms;
    private final PermanentMoments term;
    private final ClosePartners close;
    private final boolean charges;
    private final PairList[] lists;

    /** With {@code charges}, the tables of moments have that one column, and otherwise all ten. */
    public ScaledPairs(LocalAtoms atoms, PermanentMoments term, boolean charges, ClosePartners close) {
        this.atoms = atoms;
        this.term = term;
        this.close = close;
        this.charges = charges;
        lists = new PairList[atoms.loops().stretches()];

        atoms.loops().each((worker, from, to) -> list(from, to));
    }

    private void list(int from, int to) {
        PartnerLinks<PairScales> partners = atoms.links();
        PairList list =
                charges ? new PairList(from, to, 0, 1, 2, WEIGHT, PRODUCT) : new PairList(from, to, 0, 1, 2, WEIGHT);

        for (int row = from; row < to; row++) {
            for (int link = partners.start(row); link < partners.end(row); link++) {
                PairScales scales = partners.scales(row, link);
                double weight = term.scale(scales) - (close.affects(from) ? close.summed(link) : 1);
                if (list.lists(row, partners.row(link)) && (weight != 0 || term.chargeProduct(scales) != 0)) {
                    int pair = list.addLink(partners, row, link);
                    list.column(WEIGHT)[pair] = weight;
                    if (charges) {
                        list.column(PRODUCT)[pair] = term.chargeProduct(scales);
                    }
                }
            }
        }
        lists[from / AtomLoops.GRAIN] = list;
    }

    private ListKernel kernel(boolean forces) {
        if (charges) {
            return forces ? new ScaledChargeForcesKernel() : new ScaledChargeEnergyKernel();
        }
        return forces ? new ScaledMultipoleForcesKernel() : new ScaledMultipoleEnergyKernel();
    }

    /** Adds this rank's share of the energy. With a table of gradients and torques, adds those and the virial too. */
    public void add(Table moments, @Nullable Table derivatives, Tally share) {
        ListKernel kernel = kernel(derivatives != null);
        double[][] sites = moments.arrays();
        double[][] results = derivatives == null ? sites : derivatives.arrays();
        atoms.loops().tally(share, (from, to, tally) -> {
            if (close.affects(from)) {
                list(from, to);
            }
            PairList list = lists[from / AtomLoops.GRAIN];
            list.measure(atoms.links());
            list.run(kernel, sites, results, tally);
        });
    }
}
