package org.ankh.forcefield.analysis;

import java.util.function.IntToDoubleFunction;
import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.pairs.PairList;
import org.ankh.forcefield.permanent.CoulombSources;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.kernel.PairSharesKernel;
import org.ankh.model.Moments;
import org.ankh.model.Table;

/**
 * The corrections of bonded scaling, pair by pair and atom by atom, for the analyses that split an energy or give the
 * potential at the atoms. Each pair is listed at both of its atoms.
 */
final class BondedCorrections {
    private static final int WEIGHT = PairSharesKernel.WEIGHT;
    private static final int PRODUCT = PairSharesKernel.PRODUCT;
    private static final int ENERGY = PairSharesKernel.ENERGY;

    private final LocalAtoms atoms;
    private final PairList list;
    private final Table potentials;

    /** Receives what scaling adds to the energy of a home atom with one of its partners. */
    @FunctionalInterface
    interface PairVisitor {
        void visit(int row, int partner, double energy);
    }

    /**
     * For all ten moments of the home atoms and their ghosts, which are scaled as a term's.
     *
     * @param summed how much of a link's bare interaction the sum that is to be corrected holds: 1 or 0
     */
    BondedCorrections(LocalAtoms atoms, PermanentMoments term, Table moments, IntToDoubleFunction summed) {
        this.atoms = atoms;
        PartnerLinks<PairScales> links = atoms.links();
        list = new PairList(0, atoms.home(), 0, 1, 2, WEIGHT, PRODUCT, ENERGY);
        for (int row = 0; row < atoms.home(); row++) {
            for (int link = links.start(row); link < links.end(row); link++) {
                int pair = list.addLink(links, row, link);
                PairScales scales = links.scales(row, link);
                // A pair's own product of charges is a scale, unless a charge is zero.
                double charges = moments.column(0)[row] * moments.column(0)[links.row(link)];
                double product = term.chargeProduct(scales);
                list.column(WEIGHT)[pair] =
                        term.scale(scales) - summed.applyAsDouble(link) + (charges == 0 ? 0 : product / charges);
                list.column(PRODUCT)[pair] = charges == 0 ? product : 0;
            }
        }
        list.measure(links);
        potentials = new Table(4, atoms.home());
        list.run(new PairSharesKernel(), moments.arrays(), potentials.arrays());
    }

    static BondedCorrections of(LocalAtoms atoms, CoulombSources term) {
        Table moments = new Table(Moments.QUADRUPOLES.columns(), atoms.size());
        term.addTo(moments, atoms.size());
        return new BondedCorrections(atoms, term.permanent(), moments, term.close()::summed);
    }

    /** What bonded scaling adds to φ and ∇φ at the home atoms. */
    Table potentials() {
        return potentials;
    }

    void forEachPair(PairVisitor visitor) {
        PartnerLinks<PairScales> links = atoms.links();
        for (int row = 0; row < atoms.home(); row++) {
            for (int link = links.start(row); link < links.end(row); link++) {
                visitor.visit(row, links.row(link), list.column(ENERGY)[link]);
            }
        }
    }
}
