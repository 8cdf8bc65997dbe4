package org.ankh.forcefield.topology;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.ankh.model.InputException;

/**
 * The tables and settings of an optional term, which hold for the whole system and are the same on every rank.
 *
 * @param tables by the name of each {@link TermParameter.Layout#TABLE} that was given, row after row
 * @param settings by name, those that were given
 */
public record TermConstants(TermDeclaration term, Map<String, double[]> tables, Map<String, String> settings) {
    private static final double[] USUAL_SCALES = {0, 0, 1, 1};

    /** The rows of a table one after the other; none if the table was not given. */
    public double[] table(TermParameter parameter) {
        return tables.getOrDefault(parameter.name(), new double[0]);
    }

    /** The factor on pairs that are from 1 to 4 bonds apart. */
    public double scale(int bonds) {
        return tables.getOrDefault(TermDeclaration.SCALES.name(), USUAL_SCALES)[bonds - 1];
    }

    /** The text of a declared setting. */
    public String setting(String name) {
        return Objects.requireNonNull(
                settings.getOrDefault(name, term.settings().get(name)), name);
    }

    /** A setting that must be a number, which may be {@code Infinity}. */
    public double number(String name) {
        String text = setting(name).strip();
        if (!text.matches("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|Infinity)")) {
            throw wrong(name, "a number");
        }
        return Double.parseDouble(text);
    }

    /** The error for a setting that is not as expected. */
    public InputException wrong(String name, String expected) {
        return new InputException(term.name() + "." + name + " must be " + expected + ", not '" + setting(name) + "'");
    }

    /** A number by which the ranks can tell whether their constants differ. */
    public int fingerprint() {
        int hash = term.name().hashCode() + settings.hashCode();
        for (Map.Entry<String, double[]> table : tables.entrySet()) {
            hash += table.getKey().hashCode() ^ Arrays.hashCode(table.getValue());
        }
        return hash;
    }
}
