package org.ankh.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.ankh.engine.Runs;
import org.ankh.model.Output;
import org.ankh.solver.Method;
import org.ankh.testing.TestSystem;
import org.ankh.testing.TestSystem.Sums;
import org.ankh.testing.Trajectory;

/**
 * Measures every frame of a trajectory, of which set-up sees only the first. The Ewald sum of each would take too long,
 * so the reference is a plan of a high order in double precision, which is held to that sum on the last frame.
 */
final class TrajectorySweep {
    private final List<TestSystem> frames;
    private final List<Sums> exact;
    private final Sums physical;

    TrajectorySweep(TestSystem start, int count) {
        frames = Trajectory.of(start, count, 7);
        Request reference = Requests.parse("fft order=9 virial_order=6 reach=2 precision=double");
        exact = Runs.run(reference, Budget.UNLIMITED, Output.FORCES, 1, 1, frames)
                .frames();
        physical = frames.get(0).physical(exact.get(0), Output.FORCES);
        Budget finest = frames.get(0).budget(new Tolerances(1e-7, 1e-5), physical);
        assertThat(errors(exact.get(count - 1), frames.get(count - 1).exact(Output.FORCES), Output.FORCES)
                        .over(finest))
                .isLessThan(1);
    }

    /** Each frame's errors, as shares of the bounds. Without forces, only the energy has one. */
    List<Budget> run(Method method, Tolerances tolerances, Output output) {
        Budget all = frames.get(0).budget(tolerances, physical);
        double none = Double.POSITIVE_INFINITY;
        Budget bounds = output == Output.FORCES ? all : new Budget(all.energy(), none, none);
        List<Sums> found =
                Runs.run(Request.of(method), bounds, output, 1, 1, frames).frames();
        List<Budget> shares = new ArrayList<>();
        for (int frame = 0; frame < frames.size(); frame++) {
            Budget errors = errors(found.get(frame), exact.get(frame), output);
            shares.add(new Budget(
                    errors.energy() / all.energy(), errors.force() / all.force(), errors.virial() / all.virial()));
        }
        return shares;
    }

    private static Budget errors(Sums found, Sums exact, Output output) {
        double energy = Math.abs(found.energy() - exact.energy());
        return output == Output.FORCES
                ? new Budget(energy, found.forceError(exact), found.virialError(exact))
                : new Budget(energy, 0, 0);
    }
}
