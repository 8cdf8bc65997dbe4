package org.ankh.engine;

import java.util.List;
import org.ankh.model.Output;
import org.ankh.model.Table;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.parallel.Team;
import org.ankh.plan.Budget;
import org.ankh.plan.Plan;
import org.ankh.plan.Request;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;

/** Runs an engine on several ranks, which take the sites in turn. */
public final class Runs {
    /** The whole system's results for each frame, and rank 0's last plan. */
    public record Run(List<Sums> frames, Plan plan) {
        public Sums sums() {
            return frames.get(0);
        }
    }

    private Runs() {}

    public static Run run(Request request, Budget budget, Output output, TestSystem system) {
        return run(request, budget, output, 1, 1, List.of(system));
    }

    /** Prepares on the first frame. */
    public static Run run(
            Request request, Budget budget, Output output, int ranks, int threads, List<TestSystem> frames) {
        List<Run> parts = LocalCommunicator.run(ranks, communicator -> {
            try (Team team = Team.of(communicator, threads)) {
                Engine engine = new Engine(team, request);
                List<TestSystem> own = frames.stream()
                        .map(frame -> share(frame, communicator.rank(), ranks))
                        .toList();
                engine.prepare(
                        own.get(0).cell(),
                        own.get(0).positions(),
                        own.get(0).kind(),
                        own.get(0).moments(),
                        budget);
                return new Run(
                        own.stream()
                                .map(frame -> sum(engine, frame, budget, output))
                                .toList(),
                        engine.plan());
            }
        });
        for (int frame = 0; frame < frames.size(); frame++) {
            Table whole = new Table(
                    output.columns(frames.get(frame).kind()), frames.get(frame).atoms());
            for (int i = 0; i < whole.columns() * whole.rows(); i++) {
                int row = i % whole.rows();
                whole.column(i / whole.rows())[row] =
                        parts.get(row % ranks).frames().get(frame).sites().column(i / whole.rows())[row / ranks];
            }
            Table first = parts.get(0).frames().get(frame).sites();
            first.resize(whole.columns(), whole.rows());
            for (int c = 0; c < whole.columns(); c++) {
                System.arraycopy(whole.column(c), 0, first.column(c), 0, whole.rows());
            }
        }
        return parts.get(0);
    }

    /** A frame that the grid does not hold gets a new plan for the same budget. */
    private static Sums sum(Engine engine, TestSystem frame, Budget budget, Output output) {
        engine.place(frame.cell(), frame.positions());
        if (!engine.holdsSites()) {
            engine.prepare(frame.cell(), frame.positions(), frame.kind(), frame.moments(), budget);
        }
        return frame.sum(engine, output);
    }

    private static TestSystem share(TestSystem system, int rank, int ranks) {
        return new TestSystem(
                system.cell(),
                share(system.positions(), rank, ranks),
                system.kind(),
                share(system.moments(), rank, ranks),
                List.of());
    }

    private static Table share(Table table, int rank, int ranks) {
        Table part = new Table(table.columns(), (table.rows() - rank + ranks - 1) / ranks);
        for (int c = 0; c < part.columns(); c++) {
            for (int row = 0; row < part.rows(); row++) {
                part.column(c)[row] = table.column(c)[rank + row * ranks];
            }
        }
        return part;
    }
}
