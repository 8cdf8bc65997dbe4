package org.ankh.generator;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Writes the scalar code of a kernel. Before the loops that code puts the values of site i in fields, and after the
 * loops it adds up the lanes of their sums. Keeping it apart leaves the loops short and quick to compile.
 */
final class SiteCode {
    private final Formula formula;
    private final RunLayout layout;
    private final Flavour scalar;
    private final Set<String> values = new LinkedHashSet<>();
    private final Set<String> totals = new LinkedHashSet<>();
    private final List<String> start = new ArrayList<>();
    private final List<String> finish = new ArrayList<>();

    SiteCode(Formula formula, RunLayout layout, Flavour flavour) {
        this.formula = formula;
        this.layout = layout;
        this.scalar = new Flavour(false, flavour.single());
    }

    /** Writes a statement if it belongs outside the loops, and says whether it did. */
    boolean takes(Statement statement) {
        if (statement.operands().stream().anyMatch(totals::contains)) {
            if (!finish.contains("start(site);")) {
                finish.add("start(site);");
            }
            finish.add("energy += " + scalar.sum("", statement.terms(), this::value) + ";");
            return true;
        }
        if (statement.target().startsWith("i.") && !statement.accumulates()) {
            String value = scalar.sum("", statement.terms(), this::value);
            start.add(identifier(statement.target()) + " = " + value + ";");
            values.add(statement.target());
            return true;
        }
        return false;
    }

    /** The Java expression of a number, a constant or a value of site i. */
    String value(String operand) {
        if (Character.isDigit(operand.charAt(0))) {
            return scalar.literal(operand);
        }
        if (operand.startsWith("c.") && !formula.constants().contains(operand.substring(2))) {
            throw new IllegalArgumentException(formula.name() + " reads " + operand + ", which is not defined");
        }
        if (operand.startsWith("i.") && !totals.contains(operand) && values.add(operand)) {
            start.add(identifier(operand) + " = " + element(operand) + ";");
        }
        return identifier(operand);
    }

    /** Adds the lanes that a pass left at a position to the energy, to another sum or to a result of site i. */
    void collect(String target, String position) {
        String sum = "sum(run, " + position + ")";
        if (target.equals("energy")) {
            finish.add("energy += " + sum + ";");
        } else if (target.startsWith("sum.")) {
            finish.add("sums[" + formula.sums().indexOf(target.substring(4)) + "] += " + sum + ";");
        } else {
            finish.add((totals.add(target) ? scalar.real() + " " : "") + identifier(target) + " = " + sum + ";");
            finish.add(element(target) + " += " + identifier(target) + ";");
        }
    }

    List<String> fields() {
        return Stream.concat(values.stream(), formula.constants().stream().map(name -> "c." + name))
                .map(value -> "private " + scalar.real() + " " + identifier(value) + ";")
                .toList();
    }

    /** The constructor's statements, which copy the constants from an array of that name. */
    List<String> constants() {
        List<String> lines = new ArrayList<>();
        for (String name : formula.constants()) {
            lines.add("c_" + name + " = (" + scalar.real() + ") constants[" + lines.size() + "];");
        }
        return lines;
    }

    List<String> start() {
        return start;
    }

    List<String> finish() {
        return finish;
    }

    private String element(String operand) {
        return "tile[" + layout.column("j." + operand.substring(2)) + " * stride + site]";
    }

    static String identifier(String name) {
        return name.replace('.', '_');
    }
}
