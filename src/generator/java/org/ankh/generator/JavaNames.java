package org.ankh.generator;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns the names of the formula file, such as {@code taper_start}, into the names that Java's conventions ask for. */
final class JavaNames {
    private static final Pattern WORD_BREAK = Pattern.compile("_(\\w)");

    private JavaNames() {}

    /** The name of a parameter or method: taperStart. */
    static String camel(String name) {
        String joined = WORD_BREAK.matcher(name).replaceAll(start -> constant(start.group(1)));
        return Character.toLowerCase(joined.charAt(0)) + joined.substring(1);
    }

    /** The name of a constant: TAPER_START. */
    static String constant(String name) {
        return name.toUpperCase(Locale.ROOT);
    }

    /** The declaration of a parameter of type double for each name. */
    static String parameters(List<String> names) {
        return names.stream().map(name -> "double " + camel(name)).collect(Collectors.joining(", "));
    }

    /** The same names as the arguments of a call. */
    static String arguments(List<String> names) {
        return names.stream().map(JavaNames::camel).collect(Collectors.joining(", "));
    }
}
