package org.ankh.forcefield;

import java.util.ArrayList;
import java.util.List;
import org.ankh.forcefield.topology.PermanentTerm;
import org.ankh.forcefield.topology.Polarization;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.forcefield.topology.Topology;
import org.ankh.model.Moments;
import org.ankh.model.Table;
import org.ankh.plan.Request;
import org.jspecify.annotations.Nullable;

/**
 * A set of moments that the engine sums on its own.
 *
 * @param counted whether their permanent energy is part of the result
 * @param polarization present if they induce dipoles
 */
record Term(
        PermanentTerm moments, boolean counted, @Nullable Polarization polarization) {
    /** About what mutual polarization adds to the permanent pass, counted in passes over dipoles. */
    private static final int MUTUAL_PASSES = 7;

    /** The terms of a job, the polarizing one last. There is always one, even if it is all zero. */
    @SuppressWarnings("ReferenceEquality")
    static List<Term> of(Topology topology, Job job) {
        Polarization polarization = job.polarization() == PolarizationMode.NONE ? null : topology.polarization();
        List<Term> terms = new ArrayList<>();
        for (PermanentTerm moments : topology.terms()) {
            if (polarization == null || moments != polarization.source()) {
                terms.add(new Term(moments, true, null));
            }
        }
        if (polarization != null) {
            terms.add(new Term(
                    polarization.source(), terms.size() < topology.terms().size(), polarization));
        }
        if (terms.isEmpty()) {
            terms.add(new Term(PermanentTerm.global(Moments.CHARGES, new Table(1, topology.atoms())), true, null));
        }
        return terms;
    }

    /** The job's request, with the passes over dipoles that the planner should expect. */
    Request request(Job job) {
        int passes = job.polarization() == PolarizationMode.MUTUAL ? MUTUAL_PASSES : 1;
        return job.request().withDipolePasses(polarization == null ? 0 : passes);
    }

    /** What the engine must be ready for. */
    Moments kind() {
        return polarization != null && moments.kind() == Moments.CHARGES ? Moments.DIPOLES : moments.kind();
    }

    /** The columns of a table of these moments. */
    int columns() {
        return kind() == Moments.CHARGES ? 1 : Multipole.COLUMNS;
    }
}
