package org.ankh.generator;

import java.util.List;
import java.util.function.UnaryOperator;
import org.ankh.generator.Statement.Term;

/** How arithmetic is spelled in Java: on vectors or on scalars, of floats or of doubles. */
record Flavour(boolean vector, boolean single) {
    /** The one flavour that every formula has. */
    static final Flavour PORTABLE_DOUBLE = new Flavour(false, false);

    /** The start of the names of this flavour's classes, such as VectorFloat. */
    String prefix() {
        return (vector ? "Vector" : "Portable") + boxed();
    }

    String boxed() {
        return single ? "Float" : "Double";
    }

    String real() {
        return single ? "float" : "double";
    }

    /** Whether a section of a template applies. */
    boolean is(String kind) {
        return kind.equals(real()) || kind.equals(vector ? "vector" : "portable");
    }

    String type() {
        return vector ? boxed() + "Vector" : real();
    }

    String literal(String number) {
        return number + (single ? "f" : "d");
    }

    String broadcast(String scalar) {
        return vector ? type() + ".broadcast(SPECIES, " + scalar + ")" : scalar;
    }

    /** The value of a loop's index for the next iteration. */
    String next(String index) {
        return index + (vector ? " + LANES & ROLLED" : " + 1");
    }

    String zero() {
        return broadcast(literal("0"));
    }

    /**
     * A sum that a loop has carried, in a form that can be stored. The JIT compiler knows the class of such a vector
     * only from profiles that all kernels share, and without it allocates the vector in every turn of the loop.
     */
    String settled(String sum) {
        return vector ? apply("+", List.of(zero(), sum)) : sum;
    }

    String load(String array, String index) {
        return vector ? type() + ".fromArray(SPECIES, " + array + ", " + index + ")" : array + "[" + index + "]";
    }

    /**
     * The cast names the vector's exact class, which JDK 17 loses towards the end of a long method. The store would
     * then depend on a profile that the whole JVM shares, and in some runs allocate its vector.
     */
    String store(String value, String array, String index) {
        return vector
                ? "EXACT.cast(" + value + ").intoArray(" + array + ", " + index + ");"
                : array + "[" + index + "] = " + value + ";";
    }

    /**
     * A signed sum. The terms of each sign form one chain of fused multiply-adds, because the JIT compiler of JDK 17
     * has no negated form of them.
     *
     * @param start the value to add the terms to, or empty
     * @param names gives the Java name of an operand
     */
    String sum(String start, List<Term> terms, UnaryOperator<String> names) {
        String positive = start;
        String negative = "";
        for (Term term : terms) {
            List<String> operands = term.operands().stream().map(names).toList();
            if (term.negative()) {
                negative = plus(negative, term.operator(), operands);
            } else {
                positive = plus(positive, term.operator(), operands);
            }
        }
        if (positive.isEmpty()) {
            return vector ? negative + ".neg()" : "(-" + negative + ")";
        }
        return negative.isEmpty() ? positive : apply("-", List.of(positive, negative));
    }

    /** Adds one operation to a sum, which may be empty. */
    String plus(String sum, String operator, List<String> operands) {
        if (sum.isEmpty()) {
            return apply(operator, operands);
        }
        if (vector && operator.equals("*")) {
            return operands.get(0) + ".lanewise(FMA, " + operands.get(1) + ", " + sum + ")";
        }
        return apply("+", List.of(apply(operator, operands), sum));
    }

    String apply(String operator, List<String> operands) {
        String first = operands.get(0);
        if (operator.startsWith("<")) {
            return select(operator, operands);
        }
        if (operands.size() == 2) {
            String constant = List.of("ADD", "SUB", "MUL", "DIV").get("+-*/".indexOf(operator));
            return vector
                    ? first + ".lanewise(" + constant + ", " + operands.get(1) + ")"
                    : "(" + first + " " + operator + " " + operands.get(1) + ")";
        }
        return switch (operator) {
            case "" -> first;
            case "sqrt" -> vector ? first + ".lanewise(SQRT)" : (single ? "(float) " : "") + "Math.sqrt(" + first + ")";
            case "abs" -> vector ? first + ".lanewise(ABS)" : "Math.abs(" + first + ")";
            case "exp" -> scalarOnly(operator, "Math.exp(" + first + ")");
            case "erfc" -> scalarOnly(operator, "org.apache.commons.numbers.gamma.Erfc.value(" + first + ")");
            default -> throw new IllegalArgumentException("no such function: " + operator);
        };
    }

    private String scalarOnly(String function, String call) {
        if (vector || single) {
            throw new IllegalArgumentException("a formula that calls " + function + " needs `scalar` after its name");
        }
        return call;
    }

    /** The third operand where the first two compare as asked, and otherwise the fourth. NaN compares as false. */
    private String select(String comparison, List<String> operands) {
        Object[] parts = operands.toArray();
        return vector
                ? ("%4$s.blend(%3$s, %1$s.compare(" + (comparison.equals("<") ? "LT" : "LE") + ", %2$s))")
                        .formatted(parts)
                : ("(%s " + comparison + " %s ? %s : %s)").formatted(parts);
    }
}
