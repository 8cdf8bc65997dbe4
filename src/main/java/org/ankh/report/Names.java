package org.ankh.report;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How constants are spelt in options and results, and the tables that they key. */
public final class Names {
    private Names() {}

    /** Such as {@code near_pairs}. */
    public static String field(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Such as {@code near pairs}. */
    static String words(Enum<?> constant) {
        return field(constant).replace('_', ' ');
    }

    /** A value for each constant in turn, unless it is null. */
    public static <K extends Enum<K>, V> Map<K, V> table(Class<K> type, Function<K, @Nullable V> values) {
        Map<K, V> table = new EnumMap<>(type);
        for (K constant : type.getEnumConstants()) {
            table.computeIfAbsent(constant, values);
        }
        return table;
    }
}
