package org.ankh.launch.process;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;
import org.jspecify.annotations.Nullable;

/**
 * One rank's copy of MPJ's {@code mpi} package, which keeps the rank in static fields, and of the few classes
 * of ours that link to it. All others are shared, so they are loaded and compiled once for all ranks.
 */
public final class RankLoader extends URLClassLoader {
    private static final String PER_RANK = "org.ankh.comm.Mpj";

    private static final String WORLD = "org.ankh.comm.MpjWorld";

    private final @Nullable Path library;

    public RankLoader(Path mpjHome, ClassLoader device) {
        this(jars(mpjHome, "mpi", "mpjdev"), device, null);
    }

    private RankLoader(URL[] jars, ClassLoader parent, @Nullable Path library) {
        super(jars, parent);
        this.library = library;
    }

    /** For the library of MPJ's native device, in the {@code lib} folder of an MPJ home. */
    public static RankLoader forNativeDevice(Path library) {
        URL[] jars = jars(library.resolveSibling("..").normalize(), "mpj");
        return new RankLoader(jars, RankLoader.class.getClassLoader(), library);
    }

    /** Joins a job with the arguments of MPJ's starter. */
    public Communicator join(String[] arguments) {
        return (Communicator) call(this, WORLD, "join", (Object) arguments);
    }

    public void leave() {
        call(this, WORLD, "leave");
    }

    /** Calls a static method. */
    public static Object call(ClassLoader loader, String type, String method, Object... arguments) {
        Class<?>[] types = new Class<?>[arguments.length];
        Arrays.setAll(types, i -> arguments[i].getClass());
        try {
            return loader.loadClass(type).getMethod(method, types).invoke(null, arguments);
        } catch (InvocationTargetException thrown) {
            throw new IllegalStateException(thrown);
        } catch (ReflectiveOperationException missing) {
            throw new ComputationException("MPJ Express in " + System.getenv("MPJ_HOME") + " is damaged: " + missing);
        }
    }

    @Override
    protected @Nullable String findLibrary(String name) {
        return library == null ? null : library.toString();
    }

    public static URL[] jars(Path mpjHome, String... names) {
        URL[] urls = new URL[names.length];
        for (int i = 0; i < names.length; i++) {
            try {
                urls[i] = Installation.mpjJar(mpjHome, names[i]).toUri().toURL();
            } catch (MalformedURLException impossible) {
                throw new IllegalStateException(impossible);
            }
        }
        return urls;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(PER_RANK)) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : copy(name);
        }
    }

    private Class<?> copy(String name) throws ClassNotFoundException {
        try (InputStream code = RankLoader.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
            if (code == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = code.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException problem) {
            throw new ClassNotFoundException(name, problem);
        }
    }
}
