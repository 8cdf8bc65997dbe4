package org.ankh.solver;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.ankh.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Compiled kernels keep their vectors in registers. One that does not allocates megabytes in a step of 648 atoms. That
 * depends on what the JIT compiler has seen, so each case has a JVM of its own.
 */
@Tag("slow")
class WarmAllocationTest {
    private static final long MOST_BYTES = 300_000;
    private static final int MOST_STEPS = 3000;

    @ParameterizedTest
    @CsvSource({"FMM, NONE, 1e-5", "FMM, NONE, 1e-8", "FFT, MUTUAL, 1e-5"})
    void stepsComeToAllocateNoVectors(String method, String polarization, String tolerance)
            throws IOException, InterruptedException {
        String output = ChildJvm.run("-XX:+UseSerialGC", Child.class, method, polarization, tolerance)
                .strip();
        assertThat(Long.parseLong(output.substring(output.lastIndexOf(' ') + 1)))
                .isBetween(1L, MOST_BYTES);
    }

    /** Steps until the compiler is done, and prints what the last step allocated. */
    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            Solver.Builder builder = Solver.builder()
                    .method(Method.valueOf(arguments[0]))
                    .polarization(Polarization.valueOf(arguments[1]))
                    .tolerance(Double.parseDouble(arguments[2]));
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            ForceFieldResult result = new ForceFieldResult();
            long bytes = Long.MAX_VALUE;
            try (SystemFile water = SystemFile.open(Path.of("examples/water.xyz"))) {
                Atoms atoms = Atoms.of(water.positions());
                try (ForceFieldSolver solver = builder.plan(water.forceField(), water.box(), atoms)) {
                    for (int step = 0; step < MOST_STEPS && bytes > MOST_BYTES; step++) {
                        long before = threads.getCurrentThreadAllocatedBytes();
                        solver.forcesAndVirial(water.box(), atoms, result);
                        bytes = threads.getCurrentThreadAllocatedBytes() - before;
                    }
                }
            }
            System.out.println("bytes " + bytes);
        }
    }
}
