package org.ankh.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The statements of one vector kernel, with dot products and axis suffixes written out.
 *
 * @param declared the names that follow each of the {@link #DECLARATIONS}, in order
 * @param passes the bodies of the kernel's loops
 */
record Formula(String name, Map<String, List<String>> declared, List<List<Statement>> passes) {
    private static final List<String> DECLARATIONS = List.of("columns", "results", "lookups", "constants", "sums");
    private static final Pattern DOT = Pattern.compile("(- )?dot\\(([\\w.]+), ([\\w.]+)\\)");
    private static final Pattern AXES = Pattern.compile("_([abcxyz]{1,2})\\b");

    static Formula of(String name, List<String> lines) {
        Map<String, List<String>> declared =
                DECLARATIONS.stream().collect(Collectors.toMap(word -> word, word -> new ArrayList<>()));
        List<List<Statement>> passes = new ArrayList<>();
        passes.add(new ArrayList<>());
        for (String line : lines) {
            List<String> words = List.of(line.split(" "));
            List<String> names = declared.get(words.get(0));
            if (names != null) {
                words.stream().skip(1).flatMap(Formula::forEachAxis).forEach(names::add);
            } else if (line.equals("pass")) {
                passes.add(new ArrayList<>());
            } else {
                forEachAxis(withoutDots(line)).map(Statement::parse).forEach(passes.get(passes.size() - 1)::add);
            }
        }
        return new Formula(name, declared, passes);
    }

    /** The values of a site, which are read as {@code i.NAME} and {@code j.NAME}. */
    List<String> columns() {
        return names("columns");
    }

    /** What the kernel adds up for each site. */
    List<String> results() {
        return names("results");
    }

    /** The values that depend on the types of both sites, which are read as {@code t.NAME}. */
    List<String> lookups() {
        return names("lookups");
    }

    /** The values that are the same for all pairs, which are read as {@code c.NAME}. */
    List<String> constants() {
        return names("constants");
    }

    /** What the kernel adds up over all pairs besides the energy, as {@code sum.NAME}. */
    List<String> sums() {
        return names("sums");
    }

    private List<String> names(String declaration) {
        return declared.getOrDefault(declaration, List.of());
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

    /** The variables that a pass takes from an earlier pass. */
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

    /** Whether a later pass reads the value that a pass gives to a variable. */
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

    /** Whether an operand is an intermediate value of a pair, as opposed to a number or a declared value. */
    static boolean isVariable(String operand) {
        return Character.isLetter(operand.charAt(0)) && !operand.contains(".");
    }
}
