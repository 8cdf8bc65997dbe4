package org.ankh.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ankh.parallel.LocalCommunicator;
import org.ankh.testing.Rearrangement.Frame;

/** Runs one solver through a trajectory, and compares every frame with the plain Ewald sum of that frame alone. */
public final class RearrangementSweep {
    private final List<Frame> frames;
    private final List<Snapshot> exact;

    /**
     * What a run came to.
     *
     * @param worst the largest error of any frame, as a share of its bound
     */
    public record Run(double worst, int plans) {}

    public RearrangementSweep(List<Frame> frames) {
        this.frames = frames;
        exact = frames.stream()
                .map(frame -> Snapshot.exact(forceField(frame), frame.box(), frame.positions()))
                .toList();
    }

    private static ForceField forceField(Frame frame) {
        return ForceField.builder(frame.charges().length)
                .charges(frame.charges())
                .build();
    }

    /** Through a force field, or with {@code bare} through a solver of bare sites. Rank 0 passes all ions. */
    public Run run(Method method, int ranks, boolean bare, boolean forces, double tolerance, double forceTolerance) {
        return LocalCommunicator.run(ranks, communicator -> {
                    Solver.Builder builder = Solver.builder()
                            .method(method)
                            .communicator(communicator)
                            .tolerance(tolerance)
                            .forceTolerance(forceTolerance);
                    List<Snapshot> found = new ArrayList<>();
                    boolean passes = communicator.rank() == 0;
                    int plans = bare
                            ? runBare(builder, passes, forces, found)
                            : runForceField(builder, passes, forces, found);
                    double worst = IntStream.range(0, passes ? frames.size() : 0)
                            .mapToDouble(i -> share(found.get(i), exact.get(i), tolerance, forceTolerance))
                            .max()
                            .orElse(0);
                    return new Run(worst, plans);
                })
                .get(0);
    }

    private int runBare(Solver.Builder builder, boolean passes, boolean forces, List<Snapshot> found) {
        double[] none = new double[0];
        Function<Frame, Sites> sites =
                frame -> passes ? Sites.of(frame.positions(), frame.charges()) : Sites.of(none, none);
        Frame first = frames.get(0);
        try (Solver solver = forces
                ? builder.plan(first.box(), sites.apply(first))
                : builder.planEnergy(first.box(), sites.apply(first))) {
            for (Frame frame : frames) {
                Result result = forces ? solver.forces(frame.box(), sites.apply(frame), new Result()) : new Result();
                double energy = forces ? result.energy() : solver.energy(frame.box(), sites.apply(frame));
                found.add(new Snapshot(energy, 0, result.virial(), result.forces(), none, 0));
            }
            return solver.plans();
        }
    }

    private int runForceField(Solver.Builder builder, boolean passes, boolean forces, List<Snapshot> found) {
        Function<Frame, Atoms> atoms = frame -> Atoms.of(passes ? frame.positions() : new double[0]);
        Frame last = frames.get(0);
        try (ForceFieldSolver solver = forces
                ? builder.plan(forceField(last), last.box(), atoms.apply(last))
                : builder.planEnergy(forceField(last), last.box(), atoms.apply(last))) {
            for (Frame frame : frames) {
                if (!Arrays.equals(frame.charges(), last.charges())) {
                    solver.update(forceField(frame));
                }
                last = frame;
                ForceFieldResult result = new ForceFieldResult();
                found.add(Snapshot.of(
                        forces
                                ? solver.forcesAndVirial(frame.box(), atoms.apply(frame), result)
                                : solver.energy(frame.box(), atoms.apply(frame), result)));
            }
            return solver.plans();
        }
    }

    private static double share(Snapshot found, Snapshot exact, double tolerance, double forceTolerance) {
        double atoms = exact.forces().length / 3.0;
        double size = Math.max(Math.abs(exact.permanent()), 0.1 * atoms);
        double energy = Math.abs(found.permanent() - exact.permanent()) / (tolerance * size);
        if (found.forces().length == 0) {
            return energy;
        }
        double force = Snapshot.distance(found.forces(), exact.forces())
                / Math.max(Snapshot.norm(exact.forces()), Math.sqrt(atoms));
        double virial = Snapshot.distance(found.virial(), exact.virial())
                / (10 * Math.max(Snapshot.norm(exact.virial()), size));
        return Math.max(energy, Math.max(force, virial) / forceTolerance);
    }
}
