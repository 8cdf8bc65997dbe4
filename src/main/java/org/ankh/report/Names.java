package org.ankh.report;

import java.util.Locale;
import org.ankh.solver.Method;

/** How the library's names are spelt in options, tables and plots. */
public final class Names {
    private Names() {}

    /** Such as {@code fmm}. */
    public static String of(Method method) {
        return method.name().toLowerCase(Locale.ROOT);
    }

    /** Turns a name such as {@code near_pairs} or {@code van_der_waals} into words. */
    public static String words(String name) {
        return name.replace('_', ' ').replace("waals", "Waals");
    }

    /** The words with a capital first letter. */
    static String heading(String name) {
        return Character.toUpperCase(name.charAt(0)) + words(name).substring(1);
    }
}
