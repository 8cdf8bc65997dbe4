package org.ankh.launch.process;

/** Loads the Vector API into a running JVM. With {@code --add-modules} every run would begin with a warning. */
public final class VectorModule {
    public static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    /**
     * Uses the entry through which the JDK loads modules for agents; the jar's manifest exports it. If this fails, the
     * kernels say that they lack the module and name the flag.
     */
    public static boolean load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return true;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException refused) {
            return false;
        }
    }
}
