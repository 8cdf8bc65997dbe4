package org.ankh.generator;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One kernel of the formula file, with its blocks, dot products and axis suffixes written out.
 *
 * @param scalar whether it calls functions that vectors lack, and so exists only as a portable kernel in double
 * @param passes the bodies of its loops over the run
 */
record Formula(String name, boolean scalar, List<String> columns, List<String> results, List<List<Statement>> passes) {
    private static final Pattern DOT = Pattern.compile("(- )?dot\\(([\\w.]+), ([\\w.]+)\\)");
    private static final Pattern AXES = Pattern.compile("_([abcxyz]{1,2})\\b");

    static List<Formula> parse(List<String> lines) {
        return entries(lines, "kernel ").entrySet().stream()
                .map(entry -> of(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** The lines of the entries of one kind, by their heads, with their blocks written out. */
    static Map<String, List<String>> entries(List<String> lines, String kind) {
        Map<String, List<String>> bodies = new LinkedHashMap<>();
        List<String> body = new ArrayList<>();
        for (String raw : lines) {
            String line = raw.replaceFirst("#.*", "").strip();
            if (line.startsWith("block ") || line.startsWith("kernel ") || line.startsWith("list ")) {
                body = new ArrayList<>();
                bodies.put(line, body);

            } else if (line.startsWith("use ")) {
                body.addAll(block(bodies, line.split(" ")));
            } else if (!line.isEmpty()) {
                body.add(line);
            }
        }
        bodies.keySet().removeIf(head -> !head.startsWith(kind));
        return bodies;
    }

    /** The block of {@code use NAME WORD} has WORD for @, and for ~ the other site if WORD is i or j. */
    private static List<String> block(Map<String, List<String>> bodies, String[] words) {
        List<String> block = bodies.get("block " + words[1]);
        if (block == null) {
            throw new IllegalArgumentException("no such block: " + words[1]);
        }
        if (words.length == 2) {
            return block;
        }
        return block.stream()
                .map(line -> line.replace("@", words[2]).replace("~", words[2].equals("i") ? "j" : "i"))
                .toList();
    }

    private static Formula of(String head, List<String> body) {
        Formula formula = new Formula(
                head.split(" ")[1], head.endsWith(" scalar"), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        formula.passes.add(new ArrayList<>());
        for (String line : body) {
            Stream<String> names = Stream.of(line.split(" ")).skip(1).flatMap(Formula::forEachAxis);
            if (line.startsWith("columns ")) {
                names.forEach(formula.columns::add);
            } else if (line.startsWith("results ")) {
                names.forEach(formula.results::add);
            } else if (line.equals("pass")) {
                formula.passes.add(new ArrayList<>());
            } else {
                List<Statement> pass = formula.passes.get(formula.passes.size() - 1);
                forEachAxis(withoutDots(line)).map(Statement::parse).forEach(pass::add);
            }
        }
        return formula;
    }

    private static String withoutDots(String line) {
        return DOT.matcher(line)
                .replaceAll(dot ->
                        "$1$2_x * $3_x ? $2_y * $3_y ? $2_z * $3_z".replace('?', dot.group(1) == null ? '+' : '-'));
    }

    /** Repeats a line for the cyclic orders a, b, c of x, y, z, and sorts the two axes of each tensor component. */
    static Stream<String> forEachAxis(String line) {
        return Stream.of("xyz", "yzx", "zxy")
                .map(order -> AXES.matcher(line).replaceAll(suffix -> "_" + axes(suffix.group(1), order)))
                .distinct();
    }

    private static String axes(String suffix, String order) {
        int[] axes = suffix.chars()
                .map(axis -> axis < 'x' ? order.charAt(axis - 'a') : axis)
                .sorted()
                .toArray();
        return new String(axes, 0, axes.length);
    }

    /** The names that a pass takes from an earlier one. */
    private List<String> carried(int pass) {
        List<String> known = new ArrayList<>();
        List<String> carried = new ArrayList<>();
        for (Statement statement : passes.get(pass)) {
            for (String operand : statement.operands()) {
                if (isVariable(operand) && !known.contains(operand)) {
                    carried.add(operand);
                    known.add(operand);
                }
            }
            known.add(statement.target());
        }
        return carried;
    }

    /** Whether a later pass reads the value that this pass gives to a name. */
    boolean outlives(String variable, int pass) {
        for (int later = pass + 1; later < passes.size(); later++) {
            if (carried(later).contains(variable)) {
                return true;
            }
            if (passes.get(later).stream().anyMatch(line -> line.target().equals(variable))) {
                return false;
            }
        }
        return false;
    }

    static boolean isVariable(String operand) {
        return Character.isLetter(operand.charAt(0)) && !operand.contains(".") && !operand.equals("xi");
    }
}
