package org.ankh.report;

import java.util.Locale;

/** How constants are spelt in results. */
final class Names {
    private Names() {}

    /** Such as {@code near_pairs}. */
    static String field(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Such as {@code near pairs}. */
    static String words(Enum<?> constant) {
        return field(constant).replace('_', ' ');
    }
}
