package org.ankh.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    /** What one of those ranks has recorded, with its home atoms. */
    private record Share(long[] atoms, List<Exchange> exchanges) {
        Exchange.Neighbours list(int exchange) {
            return Objects.requireNonNull(((Exchange.Ghosts) exchanges.get(exchange)).neighbours());
        }
    }

    /** Evaluates the frames of the unit cell as the command does, and records the last evaluation. */
    static RecordedStep of(Job job, List<Configuration> frames, boolean predicted) {
        List<Share> shares = LocalCommunicator.run(RANKS, communicator -> record(communicator, job, frames, predicted));
        List<Exchange> exchanges = new ArrayList<>(shares.get(0).exchanges());
        Map<Exchange.Neighbours, Exchange.Neighbours> byAtom = new HashMap<>();
        for (int i = 0; i < exchanges.size(); i++) {
            if (exchanges.get(i) instanceof Exchange.Ghosts ghosts && ghosts.neighbours() != null) {
                int at = i;
                Exchange.Neighbours list = byAtom.computeIfAbsent(ghosts.neighbours(), own -> join(shares, at));
                exchanges.set(i, new Exchange.Ghosts(list, ghosts.values(), ghosts.returning()));
            }
        }
        return new RecordedStep(exchanges);
    }

    /** Each rank has the reaches of its own rows in an exchange. This gives them by atom of the unit cell. */
    private static Exchange.Neighbours join(List<Share> shares, int exchange) {
        double[] reaches = new double
                [shares.stream().mapToInt(share -> share.atoms().length).sum()];
        for (Share share : shares) {
            for (int row = 0; row < share.atoms().length; row++) {
                reaches[(int) share.atoms()[row]] = share.list(exchange).reach().applyAsDouble(row);
            }
        }
        Exchange.Neighbours list = shares.get(0).list(exchange);
        return new Exchange.Neighbours(atom -> reaches[atom], list.skin(), list.halfShell());
    }

    private static Share record(Communicator communicator, Job job, List<Configuration> frames, boolean predicted) {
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
            return new Share(step.homeAtoms(), exchanges);
        }
    }

    <T extends Exchange> List<T> only(Class<T> kind) {
        return exchanges.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
