package org.ankh.launch;

import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.ankh.launch.process.Installation;

/**
 * One multicore rank's copy of MPJ's {@code mpi} package, which keeps the rank in static fields, and of the few classes
 * of ours that link to it. All others are shared, so they are loaded and compiled once for all ranks.
 */
final class RankLoader extends URLClassLoader {
    private static final String PER_RANK = "org.ankh.comm.Mpj";

    RankLoader(Path mpjHome, ClassLoader device) {
        super(jars(mpjHome, "mpi", "mpjdev"), device);
    }

    static URL[] jars(Path mpjHome, String... names) {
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
