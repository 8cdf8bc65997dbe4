package org.ankh.forcefield.vanderwaals;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import org.ankh.forcefield.pairterm.Chains;
import org.ankh.solver.Atoms;
import org.ankh.solver.ForceField;
import org.ankh.solver.ForceFieldResult;
import org.ankh.solver.ForceFieldSolver;
import org.ankh.solver.Solver;
import org.ankh.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the van der Waals kernels do to a JVM, which only a JVM of their own can show. */
@Tag("slow")
class VanDerWaalsJvmTest {
    /** Kernels that put their vectors on the heap allocate megabytes in a step. */
    private static final long MOST_BYTES = 300_000;

    @Test
    void warmStepsAllocateNoVectors() throws IOException, InterruptedException {
        String output = ChildJvm.run("-XX:+UseSerialGC", Child.class, "3000").strip();
        assertThat(Long.parseLong(output.substring(output.lastIndexOf(' ') + 1)))
                .isBetween(1L, MOST_BYTES);
    }

    @Test
    void thePortableKernelsLoadNoVectorClass() throws IOException, InterruptedException {
        assertThat(ChildJvm.run("-Xlog:class+load", Child.class, "1", "portable"))
                .contains("] org.ankh.kernel.PortableDoubleBufferedForces ")
                .doesNotContain("] jdk.incubator.vector.");
    }

    /** Takes at most so many steps, until the compiler is done, and prints what the last step allocated. */
    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            Chains chains = Chains.of(3, 3, 6, 6);
            ForceField field = new Model("form=buffered-14-7").field(chains);
            Atoms atoms = Atoms.of(chains.positions());
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            ForceFieldResult result = new ForceFieldResult();
            long bytes = Long.MAX_VALUE;
            Solver.Builder builder = Solver.builder().tolerance(1e-4).portable(arguments.length > 1);
            try (ForceFieldSolver solver = builder.threads(1).plan(field, chains.box(), atoms)) {
                for (int step = 0; step < Integer.parseInt(arguments[0]) && bytes > MOST_BYTES; step++) {
                    long before = threads.getCurrentThreadAllocatedBytes();
                    solver.forcesAndVirial(chains.box(), atoms, result);
                    bytes = threads.getCurrentThreadAllocatedBytes() - before;
                }
            }
            System.out.println("bytes " + bytes);
        }
    }
}
