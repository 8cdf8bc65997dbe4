package org.ankh.forcefield.pairterm;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ankh.comm.Communicator;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.solver.Atoms;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Method;
import org.ankh.solver.Solver;

/** What the solver gives for one frame of {@link Chains}, with the forces of all atoms. */
public record Outcome(double energy, double[] forces, double[] virial) {
    /** A solver whose electrostatics cost next to nothing to plan. */
    public static Solver.Builder solver(double tolerance) {
        return Solver.builder().method(Method.EWALD).tolerance(tolerance).forceTolerance(100 * tolerance);
    }

    public static Outcome of(Solver.Builder solver, ForceField field, Chains chains) {
        return of(() -> solver, field, 1, List.of(chains)).get(0);
    }

    /**
     * One solver on each rank goes through the frames. The ranks take the atoms in turn, from any image of the cell.
     */
    public static List<Outcome> of(Supplier<Solver.Builder> solver, ForceField field, int ranks, List<Chains> frames) {
        List<List<Outcome>> byRank = LocalCommunicator.run(ranks, own -> onRank(solver.get(), field, own, frames));
        List<Outcome> whole = new ArrayList<>();
        for (int frame = 0; frame < frames.size(); frame++) {
            double[] forces = new double[frames.get(frame).positions().length];
            for (int i = 0; i < forces.length; i++) {
                forces[i] = byRank.get(i / 3 % ranks).get(frame).forces[3 * (i / 3 / ranks) + i % 3];
            }
            Outcome first = byRank.get(0).get(frame);
            whole.add(new Outcome(first.energy, forces, first.virial));
        }
        return whole;
    }

    private static List<Outcome> onRank(
            Solver.Builder builder, ForceField field, Communicator own, List<Chains> frames) {
        Random random = new Random(1);
        List<Outcome> outcomes = new ArrayList<>();
        Chains first = frames.get(0);
        try (ForceFieldSolver solver =
                builder.communicator(own).plan(field, first.box(), part(first.positions(), own))) {
            for (Chains frame : frames) {
                ForceFieldResult result =
                        solver.forcesAndVirial(frame.box(), part(frame.scattered(random), own), new ForceFieldResult());
                outcomes.add(new Outcome(result.energy(), result.forces(), result.virial()));
            }
        }
        return outcomes;
    }

    /** A rank's turns. */
    public static Atoms part(double[] positions, Communicator own) {
        return Atoms.of(
                IntStream.range(0, positions.length)
                        .filter(i -> i / 3 % own.size() == own.rank())
                        .mapToDouble(i -> positions[i])
                        .toArray(),
                LongStream.range(0, positions.length / 3)
                        .filter(atom -> atom % own.size() == own.rank())
                        .toArray());
    }
}
