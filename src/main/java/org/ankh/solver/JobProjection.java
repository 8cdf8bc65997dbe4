package org.ankh.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Job;
import org.ankh.projection.Projection;

/** The work and the messages of each rank in a warm step of a job that is counted instead of run. Immutable. */
public final class JobProjection {
    private final PlanInfo plan;
    private final List<Map<String, Long>> work;

    private JobProjection(Projection projection) {
        plan = new PlanInfo(projection.plan());
        work = projection.count();
    }

    /**
     * Counts a job. This is not collective. It evaluates one cell, and then takes a thread for each rank and a little
     * time for each atom of the copies. The Ewald method, the paper's truncated sum, and a system with both charges and
     * multipoles are an {@link IllegalArgumentException}.
     *
     * @param settings those of the job's solver
     * @param file is read to its end. The present frame gives the plan, and the step on the last frame is counted
     * @param forces whether the job computes forces and the virial
     * @param ranks how many it would run on
     * @param chosen any {@linkplain PlanInfo#parameters parameters} of a real run that are to be taken over, or none
     * @return the counts
     */
    public static JobProjection of(
            Solver.Builder settings, SystemFile file, boolean forces, int ranks, Map<String, String> chosen) {
        Job job = settings.job(file, forces, ranks);
        ForceField first = file.forceField();
        List<Configuration> frames = new ArrayList<>(List.of(file.unit()));
        while (file.hasNext()) {
            file.next();
            Checks.require(first.equals(file.forceField()), file.place() + ": a projection takes only one system");
            if (frames.size() > (settings.predictor ? Projection.RECENT_FRAMES : 1)) {
                frames.remove(1);
            }
            frames.add(file.unit());
        }
        return new JobProjection(new Projection(job, frames, ranks, settings.predictor, chosen));
    }

    /**
     * The plan that was counted.
     *
     * @return that of {@link Solver.Builder#preview}, but for the parameters that were taken over
     */
    public PlanInfo plan() {
        return plan;
    }

    /**
     * The counts.
     *
     * @return for each rank, what {@link ForceFieldSolver#work} would give
     */
    public List<Map<String, Long>> work() {
        return work;
    }
}
