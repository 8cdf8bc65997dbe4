package org.ankh.kernel;

import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import org.slf4j.LoggerFactory;

/**
 * Whether the vector kernels can run in this JVM, and at what width. The first call decides, so a run that asks for no
 * vector kernel loads no class of the Vector API.
 */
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
            Optional<String> obstacle = JitCompiler.obstacle();
            if (obstacle.isPresent()) {
                return fallBack(obstacle.get());
            }
            if (!moduleIsVisible() && !loadModule()) {
                return fallBack("the JVM was started without --add-modules=jdk.incubator.vector");
            }
            int bits = Width.bits();
            return bits < 128 ? fallBack("this processor has no vectors of 128 bits or more") : bits;
        }

        /** The module may be in any layer, so the boot layer cannot tell. */
        private static boolean moduleIsVisible() {
            try {
                Class.forName("jdk.incubator.vector.DoubleVector", false, Vectors.class.getClassLoader());
                return true;
            } catch (ClassNotFoundException absent) {
                return false;
            }
        }

        /**
         * Loads the Vector API's module through the JDK's entry point for agents, which the jar's manifest exports.
         * With --add-modules instead, every run would begin with a warning.
         */
        private static boolean loadModule() {
            try {
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, "jdk.incubator.vector");
                return true;
            } catch (ReflectiveOperationException refused) {
                return false;
            }
        }

        private static int fallBack(String reason) {
            LoggerFactory.getLogger(Vectors.class).warn("using the slower portable kernels: {}", reason);
            return 0;
        }
    }

    /** The preferred vector width. This class is loaded only once the Vector API's module is known to be there. */
    private static final class Width {
        private Width() {}

        static int bits() {
            return DoubleVector.SPECIES_PREFERRED.vectorBitSize();
        }
    }
}
