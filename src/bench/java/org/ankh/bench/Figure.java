package org.ankh.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * One measurement of one line of a table.
 *
 * @param unit follows the number
 * @param timings the product's run, then any that it was compared with
 */
record Figure(String label, double value, String unit, List<Timing> timings) {
    /** How many times faster the first is. */
    static Figure speedUp(String label, Timing own, Timing other) {
        return new Figure(label, other.seconds() / own.seconds(), "×", List.of(own, other));
    }

    /** How many times longer the first takes. */
    static Figure share(String label, Timing own, Timing other) {
        return new Figure(label, own.seconds() / other.seconds(), "×", List.of(own, other));
    }

    /** To three significant digits. */
    static String rounded(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }
}
