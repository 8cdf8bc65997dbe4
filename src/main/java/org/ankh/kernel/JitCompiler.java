package org.ankh.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.VMOption;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Asks whether this JVM turns the Vector API into machine instructions, so that {@link Vectors} can choose the kernels.
 * Where the JVM does not, the API still works, but a hundred times slower than plain Java; and a fused multiply-add
 * without its instruction goes through {@code BigDecimal}.
 */
final class JitCompiler {
    private JitCompiler() {}

    /** Why the vector kernels would be emulated, if they would. */
    static Optional<String> obstacle() {
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
            return Optional.of("without the module jdk.management, the JVM cannot say if it compiles vectors");
        }
        Options options = new Options();
        if (!options.runC2()) {
            return Optional.of("this JVM does not run HotSpot's optimising compiler, C2");
        }
        if (options.turnedOff("EnableVectorSupport")) {
            return Optional.of("this JVM's support for vectors is turned off");
        }
        if (options.is("UseAVX", "0") || options.is("UseAVX", "1")) {
            return Optional.of("this processor or JVM has no AVX2");
        }
        return options.is("UseFMA", "true")
                ? Optional.empty()
                : Optional.of("this processor or JVM has no fused multiply-add");
    }

    /** HotSpot's options. This class is loaded only once the module jdk.management is known to be there. */
    private static final class Options {
        boolean runC2() {
            return is("UseCompiler", "true")
                    && (is("TieredStopAtLevel", "4") || is("TieredCompilation", "false"))
                    && !is("CompilationMode", "quick-only")
                    && !is("NeverActAsServerClassMachine", "true")
                    && !is("UseJVMCICompiler", "true");
        }

        /** False if this JVM has no such option. */
        boolean is(String name, String value) {
            VMOption option = find(name);
            return option != null && option.getValue().equals(value);
        }

        /**
         * Whether the user turned an option off. Its value alone does not tell, because the support for vectors is also
         * off until their module is loaded.
         */
        boolean turnedOff(String name) {
            VMOption option = find(name);
            return option != null && option.getValue().equals("false") && option.getOrigin() != VMOption.Origin.DEFAULT;
        }

        private static @Nullable VMOption find(String name) {
            try {
                HotSpotDiagnosticMXBean bean = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
                return bean == null ? null : bean.getVMOption(name);
            } catch (IllegalArgumentException unknown) {
                return null;
            }
        }
    }
}
