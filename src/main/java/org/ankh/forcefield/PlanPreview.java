package org.ankh.forcefield;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.ankh.engine.ErrorBounds;
import org.ankh.forcefield.permanent.CoulombTerm;
import org.ankh.forcefield.topology.Tiling;
import org.ankh.parallel.Team;
import org.ankh.plan.Parameter;
import org.ankh.plan.Plan;
import org.ankh.plan.Planner;
import org.ankh.plan.Region;
import org.ankh.plan.Request;
import org.ankh.plan.Survey;
import org.ankh.solver.Method;

/**
 * The plan that a job on copies of a cell would start from, found by a rough pass over the cell alone. {@code ankh
 * plan} prints it, and the scaling projection counts with it.
 *
 * @param region where the plan's grid lies
 * @param summed the atoms of the cell that the Coulomb engine sums, which are those with moments or polarizability
 * @param engines 2 for a force field with both charges and multipoles, whose plan here is that of the multipoles
 */
public record PlanPreview(Plan plan, Region region, BitSet summed, int engines) {
    /**
     * Not collective.
     *
     * @param predicted whether the frames are consecutive steps of dynamics
     * @param chosen parameters that the planner has chosen for a real run, and that are to be taken over
     */
    public static PlanPreview of(
            Job job, Configuration unit, int ranks, boolean predicted, Map<String, String> chosen) {
        // This refuses copies that cannot be made, such as those of an open system.
        new Tiling(unit.topology().atoms(), job.copies()).cell(unit.cell());
        try (Team team = Team.serial()) {
            ForceFieldStep step = unit.start(team, job);
            ErrorBounds bounds = step.estimate(job.forces(), job.copies().count());
            List<CoulombTerm> terms = step.current().electrostatic();
            CoulombTerm last = terms.get(terms.size() - 1);
            Request request = job.request().withDipolePasses(last.dipolePasses(predicted));
            Survey survey = last.sources().siteSet().survey(team.ranks(), request);
            Survey tiled = survey.replicated(unit.cell().lattice(), job.copies().counts());
            Request likeRun = request;
            for (Map.Entry<String, String> parameter : chosen.entrySet()) {
                likeRun = likeRun.preferring(Parameter.labelled(parameter.getKey()), parameter.getValue());
            }
            Plan plan = new Planner(likeRun, tiled, ranks)
                    .choose(bounds.engine(), 1)
                    .plan();
            plan = chosen.isEmpty() || plan.method() == Method.EWALD
                    ? plan
                    : new Planner(request, tiled, ranks).adopt(plan);
            BitSet summed = new BitSet();
            for (int row : last.sources().sites().rows()) {
                summed.set(step.current().atoms().atom(row));
            }
            return new PlanPreview(
                    plan, tiled.region(), summed, step.current().sources().size());
        }
    }
}
