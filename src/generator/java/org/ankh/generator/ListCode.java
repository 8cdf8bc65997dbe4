package org.ankh.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes the class of a {@code list} formula: a scalar loop in double precision over chosen pairs. Its lines are Java
 * expressions, so this only has to give their names a place. A row has few pairs, so the loop runs over the pairs alone
 * and has no branch: the results of a partner outside the stretch are multiplied by zero and go to the row itself.
 */
final class ListCode {
    private static final Pattern OPERAND = Pattern.compile("\\b([ijpc]|sum)\\.(\\w+)");
    private static final Pattern CALL = Pattern.compile("(dot|cross|apply)\\(([\\w.]+), ([\\w.]+)\\)");
    private static final Map<String, String> CALLS = Map.of(
            "dot", "($2_x * $3_x + $2_y * $3_y + $2_z * $3_z)",
            "cross", "($2_b * $3_c - $2_c * $3_b)",
            "apply", "($2_ax * $3_x + $2_ay * $3_y + $2_az * $3_z)");
    private static final List<String> ARRAYS = List.of("columns", "results", "pairs", "constants", "sums");

    private final String name;
    private final Map<String, List<String>> declared = new HashMap<>();
    private final Set<String> beforeLoop = new LinkedHashSet<>();

    private final Set<String> body = new LinkedHashSet<>();
    private final List<String> stores = new ArrayList<>();

    private final Set<String> afterLoop = new LinkedHashSet<>();

    ListCode(String name, List<String> lines) {
        this.name = name;
        ARRAYS.forEach(array -> declared.put(array, new ArrayList<>()));
        for (String line : lines) {
            List<String> words = List.of(line.split(" "));
            if (ARRAYS.contains(words.get(0))) {
                words.stream().skip(1).flatMap(Formula::forEachAxis).forEach(declared.get(words.get(0))::add);
            } else {
                Formula.forEachAxis(CALL.matcher(line).replaceAll(call -> CALLS.get(call.group(1))))
                        .forEach(this::write);
            }
        }
    }

    private void write(String line) {
        Matcher sides = Pattern.compile("(?:(\\w+)\\.)?(\\w+) ([+-]?=) (.*)").matcher(line);
        if (!sides.matches()) {
            throw new IllegalArgumentException(name + " has a line that is not a statement: " + line);
        }
        String target = sides.group(2);
        String value = OPERAND.matcher(sides.group(4)).replaceAll(operand -> read(operand.group(1), operand.group(2)));
        String assign = " " + sides.group(3) + " ";
        switch (String.valueOf(sides.group(1))) {
            case "i" -> stores.add(array("results", target) + "[i]" + assign + value + ";");
            case "j" -> stores.add(array("results", target) + "[other]" + assign + "both * (" + value + ");");
            case "p" -> body.add(array("pairs", target) + "[pair]" + assign + value + ";");
            case "sum" -> {
                beforeLoop.add("double sum_" + target + " = 0;");
                body.add("sum_" + target + assign + "share * (" + value + ");");
                afterLoop.add("sums[" + index("sums", target) + "] += sum_" + target + ";");
            }
            default -> body.add((assign.equals(" = ") ? "double " : "") + target + assign + value + ";");
        }
    }

    /** The Java name of an operand, which is loaded where it is first needed. */
    private String read(String owner, String column) {
        String variable = owner + "_" + column;
        String start = "double " + variable + " = ";
        switch (owner) {
            case "i" -> body.add(start + array("columns", column) + "[i];");
            case "j" -> body.add(start + array("columns", column) + "[j];");
            case "p" -> body.add(start + array("pairs", column) + "[pair];");
            default -> beforeLoop.add(start + "constants[" + index("constants", column) + "];");
        }
        return variable;
    }

    private String array(String kind, String column) {
        beforeLoop.add("double[] " + kind + "_" + column + " = " + kind + "[" + index(kind, column) + "];");
        return kind + "_" + column;
    }

    private int index(String kind, String column) {
        if (!declared.get(kind).contains(column)) {
            throw new IllegalArgumentException(name + " lacks " + column + " among its " + kind);
        }
        return declared.get(kind).indexOf(column);
    }

    String text() {
        return """
                // Generated from src/generator/kernels by org.ankh.generator.Generator. Do not edit.
                package org.ankh.kernel;

                final class Listed%s extends ListKernel {
                    @Override
                    public void run(int end, int size, int[] rows, int[] partners, double[][] pairs,
                            double[][] columns, double[][] results, double[] constants, double[] sums) {
                %s        for (int pair = 0; pair < size; pair++) {
                            int i = rows[pair];
                            int j = partners[pair];
                            int inside = ((i - j) & (j - end)) >> 31;
                            int other = i + ((j - i) & inside);
                            double both = WEIGHTS[inside & 1];
                            double share = 0.5 + 0.5 * both;
                %s%s        }
                %s    }
                }
                """.formatted(
                        name,
                        LoopCode.indented(List.copyOf(beforeLoop), 8),
                        LoopCode.indented(List.copyOf(body), 12),
                        LoopCode.indented(stores, 12),
                        LoopCode.indented(List.copyOf(afterLoop), 8));
    }
}
