package org.ankh.binding;

import java.net.URL;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * Keeps ANKH's log for the host program, instead of printing it. Python passes the lines on to its logging module after
 * each call, and C and Fortran fetch them with {@code ankh_log}. Each thread gets the lines of its own calls.
 */
public final class HostLog implements SLF4JServiceProvider {
    /** A host that never fetches the lines keeps only the latest. */
    private static final int MOST_LINES = 64;

    private static final ThreadLocal<Deque<Line>> LINES = ThreadLocal.withInitial(ArrayDeque::new);

    private final IMarkerFactory markers = new BasicMarkerFactory();
    private final MDCAdapter context = new NOPMDCAdapter();

    /**
     * One message.
     *
     * @param level INFO, WARN or ERROR
     * @param logger a name under org.ankh
     */
    public record Line(String level, String logger, String text) {}

    /**
     * Makes this class SLF4J's provider. It does nothing if the user has named a provider, or if the JVM was started by
     * a program that has an SLF4J of its own: ANKH then logs to that.
     */
    public static synchronized void install() {
        if (System.getProperty(LoggerFactory.PROVIDER_PROPERTY_KEY) != null || !slf4jIsBundled()) {
            return;
        }
        Map<String, String> properties = Map.of(
                LoggerFactory.PROVIDER_PROPERTY_KEY, HostLog.class.getName(), "slf4j.internal.verbosity", "WARN");
        properties.forEach(System.getProperties()::putIfAbsent);
        try {
            LoggerFactory.getILoggerFactory();
        } finally {
            properties.forEach(System.getProperties()::remove);
        }
    }

    /** ANKH's own libraries lie in the folder "lib" beside its jar. */
    private static boolean slf4jIsBundled() {
        return location(LoggerFactory.class).startsWith(location(HostLog.class).replaceFirst("[^/]*$", "lib/"));
    }

    private static String location(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        URL url = source == null ? null : source.getLocation();
        return url == null ? "" : Path.of(url.getPath()).normalize().toString();
    }

    /** Removes and returns the calling thread's oldest line, or null if there is none. */
    public static @Nullable Line poll() {
        return LINES.get().poll();
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return KeepingLogger::new;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return markers;
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return context;
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    @Override
    public void initialize() {
        // There is nothing to set up.
    }

    private static final class KeepingLogger extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1L;

        KeepingLogger(String name) {
            this.name = name;
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level, Marker marker, String pattern, Object[] arguments, Throwable cause) {
            Deque<Line> lines = LINES.get();
            if (lines.size() == MOST_LINES) {
                lines.remove();
            }
            lines.add(new Line(level.name(), name, MessageFormatter.basicArrayFormat(pattern, arguments)));
        }

        @Override
        protected String getFullyQualifiedCallerName() {
            return KeepingLogger.class.getName();
        }

        @Override
        public boolean isTraceEnabled() {
            return false;
        }

        @Override
        public boolean isDebugEnabled() {
            return false;
        }

        @Override
        public boolean isInfoEnabled() {
            return true;
        }

        @Override
        public boolean isWarnEnabled() {
            return true;
        }

        @Override
        public boolean isErrorEnabled() {
            return true;
        }
    }
}
