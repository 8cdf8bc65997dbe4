package org.ankh.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.ankh.solver.Atoms;
import org.ankh.solver.Box;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Polarization;
import org.ankh.solver.Solver;
import org.ankh.solver.SystemFile;

/** The heap that a warm evaluation allocates, measured in this JVM on the code that the command line calls. */
final class Allocation {
    private static final int SAMPLES = 5;

    private Allocation() {}

    /** The median over a few evaluations, in kB. */
    static double kilobytes(Bench bench, Case task) {
        try (SystemFile file = SystemFile.open(bench.input(task.system(), ".xyz"))) {
            Solver.Builder builder =
                    Solver.builder().polarization(task.polarized() ? Polarization.MUTUAL : Polarization.NONE);
            Box box = file.box();
            Atoms atoms = Atoms.of(file.positions());
            ForceFieldResult result = new ForceFieldResult();
            try (ForceFieldSolver solver = builder.planEnergy(file.forceField(), box, atoms)) {
                return kilobytes(
                        bench,
                        task.forces()
                                ? () -> solver.forcesAndVirial(box, atoms, result)
                                : () -> solver.energy(box, atoms, result));
            }
        }
    }

    private static double kilobytes(Bench bench, Runnable evaluation) {
        long start = System.nanoTime();
        while (System.nanoTime() - start < 1e9 * bench.seconds()) {
            evaluation.run();
        }
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] bytes = new long[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            evaluation.run();
            bytes[i] = threads.getCurrentThreadAllocatedBytes() - before;
        }
        Arrays.sort(bytes);
        return bytes[SAMPLES / 2] / 1e3;
    }
}
