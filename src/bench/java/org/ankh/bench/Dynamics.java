package org.ankh.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tinker's {@code dynamic} with the whole force field and its dipole predictor. The predictor acts only after 17
 * steps, so one run lasts for all pairs, and is suspended while the product runs.
 */
final class Dynamics {
    /** The steps that the product is given. It is timed on the last few, like Tinker after its own 17. */
    static final int FRAMES = 24;

    private static final int TIMED_STEPS = 3;

    private final Case task;
    private final Command.Running run;
    private final Trajectory trajectory;
    private final double otherTerms;

    /**
     * Takes the first steps.
     *
     * @param whole a command that saves each of its steps to {@code archive}
     * @param rest the same without electrostatics
     */
    Dynamics(Bench bench, Case task, Command whole, Path archive, Command rest) {

        this.task = task;
        try (Command.Running others = rest.start()) {
            steps(others, 2);
            otherTerms = steps(others, 2 * TIMED_STEPS);
        }
        run = whole.start();
        steps(run, FRAMES);
        run.signal("STOP");
        List<String> lines = Command.read(archive).lines().toList();
        int length = (int) bench.atoms(task) + 2;
        List<String> frames = IntStream.range(0, FRAMES)
                .mapToObj(frame -> String.join("\n", lines.subList(frame * length, (frame + 1) * length)) + "\n")
                .toList();
        trajectory = Trajectory.of(bench, task.system(), "steps", frames);
    }

    Trajectory trajectory() {
        return trajectory;
    }

    /** The mean time of a few more steps, less that of the other terms and of saving a frame. */
    Timing advance() {
        run.signal("CONT");
        double seconds = steps(run, TIMED_STEPS) - otherTerms;
        run.signal("STOP");
        return Timing.unchecked(Tinker.NAME, task, seconds);
    }

    /** A suspension falls just after the line that ends a step, so the next line is a whole step away. */
    private static double steps(Command.Running program, int count) {
        long start = System.nanoTime();
        for (int step = 0; step < count; step++) {
            program.await("Coordinate File");
        }
        return (System.nanoTime() - start) / 1e9 / count;
    }
}
