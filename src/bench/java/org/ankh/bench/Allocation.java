package org.ankh.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.ankh.comm.Team;
import org.ankh.forcefield.Configuration;
import org.ankh.forcefield.Copies;
import org.ankh.forcefield.Electrostatics;
import org.ankh.forcefield.Job;
import org.ankh.forcefield.topology.PolarizationMode;
import org.ankh.plan.Algorithm;
import org.ankh.plan.Request;
import org.ankh.plan.Tolerances;

/** The heap that a warm evaluation allocates, measured in this JVM on the code that the command line calls. */
final class Allocation {
    private static final int SAMPLES = 5;

    private Allocation() {}

    /** The median over a few evaluations, in kB. */
    static double kilobytes(Bench bench, Case task) {
        Configuration system = bench.read(task.system());
        PolarizationMode mode = task.polarized() ? PolarizationMode.MUTUAL : PolarizationMode.NONE;
        Job job = new Job(Request.of(Algorithm.AUTO), Tolerances.DEFAULT, Copies.ONE, mode, task.forces());
        Electrostatics electrostatics = new Electrostatics(Team.serial(), job);
        electrostatics.prepare(system);
        long start = System.nanoTime();
        while (System.nanoTime() - start < 1e9 * bench.seconds()) {
            electrostatics.evaluate(system);
        }
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] bytes = new long[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            electrostatics.evaluate(system);
            bytes[i] = threads.getCurrentThreadAllocatedBytes() - before;
        }
        Arrays.sort(bytes);
        return bytes[SAMPLES / 2] / 1e3;
    }
}
