package org.ankh.io.frame;

import java.util.List;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.LatticeShift;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentMoments;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.solver.Polarization;

/** Says whether two atoms interact electrostatically, so that {@link Overlap} refuses only the overlaps that matter. */
final class PairInteractions {
    private PairInteractions() {}

    /** Whether an atom has a permanent moment, or is polarizable. */
    static boolean acts(Topology topology, int atom) {
        List<PermanentMoments> terms = topology.terms();
        for (int term = 0; term < terms.size(); term++) {
            if (terms.get(term).hasMoment(atom)) {
                return true;
            }
        }
        PolarizationModel model = topology.polarization();
        return model != null && (model.of(atom).alpha() != 0 || model.source().hasMoment(atom));
    }

    /** Whether a pair would interact if no scale factor applied. A point charge and a multipole would not. */
    static boolean meet(Topology topology, int atom, int other) {
        return between(topology, atom, other, PairScales.FULL);
    }

    /** Whether a pair interacts once its bonded scale factors are applied. */
    static boolean feel(Topology topology, int atom, int other) {
        Adjacency links = topology.partners().links();
        int entry = links.find(atom, other, LatticeShift.NONE);
        return between(
                topology,
                atom,
                other,
                entry < 0 ? PairScales.FULL : topology.partners().scales(entry));
    }

    private static boolean between(Topology topology, int atom, int other, PairScales scales) {
        for (PermanentMoments term : topology.terms()) {
            if (term.chargeProduct(scales) != 0
                    || (term.scale(scales) != 0 && term.hasMoment(atom) && term.hasMoment(other))) {
                return true;
            }
        }
        PolarizationModel model = topology.polarization();
        return model != null && model.mode() != Polarization.NONE && polarize(model, atom, other, scales);
    }

    private static boolean polarize(PolarizationModel model, int atom, int other, PairScales scales) {
        boolean first = model.of(atom).alpha() != 0;
        boolean second = model.of(other).alpha() != 0;
        boolean induces = (first && model.source().hasMoment(other))
                || (second && model.source().hasMoment(atom));
        return (induces && (scales.d() != 0 || scales.p() != 0)) || (first && second && scales.mutual() != 0);
    }
}
