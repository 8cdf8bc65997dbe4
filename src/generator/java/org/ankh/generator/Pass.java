package org.ankh.generator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes one loop of a kernel as a method: site i against the sites j of the run. A statement goes before the loop if
 * it depends on i alone, and after it if it reads a finished sum. The loop body calls nothing but the Vector API and
 * broadcasts nothing, so that it compiles to straight-line code that does not allocate.
 */
final class Pass {
    private final Formula formula;
    private final Flavour flavour;
    private final int index;
    private final List<String> runColumns;

    private final List<String> before = new ArrayList<>();
    private final List<String> loop = new ArrayList<>();
    private final List<String> after = new ArrayList<>(List.of("double energy = 0;"));
    private final Map<String, String> inLoop = new HashMap<>();
    private final Set<String> constants = new HashSet<>();
    private final Set<String> totals = new HashSet<>();

    /** The pass adds the columns that it needs to {@code runColumns}. */
    Pass(Formula formula, Flavour flavour, int index, List<String> runColumns) {
        this.formula = formula;
        this.flavour = flavour;
        this.index = index;
        this.runColumns = runColumns;
    }

    String method() {
        formula.passes().get(index).forEach(this::write);
        return """

                    private double pass%d(int site, int from, int to) {
                        %s[] run = this.run;
                %s        for (int j = from; j < to; j += LANES) {
                %s        }
                %s        return energy;
                    }
                """
                .formatted(index, flavour.real(), indented(before, 8), indented(loop, 12), indented(after, 8));
    }

    private void write(Statement statement) {
        if (statement.operands().stream().anyMatch(totals::contains)) {
            writeAfterLoop(statement);
        } else if (statement.accumulates()) {
            accumulate(statement);
        } else if (statement.operands().stream().allMatch(this::isConstant)) {
            String value = flavour.scalar().sum("", statement.terms(), this::scalar);
            before.add(flavour.real() + " " + identifier(statement.target()) + " = " + value + ";");
            constants.add(statement.target());
        } else {
            String name = define(statement.target(), flavour.sum("", statement.terms(), this::operand));
            if (formula.outlives(statement.target(), index)) {
                loop.add(flavour.store(name, "run", position(statement.target()) + " + j"));
            }
        }
    }

    private void writeAfterLoop(Statement statement) {
        String target = identifier(statement.target());
        String value = flavour.scalar().sum("", statement.terms(), this::scalar);
        after.add(statement.accumulates() ? "energy += " + value + ";" : "double " + target + " = " + value + ";");
        totals.add(statement.target());
    }

    private void accumulate(Statement statement) {
        String target = statement.target();
        if (target.startsWith("j.")) {
            String at = position(target.substring(2)) + " + j";
            loop.add(flavour.store(flavour.sum(flavour.load("run", at), statement.terms(), this::operand), "run", at));
            return;
        }
        String sum = "sum_" + target.replace('.', '_');
        String lanes = position("lanes " + target);
        before.add(flavour.type() + " " + sum + " = " + flavour.broadcast(flavour.literal("0")) + ";");
        loop.add(sum + " = " + flavour.sum(sum, statement.terms(), this::operand) + ";");
        after.add(totals.size(), flavour.store(sum, "run", lanes));
        after.add("double " + identifier(target) + " = sum(run, " + lanes + ");");
        after.add(
                target.equals("energy")
                        ? "energy += " + identifier(target) + ";"
                        : element(target) + " += (" + flavour.real() + ") " + identifier(target) + ";");
        totals.add(target);
    }

    private boolean isConstant(String operand) {
        return Formula.isVariable(operand) ? constants.contains(operand) : !operand.startsWith("j.");
    }

    /** An operand outside the loop. */
    private String scalar(String operand) {
        if (Formula.isVariable(operand) || totals.contains(operand)) {
            return identifier(operand);
        }
        return operand.startsWith("i.") ? element(operand) : operand.equals("xi") ? "xi" : flavour.literal(operand);
    }

    /** An operand inside the loop, loaded or broadcast on first use. */
    private String operand(String operand) {
        if (inLoop.containsKey(operand)) {
            return inLoop.get(operand);
        }
        if (isConstant(operand)) {
            String name = "all_" + operand.replace('.', '_');
            before.add(flavour.type() + " " + name + " = " + flavour.broadcast(scalar(operand)) + ";");
            inLoop.put(operand, name);
            return name;
        }
        String column = operand.startsWith("j.") ? operand.substring(2) : operand;
        if (!runColumns.contains(column)) {
            throw new IllegalArgumentException(formula.name() + " reads " + operand + ", which is not defined");
        }
        return define(operand, flavour.load("run", position(column) + " + j"));
    }

    private String define(String variable, String value) {
        String name = identifier(variable);
        loop.add(flavour.type() + " " + name + " = " + value + ";");
        inLoop.put(variable, name);
        return name;
    }

    private String element(String operand) {
        return "tile[" + runColumns.indexOf(operand.substring(2)) + " * stride + site]";
    }

    private String position(String column) {
        if (!runColumns.contains(column)) {
            runColumns.add(column);
        }
        return runColumns.indexOf(column) + " * STRIDE";
    }

    private static String identifier(String name) {
        return "v_" + name.replace('.', '_');
    }

    static String indented(List<String> lines, int depth) {
        return lines.isEmpty() ? "" : String.join("\n", lines).indent(depth);
    }
}
