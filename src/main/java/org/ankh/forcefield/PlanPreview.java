package org.ankh.forcefield;

import java.util.List;
import org.ankh.comm.Team;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.permanent.CoulombTerm;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.plan.Plan;
import org.ankh.plan.Planner;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;

/** The plan that copies of a cell would start from on some number of ranks, from a rough pass over the cell alone. */
public final class PlanPreview {
    private PlanPreview() {}

    /** With {@code predicted}, for consecutive steps. Not collective. */
    public static Plan of(Job job, Configuration unit, int ranks, boolean predicted) {
        new Tiling(unit.topology().atoms(), job.copies()).cell(unit.cell());
        try (Team team = Team.serial()) {
            ForceFieldStep step = unit.start(team, job);
            ErrorBounds bounds = step.estimate(job.forces(), job.copies().count());
            List<CoulombTerm> terms = step.current().electrostatic();
            CoulombTerm last = terms.get(terms.size() - 1);
            Request request = job.request().withDipolePasses(last.dipolePasses(predicted));
            Survey survey = last.sources().siteSet().survey(team.ranks(), request);
            Survey tiled = survey.replicated(unit.cell().lattice(), job.copies().counts());
            return new Planner(request, tiled, ranks).choose(bounds.engine(), 1).plan();
        }
    }
}
