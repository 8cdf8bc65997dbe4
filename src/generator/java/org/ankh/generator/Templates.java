package org.ankh.generator;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The class templates in a folder. A template is Java with three additions: {@code #include FILE}, sections from
 * {@code #if vector}, {@code portable}, {@code float} or {@code double} to {@code #end}, and named parts in braces
 * after a dollar sign.
 */
record Templates(Path folder) {
    private static final Pattern INCLUDE = Pattern.compile("#include (\\S+)\\R");
    private static final Pattern SECTION = Pattern.compile("(?s)#if (vector|portable|float|double)\\R(.*?)#end\\R");
    private static final Pattern PART = Pattern.compile("\\$\\{(\\w+)}");

    /** The text of a template, with its includes. */
    String read(String name) {
        try {
            return INCLUDE.matcher(Files.readString(folder.resolve(name)))
                    .replaceAll(include -> Matcher.quoteReplacement(read(include.group(1))));
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** A template's class in one flavour. */
    static String filled(String template, Flavour flavour, Map<String, String> parts) {
        String chosen = SECTION.matcher(template).replaceAll(section -> flavour.is(section.group(1)) ? "$2" : "");
        return PART.matcher(chosen).replaceAll(name -> {
            String part = parts.get(name.group(1));
            if (part == null) {
                throw new IllegalArgumentException("a template asks for the unknown part " + name.group(1));
            }
            return Matcher.quoteReplacement(part.stripTrailing());
        });
    }
}
