package org.ankh.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ankh.comm.Communicator;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.ForceFieldStep;
import org.ankh.forcefield.Job;
import org.ankh.model.Table;
import org.ankh.parallel.Exchange;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;

/**
 * The exchanges of one warm step, in their order. They depend on the force field and the job, but not on the number of
 * copies or ranks, so a real step on the unit cell shows them. Even the dipoles of a tiled cell take as many iterations
 * as those of the cell.
 */
record RecordedStep(List<Exchange> exchanges) {
    /** A single rank would skip the exchanges. */
    private static final int RANKS = 2;

    /** The first two evaluations of a frame may renew routes and lists. */
    private static final int REPEATS = 3;

    /** Evaluates the frames of the unit cell as the command does, and records the last evaluation. */
    static RecordedStep of(Job job, List<Configuration> frames, boolean predicted) {
        return LocalCommunicator.run(RANKS, communicator -> record(communicator, job, frames, predicted))
                .get(0);
    }

    private static RecordedStep record(
            Communicator communicator, Job job, List<Configuration> frames, boolean predicted) {
        try (Team team = Team.of(communicator, 1)) {
            ForceFieldStep step = frames.get(0).start(team, job, predicted);
            step.prepare(job.forces());
            List<Exchange> exchanges = new ArrayList<>();
            team.ranks().listen(exchanges::add);
            for (Configuration frame : frames) {
                long[] atoms = step.homeAtoms();
                int[] rows = Arrays.stream(atoms).mapToInt(Math::toIntExact).toArray();
                double[] positions =
                        new Table().gather(frame.positions(), 3, rows).interleave(0, 3, 1, new double[0]);
                for (int repeat = 0; repeat < REPEATS; repeat++) {
                    exchanges.clear();
                    step.move(frame.cell(), atoms, positions);
                    step.evaluate(job.forces(), job.forces());
                }
            }
            return new RecordedStep(exchanges);
        }
    }

    List<Exchange.Pass> passes() {
        return exchanges.stream()
                .filter(Exchange.Pass.class::isInstance)
                .map(Exchange.Pass.class::cast)
                .toList();
    }
}
