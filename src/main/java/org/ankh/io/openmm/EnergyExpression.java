package org.ankh.io.openmm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.ankh.io.text.Line;
import org.ankh.model.InputException;

/**
 * The energy of a custom OpenMM force, such as {@code k*q/r; k=138.9}, which {@link OtherForceXml} evaluates to a
 * {@link PowerSum}. After the energy come definitions, each of which may use those to its right.
 */
final class EnergyExpression {
    private static final Pattern NUMBER = Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?");
    private static final Pattern TOKEN = Pattern.compile(NUMBER + "|[^-+*/^(),=;\\s]+|\\S");
    private static final int DEEPEST = 200;

    /** Those that may turn constants into a constant. Any other function gives an unknown factor. */
    private static final Map<String, DoubleUnaryOperator> FUNCTIONS = Map.of(
            "exp", Math::exp,
            "log", Math::log,
            "sin", Math::sin,
            "cos", Math::cos,
            "tanh", Math::tanh,
            "floor", Math::floor,
            "ceil", Math::ceil,
            "step", x -> x >= 0 ? 1 : 0,
            "delta", x -> x == 0 ? 1 : 0);

    private static final Map<String, Double> POWERS = Map.of("sqrt", 0.5, "square", 2.0, "cube", 3.0, "recip", -1.0);

    private final String text;
    private final String place;
    private final Map<String, DoubleBinaryOperator> tables = new HashMap<>();
    private final List<String> tokens;

    /** The expression of each definition, from the last to the first, and then the energy under an empty name. */
    private final List<Map.Entry<String, Node>> parts = new ArrayList<>();

    private final Set<String> words = new HashSet<>();
    private int next;
    private int depth;

    /** A part of an expression, as a function of the values of the variables. */
    private interface Node extends Function<Map<String, PowerSum>, PowerSum> {}

    EnergyExpression(String text, String place) {
        this.text = text;
        this.place = place;
        tokens = TOKEN.matcher(text).results().map(MatchResult::group).toList();
        parts.add(Map.entry("", sum()));
        words.addAll(tokens.subList(0, next));
        while (accept(";")) {
            if (next < tokens.size() && !tokens.get(next).equals(";")) {
                String name = take();
                expect("=");
                int start = next;
                parts.add(0, Map.entry(name, sum()));
                words.addAll(words.contains(name) ? tokens.subList(start, next) : List.of());
            }
        }
        if (next < tokens.size()) {
            throw malformed();
        }
    }

    /** The names, numbers and symbols that the energy is made of, with those of the definitions that it uses. */
    Set<String> words() {
        return words;
    }

    /** Gives a tabulated function of two arguments its values. */
    void define(String function, DoubleBinaryOperator table) {
        tables.put(function, table);
    }

    @Override
    public String toString() {
        return text.strip();
    }

    /** A variable without a value is unknown. */
    PowerSum evaluate(Map<String, PowerSum> variables) {
        Map<String, PowerSum> values = new HashMap<>(variables);
        for (Map.Entry<String, Node> part : parts) {
            values.put(part.getKey(), part.getValue().apply(values));
        }
        return values.getOrDefault("", PowerSum.UNKNOWN);
    }

    /** The value of a word, or NaN unless it is a number. */
    static double number(String word) {
        return NUMBER.matcher(word).matches() ? Double.parseDouble(word) : Double.NaN;
    }

    private Node sum() {
        List<Node> terms = new ArrayList<>(List.of(product()));
        // A minus stays in place, as the sign of its term.
        while (accept("+") || (next < tokens.size() && tokens.get(next).equals("-"))) {
            terms.add(product());
        }
        return values -> all(terms, values).stream().reduce(PowerSum::plus).orElseThrow();
    }

    private Node product() {
        List<Node> factors = new ArrayList<>(List.of(signed()));
        for (boolean times = accept("*"); times || accept("/"); times = accept("*")) {
            Node factor = signed();
            factors.add(times ? factor : values -> factor.apply(values).power(-1));
        }
        return values -> all(factors, values).stream().reduce(PowerSum::times).orElseThrow();
    }

    private Node signed() {
        if (++depth > DEEPEST) {
            throw new InputException(place + ": the energy is nested more than " + DEEPEST + " deep");
        }
        Node node = accept("-") ? negated(signed()) : power(primary());
        depth--;
        return node;
    }

    private static Node negated(Node node) {
        return values -> node.apply(values).negated();
    }

    private Node power(Node base) {
        if (!accept("^")) {
            return base;
        }
        Node exponent = signed();
        return values -> base.apply(values).power(exponent.apply(values).value());
    }

    private Node primary() {
        if (accept("(")) {
            Node inner = sum();
            expect(")");
            return inner;
        }
        String word = take();
        if (!Double.isNaN(number(word))) {
            PowerSum number = PowerSum.constant(number(word));
            return values -> number;
        }
        if (!accept("(")) {
            return values -> values.getOrDefault(word, PowerSum.UNKNOWN);
        }
        List<Node> arguments = new ArrayList<>();
        do {
            arguments.add(sum());
        } while (accept(","));
        expect(")");
        return values -> call(word, all(arguments, values));
    }

    private static List<PowerSum> all(List<Node> nodes, Map<String, PowerSum> values) {
        return nodes.stream().map(node -> node.apply(values)).toList();
    }

    private PowerSum call(String function, List<PowerSum> arguments) {
        PowerSum first = arguments.get(0);
        PowerSum last = arguments.get(arguments.size() - 1);
        double x = first.value();
        boolean known = !Double.isNaN(x + last.value());
        DoubleBinaryOperator table = tables.get(function);
        if (table != null) {
            return PowerSum.constant(table.applyAsDouble(x, last.value()));
        }
        return switch (function) {
            case "distance", "pointdistance", "periodicdistance" -> PowerSum.LENGTH;
            case "pow" -> first.power(last.value());
            case "abs" -> known ? PowerSum.constant(Math.abs(x)) : first.or(first);
            case "min" -> known ? PowerSum.constant(Math.min(x, last.value())) : first.or(last);
            case "max" -> known ? PowerSum.constant(Math.max(x, last.value())) : first.or(last);
            case "select" -> {
                PowerSum otherwise = arguments.get(arguments.size() / 2);
                yield Double.isNaN(x) ? otherwise.or(last) : x == 0 ? last : otherwise;
            }
            default -> {
                DoubleUnaryOperator plain = FUNCTIONS.get(function);
                yield plain != null && known
                        ? PowerSum.constant(plain.applyAsDouble(x))
                        : first.power(POWERS.getOrDefault(function, Double.NaN));
            }
        };
    }

    private boolean accept(String symbol) {
        boolean found = next < tokens.size() && tokens.get(next).equals(symbol);
        next += found ? 1 : 0;
        return found;
    }

    private void expect(String symbol) {
        if (!accept(symbol)) {
            throw malformed();
        }
    }

    /** A name or a number. */
    private String take() {
        if (next == tokens.size() || "+-*/^(),=;".contains(tokens.get(next))) {
            throw malformed();
        }
        return tokens.get(next++);
    }

    private InputException malformed() {
        return new InputException(place + ": the energy is malformed at "
                + (next < tokens.size() ? Line.quote(tokens.get(next)) : "its end"));
    }
}
