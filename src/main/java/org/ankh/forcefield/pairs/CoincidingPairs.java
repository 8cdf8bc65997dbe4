package org.ankh.forcefield.pairs;

import org.ankh.forcefield.atoms.LocalAtoms;
import org.ankh.forcefield.atoms.PartnerLinks;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.model.Table;

/**
 * Counts the partners that lie on each other and do not interact. The engine skips every two sites at one place, which
 * is right for these alone.
 */
public final class CoincidingPairs {
    private final LocalAtoms atoms;
    private final PermanentTerm term;
    private final boolean counted;
    private final boolean mutual;

    /** By row, ghosts included, whether an atom has moments and whether it is polarizable, as 1 or 0. */
    private final Table roles;

    /** Takes the table of roles of the home atoms over. Collective. */
    public CoincidingPairs(LocalAtoms atoms, PermanentTerm term, boolean counted, boolean mutual, Table roles) {
        this.atoms = atoms;
        this.term = term;
        this.counted = counted;
        this.mutual = mutual;
        this.roles = roles;
        atoms.share(roles);
    }

    /** This rank's share. Each pair counts half from each of its sides. */
    public double count() {
        PartnerLinks links = atoms.links();
        double[] x = links.separations().column(0);
        double[] y = links.separations().column(1);
        double[] z = links.separations().column(2);
        double count = 0;
        for (int link = 0, row = 0, end = links.start(atoms.home()); link < end; link++) {
            if (x[link] == 0 && y[link] == 0 && z[link] == 0) {
                while (links.end(row) <= link) {
                    row++;
                }
                count += isSkippedRightly(row, links.row(link), links.scales(row, link)) ? 0.5 : 0;
            }
        }
        return count;
    }

    /** The engine does not see an atom that has no role at all. */
    private boolean isSkippedRightly(int first, int second, PairScales scales) {
        double[] moments = roles.column(0);
        double[] polarizable = roles.column(1);
        boolean seen = moments[first] + polarizable[first] > 0 && moments[second] + polarizable[second] > 0;
        boolean permanent = counted
                && (term.scale(scales) * moments[first] * moments[second] != 0 || term.chargeProduct(scales) != 0);
        boolean inducing = moments[first] * polarizable[second] + moments[second] * polarizable[first] > 0
                && (scales.d() != 0 || scales.p() != 0);
        boolean induced = mutual && scales.mutual() * polarizable[first] * polarizable[second] != 0;
        return seen && !permanent && !inducing && !induced;
    }
}
