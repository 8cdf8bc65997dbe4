package org.ankh.bench;

import java.util.Locale;
import java.util.Map;

/**
 * A program's time for one evaluation, with the relative errors of what it computed.
 *
 * @param forceError NaN without forces
 * @param fields the product's JSON result by dotted path; empty for a peer
 */
record Timing(
        String program, Case task, double seconds, double energyError, double forceError, Map<String, String> fields) {
    static Timing of(String program, Case task, double seconds, Answer answer, Answer exact) {
        return new Timing(program, task, seconds, answer.energyError(exact), answer.forceError(exact), Map.of());
    }

    Timing with(Map<String, String> result) {
        return new Timing(program, task, seconds, energyError, forceError, result);
    }

    double number(String path) {
        return Double.parseDouble(fields.get(path));
    }

    /** The time, then the errors of the energy and of any forces. */
    @Override
    public String toString() {
        String forces = Double.isNaN(forceError) ? "" : String.format(Locale.ROOT, ", %.1e", forceError);
        return String.format(Locale.ROOT, "%s ms (%.1e%s)", Target.rounded(1e3 * seconds), energyError, forces);
    }
}
