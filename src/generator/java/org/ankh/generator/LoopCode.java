package org.ankh.generator;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Writes one loop of a kernel as a method: site i against the sites j of the run. The loop body calls nothing but the
 * Vector API and broadcasts nothing, so that it compiles to straight-line code that does not allocate.
 */
final class LoopCode {
    /**
     * Dead code that makes a method longer than the 325 bytes up to which HotSpot inlines. Inlined in its callers, a
     * loop would be compiled several times over, and might exceed the limits beyond which its vectors are allocated.
     */
    static final String OUT_OF_LINE = "if (NEVER) { int length = 0;" + " length++;".repeat(110) + " }";

    private static final Pattern OPERATION = Pattern.compile("lanewise|fromArray|intoArray");
    private static final int SHORT_LOOP = 32;

    /** In longer methods JDK 17 defers its inlining, and then may allocate vectors, depending on what ran before. */
    private static final int LONGEST_LOOP = 60;

    private final Formula formula;
    private final Flavour flavour;
    private final int index;
    private final RunLayout layout;
    private final SiteCode site;

    private final List<String> before = new ArrayList<>();
    private final List<String> loop = new ArrayList<>();
    private final List<String> after = new ArrayList<>();
    private final Set<String> known = new HashSet<>();

    LoopCode(Formula formula, Flavour flavour, int index, RunLayout layout, SiteCode site) {
        this.formula = formula;
        this.flavour = flavour;
        this.index = index;
        this.layout = layout;
        this.site = site;
    }

    String method() {
        for (Statement statement : formula.passes().get(index)) {
            if (!site.takes(statement)) {
                write(statement);
            }
        }
        return """

                private void pass%d(int from, int to, int skip, int lanes) {
                    %s
                    %s[] run = this.run;
                %s    for (int j = from & MASK, end = to & MASK; j < end; j = %s) {
                %s    }
                %s}
                """.formatted(
                index, OUT_OF_LINE, flavour.real(), indented(before, 4), next(), indented(loop, 8), indented(after, 4));
    }

    /** A long loop is never unrolled, and is faster for being one whose iterations the compiler can count. */
    private String next() {
        long operations = OPERATION.matcher(String.join("", loop)).results().count();
        if (operations > LONGEST_LOOP) {
            throw new IllegalArgumentException(
                    formula.name() + ": split pass " + index + ", which has " + operations + " operations");
        }
        return operations <= SHORT_LOOP ? flavour.next("j") : "j + LANES";
    }

    private void write(Statement statement) {
        String target = statement.target();
        if (target.startsWith("t.")) {
            loop.add(flavour.store(flavour.sum("", statement.terms(), this::operand), "run", position(target)));
        } else if (!statement.accumulates()) {
            String name = declare(loop, target, flavour.sum("", statement.terms(), this::operand));
            if (formula.outlives(target, index)) {
                loop.add(flavour.store(name, "run", layout.reserve(target) + " * STRIDE + j"));
            }
        } else if (target.startsWith("j.")) {
            String at = position(target);
            loop.add(flavour.store(flavour.sum(flavour.load("run", at), statement.terms(), this::operand), "run", at));
        } else {
            String sum = accumulator(target);
            loop.add(sum + " = " + flavour.sum(sum, statement.terms(), this::operand) + ";");
        }
    }

    private String accumulator(String target) {
        String label = "lanes." + index + target;
        if (!known.contains(label)) {
            String lanes = layout.append(label) + " * STRIDE + lanes";
            after.add(flavour.store(flavour.settled(declare(before, label, flavour.zero())), "run", lanes));
            site.collect(target, lanes);
        }
        return name(label);
    }

    /** The Java name of an operand, which is loaded or broadcast on first use. */
    private String operand(String operand) {
        if (known.contains(operand)) {
            return name(operand);
        }
        if (operand.equals("skip")) {
            return declare(loop, operand, flavour.load("SKIP", "(skip & MASK) + j - (from & MASK)"));
        }
        if (!Formula.isVariable(operand) && !operand.startsWith("j.") && !operand.startsWith("t.")) {
            return declare(before, operand, flavour.broadcast(site.value(operand)));
        }
        String name = declare(loop, operand, flavour.load("run", position(operand)));
        if (Formula.isVariable(operand) && !formula.outlives(operand, index)) {
            layout.release(operand);
        }
        return name;
    }

    private String declare(List<String> lines, String operand, String value) {
        lines.add(flavour.type() + " " + name(operand) + " = " + value + ";");
        known.add(operand);
        return name(operand);
    }

    private String position(String operand) {
        return layout.column(operand) + " * STRIDE + j";
    }

    private static String name(String operand) {
        return "v_" + SiteCode.identifier(operand);
    }

    static String indented(List<String> lines, int depth) {
        return String.join("\n", lines).indent(depth);
    }
}
