package org.ankh.io.openmm;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How a value depends on a distance r: a sum of powers of r, each with a factor. {@link EnergyExpression} evaluates a
 * custom force in these sums to find out whether it has a 1/r term, whatever its variables are called. A factor is NaN
 * if it is unknown, or if it varies with r in some other way, as screening and switching functions do. Immutable.
 */
final class PowerSum {
    static final PowerSum DISTANCE = of(1, 1);

    /** Any other distance, or a coordinate. Two of them do not cancel, as r and −r do. */
    static final PowerSum LENGTH = of(1, Double.NaN);

    static final PowerSum UNKNOWN = of(0, Double.NaN);

    /** A higher power of a sum is not multiplied out. */
    private static final int MOST_EXPANDED = 4;

    /** Keeps the work bounded for any expression. */
    private static final int MOST_TERMS = 200;

    /** By exponent. No factor is zero. */
    private final NavigableMap<Double, Double> factors = new TreeMap<>();

    private PowerSum() {}

    static PowerSum constant(double value) {
        return of(0, value);
    }

    private static PowerSum of(double exponent, double factor) {
        PowerSum sum = new PowerSum();
        sum.add(exponent, factor);
        return sum;
    }

    /** Exponents are rounded, so that the sixth root of r⁶ is r. */
    private void add(double exponent, double factor) {
        double rounded = Math.rint(1e6 * exponent) / 1e6 + 0.0;
        if (factors.size() < MOST_TERMS || rounded == -1) {
            factors.merge(rounded, factor, Double::sum);
            factors.remove(rounded, 0.0);
            factors.remove(rounded, -0.0);
        }
    }

    /** The factor of one power of r, which is 0 if the sum lacks that power. */
    double factor(double exponent) {
        return factors.getOrDefault(exponent, 0.0);
    }

    /** The lowest exponent, or 0 if the sum is zero. */
    double lowestExponent() {
        return factors.isEmpty() ? 0 : factors.firstKey();
    }

    /** The sum without one of its powers. */
    PowerSum without(double exponent) {
        PowerSum rest = plus(constant(0));
        rest.factors.remove(exponent);
        return rest;
    }

    /** The value, or NaN unless it is a known constant. */
    double value() {
        return factors.size() == (factors.containsKey(0.0) ? 1 : 0) ? factor(0) : Double.NaN;
    }

    /** Whether every factor is a known constant. */
    boolean exact() {
        return factors.values().stream().allMatch(Double::isFinite);
    }

    PowerSum plus(PowerSum other) {
        PowerSum sum = new PowerSum();
        factors.forEach(sum::add);
        other.factors.forEach(sum::add);
        return sum;
    }

    PowerSum negated() {
        return times(constant(-1));
    }

    PowerSum times(PowerSum other) {
        PowerSum product = new PowerSum();
        for (Map.Entry<Double, Double> term : beside(other).factors.entrySet()) {
            other.beside(this)
                    .factors
                    .forEach((exponent, factor) -> product.add(exponent + term.getKey(), factor * term.getValue()));
        }
        return product;
    }

    /** A polynomial that multiplies inverse powers is a switch: a quintic times r⁻⁶ is no Coulomb law. */
    private PowerSum beside(PowerSum other) {
        boolean switches = factors.size() > 1
                && factors.firstKey() >= 0
                && !other.factors.isEmpty()
                && other.factors.firstKey() < 0;
        return switches ? of(factors.firstKey(), Double.NaN) : this;
    }

    /** A sum that is not multiplied out counts as its highest power, so 1/√(r² + a) is a softened 1/r. */
    PowerSum power(double exponent) {
        if (factors.isEmpty()) {
            return constant(Math.pow(0, exponent));
        }
        if (Double.isNaN(exponent)) {
            return UNKNOWN;
        }
        if (factors.size() == 1) {
            return of(
                    exponent * factors.firstKey(), Math.pow(factors.firstEntry().getValue(), exponent));
        }
        if (exponent >= 1 && exponent <= MOST_EXPANDED && exponent == Math.rint(exponent)) {
            return exponent == 1 ? this : times(power(exponent - 1));
        }
        PowerSum far = of(exponent * factors.lastKey(), Double.NaN);
        return exponent < 0 ? far : far.plus(of(exponent * factors.firstKey(), Double.NaN));
    }

    /** What is one of two sums, depending on something that is not known. */
    PowerSum or(PowerSum other) {
        PowerSum either = new PowerSum();
        factors.keySet().forEach(exponent -> either.add(exponent, Double.NaN));
        other.factors.keySet().forEach(exponent -> either.add(exponent, Double.NaN));
        return either;
    }
}
