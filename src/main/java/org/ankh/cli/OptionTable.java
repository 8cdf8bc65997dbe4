package org.ankh.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import org.ankh.forcefield.topology.Copies;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;

/**
 * Declares a command's options to picocli, and returns for each a typed handle that gives its value after parsing.
 * Picocli's annotations would do the same, but take longer to start. A name that does not begin with a hyphen declares
 * the next positional argument, of which only the first is required.
 */
final class OptionTable {
    private final CommandSpec command;
    private final List<Option<?>> options = new ArrayList<>();
    private final List<String> lightArguments = new ArrayList<>();

    /** One option. A value that its parser refuses is a usage error, which says what is expected. */
    final class Option<T> {
        final String name;
        private final ArgSpec spec;
        private final String expected;
        private final Function<String, T> parser;

        private Option(String name, ArgSpec spec, String expected, Function<String, T> parser) {
            this.name = name;
            this.spec = spec;
            this.expected = expected;
            this.parser = parser;
            options.add(this);
        }

        /** Marks the values, as shell patterns, with which the option adds little work. A flag has none to name. */
        Option<T> light(String... values) {
            for (String value : values) {
                lightArguments.add(name + "=" + value);
            }
            if (values.length == 0) {
                lightArguments.add(name);
            }
            return this;
        }

        boolean given() {
            return !spec.stringValues().isEmpty();
        }

        /** The value, or null if the option was not given. */
        @Nullable
        T get() {
            String text = given() ? spec.stringValues().get(0) : null;
            try {
                return text == null ? null : parser.apply(text);
            } catch (IllegalArgumentException malformed) {
                throw misuse(name + " needs " + expected + ", not '" + text + "'");
            }
        }

        T or(T standard) {
            T value = get();
            return value == null ? standard : value;
        }
    }

    OptionTable(CommandSpec command) {
        this.command = command;
        command.usageMessage().sortOptions(false).abbreviateSynopsis(true).optionListHeading("%nOptions:%n");
    }

    Option<String> flag(String name, String help) {
        OptionSpec spec = OptionSpec.builder(name).description(help).build();
        command.addOption(spec);
        return new Option<>(name, spec, "no value", text -> text);
    }

    Option<String> text(String name, String label, String help) {
        return add(name, label, help, "a value", text -> text);
    }

    Option<Path> path(String name, String help) {
        return add(
                name,
                "FILE",
                help,
                "a file name that this locale can encode",
                text -> Path.of(require(!text.isEmpty(), text)));
    }

    Option<Integer> count(String name, int most, String help) {
        return add(name, "N", help, "a whole number from 1 to " + most, text -> {
            int count = Integer.parseInt(text);
            return require(count >= 1 && count <= most, count);
        });
    }

    Option<Double> number(String name, String label, String help) {
        return add(name, label, help, "a number such as 1e-5", Double::valueOf);
    }

    Option<Copies> copies(String name, String help) {
        return add(name, "AxBxC", help, "three whole numbers from 1 to " + Copies.LIMIT + ", such as 2x2x3", text -> {
            int[] counts = Arrays.stream(text.split("[xX]", -1))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            require(counts.length == 3, counts);
            return new Copies(counts[0], counts[1], counts[2]);
        });
    }

    /** Takes the choice whose {@code toString} was typed, in any letter case. */
    <T> Option<T> choice(String name, String label, T[] choices, String help) {
        StringJoiner expected = new StringJoiner(", ", "one of ", "");
        for (T choice : choices) {
            String word = choice.toString();
            expected.add(word.equals(word.toUpperCase(Locale.ROOT)) ? word.toLowerCase(Locale.ROOT) : word);
        }
        return add(
                name,
                label,
                help,
                expected.toString(),
                text -> Arrays.stream(choices)
                        .filter(choice -> choice.toString().equalsIgnoreCase(text))
                        .findAny()
                        .orElseThrow(IllegalArgumentException::new));
    }

    private <T> Option<T> add(String name, String label, String help, String expected, Function<String, T> parser) {
        int position = command.positionalParameters().size();
        ArgSpec spec = name.startsWith("-")
                ? OptionSpec.builder(name)
                        .paramLabel(label)
                        .type(String.class)
                        .description(help)
                        .build()
                : PositionalParamSpec.builder()
                        .index(Integer.toString(position))
                        .arity(position == 0 ? "1" : "0..1")
                        .required(position == 0)
                        .paramLabel(name)
                        .type(String.class)
                        .description(help)
                        .build();
        command.add(spec);
        return new Option<>(name, spec, expected, parser);
    }

    private static <T> T require(boolean valid, T value) {
        if (!valid) {
            throw new IllegalArgumentException();
        }
        return value;
    }

    /** Throws {@link ParameterException} for the first value that is malformed. */
    void checkValues() {
        for (Option<?> option : options) {
            option.get();
        }
    }

    ParameterException misuse(String message) {
        return new ParameterException(command.commandLine(), message);
    }

    /** Shell patterns for the arguments that have been marked as {@linkplain Option#light light}. */
    List<String> lightArguments() {
        return lightArguments;
    }
}
