package org.ankh.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.StringJoiner;
import org.ankh.forcefield.topology.Copies;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;

/** Reads one parsed option as a path, a number or a choice. A bad value is a usage error that says what would do. */
record OptionValue(ArgSpec spec) {
    /** Declares an option that takes a value. */
    static void add(CommandSpec command, String name, String label, String description) {
        command.addOption(OptionSpec.builder(name)
                .paramLabel(label)
                .type(String.class)
                .description(description)
                .build());
    }

    /** Declares the next positional argument. */
    static void addPositional(CommandSpec command, String label, String description, boolean required) {
        command.addPositional(PositionalParamSpec.builder()
                .index(Integer.toString(command.positionalParameters().size()))
                .arity(required ? "1" : "0..1")
                .required(required)
                .paramLabel(label)
                .type(String.class)
                .description(description)
                .build());
    }

    /** The value as typed, or null if the option was not given. */
    @Nullable
    String text() {
        return spec.getValue();
    }

    boolean given() {
        return !spec.stringValues().isEmpty();
    }

    @Nullable
    Path path() {
        return given() ? requiredPath() : null;
    }

    Path requiredPath() {
        String text = text();
        if (text == null || text.isEmpty()) {
            throw misused("a file name");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException unmappable) {
            throw misused("a file name that this locale can encode");
        }
    }

    /** A whole number from 1 to {@code most}. */
    int count(int most, int otherwise) {
        String text = text();
        return text == null ? otherwise : whole(text, most, "a whole number from 1 to " + most);
    }

    double number(double otherwise) {
        String text = text();
        try {
            return text == null ? otherwise : Double.parseDouble(text);
        } catch (NumberFormatException malformed) {
            throw misused("a number such as 1e-5");
        }
    }

    Copies copies() {
        String text = text();
        if (text == null) {
            return Copies.ONE;
        }
        String expected = "three whole numbers from 1 to " + Copies.LIMIT + ", such as 2x2x3";
        String[] parts = text.toLowerCase(Locale.ROOT).split("x", -1);
        if (parts.length != 3) {
            throw misused(expected);
        }
        return new Copies(
                whole(parts[0], Copies.LIMIT, expected),
                whole(parts[1], Copies.LIMIT, expected),
                whole(parts[2], Copies.LIMIT, expected));
    }

    /** The choice whose {@code toString} was typed, in any letter case, or the first if the option was not given. */
    <T> T oneOf(T[] choices) {
        StringJoiner names = new StringJoiner(", ", "one of ", "");
        for (T choice : choices) {
            String name = choice.toString();
            if (!given() || name.equalsIgnoreCase(text())) {
                return choice;
            }
            names.add(name.equals(name.toUpperCase(Locale.ROOT)) ? name.toLowerCase(Locale.ROOT) : name);
        }
        throw misused(names.toString());
    }

    private int whole(String text, int most, String expected) {
        try {
            int value = Integer.parseInt(text);
            if (value < 1 || value > most) {
                throw misused(expected);
            }
            return value;
        } catch (NumberFormatException malformed) {
            throw misused(expected);
        }
    }

    private ParameterException misused(String expected) {
        String name = spec instanceof OptionSpec option ? option.longestName() : spec.paramLabel();
        return new ParameterException(
                spec.command().commandLine(), name + " needs " + expected + ", not '" + text() + "'");
    }
}
