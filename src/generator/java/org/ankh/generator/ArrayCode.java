package org.ankh.generator;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the far field's arrays. Their template is plain Java but for operations such as {@code @fma(a, b, c)}. */
record ArrayCode(Flavour flavour) {
    /** Scalar floats would be no faster than doubles. */
    static final List<Flavour> FLAVOURS =
            List.of(new Flavour(false, false), new Flavour(true, false), new Flavour(true, true));

    private static final Pattern OPERATION = Pattern.compile("@([a-z]+)\\(([^()]*)\\)");

    Map<String, String> parts() {
        return Map.of(
                "class", flavour.prefix() + "Array",
                "real", flavour.real(),
                "Real", flavour.boxed(),
                "type", flavour.type(),
                "outOfLine", flavour.vector() ? LoopCode.OUT_OF_LINE : "");
    }

    /** The template with its operations spelled out. */
    String spelled(String template) {
        return OPERATION
                .matcher(template)
                .replaceAll(call -> Matcher.quoteReplacement(
                        spell(call.group(1), List.of(call.group(2).split(", ")))));
    }

    private String spell(String operation, List<String> operands) {
        return switch (operation) {
            case "splat" -> flavour.broadcast(operands.get(0));
            case "load" -> flavour.load(operands.get(0), operands.get(1));
            case "store" -> flavour.store(operands.get(0), operands.get(1), operands.get(2));
            case "add" -> flavour.apply("+", operands);
            case "sub" -> flavour.apply("-", operands);
            case "mul" -> flavour.apply("*", operands);
            case "fma" -> flavour.plus(operands.get(2), "*", operands.subList(0, 2));
            default -> throw new IllegalArgumentException("no such operation: " + operation);
        };
    }
}
