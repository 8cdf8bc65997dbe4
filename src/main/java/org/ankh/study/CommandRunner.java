package org.ankh.study;

import java.util.List;

/** Runs an {@code ankh} command line to its end: in a {@link LauncherProcess}, or for tests on threads. */
public interface CommandRunner {
    /** An exit status, and the text on standard output and standard error. */
    record Outcome(int status, String out, String err) {}

    Outcome run(List<String> arguments);
}
