package org.ankh.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.ankh.kernel.Vectors;
import org.ankh.model.Output;
import org.ankh.plan.Budget;
import org.ankh.plan.Request;
import org.ankh.solver.Method;
import org.ankh.testing.ChildJvm;
import org.ankh.testing.Specimen;
import org.ankh.testing.TestSystem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where vectors are not wanted, or would be emulated, a JVM of its own shows that no vector class is even loaded. */
@Tag("slow")
class PortableFallbackTest {
    private static final String VECTOR_CLASS = "] jdk.incubator.vector.";

    @Test
    void portableKernelsLoadNoVectorClass() throws IOException, InterruptedException {
        assertThat(run("-XX:+UseSerialGC", true, "FFT", "FMM", "HYBRID", "EWALD"))
                .contains("] org.ankh.fmm.M2l ", "] org.ankh.ewald.FourierSeries ", "kernel portable")
                .doesNotContain(VECTOR_CLASS);
    }

    @ParameterizedTest
    @CsvSource({
        "-XX:-UseFMA, FFT",
        "-XX:TieredStopAtLevel=1, FFT",
        "-XX:CompilationMode=quick-only, FFT",
        "-Xint, EWALD"
    })
    void aJvmThatWouldEmulateVectorsLoadsNone(String flag, String method) throws IOException, InterruptedException {
        assertThat(run(flag, false, method)).contains("vectors false").doesNotContain(VECTOR_CLASS);
    }

    @Test
    @EnabledIfSystemProperty(named = "os.arch", matches = "amd64|x86_64")
    void neitherDoesOneWithoutAvx2() throws IOException, InterruptedException {
        assertThat(run("-XX:UseAVX=1", false, "FFT")).contains("vectors false").doesNotContain(VECTOR_CLASS);
    }

    private static String run(String flag, boolean portable, String... methods)
            throws IOException, InterruptedException {
        String[] arguments = Stream.concat(Stream.of(String.valueOf(portable)), Stream.of(methods))
                .toArray(String[]::new);
        return ChildJvm.run("-Xlog:class+load " + flag, Child.class, arguments);
    }

    /** Arguments: whether to ask for the portable kernels, and the methods to run. */
    static final class Child {
        private Child() {}

        public static void main(String[] arguments) {
            boolean portable = Boolean.parseBoolean(arguments[0]);
            TestSystem system = Specimen.WATER.generate(portable ? 150 : 12, 1);
            for (int i = 1; i < arguments.length; i++) {
                Request request = new Request(Method.valueOf(arguments[i]), Map.of(), portable);
                Runs.Run run = Runs.run(request, new Budget(1, 1, 1), Output.FORCES, system);
                System.out.println("kernel " + run.plan().kernel());
            }
            if (!portable) {
                System.out.println("vectors " + Vectors.available());
            }
        }
    }
}
