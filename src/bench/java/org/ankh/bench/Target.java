package org.ankh.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Supplier;

/**
 * A row of the table: a figure, what it must and should reach, and how to measure it.
 *
 * @param unit follows each number
 * @param atLeast whether larger is better
 */
record Target(String name, String unit, boolean atLeast, double required, double goal, Supplier<Figure> measure) {
    /**
     * A measured value.
     *
     * @param timings the product's run, then any that it was compared with
     */
    record Figure(double value, List<Timing> timings) {
        /** How many times faster the first is. */
        static Figure speedUp(Timing own, Timing other) {
            return new Figure(other.seconds() / own.seconds(), List.of(own, other));
        }

        /** How many times longer the first takes. */
        static Figure slowDown(Timing own, Timing other) {
            return new Figure(own.seconds() / other.seconds(), List.of(own, other));
        }
    }

    static Target atLeast(String name, String unit, double required, double goal, Supplier<Figure> measure) {
        return new Target(name, unit, true, required, goal, measure);
    }

    static Target atMost(String name, String unit, double required, double goal, Supplier<Figure> measure) {
        return new Target(name, unit, false, required, goal, measure);
    }

    /** A time counts only if the product kept its tolerances. */
    String verdict(Figure figure) {
        if (!figure.timings().stream().allMatch(Product::withinTolerances)) {
            return "miss: error above the tolerance";
        }
        if (reaches(figure.value(), goal)) {
            return "goal met";
        }
        return reaches(figure.value(), required) ? "met" : "miss";
    }

    private boolean reaches(double value, double bound) {
        return atLeast ? value >= bound : value <= bound;
    }

    String bound(double value) {
        return (atLeast ? "≥ " : "≤ ") + rounded(value) + unit;
    }

    /** To three significant digits. */
    static String rounded(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }
}
