package org.ankh.kernel;

import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import org.slf4j.LoggerFactory;

/** Whether the vector kernels can run in this JVM, decided once, and only when somebody asks for them. */
public final class Vectors {
    private Vectors() {}

    public static boolean available() {
        return Detected.BITS > 0;
    }

    /** {@code vector-BITS}, or {@code portable}. */
    public static String name(boolean vector) {
        return vector ? "vector-" + Detected.BITS : "portable";
    }

    private static final class Detected {
        static final int BITS = detect();

        private Detected() {}

        private static int detect() {
            // The launcher loads the module into a layer of its own, so the boot layer cannot tell.
            try {
                Class.forName("jdk.incubator.vector.DoubleVector", false, Vectors.class.getClassLoader());
            } catch (ClassNotFoundException absent) {
                return fallBack("the JVM was started without --add-modules=jdk.incubator.vector");
            }
            Optional<String> obstacle = JitCompiler.obstacle();
            if (obstacle.isPresent()) {
                return fallBack(obstacle.get());
            }
            int bits = Width.bits();
            return bits < 128 ? fallBack("this processor has no vectors of 128 bits or more") : bits;
        }

        private static int fallBack(String reason) {
            LoggerFactory.getLogger(Vectors.class).warn("using the slower portable kernels: {}", reason);
            return 0;
        }
    }

    /** Loaded only once the module is known to be there. */
    private static final class Width {
        private Width() {}

        static int bits() {
            return DoubleVector.SPECIES_PREFERRED.vectorBitSize();
        }
    }
}
