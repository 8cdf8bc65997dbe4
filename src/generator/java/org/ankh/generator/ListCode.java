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
 * Writes the class of a {@code list} formula: a scalar loop in double precision over chosen pairs. The formula's lines
 * are Java expressions, whose names only have to be tied to arrays. An atom has few pairs, so one loop runs over the
 * pairs of many atoms, without a branch: the results of a partner outside the caller's range of atoms are multiplied by
 * zero and added to the first atom.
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
                words.stream().skip(1).flatMap(Formula::forEachAxis).forEach(names(words.get(0))::add);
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
            default -> beforeLoop.add(start + field(column) + ";");
        }
        return variable;
    }

    private String field(String constant) {
        return "this." + JavaNames.camel(names("constants").get(index("constants", constant)));
    }

    private String array(String kind, String column) {
        beforeLoop.add("double[] " + kind + "_" + column + " = " + kind + "[" + index(kind, column) + "];");
        return kind + "_" + column;
    }

    private int index(String kind, String column) {
        if (!names(kind).contains(column)) {
            throw new IllegalArgumentException(name + " lacks " + column + " among its " + kind);
        }
        return names(kind).indexOf(column);
    }

    private List<String> names(String kind) {
        return declared.getOrDefault(kind, List.of());
    }

    /** The numbers of a pair's columns, and a constructor with a parameter for each constant. */
    private List<String> members() {
        List<String> lines = new ArrayList<>();
        for (String column : names("pairs")) {
            lines.add("public static final int " + JavaNames.constant(column) + " = " + lines.size() + ";");
        }
        lines.add("public static final int PAIR_COLUMNS = " + lines.size() + ";");
        List<String> constants =
                names("constants").stream().map(JavaNames::camel).toList();
        constants.forEach(constant -> lines.add("private final double " + constant + ";"));
        lines.add("public " + name + "Kernel(" + JavaNames.parameters(constants) + ") {");
        constants.forEach(constant -> lines.add("    this." + constant + " = " + constant + ";"));
        lines.add("}");
        return lines;
    }

    String text() {
        return """
                // Generated from src/generator/kernels by org.ankh.generator.Generator. Do not edit.
                package org.ankh.kernel;

                /** The formula {@code list %1$s}. Its int constants number the columns of a pair. */
                public final class %1$sKernel extends ListKernel {
                %2$s
                    @Override
                    public void run(int end, int size, int[] rows, int[] partners, double[][] pairs,
                            double[][] columns, double[][] results, double[] sums) {
                %3$s        for (int pair = 0; pair < size; pair++) {
                            int i = rows[pair];
                            int j = partners[pair];
                            int inside = ((i - j) & (j - end)) >> 31;
                            int other = i + ((j - i) & inside);
                            double both = WEIGHTS[inside & 1];
                            double share = 0.5 + 0.5 * both;
                %4$s%5$s        }
                %6$s    }
                }
                """.formatted(
                        name,
                        LoopCode.indented(members(), 4),
                        LoopCode.indented(List.copyOf(beforeLoop), 8),
                        LoopCode.indented(List.copyOf(body), 12),
                        LoopCode.indented(stores, 12),
                        LoopCode.indented(List.copyOf(afterLoop), 8));
    }
}
