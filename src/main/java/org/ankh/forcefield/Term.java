package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.List;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.PolarizationModel;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.jspecify.annotations.Nullable;

/**
 * A set of moments that the engine sums on its own.
 *
 * @param counted whether their permanent energy is part of the result
 * @param polarization present if they induce dipoles
 * @param mutual whether those dipoles induce each other
 */
record Term(
        PermanentTerm moments, boolean counted, @Nullable PolarizationModel polarization, boolean mutual) {
    /** The terms of a topology, the polarizing one last. There is always one, even if it is all zero. */
    @SuppressWarnings("ReferenceEquality")
    static List<Term> of(Topology topology, PolarizationMode mode) {
        PolarizationModel polarization = mode == PolarizationMode.NONE ? null : topology.polarization();
        List<Term> terms = new ArrayList<>();
        for (PermanentTerm moments : topology.terms()) {
            if (polarization == null || moments != polarization.source()) {
                terms.add(new Term(moments, true, null, false));
            }
        }
        if (polarization != null) {
            boolean counted = terms.size() < topology.terms().size();
            terms.add(new Term(polarization.source(), counted, polarization, mode == PolarizationMode.MUTUAL));
        }
        if (terms.isEmpty()) {
            terms.add(new Term(PermanentTerm.charges(new Table(1, topology.atoms())), false, null, false));
        }
        return terms;
    }

    /** What the engine must be ready for. */
    Moments kind() {
        return polarization != null && moments.kind() == Moments.CHARGES ? Moments.DIPOLES : moments.kind();
    }

    /** α of an atom of the topology, if this term polarizes. */
    double polarizability(int atom) {
        return polarization == null ? 0 : polarization.of(atom).alpha();
    }

    /** Whether an atom of the topology has a moment, or can get one. */
    boolean acts(int atom) {
        return moments.hasMoment(atom) || polarizability(atom) != 0;
    }
}
