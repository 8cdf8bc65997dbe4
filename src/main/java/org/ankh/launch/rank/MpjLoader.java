package org.ankh.launch.rank;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ankh.comm.Communicator;
import org.ankh.model.ComputationException;

/**
 * Loads MPJ Express for one rank, with the few classes of ANKH that call it. MPJ keeps the rank in static fields, so in
 * multicore mode each rank needs its own copy of them. All other classes are loaded and compiled once for all ranks.
 */
final class MpjLoader extends URLClassLoader {
    private static final String CALLERS_OF_MPJ = "org.ankh.comm.Mpj";
    private static final String WORLD = "org.ankh.parallel.MpjWorld";

    private final Path mpjHome;

    /** For a rank with a JVM of its own. */
    MpjLoader(Path mpjHome) {
        this(mpjHome, MpjLoader.class.getClassLoader(), "mpj");
    }

    /** Loads the named jars of an MPJ home, and leaves the rest to a parent. */
    MpjLoader(Path mpjHome, ClassLoader parent, String... jars) {
        super(urls(mpjHome, jars), parent);
        this.mpjHome = mpjHome;
    }

    static URL[] urls(Path mpjHome, String... jars) {
        URL[] urls = new URL[jars.length];
        for (int i = 0; i < jars.length; i++) {
            try {
                urls[i] = mpjHome.resolve("lib/" + jars[i] + ".jar").toUri().toURL();
            } catch (MalformedURLException impossible) {
                throw new IllegalStateException(impossible);
            }
        }
        return urls;
    }

    /** Calls {@link org.ankh.parallel.MpjWorld#join} in this loader. */
    Communicator join(MpjArguments arguments, Runnable disconnected) {
        return (Communicator) call(this, WORLD, "join", arguments.forInit(), disconnected);
    }

    void leave() {
        call(this, WORLD, "leave");
    }

    /** Calls a public static method that is the only one of its name. */
    static Object call(ClassLoader loader, String type, String name, Object... arguments) {
        try {
            Method method = Stream.of(loader.loadClass(type).getMethods())
                    .filter(candidate -> candidate.getName().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new NoSuchMethodException(name));
            return method.invoke(null, arguments);
        } catch (InvocationTargetException thrown) {
            throw new IllegalStateException(thrown);
        } catch (ReflectiveOperationException missing) {
            throw new ComputationException("MPJ Express in " + System.getenv("MPJ_HOME") + " is damaged: " + missing);
        }
    }

    /** MPJ's native device is beside its jars. */
    @Override
    protected String findLibrary(String name) {
        return mpjHome.resolve("lib/" + System.mapLibraryName(name)).toString();
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(CALLERS_OF_MPJ) && !name.startsWith(WORLD)) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : copy(name);
        }
    }

    private Class<?> copy(String name) throws ClassNotFoundException {
        try (InputStream code = MpjLoader.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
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
