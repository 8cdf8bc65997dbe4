package org.ankh.launch.process;

/** Quoting that both a POSIX shell and {@code JDK_JAVA_OPTIONS} understand. */
public final class ShellWords {
    private ShellWords() {}

    /** Any text as one literal word. */
    public static String quote(String text) {
        return "'" + text.replace("'", "'\"'\"'") + "'";
    }
}
