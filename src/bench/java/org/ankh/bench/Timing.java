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

    /** A time without results to check. */
    static Timing unchecked(String program, Case task, double seconds) {
        return new Timing(program, task, seconds, Double.NaN, Double.NaN, Map.of());
    }

    Timing lasting(double other) {
        return new Timing(program, task, other, energyError, forceError, fields);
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
        String time = seconds < 1 ? Figure.rounded(1e3 * seconds) + " ms" : Figure.rounded(seconds) + " s";
        String forces = Double.isNaN(forceError) ? "" : ", " + error(forceError);
        return Double.isNaN(energyError) ? time : time + " (" + error(energyError) + forces + ")";
    }

    private static String error(double value) {
        return String.format(Locale.ROOT, "%.0e", value).replace("e-0", "e-");
    }
}
