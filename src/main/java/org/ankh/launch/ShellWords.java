package org.ankh.launch;

/** Quoting that both a POSIX shell and {@code JDK_JAVA_OPTIONS} understand. */
final class ShellWords {
    private ShellWords() {}

    /** Any text as one literal word. */
    static String quote(String text) {
        return "'" + text.replace("'", "'\"'\"'") + "'";
    }
}
