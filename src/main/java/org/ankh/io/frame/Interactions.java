package org.ankh.io.frame;

import java.util.List;
import org.ankh.forcefield.topology.Adjacency;
import org.ankh.forcefield.topology.PairScales;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Shift;
import org.ankh.forcefield.topology.Topology;

/** Which atoms of a topology feel each other. */
public final class Interactions {
    private Interactions() {}

    /** Whether an atom has a moment, or can get one. */
    static boolean acts(Topology topology, int atom) {
        List<PermanentTerm> terms = topology.terms();
        for (int term = 0; term < terms.size(); term++) {
            if (hasMoment(terms.get(term), atom)) {
                return true;
            }
        }
        PolarizationModel model = topology.polarization();
        return model != null && (model.of(atom).alpha() != 0 || hasMoment(model.source(), atom));
    }

    public static boolean hasMoment(PermanentTerm term, int atom) {
        for (int column = 0; column < term.kind().columns(); column++) {
            if (term.moment(atom, column) != 0) {
                return true;
            }
        }
        return false;
    }

    /** Whether any sum holds the pair, scaled or not. Otherwise the atoms are in different terms. */
    static boolean meet(Topology topology, int atom, int other) {
        return between(topology, atom, other, PairScales.FULL);
    }

    /** Whether the scales of a pair leave any of its interaction. */
    static boolean feel(Topology topology, int atom, int other) {
        Adjacency links = topology.partners().links();
        int entry = links.find(atom, other, Shift.NONE);
        return between(
                topology,
                atom,
                other,
                entry < 0 ? PairScales.FULL : topology.partners().scales(entry));
    }

    private static boolean between(Topology topology, int atom, int other, PairScales scales) {
        for (PermanentTerm term : topology.terms()) {
            if (term.chargeProduct(scales) != 0
                    || (term.scale(scales) != 0 && hasMoment(term, atom) && hasMoment(term, other))) {
                return true;
            }
        }
        PolarizationModel model = topology.polarization();
        return model != null && model.mode() != PolarizationMode.NONE && polarize(model, atom, other, scales);
    }

    private static boolean polarize(PolarizationModel model, int atom, int other, PairScales scales) {
        boolean first = model.of(atom).alpha() != 0;
        boolean second = model.of(other).alpha() != 0;
        boolean induces = (first && hasMoment(model.source(), other)) || (second && hasMoment(model.source(), atom));
        return (induces && (scales.d() != 0 || scales.p() != 0)) || (first && second && scales.mutual() != 0);
    }
}
